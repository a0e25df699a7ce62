"""The way into an interview, and out of it through a screen that shows nothing of the study."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget
from shiboken6 import isValid

from maintopt.study.experts.steps import interview_of
from maintopt_gui.frame.files.study_commands import StudyCommands
from maintopt_gui.interview.handover import Handover
from maintopt_gui.interview.setup import InterviewSetup
from maintopt_gui.interview.view import InterviewView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import commit_typing


class Interviews(QObject):
    started = Signal()  # or being set up
    changed = Signal()
    left = Signal()  # by the facilitator, for the study

    def __init__(self, workspace: Workspace, commands: StudyCommands, pages: QStackedWidget, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._document, self._pages, self._window = workspace, workspace.document, pages, window
        self._storage = commands.storage
        self.view: InterviewView | None = None
        self.handover = Handover()
        self.undo_floor = 0  # an interview cannot undo what came before it
        self._expert = ""
        self._curtain = QWidget()  # the expert may see the set-up
        pages.addWidget(self.handover)
        pages.addWidget(self._curtain)
        workspace.expert_wanted.connect(lambda parts: self.set_up(resumes_first=False, parts=parts))
        self.handover.save_requested.connect(commands.save)
        self.handover.resume_requested.connect(lambda: self.start(self._expert))
        self.handover.next_requested.connect(lambda: self.set_up(resumes_first=False))
        self.handover.left.connect(self._leave)
        for signal in (self._document.undo_stack.cleanChanged, self._storage.path_changed):
            signal.connect(self._show_state)

    @property
    def hides_the_study(self) -> bool:
        return self.view is not None or self._pages.currentWidget() in (self.handover, self._curtain)

    def set_up(self, resumes_first: bool = True, parts: Collection[str] | None = None) -> None:
        commit_typing()
        setup = InterviewSetup(self._document, self._window, resumes_first)
        if parts is not None:
            setup.choice.choose_only(parts)
        behind, focused = self._pages.currentWidget(), self._window.focusWidget()
        self._pages.setCurrentWidget(self._curtain)
        self.started.emit()
        self.changed.emit()
        setup.started.connect(self.start)
        setup.rejected.connect(partial(self._lift_curtain, behind, focused))
        setup.open()

    def _lift_curtain(self, behind: QWidget | None, focused: QWidget | None) -> None:
        if behind is not None:
            self._pages.setCurrentWidget(behind)
        if focused is not None and isValid(focused):
            focused.setFocus()
        self.changed.emit()

    def _set_running(self, label: str, expert: str) -> None:
        """Only that expert's interview, if any."""
        study = self._document.study
        interviews = tuple(each.but(running=each.expert == expert) for each in study.interviews)
        self._document.edit(label, study.but(interviews=interviews))

    def start(self, expert: str) -> None:
        self._set_running("Resume the interview", expert)
        self._expert, self.undo_floor = expert, self._document.undo_stack.index()
        self.view = InterviewView(self._workspace, expert)
        self.view.ended.connect(self._hand_over)
        self._pages.setCurrentIndex(self._pages.addWidget(self.view))
        self.started.emit()
        self.view.refresh()
        self.changed.emit()

    def guards_opening(self) -> bool:
        """A study that was closed or lost in an interview may open in front of its expert."""
        document = self._document
        unfinished = [each for each in document.study.interviews if each.running or document.is_modified]
        if unfinished:
            self._expert = unfinished[-1].expert
            self._hand_over()
        return bool(unfinished)

    def _hand_over(self) -> None:
        finished, self.view, self.undo_floor = self.view, None, 0
        self._pages.setCurrentWidget(self.handover)
        self.handover.setFocus()
        if finished:
            self._pages.removeWidget(finished)
            finished.deleteLater()
        self._show_state()
        self.changed.emit()

    def _show_state(self) -> None:
        is_saved = self._storage.path is not None and not self._document.is_modified
        self.handover.show_state(interview_of(self._document.study, self._expert) is not None, is_saved)

    def _leave(self) -> None:
        self._set_running("Pause the interview", "")
        self.left.emit()
