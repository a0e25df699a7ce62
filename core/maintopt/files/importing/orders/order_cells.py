"""Reading the columns of work orders."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.reading import FAILURE, Mask, Reading, listed
from maintopt.files.importing.cells.vocabulary import names_nothing
from maintopt.files.importing.orders.order_log import Log
from maintopt.numerics import Array, floats
from maintopt.study import Event
from maintopt.study.recorded.records import Labels


def assets_of(reading: Reading, earlier: list[str]) -> tuple[NDArray[Any], tuple[str, ...]]:
    """Codes that rise with the names, which are compared in any letter case."""
    roles = reading.roles
    codes, names = np.zeros(len(reading.rows), dtype=np.int32), tuple[str, ...]([""])
    if (found := reading.units())[0] is not None:
        codes, names = found[0], found[1]
        if "location" in roles and "" in names:
            places, place_names = reading.names(roles["location"])
            codes, names = np.where(codes == names.index(""), places + len(names), codes), names + place_names
        missing = np.array([names_nothing(name) for name in names], dtype=bool)[codes]
        reading.reject(missing, roles["unit"], "the asset is missing: {cell} names none.", "Enter it.")
        if "site" in roles:
            sites, site_names = reading.names(roles["site"])
            pairs, codes = np.unique(sites.astype(np.int64) * len(names) + codes, return_inverse=True)
            names = tuple(f"{site_names[pair // len(names)]}/{names[pair % len(names)]}" for pair in pairs.tolist())
    else:
        reading.note(
            "one_asset", "No asset column is chosen, so all orders are read as one asset's.", "Choose one (--unit)."
        )
    spellings = {name.casefold(): name for name in reversed((*earlier, *names))}
    ordered = sorted(spellings)
    return Labels(ordered).encode(name.casefold() for name in names)[codes], tuple(spellings[key] for key in ordered)


def failures_of(reading: Reading) -> Mask:
    """Rows to ignore are filtered out first."""
    if "event" not in reading.roles:
        reading.note("all_failures", "No type is given, so every order is read as a failure.")
        return np.ones(len(reading.rows), dtype=bool)
    events = reading.states(reading.roles["event"])
    cause, flag = "{cell} is neither a failure nor planned work.", "Give it to --failure, --preventive or --ignore."
    reading.reject(events > Event.PREVENTIVE, reading.roles["event"], cause, "Choose its meaning.", flag, "codes")
    return np.asarray(events == FAILURE)


def costs_of(reading: Reading) -> tuple[Array, str]:
    """0 where none is booked, and NaN where it cannot be read; and their currency, if the file names it."""
    structure, total = reading.structure, floats(np.zeros(len(reading.rows)))
    if "cost" not in reading.roles:
        _note_unsuitable_costs(reading)
        return total, ""
    columns, currencies, bad = [reading.roles["cost"], *structure.added_costs], set[str](), reading.bad.copy()
    for cells in reading.numbers(columns, money=True):
        total += np.where(cells.empty, 0, np.where(np.abs(cells.values) < 1e15, cells.values, np.nan))
        currencies |= set(cells.units)
    reading.bad = bad  # a cost never costs an order its place in the records
    for column, signs in enumerate(structure.signs):
        if "currency" in signs and "MONEY" not in signs:
            currencies = max(currencies, set(reading.names(column)[1]) - {""}, key=len)
    if len(currencies) > 1:
        message = f"The costs are left out, since they mix {' and '.join(sorted(currencies)[:6])}."
        reading.note("cost_unreadable", message, "Convert them to one currency.")
        return floats(np.zeros(len(total))), ""
    if structure.added_costs:
        reading.note("costs_summed", f"An order's cost is the sum of {' and '.join(map(structure.name, columns))}.")
    if (unread := np.isnan(total)).any():
        message = f"Left out of the mean costs, since the cost is no number: {listed(reading.rows[unread], 'row')}."
        reading.note("cost_unreadable", message, "Correct the cells.")
    currency = "".join(currencies)
    return total, currency.upper() if len(currency) == 3 else currency


def _note_unsuitable_costs(reading: Reading) -> None:
    structure = reading.structure
    found = [column for column, signs in enumerate(structure.signs) if "cost" in signs and signs & {"planned", "share"}]
    if found and "cost" not in reading.mapping.columns:
        message = f"No costs are taken, since {structure.name(found[0])} is not what the whole job really cost."
        reading.note("cost_not_actual", message, "To use it all the same, choose it as the cost (--cost).")


def numbers_of(reading: Reading) -> NDArray[np.object_]:
    if "order" not in reading.roles:
        return np.full(len(reading.rows), "", dtype=object)
    return np.array([cell for cells in reading.cells(reading.roles["order"]) for cell in cells], dtype=object)


def readings_of(reading: Reading) -> Array:
    if "meter" not in reading.roles:
        return floats(np.full(len(reading.rows), np.nan))
    column = reading.roles["meter"]
    cells = reading.numbers([column])[0]
    reading.reject(cells.empty, column, "the meter's reading is missing.", "Enter it.")
    is_absurd = (cells.values < 0) | (cells.values > 1e15)
    reading.reject(is_absurd, column, "{cell} is no meter's reading.", "Correct it.")
    return floats(np.where(is_absurd, np.nan, cells.values))


def check_meter(reading: Reading, log: Log, good: Mask) -> None:
    """One reading that is out of line is a bad cell. After a new meter all later ones are, so none can be skipped."""
    order, column = np.flatnonzero(good), reading.roles["meter"]
    within_day = log.reading if "date" in reading.roles else log.row
    order = order[np.lexsort((within_day[order], log.day[order], log.asset[order]))]

    def above(first: int, second: int) -> Mask:
        """Whether one neighbour's reading is above another's, of the same asset."""
        assets, values = (np.pad(floats(each[order]), 2, constant_values=np.nan) for each in (log.asset, log.reading))
        one, other = (slice(2 + step, 2 + step + len(order)) for step in (first, second))
        return np.asarray((assets[one] == assets[other]) & (values[one] > values[other]))

    falls = above(-1, 0)
    if "date" not in reading.roles and falls.sum() > 0.3 * len(order):
        return  # rows in no order of time: the readings themselves give it
    low = falls & ~above(-1, 1)
    high = np.roll(falls & ~low & ~above(-2, 0), -1)
    places = np.arange(len(log))
    cause = "{cell} is out of line with the asset's readings before and after it."
    reading.reject(np.isin(places, order[low | high]), column, cause, "Correct it.")
    cause = "{cell} is below the asset's reading before it, and so is the next, as if the meter was replaced."
    remedy = "Correct it, or add the old meter's last reading to the new one's."
    reading.reject(np.isin(places, order[falls & ~low & ~np.roll(high, 1)]), column, cause, remedy, "", "gaps")


def meter_unit(reading: Reading) -> str | None:
    column = reading.roles["meter"]
    by_name = "hour" if "hourly" in reading.structure.signs[column] else None
    return reading.structure.time_unit(column) or next(iter(reading.units_typed), by_name)
