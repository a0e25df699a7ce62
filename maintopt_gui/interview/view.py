"""The large view of an interview. Its step is kept in the study, so it can be resumed, undone and recovered."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from maintopt.study.edits import with_component
from maintopt_gui.interview.asking_pages import CalibrationPage, PracticePage, QuestionPage
from maintopt_gui.interview.page import Page
from maintopt_gui.interview.steps import Kind, Step, interview_of, steps_of, with_interview
from maintopt_gui.interview.talking_pages import AboutPage, ReadBackPage, ReasonPage, ThanksPage
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, commit_typing, label, row, scaled_font
from maintopt_gui.widgets.messages import NoticeBar

_PAGES: dict[Kind, type[Page]] = {
    "practice": PracticePage,
    "calibration": CalibrationPage,
    "about": AboutPage,
    "question": QuestionPage,
    "read_back": ReadBackPage,
    "reason": ReasonPage,
    "thanks": ThanksPage,
}


class InterviewView(QWidget):
    ended = Signal()

    def __init__(self, workspace: Workspace, expert: str) -> None:
        super().__init__()
        self._document, self._expert = workspace.document, expert
        self.setFont(scaled_font(1.35))
        self.messages, self._stack = NoticeBar(), QStackedWidget()
        self.pages = {kind: page(workspace, expert, self.messages) for kind, page in _PAGES.items()}
        for page in self.pages.values():
            self._stack.addWidget(page)
            page.back_requested.connect(self._go_back)
        self._steps: list[Step] = []
        self._place = -1
        self._caption, self.progress = label(muted=True), QProgressBar(textVisible=False)
        self.progress.setFixedHeight(6)
        self.back, self.skip = button("&Back", self._go_back, "Page Up"), button("&Skip", self._skip)
        self.next, self.pause = (
            button("&Next", self._go_on, "Page Down"),
            button("&Pause", self._pause, "Go on later from this step."),
        )
        for each in (self.back, self.skip, self.next, self.pause):
            each.setStyleSheet("QPushButton { padding: 8px 26px }")
            each.setFont(scaled_font(1.35, bold=each is self.next))
        for key, action in ((Qt.Key.Key_PageDown, self._go_on), (Qt.Key.Key_PageUp, self._go_back)):
            QShortcut(QKeySequence(key), self).activated.connect(action)
        box = column(
            row((self._caption, 1), label(expert[:60], muted=True, wrap=False)),
            self.progress,
            (self._stack, 1),
            self.messages,
            row(self.pause, None, self.back, self.skip, self.next, spacing=12),
            spacing=12,
        )
        box.setContentsMargins(36, 18, 36, 18)
        self.setLayout(box)
        self._document.changed.connect(self.refresh)

    @property
    def step(self) -> Step:
        return self._steps[self._place]

    @property
    def page(self) -> Page:
        return self.pages[self.step.kind]

    def refresh(self) -> None:
        interview = interview_of(self._document.study, self._expert)
        if interview is None:
            self._end()
            return
        self._steps = steps_of(self._document.study, interview)
        place = min(interview.step, len(self._steps) - 1)
        has_moved, self._place = place != self._place, place
        page, step = self.page, self.step
        page.index = step.index
        page.refresh()
        if has_moved:
            self.messages.show_notices([])
            self.messages.show_error("")
            self._stack.setCurrentWidget(page)
            self._caption.setText(step.caption)
            self.progress.setRange(0, len(self._steps) - 1)
            self.progress.setValue(place)
            self.back.setEnabled(place > 0)
            self.skip.setText("&Skip this part" if step.is_about_a_part else "&Skip")
            self.skip.setVisible(step.kind != "thanks")
            self.next.setText(page.forward)
            (page.first_field() or self.next).setFocus()

    def _go_to(self, place: int, conclude: bool = False) -> None:
        study = self._document.study
        interview = interview_of(study, self._expert)
        assert interview is not None
        if conclude and self.step.is_about_a_part:
            study = with_component(study, self.step.index, self.page.conclude(self.page.part))
        moved = interview.but(step=place) if place < len(self._steps) else None
        self._document.edit("Step in the interview", with_interview(study, self._expert, moved))

    def _go_on(self) -> None:
        commit_typing()
        if objection := self.page.objection():
            self.messages.show_error(objection)
            return
        if isinstance(self.page, PracticePage) and isinstance(question := self.pages["question"], QuestionPage):
            question.method.set_value(self.page.method.value())
        self._go_to(self._place + 1, conclude=True)

    def _go_back(self) -> None:
        commit_typing()
        self._go_to(max(self._place - 1, 0))

    def _skip(self) -> None:
        commit_typing()
        place = self._place + 1
        while self._steps[place].is_about_a_part and self._steps[place].kind != "about":
            place += 1
        self._go_to(place)

    def _pause(self) -> None:
        commit_typing()
        self._end()

    def _end(self) -> None:
        self._document.changed.disconnect(self.refresh)
        self.ended.emit()
