"""The plan's charts: where the money is, the work by month, and a package's stops."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.planning.clocks import Periods, date_after
from maintopt.planning.packages import PackagePlan
from maintopt.planning.pieces import Plan
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import Totals
from maintopt.units import Units, number, rough
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, axis_over, rows_axis
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.plan_words import day_text, month_name

_MOST_BARS, _MOST_STOPS = 10, 36


def _ranking(
    title: str, rows: Sequence[PlanRow], value: Callable[[PlanRow], float | None], units: Units, colour: Colour
) -> Chart:
    ranked = sorted((row for row in rows if (value(row) or 0) > 0), key=lambda row: -(value(row) or 0))
    ranked = [row for row in ranked if (value(row) or 0) > 0.002 * (value(ranked[0]) or 0)]
    top = ranked[:_MOST_BARS]
    amounts = floats([value(row) for row in top])
    y, places = rows_axis([shortened(row.component.name, 26) for row in top])
    bars = Series("", np.zeros(len(top)), places - 0.34, colour, "boxes", x2=amounts, y2=places + 0.34)
    x = axis_over(f"{units.currency or 'Cost'} a year", amounts)
    return Chart(title + (f": the top {len(top)}" if len(ranked) > len(top) else ""), x, y, [bars])


def ranking_charts(plan: Plan) -> list[Chart]:
    return [
        _ranking("Savings", plan.rows, lambda row: row.saving, plan.study.labels, "main"),
        _ranking("Where more data would pay most", plan.rows, lambda row: row.regret, plan.study.labels, "warm"),
    ]


def period_names(periods: Periods) -> list[str]:
    names = {
        "month": [f"{month_name(start)} ’{start.year % 100:02}" for start in periods.starts],
        "quarter": [f"Q{(start.month + 2) // 3} ’{start.year % 100:02}" for start in periods.starts],
    }
    return names.get(periods.name) or [str(start.year) for start in periods.starts]


def period_charts(totals: Totals) -> list[Chart]:
    (jobs, planned, failures), periods = totals.by_period, totals.periods
    places = floats(np.arange(len(jobs)))
    x = Axis("", len(jobs) - 0.5, -0.5, names=tuple(zip(places.tolist(), period_names(periods), strict=True)))

    def bars(label: str, low: Array, high: Array, colour: Colour) -> Series:
        return Series(label, places - 0.4, low, colour, "boxes", x2=places + 0.4, y2=high)

    none, money = np.zeros(len(jobs)), totals.plan.study.currency or "Cost"
    return [
        Chart(f"Planned jobs by {periods.name}", x, axis_over("Jobs", jobs), [bars("", none, jobs, "main")]),
        Chart(
            f"Budget by {periods.name}",
            x,
            axis_over(money, planned + failures),
            [bars("Planned work", none, planned, "main"), bars("Failures", planned, planned + failures, "warm")],
        ),
    ]


def stops_chart(package: PackagePlan, plan: Plan) -> Chart | None:
    """Which job falls at which stop, over one round of the pattern where that is short enough."""
    jobs = [
        (name, multiple, turn or 0)
        for name, multiple, turn in zip(package.package.parts, package.multiples, package.first_turns, strict=True)
        if multiple
    ]
    if not (jobs and package.every):
        return None
    jobs.sort(key=lambda job: job[1])
    multiples = [multiple for _, multiple, _ in jobs]
    stops = min(max(min(math.lcm(*multiples), 2 * max(multiples)), 8), _MOST_STOPS)
    y, heights = rows_axis([shortened(name, 26) for name, _, _ in jobs])
    done = floats(
        [(stop, height) for (_, k, turn), height in zip(jobs, heights, strict=True) for stop in range(turn, stops, k)]
    )
    names, label = [], "Stop" if package.use else f"{package.units.times.capitalize()} from now"
    for stop in range(stops):
        wait = package.first_stop + stop * package.every.length
        date = date_after(plan.date, wait / package.use) if package.use else None
        is_often = package.use and package.every.length / package.use < 1 / 12.5
        dated = date and (f"{date.day} {month_name(date)}" if is_often else f"{month_name(date)} ’{date.year % 100:02}")
        names.append((float(stop), dated or number(wait)))
    across, up = done.reshape(-1, 2).T
    boxes = Series("", across - 0.4, up - 0.3, "main", "boxes", x2=across + 0.4, y2=up + 0.3)
    across, up = (floats(each.ravel()) for each in np.meshgrid(np.arange(stops), heights))
    lanes = Series("", across - 0.4, up - 0.02, "muted", "boxes", x2=across + 0.4, y2=up + 0.02)
    title = f"{shortened(package.package.name, 30)}: which job at which stop"
    return Chart(title, Axis(label, stops - 0.5, -0.5, names=tuple(names)), y, [lanes, boxes])


def package_words(package: PackagePlan, plan: Plan) -> list[str]:
    """The answer first."""
    units, cost, apart = package.units, package.cost_rate, package.separate_cost_rate
    if cost is None or apart is None:
        return ["It has no part with advice yet." if package.package.parts else "Tick the parts that share its stops."]
    if not package.every:
        return ["No stop pays for its set-up, so these jobs are not planned together."]
    first = date_after(plan.date, package.first_stop / package.use) if package.use else None
    lines = [f"Stop every {package.every.text}" + (f", first on {day_text(first)}." if first else ".")]
    scale, per = (package.use, "a year") if package.use else (1.0, f"per {units.time}")
    together = f"Together the jobs cost {units.amount(cost * scale, 3)} {per}, set-ups included"
    if not math.isfinite(apart) or abs(apart - cost) < 0.002 * cost:
        return [*lines, f"{together}, about the same as apart."]
    gap = rough(abs(apart - cost) * scale)
    if apart > cost:
        return [*lines, f"{together}. That saves about {gap} against doing them apart."]
    return [*lines, f"{together}: about {gap} more than apart, each at its own best interval."]
