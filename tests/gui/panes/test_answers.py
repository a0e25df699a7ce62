import pytest
from PySide6.QtCore import QLocale

from maintopt import Component, DelayTime, Histogram, Study, Weibull
from maintopt.study import Mode, Quantiles, new_part
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.replies import with_draft, with_written_answer
from maintopt_gui.interview.setup import InterviewSetup
from maintopt_gui.state.document import EMPTY_STUDY
from screens import numbers_on
from studies import OPTIMIST, PANEL, part
from user import Key

METHODS = ("Counts", "Low, likely", "Half")


@pytest.mark.parametrize("method", METHODS)
def test_no_number_shows_before_the_expert_has_given_one(user, method):
    user.load(Study((part(judgments=PANEL),)))
    user.press("New expert")
    user.choose(user.pane.method, method)
    assert not numbers_on(user.pane.editor) - {25, 50, 75}  # the shares that are asked about


def test_a_scale_or_half_an_answer_is_not_an_answer(user):
    editor = user.give_bars((1, 0))
    user.type(editor.step, 3)
    user.press("Add a bar")
    user.give_ages("Low, likely", 40)
    user.give_ages("Half", 40, 30)
    assert user.document.study == EMPTY_STUDY and not user.document.is_modified


def test_feedback_follows_the_mouse_and_a_drag_is_one_undo_step(user):
    user.load(Study((part(10, 100, judgments=(OPTIMIST,)),)))
    pane = user.pane
    assert pane.sentences.lines[0] == "1 in 10 fails by 19.5 months." and "18 months" in pane.sentences.lines[-1]
    user.drag(pane.editor.bars, (3, 2), (3, 12), (3, 20), release=False)
    assert pane.sentences.lines[0] == "1 in 10 fails by 3 months." and user.part.judgments == (OPTIMIST,)
    user.drag(pane.editor.bars, (3, 20))
    assert user.part.judgments[0].counts == (20, 2, 4, 8, 66)
    user.keys("Ctrl+Z")
    assert user.part.judgments == (OPTIMIST,) and pane.editor.counts[0].text() == "2"
    user.keys("Ctrl+Y")
    assert pane.editor.bars.answer.counts[0] == 20


def test_arrow_keys_alone_give_a_histogram_that_never_exceeds_100(user):
    user.give_bars((1, 0)).bars.setFocus()
    user.keys(Key.Key_Up, Key.Key_Right, *["Shift+Up"] * 21, Key.Key_Down)
    assert user.part.judgments[0].counts == (1, 98, 0, 0, 0, 0, 1)


def test_changing_the_intervals_and_back_loses_nothing(user):
    user.load(Study((part(judgments=(OPTIMIST,)),)))
    for text in ("Remove one", "Remove one", "Add a bar", "Add a bar"):
        user.press(text)
    for width in (7, 20, 6):
        user.type(user.pane.editor.step, width)
    assert user.part.judgments == (OPTIMIST,)


def test_the_three_values_cannot_cross(user):
    user.load(Study((part(judgments=PANEL[:1]),)))
    editor = user.pane.editor
    user.drag(editor.density, (5, 1), (25, 1))
    assert (user.part.judgments[0].low, user.part.judgments[0].mode) == (7.9, 8)
    user.type(editor.fields[2], 3)
    assert "“High” (3) must be later than “Most likely” (8)" in user.pane.notices.text()
    assert editor.fields[2].text() == "3" and user.part.judgments[0].high == 15
    user.keys(Key.Key_Escape)
    assert editor.fields[2].text() == "15" and "later than" not in user.pane.notices.text()


def test_typed_values_of_any_size_make_room_for_themselves(user):
    editor = user.give_ages("Low, likely", 14000, 24000, 36000)
    user.click(editor.more)
    user.type(editor.shares, "10 80")
    answer = user.part.judgments[0]
    assert (answer.low, answer.mode, answer.high, answer.low_probability) == (14000, 24000, 36000, 0.1)


