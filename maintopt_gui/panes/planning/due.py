"""The page of next jobs, and of the work and budget by month."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QSlider

from maintopt.files.typed import AgeUnit
from maintopt.planning.clocks import implied_date
from maintopt.planning.totals import Totals
from maintopt.views.drawing.chart import Chart
from maintopt.views.plant.cautions import overdue_sentence, stale_ages
from maintopt.views.plant.due import HEADERS, NUMERIC, DueList
from maintopt.views.plant.plan_charts import period_charts
from maintopt_gui.panes.planning.dates import DateField
from maintopt_gui.panes.planning.page import Page
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.fitted import FittedTable
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import AgeField
from maintopt_gui.widgets.layout import column, label, letters_wide, prose, row
from maintopt_gui.widgets.messages import NoticeBar, Strip


class _DueModel(TableModel):
    def __init__(self) -> None:
        super().__init__()
        self._list: DueList | None = None
        self._lines: dict[int, list[str]] = {}

    def show_list(self, jobs: DueList) -> None:
        self._list, self._lines = jobs, {}
        self.reshape(jobs.headers, len(jobs))

    def text(self, row: int, column: int) -> str:
        assert self._list is not None
        if row not in self._lines:
            self._lines = {} if len(self._lines) > 500 else self._lines
            self._lines[row] = self._list.cells(row)
        return self._lines[row][column]

    def ink(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("alert") if column == HEADERS.index("Overdue by") else None

    def is_numeric(self, column: int) -> bool:
        return column in NUMERIC


class DuePage(Page):
    def __init__(self, workspace: Workspace, notices: NoticeBar) -> None:
        super().__init__(workspace, notices)
        self.model, self.summary, self.stale = _DueModel(), prose(), Strip()
        self.table = FittedTable(self.model, "What is due")
        self.date = self.form.bind(
            DateField("Date of the ages"),
            lambda study: study.plan.date,
            lambda study, date: study.but(plan=study.plan.but(date=date)),
        )
        self.catch_up = self.form.bind(
            AgeField("Months to catch up", lambda: AgeUnit("month"), "0", letters=6, step=1),
            lambda study: study.plan.catch_up_months,
            lambda study, months: study.but(plan=study.plan.but(catch_up_months=months or 0.0)),
        )
        self.date.setToolTip("When the running units had the ages in their records. Write it like 2030-03-31.")
        self.catch_up.setToolTip("Overdue jobs are spread over this time, the worst first.")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(12)
        self.slider.setPageStep(3)
        self.slider.setAccessibleName("Months to catch up")
        self.slider.setFixedWidth(letters_wide(self, 14))
        self.slider.valueChanged.connect(self._slide)
        self.charts = ChartView(self.jobs), ChartView(self.jobs)
        settings = row(
            label("Ages as of", wrap=False),
            self.date,
            None,
            label("Catch up over", wrap=False),
            self.slider,
            self.catch_up,
            label("months", wrap=False),
        )
        self.setLayout(
            column(self.summary, self.stale, (self.table, 5), settings, (row(*((each, 1) for each in self.charts)), 4))
        )

    def refresh(self) -> None:
        super().refresh()
        self.date.setPlaceholderText(implied_date(self.document.study).isoformat())
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(self.document.study.plan.catch_up_months))

    def _slide(self, months: int) -> None:
        study = self.document.study
        self.document.edit(
            "Spread the catch-up", study.but(plan=study.plan.but(catch_up_months=float(months))), id(self)
        )

    def show_plan(self, totals: Totals, stale: set[int], wanted: str) -> None:
        def work(_: object) -> tuple[DueList, str, list[Chart]]:
            jobs = DueList(totals.plan, lambda name: wanted.casefold() in name.casefold())
            return jobs, overdue_sentence(totals), period_charts(totals)

        self.jobs.submit(self, work, self._show, essential=True)

    def _show(self, result: tuple[DueList, str, list[Chart]]) -> None:
        jobs, summary, charts = result
        self.model.show_list(jobs)
        self.table.fit([1, 2], range(len(jobs.headers) - 1, len(HEADERS) - 1, -1))
        self.stale.say(stale_ages(jobs.plan))
        is_empty = not any(row.every for row in jobs.plan.rows)
        self.summary.setText("No part has planned work yet, so nothing is due." if is_empty else summary)
        for view, chart in zip(self.charts, charts, strict=True):
            view.show_chart(chart.steadied(view.canvas.chart) if self.slider.isSliderDown() else chart)
