import pytest
from PySide6.QtCore import QLocale

from maintopt import Study
from maintopt_gui.state.document import EMPTY_STUDY
from studies import OPTIMIST, PANEL, part
from user import Key


def test_untouched_starting_shapes_are_not_answers(user):
    editor = user.pane.editor
    user.type(editor.step, 3)
    user.press("Add an interval")
    user.drag(editor.bars, (1, 0))
    editor = user.tab("Three-point").editor
    user.type(editor.maximum, 500)
    user.type(editor.low, 40)
    user.drag(editor.density, (editor.answer.mode, 0))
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
    user.pane.editor.bars.setFocus()
    user.keys(Key.Key_Up, Key.Key_Right, *["Shift+Up"] * 21, Key.Key_Down)
    assert user.part.judgments[0].counts == (1, 98, 0, 0, 0, 0, 1)


def test_changing_the_intervals_and_back_loses_nothing(user):
    user.load(Study((part(judgments=(OPTIMIST,)),)))
    for text in ("Remove the last", "Remove the last", "Add an interval", "Add an interval"):
        user.press(text)
    for width in (7, 20, 6):
        user.type(user.pane.editor.step, width)
    assert user.part.judgments == (OPTIMIST,)


def test_the_three_values_cannot_cross(user):
    user.load(Study((part(judgments=PANEL[:1]),)))
    editor = user.pane.editor
    user.drag(editor.density, (5, 1), (25, 1))
    assert (user.part.judgments[0].low, user.part.judgments[0].mode) == (7.9, 8)
    user.type(editor.high, 3)
    assert "'mode' (8) must be below 'high' (3)" in user.pane.notices.text()
    assert editor.high.text() == "3" and user.part.judgments[0].high == 15


def test_typed_values_of_any_size_make_room_for_themselves(user):
    editor = user.tab("Three-point").editor
    user.click(editor.low)
    user.keys("14000", Key.Key_Return, "24000", Key.Key_Return, "36000", Key.Key_Return)
    user.type(editor.low_share, 10)
    answer = user.part.judgments[0]
    assert (answer.low, answer.mode, answer.high, answer.low_probability) == (14000, 24000, 36000, 0.1)


def test_an_answer_of_the_other_kind_is_kept_with_its_reason(user):
    user.load(Study((part(judgments=(PANEL[0],)),)))
    user.click(user.pane.reason.viewport())
    user.keys("Sand in the water")
    user.drag(user.tab("Histogram").editor.bars, (3, 10))
    answer = user.part.judgments[0]
    assert (answer.rationale, answer.history[0].answer) == ("Sand in the water", PANEL[0])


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
