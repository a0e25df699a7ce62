"""A part's answer as tiles and as sentences: advice that is not firm never looks firm."""

from dataclasses import replace

import pytest

from maintopt import Blend, Count, Quantiles, Records, Study, analyze
from maintopt.doubts import doubts
from maintopt.notices import Notice
from maintopt.study import Adopted, Expert
from maintopt.units import only, percent
from maintopt.views.answer.preparation import INTERVIEW
from maintopt.views.answer.recommendation import answer
from maintopt.views.answer.tiles import WEARS, tiles
from maintopt.views.answer.wording import interval_text, said_interval
from studies import censored_lives, part

STUDY = Study((), currency="EUR", experts=(Expert("Fitter"),))
WELL_KNOWN = part(100, 900, model=Blend(), records=censored_lives(400, shape=4), current_interval=120, units=10)


def analysed(**fields):
    return analyze(part(100, 900, **{"model": Blend(), **fields}), STUDY)


def with_notice(analysis, code):
    return replace(analysis, notices=(*analysis.notices, Notice(code, "Something is odd.", "Check it.")))


def test_the_tiles_and_the_sentences_give_the_same_figures():
    analysis = analyze(WELL_KNOWN, STUDY)
    found, said = tiles(analysis), answer(analysis)
    assert found.is_firm and not found.lines
    assert (found.action.label, said.action) == ("Replace at", f"replace at about {found.action.figure}.")
    assert found.action.note.removesuffix(" as good") in said.leeway
    likely, against = found.money.note.split("\n")
    assert said.saving.startswith(f"Saves about {found.money.figure} a year ({likely})") and against in said.saving
    assert (found.basis.figure, found.basis.note) == ("400 records", "more evidence would hardly change it")


@pytest.mark.parametrize("code", ["experts_contradicted", "unit_doubtful", "poor_fit", "a_code_that_is_new"])
def test_more_evidence_is_never_called_useless_beside_a_doubt(code):
    analysis = with_notice(analyze(WELL_KNOWN, STUDY), code)
    found = tiles(analysis)
    assert "hardly change" not in f"{found}{answer(analysis)}" and not found.is_firm
    assert found.basis.note == "1 thing to check" and found.lines[0].text == "Something is odd. Check it."


def test_doubts_come_gravest_first_and_remarks_are_none():
    codes = ["thin_evidence", "single_expert", "experts_contradicted", "unit_doubtful"]
    assert [each.code for each in doubts(Notice(code, "") for code in codes)] == [codes[3], codes[2], codes[0]]


def test_a_fit_that_fails_its_check_gives_no_figure_and_no_saving():
    analysis = with_notice(analyze(WELL_KNOWN, STUDY), "poor_fit")
    assert (tiles(analysis).action.figure, tiles(analysis).money.figure) == ("Not reliable", "–")
    assert answer(analysis).action == "no reliable advice." and not answer(analysis).saving


def test_an_answer_in_the_wrong_unit_gives_advice_only_with_an_if():
    analysis = analysed(judgments=(Quantiles(expert="Fitter", values=(9000, 12_000, 15_000)),))
    assert answer(analysis).action.startswith("if the time unit is right, ")
    assert tiles(analysis).action.label.startswith("If the time unit is right")


def test_while_wear_is_open_both_answers_are_given_and_it_is_asked():
    analysis = analysed(counts=(Count(12, 1440, None, 40),))
    wears = interval_text(analysis.either_way.wears, analysis.interval_units)
    assert answer(analysis).action == f"if it wears, replace at about {wears}. If not, run to failure."
    found = tiles(analysis)
    assert found.action.figure == wears and found.action.note.startswith("if not: run to failure")
    assert found.lines[0].where == WEARS and found.basis.figure == "12 counted failures"


def test_too_few_records_say_whom_to_ask():
    found = tiles(analysed(model=Blend(wears=True), records=Records([20, 35], ["failure"] * 2)))
    assert found.lines[0].where == INTERVIEW and found.lines[0].text.endswith("Not yet asked: Fitter.")


@pytest.mark.parametrize("today", [24, 17.3, 6.4])
def test_a_cautious_step_is_not_rounded_up_and_says_when_to_look_again(today):
    analysis = analysed(records=Records([today], ["preventive"], [200]), current_interval=today)
    said = answer(analysis)
    assert today < said_interval(analysis.decision, analysis.interval_units) <= 2 * today * (1 + 1e-9)
    assert "cautious step" in said.action and "Look again" in said.leeway
    assert not [words for words in ("as good", "likely", "hardly") if words in f"{said}{tiles(analysis)}"]


def test_a_part_that_lacks_costs_shows_that_step():
    found = tiles(analyze(WELL_KNOWN.but(policy=part(None, None).policy)))
    assert not found.has_advice and (found.lines[0].step, found.action.note) == ("Enter the costs", "needs costs")


def test_a_tiny_chance_is_not_called_only_under():
    assert (only(percent(0.04)), only(percent(1e-5))) == ("only 4%", "under 0.1%")


def test_what_was_adopted_shows_even_with_no_advice():
    found = tiles(analysed(adopted=Adopted(None)))
    assert not found.has_advice and found.adopted == "Adopted: no planned work"
