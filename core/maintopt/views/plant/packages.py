"""A package's stops: in words, as a list of dates, and on a timeline."""

import datetime
import math
from typing import NamedTuple

import numpy as np

from maintopt.numerics import floats
from maintopt.planning.clocks import date_after
from maintopt.planning.pieces import Plan
from maintopt.planning.rows import PlanRow
from maintopt.planning.stops.packages import PackagePlan
from maintopt.planning.totals import job_price
from maintopt.units import counted, rough
from maintopt.views.drawing.chart import Axis, Chart, Series, rows_axis
from maintopt.views.drawing.page import Grid, shortened
from maintopt.views.plant.plan_words import day_text, month_name

_LEAST_STOPS, _MOST_STOPS, _MOST_LANES, _MOST_NAMED = 6, 36, 12, 4


class Stop(NamedTuple):
    wait: float  # from the plan's date, in the package's time
    date: datetime.date | None
    jobs: list[PlanRow]


def stops_of(package: PackagePlan, plan: Plan) -> list[Stop]:
    """One round of the pattern, where that is short enough. The jobs that are done most often come first."""
    rows = {row.component.name: row for row in plan.rows}
    turns = zip(package.multiples, package.first_turns, package.package.parts, strict=True)
    jobs = sorted(((k, turn or 0, rows[name]) for k, turn, name in turns if k and name in rows), key=lambda job: job[0])
    if not (jobs and package.every):
        return []
    multiples, stops = [k for k, _, _ in jobs], []
    for stop in range(min(max(min(math.lcm(*multiples), 2 * max(multiples)), _LEAST_STOPS), _MOST_STOPS)):
        wait = package.first_stop + stop * package.every.length
        date = date_after(plan.date, wait / package.use) if package.use else None
        stops.append(Stop(wait, date, [row for k, turn, row in jobs if stop % k == turn]))
    return stops


def stops_grid(package: PackagePlan, plan: Plan, most: int = _LEAST_STOPS) -> Grid:
    lines = []
    for stop in stops_of(package, plan)[:most]:
        names = [shortened(row.component.name, 30) for row in stop.jobs]
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [counted(len(names) - _MOST_NAMED + 1, "more job")]
        cost = package.package.setup_cost + sum(row.fleet_size * job_price(row) for row in stop.jobs)
        when = day_text(stop.date) if stop.date else f"in {package.units.span(stop.wait)}"
        lines.append([when, ", ".join(names), rough(cost, 3)])
    currency = f" ({shortened(package.units.currency, 12)})" if package.units.currency else ""
    return Grid(["Stop", "Jobs", f"With the set-up{currency}"], lines, (2,))


def _calendar(package: PackagePlan, start: datetime.date, low: float, high: float) -> Axis:
    """Marked at the first days of months, or of years if it is long."""
    years = high / package.use if package.use else math.inf
    if not package.use or years > 500:
        return Axis(f"{package.units.times.capitalize()} from now", high, low)
    if years < 0.2:
        days = [start + datetime.timedelta(day) for day in range(int(365 * years) + 1)]
        marks = {day: f"{day.day} {month_name(day)}" for day in days}
    else:
        step = 12 if years > 3 else 3 if years > 1 else 1
        months = range(start.year * 12, start.year * 12 + int(12 * years) + 13, step)
        days = [datetime.date(month // 12, month % 12 + 1, 1) for month in months]
        marks = {day: f"{month_name(day)} {day.year}" if step < 12 else str(day.year) for day in days}
    places = (((day - start).days / 365 * package.use, name) for day, name in marks.items())
    return Axis("", high, low, names=tuple(each for each in places if low <= each[0] <= high))


def timeline(package: PackagePlan, plan: Plan) -> Chart | None:
    """One lane a job, with a mark at each stop at which it is done."""
    if not (stops := stops_of(package, plan)) or not package.every:
        return None
    multiples = dict(zip(package.package.parts, package.multiples, strict=True))
    names = sorted(
        dict.fromkeys(row.component.name for stop in stops for row in stop.jobs), key=lambda each: multiples[each] or 0
    )
    y, heights = rows_axis([shortened(name, 26) for name in names[:_MOST_LANES]])
    lanes, margin = dict(zip(names, heights, strict=False)), package.every.length / 3
    x = _calendar(package, plan.date, -margin, stops[-1].wait + margin)
    done = [
        (stop.wait, lanes[row.component.name]) for stop in stops for row in stop.jobs if row.component.name in lanes
    ]
    waits, whole = floats([stop.wait for stop in stops]), np.ones(len(stops))
    half = min(margin, (x.high - x.low) / 50)
    series = [
        Series("", np.full(len(heights), x.low), heights, "muted", "segments", x2=np.full(len(heights), x.high)),
        Series("Stop", waits - half, y.low * whole, "muted", "boxes", x2=waits + half, y2=y.high * whole),
        Series("Job done", floats(done)[:, 0], floats(done)[:, 1], "main", "points", symbol="d", bold=True),
    ]
    some = f" ({_MOST_LANES} of {len(names):,} jobs)" if len(names) > _MOST_LANES else ""
    return Chart(f"Timeline of {shortened(package.package.name, 30)}{some}", x, y, series)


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
