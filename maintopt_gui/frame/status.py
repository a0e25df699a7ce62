"""The line that always states the current recommendation."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy

from maintopt_gui.plots.panel_view import DIM_AFTER_MS
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import scaled_font
from maintopt_gui.widgets.messages import Strip


class StatusLine(Strip):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("muted")
        self._analyses, self._document = workspace.analyses, workspace.document
        self.label.setFont(scaled_font(1.05, bold=True))
        self.label.setAccessibleName("Recommendation")
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setFixedHeight(2 * self.label.fontMetrics().lineSpacing() + 10)
        self._timer = QTimer(self, singleShot=True, interval=DIM_AFTER_MS)
        self._timer.timeout.connect(self._show_waiting)
        self._analyses.changed.connect(self._refresh)
        self._show_waiting()

    def _refresh(self) -> None:
        analyses = self._analyses
        if analyses.current or analyses.is_stopped:
            self._timer.stop()
            self.say(analyses.headline, "good" if analyses.current and analyses.current.decision else "muted")
        elif not self._timer.isActive():
            self._timer.start()

    def _show_waiting(self) -> None:
        self.say(f"{self._document.component.name}: working it out…", "muted")
