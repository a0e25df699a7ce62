"""The plan's columns, totals and charts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from maintopt.files.exports import Cell, Sheet
from maintopt.numerics import floats
from maintopt.planning.plan import PlanRow, Spread
from maintopt.study import Study
from maintopt.units import Units, counted, number, percent
from maintopt.views.chart import Chart, Colour, Series, axis_over, rows_axis
from maintopt.views.page import Fact, shortened
from maintopt.views.recommendation import MODEL_NAMES, policy_name

_MOST_BARS = 8


@dataclass(frozen=True)
class Column:
    header: str
    value: Callable[[PlanRow], Cell]  # for sorting
    words: Callable[[PlanRow], str] | None = None
    help: str = ""

    def text(self, row: PlanRow) -> str:
        if self.words:
            return self.words(row)
        value = self.value(row)
        return "" if value is None else value if isinstance(value, str) else number(value)


def spread_text(spread: Spread | None) -> str:
    if spread is None:
        return ""
    low, high = spread.range
    return (
        number(spread.mean, 2)
        if low == high == spread.mean
        else f"{number(spread.mean, 2 + (spread.mean >= 100))} ({number(low)} to {number(high)})"
    )


def _interval(row: PlanRow, value: float | None) -> str:
    return "" if not row.decided else row.units.span(value) if value else "none"


def plan_columns(study: Study) -> dict[str, Column]:
    money = f"{study.currency} a year" if study.currency else "a year"
    horizon = f"in {counted(study.plan.horizon_years, 'year')}"
    ranged = "The mean, and the range that holds 9 outcomes in 10."
    return {
        "name": Column("Part", lambda row: row.component.name),
        "interval": Column(
            "Recommended\ninterval",
            lambda row: row.interval or math.inf,
            lambda row: _interval(row, row.interval) or "no answer yet",
        ),
        "window": Column(
            "Within 5%\nof the best",
            lambda row: row.window and row.window[0],
            lambda row: row.units.between(*row.window) if row.window else "",
        ),
        "today": Column(
            "Today's\ninterval",
            lambda row: row.component.current_interval,
            lambda row: row.units.span(today) if (today := row.component.current_interval) else "none",
            "Type it here, in the unit of the recommended interval. None means no planned work today.",
        ),
        "units": Column("Units", lambda row: row.fleet_size, help="How many are in service. Type it here."),
        "use": Column(
            f"Use a year\n({study.labels.times})",
            lambda row: row.component.use_per_year,
            help="Of one unit; 8,760 hours is round the clock. Type it here.",
        ),
        "now": Column(f"Cost now\n({money})", lambda row: row.cost_now),
        "then": Column(f"As advised\n({money})", lambda row: row.cost_recommended),
        "saving": Column(f"Saving\n({money})", lambda row: row.saving),
        "notices": Column("Notices", lambda row: len(row.notices) or None),
        "slot": Column(
            "Cheapest\nslot",
            lambda row: row.slot,
            lambda row: _interval(row, row.slot) if study.plan.slots else "",
        ),
        "rounding": Column(
            f"Rounding\n({money})",
            lambda row: row.rounding_cost,
            help="What using the slot costs above the best interval.",
        ),
        "failures": Column(
            f"Failures\n{horizon}",
            lambda row: row.failures.mean if row.failures else None,
            lambda row: spread_text(row.failures),
            ranged,
        ),
        "replacements": Column(
            f"Planned jobs\n{horizon}",
            lambda row: row.replacements.mean if row.replacements else None,
            lambda row: spread_text(row.replacements),
            ranged,
        ),
        "budget": Column(
            f"Budget ({study.currency})\n{horizon}" if study.currency else f"Budget\n{horizon}",
            lambda row: row.budget.mean if row.budget else None,
            lambda row: spread_text(row.budget),
            ranged,
        ),
        "regret": Column(
            f"Worth of more data\n({money})",
            lambda row: row.regret,
            help="The most that knowing the true life could save.",
        ),
        "model": Column("Model", lambda row: MODEL_NAMES[row.component.model.kind]),
        "policy": Column("Policy", lambda row: policy_name(row.component)),
    }


def plan_facts(rows: Sequence[PlanRow], study: Study) -> list[Fact]:
    units, compared = study.labels, [row for row in rows if row.saving is not None]
    facts = []
    if compared:
        now, then = sum(row.cost_now or 0 for row in compared), sum(row.cost_recommended or 0 for row in compared)
        scope = (
            ""
            if len(compared) == len(rows)
            else f", for the {len(compared):,} of {len(rows):,} parts with both figures"
        )
        facts.append(("Cost a year", f"{units.money(now)} now, {units.money(then)} as advised{scope}"))
        facts.append(("Saving a year", units.money(now - then) + (f" ({percent(1 - then / now)})" if now else "")))
    if study.plan.slots and compared:
        facts.append(("Rounding to slots", f"costs {units.money(sum(row.rounding_cost or 0 for row in rows))} a year"))
    if forecasts := [row for row in rows if row.budget]:
        failures, planned, budget = (
            Spread.total([getattr(row, name) for row in forecasts]) for name in ("failures", "replacements", "budget")
        )
        horizon = counted(study.plan.horizon_years, "year")
        facts.append(
            (f"Spares for {horizon}", f"{spread_text(failures)} failures, {spread_text(planned)} planned jobs")
        )
        facts.append((f"Budget for {horizon}", f"{spread_text(budget)} {units.currency}".strip()))
    return facts


def _ranking(
    title: str, rows: Sequence[PlanRow], value: Callable[[PlanRow], float | None], units: Units, colour: Colour
) -> Chart:
    ranked = sorted((row for row in rows if (value(row) or 0) > 0), key=lambda row: -(value(row) or 0))
    top = ranked[:_MOST_BARS]
    amounts = floats([value(row) for row in top])
    y, places = rows_axis([shortened(row.component.name, 26) for row in top])
    bars = Series("", np.zeros(len(top)), places - 0.34, colour, "boxes", x2=amounts, y2=places + 0.34)
    x = axis_over(f"{units.currency or 'Cost'} a year", amounts)
    return Chart(
        title + (f": the top {len(top)}" if len(ranked) > len(top) else ""),
        x,
        y,
        [bars],
    )


def plan_charts(rows: Sequence[PlanRow], units: Units) -> list[Chart]:
    return [
        _ranking("Savings", rows, lambda row: row.saving, units, "main"),
        _ranking("Where more data would pay most", rows, lambda row: row.regret, units, "warm"),
    ]


def plan_sheet(rows: Sequence[PlanRow], study: Study) -> Sheet:
    """With every number in a cell of its own, and times in the study's unit."""
    fields: dict[str, Callable[[PlanRow], Cell]] = {}
    for key, column in plan_columns(study).items():
        header = column.header.replace("\n", " ") + (
            f" ({study.labels.times})" if key in ("interval", "window", "today", "slot") else ""
        )
        fields[header + (", from" if key == "window" else "")] = column.value
        if key == "window":
            fields[f"{header}, to"] = lambda row: row.window and row.window[1]
        if key in ("failures", "replacements", "budget"):
            fields[f"{header}, 5%"], fields[f"{header}, 95%"] = _range_end(key, 0), _range_end(key, 1)
    fields["Open notices"] = lambda row: " ".join(notice.text for notice in row.notices)
    return Sheet("Plan", list(fields), [[value(row) for value in fields.values()] for row in rows])


def _range_end(key: str, end: int) -> Callable[[PlanRow], Cell]:
    return lambda row: (spread := getattr(row, key)) and spread.range[end]
