"""Drafts, the models' own questions, rounds, ready questions, and what a part lacks."""

import math

import numpy as np
import pytest
from pytest import approx

from maintopt import (
    Component,
    Costs,
    DelayTime,
    InputError,
    Moments,
    Policy,
    Pool,
    PowerLaw,
    RandomSign,
    Records,
    Study,
    Weibull,
    analyze,
    summarize,
)
from maintopt.analysis import Context
from maintopt.files.study_file import decode_study, encode_study
from maintopt.lifetimes.reshaping import blank_histogram, recut_asked
from maintopt.pooling.informed import informed
from maintopt.pooling.usage import why_unused
from maintopt.study import Calibration, Histogram, Interview, Mode, Quantiles, new_part
from maintopt.study.edits import with_component, with_expert, with_names
from maintopt.study.experts.elicitation import Draft, Elicitation
from maintopt.study.experts.exchange import incoming_answers, merged, questions_only
from maintopt.study.experts.judgments import Defects, Trend, Warnings
from maintopt.study.experts.replies import confirmed, with_draft, with_written_answer
from maintopt.study.experts.steps import position_of, steps_of
from maintopt.study.modes import Place, part_at, with_part_at
from maintopt.views.answer.preparation import lacks
from maintopt.views.evidence.answers import judgments_grid
from maintopt.views.evidence.pooling import pool_facts
from maintopt.views.interview.ready_questions import ready_questions

DAY, NONE = "2030-01-01", Calibration()
COSTS = Policy(cost=Costs(10, 100, 1))
LIFE = Quantiles(expert="A", values=(20, 30, 40))
DEFECTS = Defects(expert="A", every=4, shortest=10, longest=40, dependability=1)


def asked(model, *answers):
    return Component("Part", model=model, policy=COSTS, elicitation=Elicitation(answers=answers))


def codes(analysis):
    return [notice.code for notice in analysis.notices]


def test_a_draft_changes_no_result_until_it_is_confirmed():
    part = Component("Part", judgments=(LIFE,), policy=COSTS)
    drafted = with_draft(with_draft(part, Draft(LIFE.but(values=(2, 3, 4))), DAY), Draft(LIFE.but(expert="B")), DAY)
    assert summarize(analyze(drafted)) == summarize(analyze(part))
    assert [row[1] for row in judgments_grid(analyze(drafted), {}).rows] == ["100%", "draft", "draft"]
    [answer] = confirmed(drafted, "A", "life", DAY).judgments
    assert [(step.answer.values, step.confirmed) for step in answer.history] == [
        ((20, 30, 40), False),
        ((2, 3, 4), True),
    ]


def test_bars_that_were_not_asked_cannot_be_confirmed_and_are_never_made_up():
    bars = Histogram(expert="A", width=10, counts=(20, 30, 0, 50))
    part = with_draft(Component("Part"), Draft(bars, (2,)), DAY)
    assert confirmed(part, "A", "life", DAY) == part
    assert recut_asked(bars, (2,), 5, None) == (bars.but(width=5, counts=(10, 10, 15, 15, 0, 0, 50)), (4, 5))
    assert recut_asked(bars, (), 10, 4) == (bars.but(counts=(20, 30, 0, 0, 50)), (3,))


@pytest.mark.parametrize("reach", np.geomspace(0.013, 9e6, 23))
def test_the_first_intervals_follow_from_the_experts_own_age(reach):
    bars = blank_histogram("A", reach)
    assert 5 <= bars.steps <= 10 and reach < bars.width * bars.steps < 1.6 * reach


def test_one_experts_times_give_what_typing_them_gives():
    typed = summarize(analyze(asked(DelayTime(0.25, (1 / 40, 1 / 10)))))
    told = summarize(analyze(asked(DelayTime(), DEFECTS)))
    assert (told["decision"]["interval"], told["decision"]["cost_rate"]) == approx(
        (typed["decision"]["interval"], typed["decision"]["cost_rate"])
    )


