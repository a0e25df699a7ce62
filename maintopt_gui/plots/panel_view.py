"""A row of section tabs over the charts, table and note of the chosen one."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QScrollArea, QWidget

from maintopt.views.drawing.page import Panel, Sections
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.plots.chart_view import LOWEST, ChartView
from maintopt_gui.widgets.facts import RichLabel
from maintopt_gui.widgets.layout import column, label, scrolling
from maintopt_gui.widgets.section_bar import SectionBar
from maintopt_gui.workers.jobs import JobRunner

DIM_AFTER_MS = 150  # a quicker result replaces the old one without a flicker
_AMONG_SEVERAL = 190  # pixels of height that leave a chart's axis titles whole


class PanelView(QWidget):
    shown = Signal()

    def __init__(self, jobs: JobRunner, first_canvas: Canvas | None = None) -> None:
        super().__init__()
        self._jobs = jobs
        self._sections: Sections = {}
        self.panel, self.section = Panel(), ""
        self.tabs = SectionBar()
        self.tabs.currentChanged.connect(self._build)
        self.views = [ChartView(jobs, first_canvas)]
        self.views[0].hide()
        self._charts = column((self.views[0], 3))
        self._chart_area = scrolling(self._charts)  # on a low screen, several charts do not fit
        self._charts.setContentsMargins(0, 0, 0, 0)
        self.grid, self.note, self._hint = RichLabel(), label(muted=True), label(scale=1.15, muted=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._grid_area: QScrollArea = scrolling(column(self.grid))
        self._grid_area.hide()
        self.setLayout(column(self.tabs, (self._chart_area, 100), (self._hint, 100), (self._grid_area, 100), self.note))
        self._dimmer = QTimer(self, singleShot=True, interval=DIM_AFTER_MS)
        self._dimmer.timeout.connect(self._dim)

    def show_sections(self, sections: Sections) -> None:
        self.tabs.show_titles(list(sections))
        self._sections = sections
        self._build()

    def mark_stale(self) -> None:
        self._jobs.cancel(self)
        if not self._dimmer.isActive():
            self._dimmer.start()

    def _dim(self) -> None:
        for view in self.views:
            view.canvas.dim(True)
        self.grid.setEnabled(False)

    def _build(self) -> None:
        title = self.tabs.tabText(self.tabs.currentIndex())
        self.mark_stale()
        self._jobs.submit(self, self._sections[title], lambda panel: self._show(title, panel), label="Drawing")

    def _show(self, title: str, panel: Panel) -> None:
        self._dimmer.stop()
        self.panel, self.section = panel, title
        while len(self.views) < len(panel.charts):
            self.views.append(ChartView(self._jobs))
            self._charts.addWidget(self.views[-1])
        for index, view in enumerate(self.views):
            view.setVisible(index < len(panel.charts))
            if index < len(panel.charts):
                self._charts.setStretch(index, 2 if index and panel.charts[index].x == panel.charts[0].x else 3)
                view.setMinimumHeight(_AMONG_SEVERAL if len(panel.charts) > 1 else LOWEST)
                view.show_chart(panel.charts[index])
        self._chart_area.setVisible(bool(panel.charts))
        is_bare = not panel.charts and not panel.grid
        self._hint.setText(panel.note if is_bare else "")
        self._hint.setVisible(is_bare)
        self.note.setText(panel.note)
        self.note.setVisible(bool(panel.note) and not is_bare)
        self.grid.setEnabled(True)
        self.grid.show_content(panel.grid or ())
        self._grid_area.setVisible(panel.grid is not None)
        needed = self.grid.heightForWidth(self.width() - 24) + 4
        self._grid_area.setMaximumHeight(min(needed, self.height() // 3 + 40) if panel.charts else 16_000)
        self.shown.emit()
