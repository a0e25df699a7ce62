"""The selected part's one answer, which stands above its tabs."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from maintopt.views.answer.recommendation import headline
from maintopt.views.answer.tiles import Line, Tile, Tiles, tiles
from maintopt.views.drawing.chart import Colour
from maintopt.views.drawing.page import shortened
from maintopt_gui.panes.answer_lines import AnswerLines
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.plots.panel_view import DIM_AFTER_MS
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, commit_typing, label, primary, row, yielding
from maintopt_gui.widgets.tile_row import TileRow


def _without_answer(state: str, *lines: Line) -> Tiles:
    return Tiles(Tile("Advice", state), Tile("Saves", "–"), Tile("Rests on", "–"), lines)


class PartAnswer(QWidget):
    answered = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document, self._analyses = workspace, workspace.document, workspace.analyses
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.setAccessibleName("The answer")
        self.name, self.adopted = yielding(label(scale=1.25, bold=True, wrap=False)), label(muted=True, wrap=False)
        self.adopt = primary(button("Adopt…", self._ask_to_adopt, "Record your decision: the advice, or any other"))
        self.tiles = TileRow("Advice")
        self.lines = AnswerLines(workspace)
        top = row((self.name, 1), yielding(self.adopted), self.adopt)
        self.setLayout(column(top, self.tiles, self.lines, spacing=4))
        self._waiting = QTimer(self, singleShot=True, interval=DIM_AFTER_MS)
        self._waiting.timeout.connect(self._show_waiting)
        self._when_let_go = QTimer(self, singleShot=True, interval=50)
        self._when_let_go.timeout.connect(self._show_lines)
        self._analyses.changed.connect(self._follow)
        self._show_waiting()

    def text(self) -> str:
        """The answer as sentences."""
        return headline(self._analyses.whole) if self._analyses.whole else self.lines.text()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        """The name and its answer change together, so that one part's answer never stands under another's name."""
        if not self.isVisible():
            return
        jobs, study = self._workspace.jobs, self._document.study
        jobs.cancel(self)
        self._when_let_go.stop()
        if analysis := self._analyses.whole:
            jobs.submit(self, lambda _: tiles(analysis, study), self._show)
        elif self._analyses.is_stopped:
            self._show(_without_answer("No result", Line(self._analyses.headline, "danger")))
        elif not self._waiting.isActive():
            self._waiting.start()

    def _show(self, found: Tiles) -> None:
        self._waiting.stop()
        self._shown = found
        is_grave = any(line.tone == "danger" for line in found.lines)
        rest: Colour = "ink" if found.has_advice else "muted"
        self.name.setText(shortened(self._document.part.name, 60))
        self.tiles.show_tiles(found.three, ("alert" if is_grave else "main" if found.is_firm else rest, rest, rest))
        self.adopted.setText(found.adopted)
        self.adopt.setEnabled(found.has_advice or bool(found.adopted))
        self._show_lines()
        self.answered.emit()

    def _show_waiting(self) -> None:
        self._show(_without_answer("Working it out…"))

    def _show_lines(self) -> None:
        """A line that came or went would move a plot or a button from under the mouse."""
        if QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._when_let_go.start()
        else:
            self.lines.show_lines(self._shown.lines)

    def _ask_to_adopt(self) -> None:
        commit_typing()
        AdoptDialog(self._workspace, self._document.index, self).open()
