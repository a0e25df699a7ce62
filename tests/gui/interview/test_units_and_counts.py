"""Experts answer in their own time unit, and say how many really failed."""

from pytest import approx

from maintopt import Count, Records, Study, analyze
from maintopt.study import Quantiles, new_part
from maintopt.study.experts.exchange import incoming_answers, merged, questions_only
from maintopt.study.experts.judgments import Counted
from maintopt.study.experts.replies import with_written_answer
from maintopt_gui.interview.sheets import PrintSetup, SheetEntry
from user import Key

ENTER, ON = Key.Key_Return, Key.Key_PageDown
IN_DAYS = Study((new_part("Engine"),), time_unit="day")


def entered(*values):
    return [key for value in values for key in (value, ENTER)]


def test_the_unit_of_the_first_age_is_the_one_that_the_rest_are_asked_in(user):
    user.load(IN_DAYS)
    view = user.interview()
    user.keys("Alt+H", ON, ON, *entered("5 years"))
    assert "fail before 5 years. After how many years" in view.page.title.text()
    user.keys(*entered("42 months", "7"), ON)
    assert "Half last beyond 5 years." in view.page.sentences.text()
    user.keys(ON)
    assert user.part.judgments[0].values == (1277.5, 1825, 2555) and user.part.judgments[0].is_confirmed


def test_bars_in_another_unit_are_all_asked_and_then_the_rest(user):
    user.load(IN_DAYS)
    view = user.interview()
    user.keys(ON, ON, *entered("20 months", "5", "0", "10", "20", "30"))
    assert view.page.title.text() == "That leaves 35 of the 100 still working after 25 months. Is that right?"
    user.keys(ON, ON)
    assert user.part.judgments[0].width == approx(5 * 365 / 12)


def test_long_lives_in_days_are_asked_in_years_and_running_hours_by_their_use(user):
    engine = new_part("Engine", records=Records([1500], ["failure"]))
    user.load(IN_DAYS.but(components=(engine, new_part("Pump", time_unit="hour", use_per_year=2000))))
    assert user.give_ages("Half", 4, 3, 6).fields[1].text() == "4" and user.part.judgments[0].values[1] == 1460
    user.document.select(1)
    user.give_ages("Half", "3 years", "4000 h", 5)
    assert user.part.judgments[0].values == (4000, 6000, 10_000)


def test_two_experts_who_count_the_same_failures_give_one_count(user):
    user.load(Study((new_part("Seal"),)))
    for expert, failures in (("Fitter", "10"), ("Operator", "14")):
        view = user.interview(expert)
        user.keys("Alt+H", ON, ON, *entered("60", "40", "90"), ON, ON, ON)
        assert view.step.kind == "count" and all(field.is_empty for field in view.page.editor.fields)
        user.keys(*entered("40", "3 years"), ON)
        assert "More values" in view.messages.text()
        user.keys(*entered(failures, "0"), ON)
        assert f"{failures} failures among 40 units in 36 months" in view.page.summary.text()
        user.keys(ON, "Alt+T")
    assert analyze(user.part).component.counts == (Count(12, 1440, None, 40),) and not user.part.counts


def test_a_count_may_be_left_empty_and_is_not_asked_where_failures_are_known(user):
    user.load(Study((new_part("Seal"), new_part("Fan", counts=(Count(3, 100),)))))
    view = user.interview()
    user.keys("Alt+H", ON)
    for last_page in ([ON], []):
        user.keys(ON, *entered("60", "40", "90"), ON, ON, ON, *last_page)
    assert view.step.kind == "thanks" and not any(part.elicitation.answers for part in user.document.study.components)


def test_a_paper_sheet_keeps_its_unit_and_takes_a_count(user, choose_file, tmp_path):
    user.load(IN_DAYS.but(components=(new_part("Engine", current_interval=1460),)))
    choose_file(tmp_path / "sheets.pdf")
    user.window.menus.actions["Paper questionnaire…"].trigger()
    user.click(user.dialog(PrintSetup).write)
    user.document.edit_part("Forget today's interval", user.part.but(current_interval=None))
    user.window.menus.actions["Type in paper sheets…"].trigger()
    user.dialog(SheetEntry)
    user.keys(*entered("Fitter", "5", "36 months", "7", "", "4", "10", "6", "0"), "Ctrl+Return")
    assert user.part.judgments[0].values == (1095, 1825, 2555)
    assert user.part.elicitation.answers[0].bare() == Counted(expert="Fitter", units=4, period=3650, failures=6)


def test_a_count_comes_back_in_a_file_and_is_merged_only_once():
    ours = IN_DAYS.but(components=(new_part("Engine", current_interval=1460),))
    away = questions_only(ours)
    assert away.components[0].elicitation.asked_in == "year"
    answered = with_written_answer(
        away.components[0], Counted(expert="A", units=4, period=900, failures=2), "2030-01-01"
    )
    away = away.but(components=(answered,))
    ours = merged(ours, away, incoming_answers(ours, away), "2030-01-02")
    assert analyze(ours.components[0]).component.counts[0].failures == 2 and not incoming_answers(ours, away)


def test_undo_after_a_refused_count_keeps_the_good_one_before_it(user):
    user.load(Study((new_part("Seal"),)))
    view = user.interview()
    user.keys(ON, ON, *entered("20", "30", "95"), "Ctrl+Z")
    assert [field.text() for field in view.page.editor.counts[:2]] == ["30", ""] and not view.messages.text()
    user.keys("Ctrl+Z")
    assert not user.part.elicitation.drafts


def test_keeping_my_answer_keeps_the_one_just_typed(user):
    earlier = with_written_answer(new_part("Seal"), Quantiles(expert="Fitter", values=(10, 20, 30)), "2030-01-01")
    user.load(Study((earlier,)))
    view = user.interview("Fitter")
    user.keys(ON, ON, "25")
    user.press("Skip, and keep my answer")
    assert view.step.kind == "read_back" and view.skip.text() == "&Skip, and keep my earlier answer"
    user.keys(ON)
    assert user.part.judgments[0].values == (10, 25, 30)
