"""Seeded random use. Any error in a slot or a worker fails it, as does a leaked thread or widget."""

import os
import random

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QMenu,
    QTabBar,
    QTableView,
    QWidget,
)

from maintopt.files.study_file import decode_study, encode_study, load_study
from maintopt_gui.frame.tabs import PANES
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.panes.planning.adopt_several import AdoptSeveralDialog
from maintopt_gui.plots.canvas import Canvas
from studies import SAMPLES, example_path
from user import LEFT, Key

_IS_LONG = bool(os.environ.get("MAINTOPT_LONG_TESTS"))
_STUDIES = example_path("plant"), SAMPLES / "format-3.maintopt"  # the second has orders, groups and every key
_TEXTS = ("", "0", "1", "2.5", "3,5", "7", "12", "40", "900", "-3", "1e12", "1e-9", "abc", "<b>x", "3 6 12")
_TEXTS += ("y", "no", "2 years", "3 of 9 in 2 years", "Pump")
_CLIPBOARDS = (
    "12\tfailure\n20\trunning\n",
    "7",
    "5\t90\n\t8\n",
    "Pump\t5\t80\nFan\t3\t9\n",
    "Part\tGroup\nPump\tA\n",
    "",
)
_ARROWS = (Key.Key_Up, Key.Key_Down, Key.Key_Left, Key.Key_Right)


def act(user, chance):
    usable = (QAbstractButton, QComboBox, QLineEdit, QTabBar, QTableView, Canvas)
    roll, window = chance.random(), user.window
    area = window.sidebar if roll < 0.12 else window.tabs.side if roll < 0.2 else user.pane
    area = QApplication.activeModalWidget() or area
    widgets = [
        each
        for each in area.findChildren(QWidget)
        if isinstance(each, usable) and each.isVisible() and each.isEnabled()
    ]
    widget = chance.choice(widgets or [window.sidebar.plant])  # a tab may have none until its result comes

    def somewhere():
        return QPoint(chance.randrange(widget.width()), chance.randrange(min(widget.height(), 250)))

    if isinstance(widget, QAbstractButton):
        if "…" not in widget.text() or widget.text().startswith("Adopt"):
            widget.click()
    elif isinstance(widget, QTabBar):
        widget.setCurrentIndex(chance.randrange(widget.count()))
    elif isinstance(widget, QComboBox):
        QTest.keyClick(widget, chance.choice([Key.Key_Up, Key.Key_Down]))
    elif isinstance(widget, Canvas):
        QTest.mousePress(widget.viewport(), LEFT, pos=somewhere())
        QTest.mouseMove(widget.viewport(), somewhere())
        QTest.mouseRelease(widget.viewport(), LEFT, pos=somewhere())
        QTest.keyClick(widget, chance.choice(_ARROWS))
    else:
        widget.setFocus()
        if isinstance(widget, QTableView):
            QTest.mouseClick(widget.viewport(), LEFT, pos=somewhere())
            if QApplication.activePopupWidget():
                return
            for _ in range(chance.choice([0, 0, 2])):
                QTest.keyClick(widget, chance.choice(_ARROWS), Qt.KeyboardModifier.ShiftModifier)
            if chance.random() < 0.15:
                user.copy(chance.choice(_CLIPBOARDS))
                QTest.keyClick(widget, Key.Key_V, Qt.KeyboardModifier.ControlModifier)
                return
            QTest.keyClick(widget, chance.choice([Key.Key_F2] * 5 + [Key.Key_Delete, Key.Key_Left]))
        if isinstance(field := QApplication.focusWidget(), QLineEdit):
            QTest.keyClick(field, Key.Key_A, Qt.KeyboardModifier.ControlModifier)
            QTest.keyClick(field, Key.Key_Delete)
            QTest.keyClicks(field, chance.choice(_TEXTS))
            QTest.keyClick(field, chance.choice([Key.Key_Return, Key.Key_Return, Key.Key_Tab]))


def leave_what_opened(user, chance):
    """A menu is chosen from, and a dialog for adopting is used a little. Others may ask the system for a file."""
    for _ in range(6):
        opened = QApplication.activePopupWidget() or QApplication.activeModalWidget()
        if isinstance(opened, QMenu) and not any("…" in each.text() for each in opened.actions()):
            opened.close()
            chance.choice(opened.actions()).trigger()
        elif isinstance(opened, AdoptDialog | AdoptSeveralDialog):
            user.activate(opened)
            act(user, chance)
        else:
            break
    while opened := QApplication.activePopupWidget() or QApplication.activeModalWidget():
        opened.close()
    if user.window.interview:
        user.press("Pause")
        user.press("Show the study")
    if not user.window.isActiveWindow():
        user.activate()


def widest_texts(window):
    shown = [each for each in window.findChildren(QLabel) if each.isVisible()]
    return [each.text() for each in sorted(shown, key=lambda each: -each.minimumSizeHint().width())[:3]]


@pytest.mark.parametrize("seed", range(6 if _IS_LONG else 1))
@pytest.mark.parametrize("path", _STUDIES, ids=lambda path: path.stem)
def test_edits_undos_and_tab_changes(user, path, seed):
    chance, stack = random.Random(seed), user.document.undo_stack
    user.window.resize(1024, 600)
    user.load(load_study(path))
    user.copy("12\tfailure\n20\trunning\n")
    steps = 1500 if _IS_LONG else 200
    for step in range(10 * steps):
        if step >= steps and stack.count() > 10:  # how soon that is depends on when results come
            break
        roll = chance.random()
        if roll < 0.1:
            user.window.tabs.open(chance.choice([*PANES, "Plan", "Plan"]))
        elif roll < 0.2:
            chance.choice([stack.undo, stack.undo, stack.redo])()
        elif roll < 0.25:
            user.document.select(*chance.choice(user.window.sidebar.model.places or [(0,)]))
        else:
            act(user, chance)
        user.wait() if chance.random() < 0.5 else QApplication.processEvents()
        leave_what_opened(user, chance)
        assert user.window.size().toTuple() == (1024, 600), widest_texts(user.window)
    user.wait()
    assert decode_study(b"".join(encode_study(user.document.study))) == user.document.study
    assert stack.count() > 10
    stack.setIndex(0)
    assert user.document.study == load_study(path)
