"""The line that always states the current recommendation, or else what the part lacks and the next step."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from maintopt.views.answer.preparation import INTERVIEW, Lack, lacks_after
from maintopt.views.drawing.page import shortened
from maintopt_gui.plots.panel_view import DIM_AFTER_MS
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, label, scaled_font
from maintopt_gui.widgets.messages import Strip


class StatusLine(Strip):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("muted")
        self._analyses, self._document = workspace.analyses, workspace.document
        self.label.setFont(scaled_font(1.05, bold=True))
        self.label.setAccessibleName("Recommendation")
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._workspace, self._where = workspace, ""
        self.lacking, self.next_step = label(muted=True, wrap=False), button("", self._take_next_step)
        for each in (self.next_step, self.lacking):
            self.box.addWidget(each)
            each.hide()
        self._timer = QTimer(self, singleShot=True, interval=DIM_AFTER_MS)
        self._timer.timeout.connect(self._show_waiting)
        self._analyses.changed.connect(self._refresh)
        self._show_waiting()

    def _refresh(self) -> None:
        analyses = self._analyses
        if analyses.whole or analyses.is_stopped:
            self._timer.stop()
            self.say(analyses.headline, "good" if analyses.whole and analyses.whole.decision else "muted")
            self._show_lacks(lacks_after(analyses.whole) if analyses.whole else [])
        elif not self._timer.isActive():
            self._timer.start()

    def _show_lacks(self, lacks: list[Lack]) -> None:
        self._where = lacks[0].where if lacks else ""
        self.next_step.setText(f"&Next: {lacks[0].step}" if lacks else "")
        self.next_step.setVisible(bool(lacks))
        # The sentence beside it already names the first.
        self.lacking.setText(f"Then: {', '.join(each.what for each in lacks[1:])}")
        self.lacking.setVisible(len(lacks) > 1)
        self._fit()

    def _fit(self) -> None:
        """Two lines, so that the window holds still, and more only for a sentence that would be cut."""
        beside = sum(each.sizeHint().width() + 8 for each in (self.next_step, self.lacking) if not each.isHidden())
        line = self.label.fontMetrics().lineSpacing()
        wanted = self.label.heightForWidth(max(self.width() - beside - 18, 300))
        self.setFixedHeight(min(max(wanted, 2 * line), 4 * line) + 10)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _take_next_step(self) -> None:
        if self._where == INTERVIEW:
            self._workspace.interview_requested.emit()
        else:
            self._workspace.tab_requested.emit(self._where)

    def _show_waiting(self) -> None:
        self.say(f"{shortened(self._document.part.name, 80)}: working it out…", "muted")
        self._show_lacks([])
