"""What all pages of an interview share. A page shows only this expert's own answers."""

from collections.abc import Hashable
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from maintopt.files.typed import AgeUnit
from maintopt.study import Component, Interview, Study
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.judgments import Reply, Topic
from maintopt.study.experts.replies import latest_of, reply_of, topic_of
from maintopt.study.experts.steps import Step, answers_at, interview_of, with_interview
from maintopt.study.modes import with_part_at
from maintopt.views.interview.paper import asked_ages
from maintopt_gui.editors.base import Subject
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import prose, scaled_font
from maintopt_gui.widgets.messages import NoticeBar

_TITLE_SCALE = 2.0
TEXT_SCALE = 1.5  # for pages with no plot


def today() -> str:
    return date.today().isoformat()


class Page(QWidget):
    forward = "&Next"
    can_be_skipped = True
    text_scale = 1.0  # 1 leaves the font to the view
    back_requested = Signal()
    completed = Signal()  # all that is left is to go on

    def __init__(self, workspace: Workspace, expert: str, messages: NoticeBar) -> None:
        super().__init__()
        self.document, self.jobs, self.expert, self.messages = workspace.document, workspace.jobs, expert, messages
        self.step, self.title = Step("practice", ""), prose(scale=_TITLE_SCALE, bold=True)
        self.build()
        self.setFont(scaled_font(self.text_scale))
        if self.text_scale != 1:
            self.setContentsMargins(28, 20, 20, 16)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.text_scale != 1:  # a plot brings its own ground
            with QPainter(self) as painter:
                theme.paint_card(painter, self.rect())

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def arrive(self) -> QWidget | None:
        """The page has just come up. Returns what should have the focus."""
        return None

    def objection(self) -> str:
        """Why the interview cannot go on to the next step."""
        return ""

    def concluded(self) -> Study:
        """The study as it is to be kept when the interview goes on."""
        return self.document.study

    def skip_text(self) -> str:
        if self.step.place is None:
            return "&Skip"
        if not reply_of(self.part, self.expert, self.topic):
            return "&Skip this part"
        return "&Skip, and keep my earlier answer" if self.change else "&Skip, and keep my answer"

    @property
    def change(self) -> Draft | None:
        """The draft that would replace an answer which counts."""
        draft, counted = (
            self.part.elicitation.draft_of(self.expert, self.topic),
            reply_of(self.part, self.expert, self.topic),
        )
        return draft if draft and counted and draft.answer.bare() != counted.bare() else None

    @property
    def has_new_answer(self) -> bool:
        """Skipping would drop one that was just given in place of another."""
        return False

    def skipped(self) -> Study:
        return self.document.study

    @property
    def part(self) -> Component:
        assert self.step.place is not None
        return answers_at(self.document.study, self.step.place)

    @property
    def ages(self) -> AgeUnit:
        assert self.step.place is not None
        return asked_ages(self.document.study, self.step.place, self.interview.asked_in)

    def subject(self) -> Subject:
        return Subject(self.expert, self.own_view(), self.ages, 0, self.step.place)

    @property
    def topic(self) -> Topic:
        return topic_of(self.part)

    @property
    def answer(self) -> Reply | None:
        return latest_of(self.part, self.expert, self.topic)

    def own_view(self) -> Component:
        """Without costs, records or anyone else's answers."""
        part = self.part
        return Component(
            part.name,
            judgments=tuple(each for each in part.judgments if each.expert == self.expert),
            elicitation=part.elicitation.with_each(lambda each: each if each.expert == self.expert else None),
        )

    @property
    def interview(self) -> Interview:
        interview = interview_of(self.document.study, self.expert)
        assert interview is not None
        return interview

    def keep_typed(self, values: tuple[float | None, ...], kind: str = "") -> None:
        """So that a pause or a crash in the middle of an answer loses nothing."""
        kept = self.interview.but(typed=values, typed_as=kind)
        self.document.edit("Type a value", with_interview(self.document.study, self.expert, kept))

    def with_part(self, part: Component) -> Study:
        assert self.step.place is not None
        return with_part_at(self.document.study, self.step.place, part)

    def store(self, label: str, part: Component, gesture: Hashable = None) -> None:
        self.document.edit(label, self.with_part(part), gesture)
