"""What all pages of an interview share. A page shows only this expert's own answers."""

from collections.abc import Hashable
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from maintopt.study import Component, Judgment
from maintopt.study.edits import (
    with_component,
    with_judgment,
    with_revision,
)
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import label, scaled_font
from maintopt_gui.widgets.messages import NoticeBar

_TITLE_SCALE = 2.2
TEXT_SCALE = 1.7  # for pages with no plot


class Page(QWidget):
    forward = "&Next"
    text_scale = 1.0  # 1 leaves the font to the view
    back_requested = Signal()

    def __init__(self, workspace: Workspace, expert: str, messages: NoticeBar) -> None:
        super().__init__()
        self.document, self.jobs, self.expert, self.messages = workspace.document, workspace.jobs, expert, messages
        self.index, self.title = 0, label(scale=_TITLE_SCALE, bold=True)
        self.setFont(scaled_font(self.text_scale))
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def first_field(self) -> QWidget | None:
        return None

    def objection(self) -> str:
        """Why the interview cannot go on to the next step."""
        return ""

    def conclude(self, part: Component) -> Component:
        """The part as it is to be kept when the interview goes on."""
        return part

    @property
    def part(self) -> Component:
        return self.document.study.components[self.index]

    @property
    def answer(self) -> Judgment | None:
        return self.part.judgment_of(self.expert)

    def own_view(self) -> Component:
        return Component(self.part.name, judgments=(self.answer,) if self.answer else ())

    def store(self, label: str, part: Component, gesture: Hashable = None) -> None:
        self.document.edit(label, with_component(self.document.study, self.index, part), gesture)

    def with_history(self, part: Component, confirmed: bool) -> Component:
        """Keeps the first answer, and each confirmed one."""
        answer = part.judgment_of(self.expert)
        if answer is None or (answer.history and not confirmed):
            return part
        return with_judgment(part, with_revision(answer, date.today().isoformat(), confirmed))
