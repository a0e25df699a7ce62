"""The large view of an interview. Its step is kept in the study, so it can be resumed, undone and recovered."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from maintopt.study import Study
from maintopt.study.experts.steps import Kind, Step, interview_of, position_of, steps_of, with_interview
from maintopt.views.drawing.page import shortened
from maintopt_gui.interview.asking_pages import CalibrationPage, CountPage, PracticePage, QuestionPage
from maintopt_gui.interview.page import Page
from maintopt_gui.interview.talking_pages import AboutPage, OthersPage, ReadBackPage, ReasonPage, ThanksPage
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import (
    button,
    column,
    commit_typing,
    label,
    letters_wide,
    primary,
    quiet,
    row,
    scaled_font,
)
from maintopt_gui.widgets.messages import NoticeBar


class InterviewView(QWidget):
    ended = Signal()

    def __init__(self, workspace: Workspace, expert: str) -> None:
        super().__init__()
        self._document, self.expert = workspace.document, expert
        self.messages = NoticeBar()
        given = workspace, expert, self.messages
        self._practice, self._question = PracticePage(*given), QuestionPage(*given)
        self.pages: dict[Kind, Page] = {
            "practice": self._practice,
            "calibration": CalibrationPage(*given),
            "about": AboutPage(*given),
            "others": OthersPage(*given),
            "question": self._question,
            "read_back": ReadBackPage(*given),
            "reason": ReasonPage(*given),
            "count": CountPage(*given),
            "thanks": ThanksPage(*given),
        }
        self._practice.method.committed.connect(lambda: self._question.method.set_value(self._practice.method.value()))
        self._steps: list[Step] = []
        self._position = -1
        self._caption, self.progress = label(muted=True, wrap=False), QProgressBar(textVisible=False)
        self._caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.progress.setFixedHeight(6)
        self.back, self.skip = button("&Back", self._go_back, "Page Up"), button("&Skip", self._skip)
        self.next, self.pause = (
            button("&Next", self._go_on, "Page Down"),
            button("&Pause", self._pause, "Go on later from this step."),
        )
        for each in (self.back, self.skip, self.next, self.pause):
            each.setFont(scaled_font(1.25, bold=each is self.next))
            each.setMinimumSize(letters_wide(each, 10), 7 * each.fontMetrics().height() // 4)
            each.setAutoDefault(True)  # so that Enter presses the one that has the focus
        primary(self.next)
        quiet(self.pause)
        for page in self.pages.values():
            page.hide()
            page.back_requested.connect(self._go_back)
            page.completed.connect(lambda: self.next.setFocus(Qt.FocusReason.TabFocusReason))
        for key, action in ((Qt.Key.Key_PageDown, self._go_on), (Qt.Key.Key_PageUp, self._go_back)):
            QShortcut(QKeySequence(key), self, autoRepeat=False).activated.connect(action)
        box = column(
            row((self._caption, 1), label(shortened(expert, 30), muted=True, wrap=False)),
            self.progress,
            *((page, 1) for page in self.pages.values()),
            self.messages,
            row(self.pause, None, self.back, self.skip, self.next, spacing=12),
            spacing=8,
        )
        self.setLayout(box)
        self.setFont(scaled_font(1.25))  # last, or a style sheet keeps it from the children
        self._document.changed.connect(self.refresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a large screen, lines stay short enough to read aloud."""
        side, above = max((self.width() - letters_wide(self, 120)) // 2, 32), max((self.height() - 800) // 4, 12)
        self.setContentsMargins(side, above, side, above)

    @property
    def step(self) -> Step:
        return self._steps[self._position]

    @property
    def page(self) -> Page:
        return self.pages[self.step.kind]

    def refresh(self) -> None:
        interview = interview_of(self._document.study, self.expert)
        if interview is None or not interview.running:
            self._document.changed.disconnect(self.refresh)
            self.ended.emit()
            return
        self._steps = steps_of(self._document.study, interview)
        position = position_of(interview, self._steps)
        has_moved, self._position = position != self._position, position
        self.page.step = self.step
        self.page.refresh()
        self.skip.setText(self.page.skip_text())
        if has_moved:
            self._arrive()

    def _arrive(self) -> None:
        page, step = self.page, self.step
        self.next.setFocus()
        for each in self.pages.values():
            each.setVisible(each is page)
        self.messages.show_notices([])
        self.messages.show_error("")
        self._caption.setText(f"{step.stage}: {shortened(step.subject, 70)}" if step.place else step.stage)
        self.progress.setRange(0, max(len(self._steps) - 1, 1))
        self.progress.setValue(self._position)
        self.back.setEnabled(self._position > 0)
        self.skip.setVisible(page.can_be_skipped)
        self.next.setText(page.forward)
        (page.arrive() or self.next).setFocus(Qt.FocusReason.TabFocusReason)

    def _go_to(self, position: int, study: Study) -> None:
        if position == self._position:
            return
        is_over, interview = position >= len(self._steps), self.page.interview.but(typed=(), typed_as="")
        moved = None if is_over else interview.but(step=position, subject=self._steps[position].subject)
        self._document.edit("Step in the interview", with_interview(study, self.expert, moved))

    def _go_on(self) -> None:
        commit_typing()
        if objection := self.page.objection():
            self.messages.show_error(objection)
        else:
            self._go_to(self._position + 1, self.page.concluded())

    def _go_back(self) -> None:
        commit_typing()
        self._go_to(max(self._position - 1, 0), self._document.study)

    def _skip(self) -> None:
        commit_typing()
        if self.page.has_new_answer:  # only the read-back can make it count
            self._go_on()
            if self.step.kind == "read_back":
                self.messages.show_remark(
                    "You changed your answer. Say yes, and it takes the place of the earlier one."
                )
            return
        position = self._position + 1
        while self.step.place and self._steps[position].place == self.step.place:
            position += 1
        self._go_to(position, self.page.skipped())

    def _pause(self) -> None:
        commit_typing()
        paused = with_interview(self._document.study, self.expert, self.page.interview.but(running=False))
        self._document.edit("Pause the interview", paused)
