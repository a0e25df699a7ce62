"""The selected part's one answer, which stands above its tabs."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from maintopt.views.answer.tiles import Line, Tile, Tiles, tiles
from maintopt.views.drawing.chart import Colour
from maintopt.views.drawing.page import shortened
from maintopt_gui.panes.answer_lines import AnswerLines
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.plots.panel_view import DIM_AFTER_MS
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, commit_typing, label, primary, row, yielding
from maintopt_gui.widgets.tile_row import TileRow


def _is_dragging() -> bool:
    return QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton


class PartAnswer(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document, self._analyses = workspace, workspace.document, workspace.analyses
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.setAccessibleName("The answer")
        self._selection: object = None
        self.name, self.adopted = yielding(label(scale=1.25, bold=True, wrap=False)), label(muted=True, wrap=False)
        self.adopt = primary(button("Adopt…", self._ask_to_adopt, "Record your decision: the advice, or any other"))
        self.tiles = TileRow("Advice")
        self.lines = AnswerLines(workspace)
        top = row((self.name, 1), yielding(self.adopted), self.adopt)
        self.setLayout(column(top, self.tiles, self.lines, spacing=4))
        self._waiting = QTimer(self, singleShot=True, interval=DIM_AFTER_MS)
        self._waiting.timeout.connect(self._show_waiting)
        self._after_drag = QTimer(self, singleShot=True, interval=100)
        self._after_drag.timeout.connect(self._catch_up)
        self._analyses.changed.connect(self._follow)
        self._show_waiting()

    @property
    def next_step(self) -> QWidget:
        return self.lines.strips[0].step

    def text(self) -> str:
        """The answer as sentences, which is what a screen reader gets."""
        return self._analyses.headline

    def shown_text(self) -> str:
        said = self.name.text(), self.adopted.text(), self.tiles.text(), self.lines.text()
        return "\n".join(filter(None, said))

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        self.name.setText(shortened(self._document.part.name, 60))
        selection, analysis = (self._document.loads, self._document.index), self._analyses.whole
        if selection != self._selection:  # another part's answer must never stand under this name
            self._selection = selection
            self._show_waiting()
        if analysis:
            if brief := _is_dragging():
                self._after_drag.start()
            self._workspace.jobs.submit(
                self, lambda _: (selection, tiles(analysis, brief)), self._arrived, essential=True
            )
        elif self._analyses.is_stopped:
            self._workspace.jobs.cancel(self)
            self._show_without_answer("No result", [Line(self._analyses.headline, "danger")])
        elif not self._waiting.isActive():
            self._waiting.start()

    def _catch_up(self) -> None:
        if _is_dragging():
            self._after_drag.start()
        else:
            self._follow()

    def _arrived(self, result: tuple[object, Tiles]) -> None:
        if result[0] != self._selection:
            return
        if self._analyses.whole:
            self._waiting.stop()
        found = result[1]
        tones = {line.tone for line in found.lines}
        lead: Colour = (
            "alert" if "danger" in tones else "main" if found.is_firm else "ink" if found.has_advice else "muted"
        )
        rest: Colour = "ink" if found.has_advice else "muted"
        self.tiles.show_tiles(found.three, (lead, rest, rest))
        if _is_dragging():  # a line that came or went would move the plot under the mouse
            self._after_drag.start()
            return
        self.setAccessibleDescription(self.text())
        self.adopted.setText(found.adopted)
        self.adopt.setEnabled(found.has_advice)
        self.lines.show_lines(found.lines)

    def _show_waiting(self) -> None:
        self._show_without_answer("Working it out…", [])

    def _show_without_answer(self, state: str, lines: list[Line]) -> None:
        self._waiting.stop()
        self.tiles.show_tiles((Tile("Advice", state), Tile("Saves", "–"), Tile("Rests on", "–")), ("muted",) * 3)
        if not _is_dragging():
            self.adopted.clear()
            self.adopt.setEnabled(False)
            self.lines.show_lines(lines)

    def _ask_to_adopt(self) -> None:
        commit_typing()
        AdoptDialog(self._workspace, self._document.index, self).open()
