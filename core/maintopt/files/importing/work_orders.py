"""Work orders, as lives between renewals or as the histories of repaired units."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.layouts import Draft
from maintopt.files.importing.reading import FAILURE, RUNNING, Reading
from maintopt.numerics import Array
from maintopt.study import EVENTS, Event
from maintopt.study.records import Labels
from maintopt.units import counted


def read_orders(reading: Reading) -> Draft:
    date_column, type_column = (
        reading.column("date", "the orders' dates"),
        reading.column("event", "the orders' types"),
    )
    events = reading.states(type_column)
    cause = "{cell} is neither a failure nor planned work."
    reading.reject(
        events > Event.PREVENTIVE,
        type_column,
        cause,
        "Choose its meaning.",
        "Give it to --failure, --preventive or --ignore.",
        "codes",
    )
    days = np.floor(reading.dates([date_column])[0])
    reading.reject(np.isnan(days), date_column, "the date is missing.", "Enter it.")
    assets, names = _assets(reading)
    costs = np.zeros(len(days))
    if "cost" in reading.roles:
        costs = np.nan_to_num(reading.numbers([reading.roles["cost"]], money=True)[0][0], posinf=0)
    is_latest = np.arange(len(days)) == np.argmax(np.nan_to_num(days)) if len(days) else reading.bad
    bad, until = reading.bad.copy(), np.floor(reading.until(is_latest, date_column))
    late = (days > until) & ~bad
    if late.any():
        reading.filtered += int(late.sum())
        reading.note("rows_after_end", f"Left out as later than the end date: {counted(late.sum(), 'order')}.")
    kept = np.flatnonzero(~bad & ~late)
    # A failure sorts first within its day, and so wins the merge.
    kept = kept[np.lexsort((costs[kept], events[kept], days[kept], assets[kept]))]
    rows, assets, days, events, costs = reading.rows[kept], assets[kept], days[kept], events[kept], costs[kept]
    leads = (np.diff(assets, prepend=-1) != 0) | (np.diff(days, prepend=-1) != 0)
    merged = int((~leads).sum())
    if merged:
        message = f"{counted(merged, 'order')} fell on the same day as another for that asset, and merged with it."
        reading.note("rows_merged", message, "Where one was a failure, the day counts as a failure.")
    means = _mean_costs(leads, events, costs)
    rows, assets, days, events = rows[leads], assets[leads], days[leads], events[leads]
    if len(rows):
        first_orders = counted(len(np.unique(assets)), "asset")
        reading.note(
            "first_order_starts_clock",
            f"The time before the first order is unknown and left out, for {first_orders}.",
        )
    draft = _spans(rows, assets, days, events, until, names, reading.mapping.histories)
    return replace(draft, time_unit="day", merged=merged, costs=means)


def _assets(reading: Reading) -> tuple[NDArray[Any], tuple[str, ...]]:
    """Codes that rise with the names, which are compared in any letter case."""
    if "unit" not in reading.roles:
        reading.note(
            "one_asset",
            "No asset column is chosen, so all orders are read as one asset's.",
            "Choose one (--unit).",
        )
        return np.zeros(len(reading.rows), dtype=int), ("",)
    codes, names = reading.names(reading.roles["unit"])
    spellings = {name.casefold(): name for name in reversed(names)}
    ordered = sorted(spellings)
    assets = Labels(ordered).encode(name.casefold() for name in names)[codes]
    if "" in spellings:
        reading.reject(assets == 0, reading.roles["unit"], "the asset is missing.", "Enter it.")
    return assets, tuple(spellings[key] for key in ordered)


def _mean_costs(leads: NDArray[np.bool_], events: NDArray[Any], costs: Array) -> dict[str, float]:
    """Of a day's work. An order entered twice counts once, and days with no cost booked are left out."""
    repeated = ~leads & (np.diff(costs, prepend=0) == 0)
    totals = np.bincount(np.cumsum(leads) - 1, np.where(repeated, 0, costs))
    booked = {
        EVENTS[event]: totals[(events[leads] == event) & (totals > 0)] for event in (Event.PREVENTIVE, Event.FAILURE)
    }
    return {name: float(values.mean()) for name, values in booked.items() if len(values)}


def _spans(
    rows: NDArray[Any],
    assets: NDArray[Any],
    days: Array,
    events: NDArray[Any],
    until: float,
    names: tuple[str, ...],
    histories: bool,
) -> Draft:
    """Each order starts a span, which the asset's next order or the end date closes."""
    is_last, is_first = np.diff(assets, append=-1) != 0, np.diff(assets, prepend=-1) != 0
    ends = np.where(is_last, until, np.roll(days, -1))
    closing = np.where(is_last, RUNNING, np.roll(events, -1))
    source = np.where(is_last, rows, np.roll(rows, -1))
    if not histories:
        return Draft(source, ends - days, closing, unit=assets, unit_names=names).take(ends > days)
    # Only planned work makes a repaired unit new, and each such cycle is a unit of its own.
    renews = is_first | (events != FAILURE)
    cycle, starts = np.cumsum(renews) - 1, np.flatnonzero(renews)
    numbers = np.arange(len(starts)) - np.searchsorted(assets[starts], assets[starts]) + 1
    cycle_names = tuple(
        f"{names[asset]} #{number}".strip() for asset, number in zip(assets[starts], numbers, strict=True)
    )
    return Draft(source, ends - days[starts][cycle], closing, unit=cycle, unit_names=cycle_names).take(ends > days)
