"""The records as a timeline."""

from typing import Literal

import numpy as np

from maintopt.numerics import floats
from maintopt.study import Component, Event, Records
from maintopt.units import Units, counted
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, axis_over

_MOST_MARKS = 2000
STATE_NAMES = ("Failed", "Removed unfailed", "Still running", "Defect found", "Found intact")
_MARKS: tuple[tuple[Colour, Literal["o", "x", "s", "t", "d"]], ...] = (
    ("alert", "x"), ("main", "s"), ("good", "t"), ("warm", "d"), ("muted", "o"),
)  # fmt: skip


def tally(records: Records) -> str:
    counts = [f"{total:,} {STATE_NAMES[event].lower()}" for event in Event if (total := records.total(event))]
    return f"{counted(records.total(), 'record')}: {', '.join(counts)}." if counts else "No records."


def timeline(component: Component, units: Units, most: int = 100) -> Chart:
    """One line a life, shortest at the top; for repaired units, one line a unit."""
    records, by_unit = component.records, component.model.holds_histories
    if by_unit:
        codes = np.unique(records.unit)
        total, codes = len(codes), codes[:most]
        rows = np.flatnonzero(np.isin(records.unit, codes))
        lines, size = np.searchsorted(codes, records.unit[rows]), len(codes)
        names = [records.unit_names[code][:16] for code in codes]
    else:
        total, size = len(records), min(len(records), most)
        rows = np.linspace(0, total - 1, size).astype(np.intp)
        rows = rows[np.argsort(records.time[rows], kind="stable")]
        lines = np.arange(size)
        names = [
            records.unit_names[records.unit[row]][:16] + (f" ×{records.count[row]}" if records.count[row] > 1 else "")
            for row in rows
        ]
    ends, starts = np.zeros(size), np.full(size, np.inf)
    np.maximum.at(ends, lines, records.time[rows])
    np.minimum.at(starts, lines, records.entry[rows])
    heights = floats(size - 1 - np.arange(size))
    series = [Series("", starts, heights, "muted", "segments", x2=ends)]
    marked = slice(None, None, len(rows) // _MOST_MARKS + 1)
    rows, lines = rows[marked], lines[marked]
    if (later := ~np.isnan(records.last_good[rows])).any():
        unsure, middles = rows[later], heights[lines[later]]
        series.append(
            Series(
                "Failed somewhere in here",
                records.last_good[unsure],
                middles - 0.22,
                "warm",
                "boxes",
                x2=records.time[unsure],
                y2=middles + 0.22,
            )
        )
    for event, (colour, symbol) in zip(Event, _MARKS, strict=True):
        if (chosen := records.event[rows] == event).any():
            series.append(
                Series(
                    STATE_NAMES[event],
                    records.time[rows[chosen]],
                    heights[lines[chosen]],
                    colour,
                    "points",
                    symbol=symbol,
                    bold=size <= 35,
                )
            )
    title = ("Each unit's history" if by_unit else "Each record's life") + (
        f" ({size} of {total:,} shown)" if size < total else ""
    )
    y = Axis(
        "Units" if by_unit else "Records",
        max(size, 1) - 0.3,
        -0.7,
        names=tuple(zip(heights.tolist(), names, strict=True)) if size <= 45 else (),
    )
    return Chart(title, axis_over(units.age_axis, ends), y, series)
