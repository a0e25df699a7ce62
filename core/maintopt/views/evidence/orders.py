"""A part's work orders as a timeline for each unit."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from maintopt.files.importing.orders.part_orders import PartOrders
from maintopt.files.importing.orders.read_back import Review, review_of
from maintopt.numerics import Array
from maintopt.study.recorded.imports import Role
from maintopt.units import Units
from maintopt.views.drawing.chart import Axis, Chart, Series, rows_axis

ROLE_NAMES = ("Renewal", "Repair", "Other")
_MOST_LINES, _MOST_UNITS, _MOST_MARKS = 12, 8, 1500


@dataclass(frozen=True)
class ShownOrders:
    part: PartOrders
    review: Review
    chart: Chart

    @classmethod
    def of(cls, part: PartOrders) -> "ShownOrders":
        return cls(part, review_of(part), order_timeline(part))


def order_timeline(part: PartOrders) -> Chart:
    """One line a unit; one a machine where those would be too many. The busiest machines are shown."""
    log, positions, machines = part.log, part.fitting.positions, part.machines
    by_unit = bool(positions) and len(machines) * len(positions) <= _MOST_UNITS
    renewals = np.bincount(np.searchsorted(machines, log.asset[part.renewals]), minlength=len(machines))
    shown = np.sort(np.argsort(-renewals, kind="stable")[:_MOST_LINES])
    names = part.unit_names(machines) if by_unit else [part.fleet.names[code] for code in machines[shown].tolist()]
    y, heights = rows_axis([name[:18] for name in names])
    size = len(positions) if by_unit else 1
    starts, ends = (np.repeat(each[shown], size) for each in part.spans)
    series = [Series("", starts, heights, "muted", "segments", x2=ends)]
    orders = np.flatnonzero(np.isin(log.asset, machines[shown]) & (part.roles != Role.OTHER))
    orders = orders[:: len(orders) // _MOST_MARKS + 1]
    marks = [
        (at, line * size + within)
        for at, line in zip(orders.tolist(), np.searchsorted(machines[shown], log.asset[orders]).tolist(), strict=True)
        for within in (map(positions.index, part.position_list(at)) if by_unit else (0,))
    ]
    orders, lines = np.array(marks, np.intp).reshape(-1, 2).T
    renewed, failed = part.roles[orders] == Role.RENEWAL, log.failed[orders]
    for series_of, wanted in (
        (Series("Repair", starts, starts, "muted", "points"), ~renewed),
        (Series("Planned renewal", starts, starts, "main", "points", symbol="s", bold=True), renewed & ~failed),
        (Series("Renewal after a failure", starts, starts, "alert", "points", symbol="x", bold=True), renewed & failed),
    ):
        if wanted.any():
            series.append(replace(series_of, x=log.place[orders[wanted]], y=heights[lines[wanted]]))
    more = f" ({len(shown)} of {len(machines):,} machines shown)" if len(shown) < len(machines) else ""
    return Chart(f"Each {'unit' if by_unit else 'machine'}'s history{more}", _clock(part, starts, ends), y, series)


def _clock(part: PartOrders, starts: Array, ends: Array) -> Axis:
    low, high = (float(starts.min()), float(ends.max())) if len(starts) else (1.0, 2.0)
    margin = max(high - low, 1) / 50
    if part.fleet.by_meter:
        return Axis(f"Meter ({Units(part.fleet.time_unit or 'reading').times})", high + margin, low - margin)
    years = range(date.fromordinal(int(low)).year, date.fromordinal(int(high)).year + 1)
    months = (1,) if high - low > 1000 else (1, 4, 7, 10) if high - low > 250 else range(1, 13)
    firsts = (date(year, month, 1) for year in years for month in months)
    names = ((float(day.toordinal()), day.isoformat()[: 4 if len(months) == 1 else 7]) for day in firsts)
    return Axis("", high + margin, low - margin, names=tuple(each for each in names if low - margin <= each[0] <= high))