def test_an_answer_of_the_other_kind_is_kept_with_its_reason(user):
    user.load(Study((part(judgments=(PANEL[0],)),)))
    user.click(user.pane.reason.viewport())
    user.keys("Sand in the water")
    user.choose(user.pane.method, "Counts")
    user.give_bars((3, 10))
    answer = user.part.judgments[0]
    assert (answer.rationale, answer.history[0].answer) == ("Sand in the water", PANEL[0])


def test_digits_typed_on_the_bars_go_to_the_chosen_one_and_escape_takes_typing_back(user):
    editor = user.give_bars((9, 5))
    user.keys("12", Key.Key_Return, "34", Key.Key_Escape)
    assert user.part.judgments[0].counts[:3] == (0, 12, 0) and editor.counts[2].text() == "0"


def test_quantiles_are_typed_median_first_then_dragged_and_given_other_shares(user):
    editor = user.give_ages("Half", 30, 22, 41)
    assert user.part.judgments[0].values == (22, 30, 41) and "Half last beyond 30 months." in user.pane.sentences.lines
    axis = editor.failed.chart.x
    user.drag(editor.failed, (41, 50), (50, 50), (60, 50), release=False)
    assert editor.failed.chart.x == axis and user.part.judgments[0].values[2] == 41
    user.drag(editor.failed, (60, 50), (60, 50))
    user.click(editor.more)
    user.type(editor.maximum, 35)
    assert "must be above" in user.pane.notices.text()
    user.type(editor.maximum, 200)
    user.type(editor.shares, "10 25 50 90")
    answer = user.part.judgments[0]
    assert (answer.probabilities, answer.values[1:3], answer.maximum) == ((0.1, 0.25, 0.5, 0.9), (22, 30), 200)
    user.keys("Ctrl+Z")
    assert len(editor.fields) == 3


@pytest.mark.parametrize("answer", [OPTIMIST, PANEL[0], Quantiles(expert="A", values=(5, 8, 15))])
def test_a_confirmed_answer_changes_only_through_revise_and_confirm(user, answer):
    user.load(Study((with_written_answer(part(), answer, "2030-01-01"),)))
    kept, canvas = user.part.judgments, user.pane.editor.canvases[0]
    user.drag(canvas, (5, 2), (3, 10))
    user.keys(Key.Key_Up, Key.Key_Left, "7", Key.Key_Return)
    assert not user.document.is_modified and "Press Revise" in user.pane.notices.text()
    user.choose(user.pane.method, "Half" if isinstance(answer, Histogram) else "Counts")
    assert not user.pane.editor.restart().isEnabled()
    user.choose(user.pane.method, METHODS[[Histogram, type(PANEL[0]), Quantiles].index(type(answer))])
    for ending in ("Discard the draft", "Confirm"):
        assert user.part.judgments == kept
        user.press("Revise")
        user.drag(canvas, (5, 2), (3, 10))
        assert user.part.judgments == kept and user.pane.state.text().startswith("Draft")
        user.press(ending)
    [revised] = user.part.judgments
    assert revised.is_confirmed and revised.bare() != answer and revised.history[0].answer == answer
    assert not user.part.elicitation.drafts and user.pane.revise.isVisible()


def test_revise_types_over_the_first_value_and_can_be_called_off(user):
    user.load(Study((with_written_answer(part(), OPTIMIST, "2030-01-01"),)))
    assert not user.pane.withdraw.isVisible()
    user.press("Revise")
    user.press("Keep it as it is")
    user.press("Revise")
    user.keys("9", Key.Key_Return)
    assert user.part.elicitation.drafted[0].counts == (9, 2, 4, 8, 77)


