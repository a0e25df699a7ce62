"""The pages of the forecast and the spares, and of where the money is."""

from collections.abc import Sequence
from dataclasses import replace

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.planning.totals import Totals
from maintopt.study import Study
from maintopt.views.answer.tiles import Tile
from maintopt.views.drawing.chart import Chart
from maintopt.views.drawing.page import Grid
from maintopt.views.plant.budget import FORECAST_KEYS, budget_grid, budget_tiles
from maintopt.views.plant.plan_charts import ranking_charts, savings_sentence
from maintopt_gui.panes.planning.page import Page, PartsPage
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.facts import RichLabel
from maintopt_gui.widgets.fields import AgeField, NumberField, rounded
from maintopt_gui.widgets.layout import column, label, prose, row
from maintopt_gui.widgets.messages import NoticeBar
from maintopt_gui.widgets.tile_row import TileRow

_RARE = {"inspections": "inspections", "demands": "failed_demands"}  # columns, shown only if some part has them


def _with_service_level(study: Study, per_cent: float | None) -> Study:
    if per_cent is not None and not 1 <= per_cent < 100:
        raise InputError("Enter a percentage from 1 to below 100, such as 95. No stock always suffices.")
    return study.but(plan=study.plan.but(service_level=0.95 if per_cent is None else per_cent / 100))


class BudgetPage(PartsPage):
    def __init__(self, workspace: Workspace, notices: NoticeBar) -> None:
        super().__init__(workspace, notices, "Budget and spares")
        self.horizon = self.form.bind(
            AgeField("Horizon", lambda: AgeUnit("year"), letters=6),
            lambda study: study.plan.horizon_years,
            lambda study, years: study.but(plan=study.plan.but(horizon_years=1.0 if years is None else years)),
        )
        self.service_level = self.form.bind(
            NumberField("Service level", letters=5),
            lambda study: rounded(100 * study.plan.service_level),
            _with_service_level,
        )
        self.tiles, self.bridge = TileRow("Budget"), RichLabel()
        settings = row(
            label("Forecast for", wrap=False),
            self.horizon,
            label("years", wrap=False),
            None,
            label("Spares suffice in", wrap=False),
            self.service_level,
            label("% of lead times", wrap=False),
        )
        self.setLayout(column(self.tiles, (self.table, 1), self.bridge, settings))

    def show_plan(self, totals: Totals, stale: set[int], wanted: str) -> None:
        unused = [key for key, name in _RARE.items() if not any(getattr(row, name) for row in totals.plan.rows)]
        self.show_rows(totals, stale, wanted, ["name", *(key for key in FORECAST_KEYS if key not in unused)], [*_RARE])
        self.jobs.submit(self, lambda _: (budget_grid(totals), budget_tiles(totals)), self._show, essential=True)

    def _show(self, result: tuple[Grid, Sequence[Tile]]) -> None:
        steps, tiles = result
        self.bridge.show_content(replace(steps, rows=steps.rows[:-1], has_total=False))  # the tile has their sum
        self.tiles.show_tiles(tiles, ("main", "ink", "ink"))


class SavingsPage(Page):
    def __init__(self, workspace: Workspace, notices: NoticeBar) -> None:
        super().__init__(workspace, notices)
        self.charts = ChartView(self.jobs), ChartView(self.jobs)
        self.summary = prose()
        self.setLayout(column(self.summary, (row(*((each, 1) for each in self.charts)), 1)))

    def show_plan(self, totals: Totals, stale: set[int], wanted: str) -> None:
        self.jobs.submit(self, lambda _: (savings_sentence(totals), ranking_charts(totals)), self._show, essential=True)

    def _show(self, result: tuple[str, list[Chart]]) -> None:
        self.summary.setText(result[0])
        for view, chart in zip(self.charts, result[1], strict=True):
            view.setVisible(bool(chart.y.names))
            view.show_chart(chart)
