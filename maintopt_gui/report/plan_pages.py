"""A report's first page, which is signed, and the pages of the plan behind it."""

from collections.abc import Iterator

from maintopt.planning.totals import Totals
from maintopt.units import counted, percent
from maintopt.views.drawing.page import Grid
from maintopt.views.plant import first_page as words
from maintopt.views.plant.due import DueList
from maintopt.views.plant.plan import plan_grid
from maintopt.views.plant.plan_charts import package_words, period_charts, ranking_charts, stops_chart
from maintopt.views.plant.plan_words import action, decided_by
from maintopt_gui.report.blocks import Block, Figures, Text

_SIGNATURES = Grid(["", "Name", "Date", "Signature"], [["\nPrepared by", "", "", ""], ["\nApproved by", "", "", ""]])
_MOST_DUE = 25


def first_page(totals: Totals) -> Iterator[Block]:
    plan = totals.plan
    yield Text(words.plan_headline(totals), "lead")
    yield words.decisions_grid(totals)
    if totals.budget:
        yield Text(words.budget_title(totals), "heading")
        yield words.budget_grid(totals)
        yield Text(words.work_sentence(totals), "note")
    notices = sum(len(row.notices) for row in plan.rows) + sum(len(each.notices) for each in plan.packages)
    to_read = [f"The following pages hold {counted(notices, 'notice')}."] if notices else []
    yield Text("Before you sign", "heading")
    for line in (words.overdue_sentence(totals), *words.limit_lines(totals), *words.signer_notes(totals), *to_read):
        yield Text(f"•  {line}", "note")
    yield _SIGNATURES


def plan_pages(totals: Totals) -> Iterator[Block]:
    plan, study = totals.plan, totals.plan.study
    yield Text("The plan in detail", "chapter", starts_page=True)
    yield Text(study.notes)
    if len(plan.rows) > words.MOST_LISTED:
        yield words.decisions_grid(totals, None)
    yield Text("The decisions beside the advice", "heading")
    yield plan_grid(totals, ("name", "plan", "basis", "interval", "window", "regret"))
    yield Text("Any interval in the leeway costs at most 5% more than the best.", "small")
    adopted = [row for row in plan.rows if row.component.adopted]
    yield Grid([], [(row.component.name, f"{action(row, study)}. {decided_by(row)}") for row in adopted])
    if totals.budget:
        yield from _forecast(totals)
    for package in plan.packages:
        chart = stops_chart(package, plan)
        yield Text(f"Package: {package.package.name}", "heading", over_figures=chart is not None)
        yield Text(" ".join([*package_words(package, plan), *(notice.text for notice in package.notices)]))
        yield Figures([chart] if chart else [])
    if due := DueList(plan):
        yield Text("What is due first", "heading")
        yield due.grid(_MOST_DUE)
        if len(due) > _MOST_DUE:
            yield Text(f"The task list has all {counted(len(due), 'line')}.", "small")
    yield Figures([chart for chart in ranking_charts(plan) if len(chart.series[0].x) > 1])


def _forecast(totals: Totals) -> Iterator[Block]:
    level = percent(totals.plan.study.plan.service_level)
    has_stock = any(row.stock is not None for row in totals.plan.rows)
    yield Text("Work, budget and spares", "heading")
    yield Text(
        "A range in brackets holds 9 outcomes in 10. Renewals are the planned ones, and those that an inspection, "
        "a test or a warning calls for. The budget includes the cost of failures."
        + has_stock
        * f" The spares cover the failures during a lead time {level} of the time.",
        "small",
    )
    yield words.forecast_grid(totals)
    yield Figures(period_charts(totals))
