"""A report's first page, which is signed, and the pages of the plan behind it."""

from collections.abc import Iterator

from maintopt.planning.totals import Totals
from maintopt.units import counted, percent
from maintopt.views.drawing.page import Grid
from maintopt.views.plant.budget import budget_grid, budget_title, forecast_grid, work_sentence
from maintopt.views.plant.cautions import cautions, stale_ages
from maintopt.views.plant.decision_words import changes_grid, history_grid
from maintopt.views.plant.due import DueList
from maintopt.views.plant.first_page import MOST_LISTED, changes_sentence, decisions_grid
from maintopt.views.plant.packages import package_words, stops_grid, timeline
from maintopt.views.plant.plan_charts import period_charts, ranking_charts
from maintopt.views.plant.plan_words import day_text, horizon_text
from maintopt.views.plant.tiles import plant_tiles
from maintopt_gui.report.blocks import Block, Figures, Text, Tiles

_MOST_DUE = 15


def first_page(totals: Totals) -> Iterator[Block]:
    plan, settings = totals.plan, totals.plan.study.plan
    what = "Maintenance plan for" if plan.study.title else "For"
    yield Text(f"{what} {horizon_text(plan.study)} from {day_text(plan.date)}", "subtitle")
    yield Tiles(plant_tiles(totals))
    yield Text(stale_ages(plan), "alert")
    yield Text("Decisions", "heading")
    yield decisions_grid(totals)
    if totals.budget:
        yield Text(budget_title(totals), "heading")
        yield budget_grid(totals)
    notices = sum(len(row.to_read) for row in plan.rows) + sum(len(each.notices) for each in plan.packages)
    to_read = [f"The following pages hold {counted(notices, 'notice')}."] if notices else []
    yield Text("Before you sign", "heading")
    yield from (Text(f"•  {line}", "note") for line in (*cautions(totals), *to_read))
    names = {"Prepared by": settings.prepared_by, "Approved by": settings.approved_by}
    yield Grid(["", "Name", "Date", "Signature"], [[f"\n{role}", f"\n{name}", "", ""] for role, name in names.items()])


def plan_pages(totals: Totals) -> Iterator[Block]:
    plan = totals.plan
    yield Text("The plan in detail", "chapter", starts_page=True)
    yield Text(plan.study.notes)
    if len(plan.rows) > MOST_LISTED:
        yield decisions_grid(totals, None)
    yield from (Text("What to change", "heading"), Text(changes_sentence(plan), "note"), changes_grid(totals))
    yield Figures([chart for chart in ranking_charts(totals) if len(chart.y.names or ()) > 1])
    if totals.budget:
        yield from _forecast(totals)
    for package in plan.packages:
        chart = timeline(package, plan)
        yield Text(f"Package: {package.package.name}", "heading", over_figures=chart is not None)
        yield Text(" ".join([*package_words(package, plan), *(notice.text for notice in package.notices)]))
        yield from (Figures([chart] if chart else []), stops_grid(package, plan))
    if due := DueList(plan):
        yield Text("What is due first", "heading")
        yield due.grid(_MOST_DUE)
        yield Text("The task list has the rest." * (len(due) > _MOST_DUE), "small")
    if (history := history_grid(totals)).rows:
        yield from (Text("Decisions on record", "heading"), history)


def _forecast(totals: Totals) -> Iterator[Block]:
    level = percent(totals.plan.study.plan.service_level)
    has_stock = any(row.stock is not None for row in totals.plan.rows)
    yield Text("Work, budget and spares", "heading")
    yield Text(
        f"{work_sentence(totals)} The likely range, in brackets, holds 9 outcomes in 10. Renewals are the planned "
        "ones, and those that an inspection or a warning calls for. Hidden failures count when a test finds them."
        + has_stock
        * f" The spares cover the failures during a lead time {level} of the time.",
        "small",
    )
    yield forecast_grid(totals)
    yield Figures(
        [
            chart
            for chart, amounts in zip(period_charts(totals), (totals.by_period[0], totals.by_period), strict=True)
            if amounts.any()
        ]
    )