def test_several_experts_times_have_the_moments_of_their_mixture():
    other = Defects(expert="B", every=25, shortest=20, longest=60, dependability=8)
    notices, random = [], np.random.default_rng(1)
    model = informed(asked(DelayTime(), DEFECTS, other), NONE, notices).model
    mixed = np.r_[random.uniform(*np.log([10, 40]), 200_000), random.uniform(*np.log([20, 60]), 200_000)]
    longest, shortest = -np.log(model.delay_rate)
    assert ((longest + shortest) / 2, (longest - shortest) / 12**0.5) == approx((mixed.mean(), mixed.std()), rel=0.005)
    assert (model.defect_rate, model.delay_shape) == approx((0.1, 8**0.5))
    assert "experts_disagree" in [notice.code for notice in notices]


def test_typed_values_win_and_the_answer_says_so():
    partly, wholly = asked(DelayTime(defect_rate=2), DEFECTS), asked(DelayTime(2, 3), DEFECTS)
    model = informed(partly, NONE, []).model
    assert (model.defect_rate, *model.delay_rate) == approx((2, 1 / 40, 1 / 10))
    assert informed(wholly, NONE, []) is wholly and "answers_overruled" in codes(analyze(wholly))
    for part, words in ((partly, "Partly used"), (wholly, "Not used"), (asked(Weibull(), DEFECTS), "Not used")):
        assert why_unused(part, DEFECTS, NONE).startswith(words)
        assert words in judgments_grid(analyze(part), {}).rows[0][2]
    assert "used" not in judgments_grid(analyze(asked(DelayTime(), DEFECTS)), {}).rows[0][2]


def test_breakdowns_and_warnings_become_their_models_priors():
    fleet = informed(asked(PowerLaw(), Trend(expert="A", low=2, high=8)), NONE, []).model
    assert (fleet.prior, fleet.shape_prior.mean, fleet.shape_prior.sd) == ("gamma", 3, approx(1 / 1.2816, rel=1e-3))
    stated = PowerLaw("gamma", shape_prior=Moments(2, 1))
    assert informed(asked(stated, Trend(expert="A", low=2, high=8)), NONE, []).model == stated
    belt = asked(
        RandomSign(), Warnings(expert="A", mean_life=10, warned=10), Warnings(expert="B", mean_life=30, warned=6)
    )
    model = informed(belt, NONE, []).model
    assert (model.mean_life, model.sd_life, *model.warning_prior) == approx((20, math.sqrt(600), 4.5, 1.5))
    assert analyze(belt).decision


def test_results_are_reused_under_a_draft_but_not_under_a_new_answer():
    part = asked(DelayTime(), DEFECTS)
    analysis = analyze(part)
    assert analysis.reused_for(with_draft(part, Draft(DEFECTS.but(every=9)), DAY), Context())
    assert not analysis.reused_for(with_written_answer(part, DEFECTS.but(every=9), DAY), Context())


def test_the_blend_claims_no_strength_that_it_does_not_use():
    for judgments in ((LIFE,), (LIFE, LIFE.but(expert="B"))):
        blend, free = (analyze(make("Part", judgments=judgments, policy=COSTS)) for make in (new_part, Component))
        assert {"single_expert", "strength_limited"} & set(codes(free)) and "Strength" in dict(pool_facts(free))
        assert not {"single_expert", "strength_limited"} & set(codes(blend)) and "Strength" not in dict(
            pool_facts(blend)
        )
    assert "Trust" in dict(pool_facts(analyze(new_part("Part", judgments=(LIFE,), pool=Pool(strength=9)))))


def everything():
    """A study in which Night Fitter has said something in every place that there is."""
    life, place = LIFE.but(expert="Night Fitter"), Place(0, 1)
    study = Study((new_part("Gearbox", modes=(Mode("Wear"), Mode("Shock")), time_unit="km"), asked(DelayTime(0.5))))
    mode = with_written_answer(part_at(study, place), life, DAY)
    mode = confirmed(with_draft(mode, Draft(life.but(values=(5, 6, 7))), DAY), life.expert, "life", DAY, True)
    study = with_part_at(study, place, with_draft(mode, Draft(life.but(values=(1, 6, 7))), DAY))
    pump = with_written_answer(study.components[1], DEFECTS.but(expert=life.expert), DAY)
    return with_expert(
        with_component(study, 1, pump.but(elicitation=pump.elicitation.but(left_out=(life.expert,)))), life.expert
    )