def test_a_draft_with_unasked_bars_cannot_be_confirmed_until_they_are_filled(user):
    draft = Draft(Histogram(expert="A", width=6, counts=(5, 0, 0, 95)), (1, 2))
    user.load(Study((with_draft(part(), draft, "2030-01-01"),)))
    assert user.window.status.lines.strips[0].step.text() == "&Next: Look at the draft"
    user.press("Confirm")
    assert "not been asked" in user.pane.notices.text() and not user.part.judgments
    user.keys("20", Key.Key_Return, "30", Key.Key_Return)
    user.press("Confirm")
    assert user.part.judgments[0].counts == (5, 20, 30, 45)


def test_an_answer_that_is_not_used_says_so_in_each_tab(user):
    user.load(Study((part(judgments=PANEL[:1], model=Weibull(2, 10)),)))
    assert "Not used" in user.tab("Answers").state.text()
    pooling = user.tab("Pooling")
    assert pooling.weights.text(0, 2) == "not used" and "Not used" in pooling.panels.panel.grid.rows[0][2]
    assert user.tab("Experts").roster.text(0, 3) == "not used"


def test_typed_inspection_times_win_until_the_engineer_gives_way(user):
    user.load(Study((Component("Pump", model=DelayTime(0.25, (0.01, 0.1))),)))
    user.click(user.tab("Answers").editor.fields[0])
    user.keys("5", Key.Key_Return, "10", Key.Key_Return, "40", Key.Key_Return, "2")
    assert "Not used" in user.pane.state.text() and user.part.elicitation.answers[0].dependability == 3
    user.press("Use the experts' values", user.tab("Pooling"))
    assert user.part.model == DelayTime() and "about every 5 months" in user.pane.facts.text()
    user.click_cell(user.pane.table, 0, 0, tick=True)
    assert user.part.elicitation.left_out == ("Expert A",) and not user.pane.facts.text()


def test_a_mode_has_its_own_answers_and_the_whole_part_takes_none(user):
    user.load(Study((new_part("Pump", modes=(Mode("Wear"), Mode("Shock")), time_unit="km"),)))
    assert "failure modes" in user.tab("Answers").state.text() and not user.pane.editor.isEnabled()
    user.document.select(0, 1)
    user.give_ages("Half", 3000, 2000, 4000)
    assert [len(mode.judgments) for mode in user.document.part.modes] == [0, 1] and not user.document.part.judgments
    assert "Half last beyond 3,000 km." in user.pane.sentences.lines
    assert user.tab("Pooling").weights.text(0, 0) == "Expert A" and not user.pane.strength.isVisible()


def test_the_next_step_alone_leads_from_an_empty_study_to_advice(user):
    status = user.window.status
    user.wait()
    assert status.tiles.tiles[0].note == "needs an expert's answer or records, and costs"
    user.press("Next: Ask an expert…")
    user.press("Start", user.dialog(InterviewSetup))
    user.activate()
    user.keys("Alt+H", Key.Key_PageDown, Key.Key_PageDown, "30", Key.Key_Return, "22", Key.Key_Return, "41")
    user.keys(*[Key.Key_PageDown] * 5)
    user.press("Show the study")
    user.press("Next: Enter the costs")
    assert user.window.tabs.title == "Cost optimization"
    user.enter_costs(100, 900)
    assert "replace" in user.status and not status.lines.strips[0].step.isVisible()


@pytest.mark.parametrize(
    ("locale", "typed", "meant"),
    [("de_DE", "3,14", 3.14), ("de_DE", "1.500", 1500), ("en_GB", "1,500", 1500), ("en_GB", "3,14", 3.14)],
)
def test_numbers_are_read_as_the_user_means_them(user, locale, typed, meant):
    usual = QLocale()
    QLocale.setDefault(QLocale(locale))
    try:
        user.enter_costs(typed, "much")
    finally:
        QLocale.setDefault(usual)
    assert (user.part.policy.cost.preventive, user.part.policy.cost.failure) == (meant, None)
    assert "'much' is not a number" in user.pane.notices.text()
