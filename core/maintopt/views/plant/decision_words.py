"""A decision in words: what it comes to, and those before it."""

from maintopt.planning.adopting.decisions import hazard_of
from maintopt.planning.rows import PlanRow
from maintopt.planning.task_list import task_text
from maintopt.planning.totals import Totals
from maintopt.policies.optimiser import WINDOW
from maintopt.study import Adopted, Component, Study
from maintopt.units import Units, counted, percent
from maintopt.views.answer.other_help import remedies_in_words
from maintopt.views.drawing.page import Grid
from maintopt.views.plant.plan_words import basis, dated, interval_text, today_text
from maintopt.views.review.findings import finding_for


def decision_cells(decision: Adopted, units: Units) -> tuple[str, str, str]:
    """Its date, its interval and its reason."""
    what = units.span(decision.interval) if decision.interval else "no planned work"
    since = f", in effect from {dated(decision.in_effect.date)}" if decision.in_effect else ""
    return dated(decision.date) or "Undated", what + since, decision.reason


def decisions_so_far(part: Component, units: Units) -> list[str]:
    """The latest first."""
    cells = (decision_cells(each, units) for each in (part.adopted, *reversed(part.earlier_decisions)) if each)
    return [f"{date}: {what}. {reason}".strip() for date, what, reason in cells]


def adoption_words(row: PlanRow) -> str:
    """What an adopted interval comes to."""
    if hazard := hazard_of(row):
        return f"The limit is {row.limit.text}." if row.limit else hazard
    if row.excess is None:
        return "Its cost cannot be told yet, since the part has no advice."
    cost = "" if row.cost_planned is None else f"It costs about {row.units.amount(row.cost_planned, 3)} a year. "
    whose, more = "Its package then costs" if row.package else "That is", percent(min(row.excess, 10))
    if row.package and row.planned and row.stop is None:
        cost += "It misses the stops, so it pays its own set-up. "
    limit = f" The limit is {row.limit.text}." if row.limit else ""
    if row.excess < 0.005:
        return f"{cost}{whose} about the {'least' if row.package else 'best'}.{limit}"
    verdict = ", which is as good" * (row.excess <= WINDOW)
    return f"{cost}{whose} {more if row.excess < 10 else 'many times'} more than the best{verdict}.{limit}"


def other_help_words(row: PlanRow, study: Study | None = None) -> str:
    """What else could help a part that is left to fail. With its `study`, what its orders show comes first."""
    if not row.fleet_size:
        return "None is in service, so it adds nothing to the plan. If some are, enter their number."
    if not (row.remedies and row.use):
        return ""
    per_year = row.use * row.fleet_size
    text = remedies_in_words(row.remedies, lambda rate: f"{row.units.amount(rate * per_year)} a year")
    stock = "" if row.stock is None else f"Hold {counted(row.stock, 'spare')}."
    return " ".join(filter(None, [finding_for(study, row.component) if study else "", text, stock]))


def changes_grid(totals: Totals) -> Grid:
    """What the planner must change in the maintenance system."""
    lines = [
        [row.change.capitalize(), task_text(row), today_text(row), interval_text(row) or "none", basis(row)]
        for row in totals.by_money
        if row.change != "same"
    ]
    return Grid(["Change", "Task", "Until now", "From now", "Basis"], lines)


def history_grid(totals: Totals) -> Grid:
    """Only for parts that have had more than the one decision that their own page gives."""
    lines = []
    for row in totals.by_money:
        part = row.component
        for each in (part.adopted, *reversed(part.earlier_decisions)) if part.earlier_decisions else ():
            if each:
                lines.append(
                    [part.name, *decision_cells(each, row.units), "stands" if each is part.adopted else "ended"]
                )
    return Grid(["Part", "Adopted on", "Interval", "Reason", "Status"], lines)
