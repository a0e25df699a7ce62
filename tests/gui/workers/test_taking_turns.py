"""The window hears the user between results, and rests when there is nothing to do."""

import threading
import time

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton
from shiboken6 import isValid

from maintopt_gui.editors import base as editor_base
from maintopt_gui.frame.tabs import PANES
from maintopt_gui.importer.dialog import ImportDialog
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.widgets.section_bar import SectionBar
from studies import example
from user import Key


def test_results_keep_their_order_and_let_the_window_in_after_a_slow_one(user):
    jobs, heard = user.window.workspace.jobs, []

    def slow(name):
        heard.append(name)
        QTimer.singleShot(0, user.window, lambda: heard.append("window"))
        time.sleep(0.03)

    def work(_):
        for name in ("first", "second"):
            jobs.hand_over(lambda name=name: slow(name))
        return "last"

    jobs.submit("channel", work, heard.append, essential=True)
    time.sleep(0.1)  # so that all three are waiting
    user.wait()
    assert heard == ["first", "window", "second", "window", "last"]


def test_plots_at_rest_are_not_painted_again(user):
    painted = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                painted.append(watched)
            return False

    user.load(example("plant"))
    for title in PANES:
        pane, watcher = user.tab(title), Watcher()
        for _ in range(5):
            user.wait()
        for canvas in pane.findChildren(Canvas):
            canvas.viewport().installEventFilter(watcher)
        for _ in range(5):
            user.wait()
        assert not painted, title


def test_an_import_view_is_destroyed_once_however_often_it_is_closed(user, qtbot):
    user.load(example("plant"))
    user.window.import_records("age,state\n5,failed\n7,running")
    dialog = user.dialog(ImportDialog)
    with qtbot.waitSignal(dialog.destroyed):
        for _ in range(5):
            dialog.reject()
    qtbot.wait(20)
    assert not user.window.findChildren(ImportDialog)


def test_a_tab_shows_no_empty_bar_before_its_first_result(user):
    for title in PANES:
        user.window.commands.storage.start(example("plant"))
        user.window.tabs.open(title)
        assert all(bar.count() > 1 for bar in user.pane.findChildren(SectionBar) if bar.isVisible()), title


def test_pausing_an_interview_before_its_feedback_arrives_is_no_fault(user, monkeypatch):
    view, gate, real = user.interview(), threading.Event(), editor_base.feedback
    monkeypatch.setattr(editor_base, "feedback", lambda *given: gate.wait(30) and real(*given))
    gate.set()
    user.type(view.page.editor.reach, 25)
    user.drag(view.page.editor.bars, (2.5, 5), (27.5, 15))
    gate.clear()
    QTest.keyClick(view.page.editor.bars, Key.Key_Up)
    next(each for each in view.findChildren(QPushButton) if each.text() == "&Pause").click()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not isValid(view) and not user.window.workspace.jobs.is_idle
    gate.set()
    user.wait()
    assert not user.document.study.interviews[0].running
