"""The sentences under a part's tiles: its next step and its doubts, each with the way to settle it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QPaintEvent, QPalette
from PySide6.QtWidgets import QWidget

from maintopt.views.answer.action import WEAR_QUESTION
from maintopt.views.answer.preparation import INTERVIEW
from maintopt.views.answer.tiles import WEARS, Line
from maintopt.views.drawing.chart import Colour
from maintopt_gui.panes.model.wear_question import with_wears
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, commit_typing, primary, quiet
from maintopt_gui.widgets.messages import Strip

_TONES: dict[str, Colour] = {"danger": "alert", "doubt": "warm", "step": "main", "plain": "muted"}
_MOST = 5  # the last takes all that are left
_LOW_WINDOW = 700  # pixels


class _LineStrip(Strip):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._line = workspace, Line("")
        self.step, self.show_me = primary(button("", self._go)), quiet(button("", self._go))
        self.answers = [button(text, partial(self._answer, text == "Yes")) for text in ("Yes", "No")]
        for each in self.answers:
            each.setAccessibleDescription(WEAR_QUESTION)
        for each in (self.step, self.show_me, *self.answers):
            self.box.addWidget(each)

    def show_line(self, line: Line) -> None:
        if line == self._line:
            return
        self._line, is_plain, is_step = line, line.tone == "plain", line.tone == "step"
        for each, text, is_wanted in (
            (self.step, f"&Next: {line.step}", is_step),
            (self.show_me, line.step, not is_step),
        ):
            each.setText(text)
            each.setAccessibleDescription(line.text)
            each.setVisible(is_wanted and bool(line.step))
        for each in self.answers:
            each.setVisible(line.where == WEARS)
        self.box.setContentsMargins(12, 0 if is_plain else 3, 4, 0 if is_plain else 3)
        self.label.setForegroundRole(QPalette.ColorRole.PlaceholderText if is_plain else QPalette.ColorRole.WindowText)
        self.say(line.text, _TONES[line.tone])

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._line.tone != "plain":
            super().paintEvent(event)

    def _go(self) -> None:
        if self._line.where == INTERVIEW:
            self._workspace.expert_wanted.emit([self._workspace.document.part.name])
        else:
            self._workspace.tab_requested.emit(self._line.where)

    def _answer(self, wears: bool) -> None:
        commit_typing()
        document = self._workspace.document
        document.edit_part("Say whether it wears out", with_wears(document.part, wears))


class AnswerLines(QWidget):
    """A low window shows the gravest two, and a button for the others."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._lines: Sequence[Line] = ()
        self.strips = [_LineStrip(workspace) for _ in range(_MOST)]
        self.more = quiet(button("", self._arrange))
        self.more.setCheckable(True)
        self.setLayout(column(*self.strips, spacing=3))
        self._arrange()

    def text(self) -> str:
        return "\n".join(filter(None, (each.text() for each in self.strips)))

    def show_lines(self, lines: Sequence[Line]) -> None:
        if lines != self._lines:
            self._lines = lines
            self._arrange()

    def _arrange(self) -> None:
        lines, room = list(self._lines), 2 if self.window().height() < _LOW_WINDOW else 3
        self.more.setText("Show fewer" if self.more.isChecked() else f"Show {len(lines) - room} more")
        if not self.more.isChecked():
            del lines[room:]
        elif rest := lines[_MOST:]:
            lines[_MOST - 1 :] = [Line(" ".join(each.text for each in [lines[_MOST - 1], *rest][:6]), rest[0].tone)]
        self.strips[min(max(len(lines), 1), room) - 1].box.addWidget(self.more)
        for place, strip in enumerate(self.strips):
            strip.show_line(lines[place] if place < len(lines) else Line(""))
        self.more.setVisible(len(self._lines) > room)
        self.setVisible(bool(lines))
