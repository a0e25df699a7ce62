from PySide6.QtWidgets import QAbstractItemView, QLabel, QLineEdit, QPlainTextEdit, QWidget

from maintopt import Component, Costs, Policy, Records, Study, load_study, save_study
from maintopt.study import Calibration, Question
from maintopt.study.edits import with_component, with_judgment
from maintopt_gui.interview.merge import MergeDialog
from maintopt_gui.interview.setup import InterviewSetup
from maintopt_gui.plots.canvas import Canvas
from studies import example, three_points
from user import Key

PARTS = ("Seal", "Fan", "Belt")
STUDY = Study(
    tuple(
        Component(
            name, f"The {name} by the door", records=Records([77.7], ["failure"]), policy=Policy(cost=Costs(1, 9))
        )
        for name in PARTS
    ),
    calibration=Calibration(questions=(Question("Pumps on site", 4242),)),
)


def everything_visible(window):
    """All text and all plotted numbers."""
    seen = [window.windowTitle()]
    for widget in window.findChildren(QWidget):
        if widget.isVisible():
            assert not isinstance(widget, QAbstractItemView)
            if isinstance(widget, QLabel | QLineEdit):
                seen.append(widget.text())
            elif isinstance(widget, QPlainTextEdit):
                seen.append(widget.toPlainText())
            elif isinstance(widget, Canvas):
                seen += [str((each.y.round(3).tolist(), each.y2)) for each in widget.chart.series]
    return seen


def interview_by_mouse(user):
    user.press("Start an interview…", user.tab("Experts"))
    user.press("Start", user.dialog(InterviewSetup))
    user.activate()
    view = user.window.interview
    user.drag(view.page.editor.bars, (1, 25))
    user.press("Next")
    for field, value in zip(view.page.fields, (1111, 2222, 3333), strict=True):
        user.type(field, value)
    user.press("Next")
    for _ in PARTS:
        user.press("Next")
        user.press("Next")
        assert "no answer yet" in view.messages.text()
        user.drag(view.page.editor.bars, (3, 5), (33, 15))
        user.press("Next")
        assert "1 in 10 fails by 10.3 months." in view.page.sentences.text()
        user.press("No, let me adjust it")
        user.drag(view.page.editor.bars, (3, 2))
        user.press("Next")
        user.press("Yes, that sounds right")
        user.keys("Sand gets in")
        user.press("Next")
    user.press("Finish")


def interview_by_keyboard(user):
    """Returns what could be seen at each step."""
    user.keys(Key.Key_F9)
    user.dialog(InterviewSetup)
    user.keys("Ctrl+A", "Operator", Key.Key_Return)
    user.activate()
    screens = []

    def step(*keys):
        screens.append(everything_visible(user.window))
        user.keys(*keys)
        screens.append(everything_visible(user.window))
        user.keys(Key.Key_PageDown)

    step("Shift+Up", "Alt+G")
    step("10", Key.Key_Return, "20", Key.Key_Return, "30")
    for _ in PARTS:
        step()
        step("20", Key.Key_Return, "31", Key.Key_Return, "45", Key.Key_Return)
        step()
        step("Heat")
    step()
    return screens


def test_two_experts_on_three_parts_and_the_second_sees_nothing_of_the_first(user):
    user.load(STUDY)
    interview_by_mouse(user)
    screens = interview_by_keyboard(user)
    study = user.document.study
    assert user.window.interview is None and not study.interviews
    assert study.calibration.questions[0].answers == {"Expert A": (1111, 2222, 3333), "Operator": (10, 20, 30)}
    for part in study.components:
        first, second = part.judgments
        assert [(each.answer.counts[0], each.confirmed) for each in first.history] == [(5, False), (2, True)]
        assert (first.rationale, second.rationale, second.mode) == ("Sand gets in", "Heat", 31)

    # With no other expert, record, cost or true value in the study, every screen is exactly the same.
    bare = tuple(Component(part.name, part.description) for part in STUDY.components)
    user.load(Study(bare, calibration=Calibration(questions=(Question("Pumps on site"),))))
    assert interview_by_keyboard(user) == screens


def test_an_interview_is_skipped_through_paused_and_resumed(user):
    user.load(STUDY.but(calibration=Calibration()))
    user.keys(Key.Key_F9)
    user.press("Start", user.dialog(InterviewSetup))
    user.activate()
    user.keys("Ctrl+Z", "Ctrl+N")
    user.press("Skip")
    user.press("Skip this part")
    user.press("Pause")
    assert user.window.status.isVisible()
    user.keys(Key.Key_F9)
    user.press("Resume", user.dialog(InterviewSetup))
    assert user.window.interview.page.title.text() == "Fan" and not user.window.status.isVisible()


def test_questions_go_out_and_answers_are_merged_back(user, choose_file, tmp_path):
    user.load(example("plant"))
    path = choose_file(tmp_path / "questions.maintopt")
    user.window.menus.actions["Export the questions…"].trigger()
    user.wait()
    away = load_study(path)
    for expert in ("Expert B", "Expert D"):
        away = with_component(away, 0, with_judgment(away.components[0], three_points(expert, 1, 2, 3)))
    save_study(away, path)
    user.window.menus.actions["Merge answers…"].trigger()
    dialog = user.dialog(MergeDialog)
    assert [dialog.model.text(row, 0) for row in (0, 1)] == ["conflict", "new"]
    user.click(dialog.merge)
    assert [user.part.judgment_of(expert).mode for expert in ("Expert B", "Expert D")] == [22, 2]