def test_saving_renaming_and_removing_reach_modes_drafts_and_rounds():
    study = everything()
    assert decode_study(b"".join(encode_study(study))) == study
    for name in ("Operator", None):
        assert b"Night" not in b"".join(encode_study(with_names(study, {"Night Fitter": name})))
    assert with_names(with_names(study, {"Night Fitter": "X"}), {"X": "Night Fitter"}) == study


def test_modes_units_and_models_go_out_and_their_answers_and_drafts_come_back():
    full = everything()
    blank = questions_only(full)
    gearbox, pump = blank.components
    assert (gearbox.time_unit, gearbox.modes, pump.model) == ("km", (Mode("Wear"), Mode("Shock")), DelayTime())
    for ours in (blank, Study(()), with_component(blank, 0, gearbox.but(modes=gearbox.modes[:1]))):
        result = merged(ours, full, incoming_answers(ours, full), DAY)
        shock, wanted = result.components[0].modes[1], full.components[0].modes[1]
        assert shock.judgments == wanted.judgments and result.components[0].time_unit == "km"
        assert [each.values for each in shock.elicitation.drafted] == [(1, 6, 7)]
        assert result.components[1].elicitation.answers and not incoming_answers(result, full)
    with pytest.raises(InputError, match="'Gearbox' are in 'km'"):
        incoming_answers(with_component(blank, 0, gearbox.but(time_unit=None)), full)


def test_a_renamed_expert_comes_back_as_themselves_even_if_another_took_the_name():
    ours = with_expert(Study((Component("Part", judgments=(LIFE,)),)), "A")
    away = with_component(questions_only(ours), 0, Component("Part", judgments=(LIFE.but(values=(1, 2, 3)),)))
    ours = with_expert(with_names(ours, {"A": "Welder"}), "A")
    for theirs in (away, with_names(away, {"A": "The welder"})):
        assert [(each.expert, each.conflicts) for each in incoming_answers(ours, theirs)] == [("Welder", True)]
    stranger = Study((Component("Part", judgments=(LIFE,)),))
    assert [each.expert for each in incoming_answers(ours, stranger)] == ["A"]


def test_a_paused_interview_finds_its_part_after_another_is_removed():
    study = Study(tuple(map(Component, "ABC")))
    interview = Interview("Fitter", ("A", "B", "C"), step=7, subject="B")
    steps = steps_of(study.but(components=study.components[1:]), interview)
    step = steps[position_of(interview, steps)]
    assert (step.subject, step.kind) == ("B", "about")


def test_ready_questions_hold_the_records_true_values():
    records = Records(
        [9, 3, 20, 5, 40], ["failure", "failure", "failure", "preventive", "running"], count=[1, 1, 2, 1, 3]
    )
    study = Study((Component("Seal", records=records), Component("Fan", records=records)))
    questions = ready_questions(study, ["Fan"])
    assert [each.truth for each in questions] == [4, 3, np.median([9, 3, 20, 20]), 20, 20, 40]
    assert {each.about for each in questions} == {"Seal"}
    assert not ready_questions(study.but(calibration=Calibration(questions=tuple(questions))), ["Fan"])


@pytest.mark.parametrize(
    ("part", "steps"),
    [
        (new_part("Part"), ["Ask an expert…", "Enter the costs"]),
        (new_part("Part", judgments=(LIFE,)), ["Enter the costs"]),
        (with_draft(new_part("Part", policy=COSTS), Draft(LIFE), DAY), ["Look at the draft"]),
        (asked(DelayTime(0.25)), ["Ask an expert…"]),
        (asked(PowerLaw()), ["Add records"]),
        (asked(DelayTime(), DEFECTS), []),
        (asked(Weibull(2, 10)), []),
    ],
)
def test_a_part_lacks_something_exactly_when_it_has_no_recommendation(part, steps):
    assert [each.step for each in lacks(part)] == steps and (analyze(part).decision is None) == bool(steps)
