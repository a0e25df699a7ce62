"""Reading the columns of work orders."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.reading import FAILURE, MOST_CODES, Mask, Reading, listed
from maintopt.files.importing.cells.vocabulary import NO, YES, code_of
from maintopt.files.importing.columns.order_words import (
    FINISH_RANK,
    Progress,
    cost_kind,
    date_rank,
    is_called,
    progress_of,
)
from maintopt.files.importing.mapping import Answer
from maintopt.numerics import Array, floats
from maintopt.study import Event
from maintopt.study.records import Labels
from maintopt.units import counted


def cancelled(reading: Reading) -> Mask:
    def is_set(cell: str) -> bool:
        return code_of(cell) in {*YES, "x"} or progress_of(cell) == Progress.CANCELLED

    if "cancelled" not in reading.roles:
        return np.zeros(len(reading.rows), dtype=bool)
    return reading.each(reading.roles["cancelled"], is_set, bool)


def note_not_done(reading: Reading, undone: Mask) -> None:
    if undone.any():
        message = f"Left out as cancelled or not yet done: {counted(undone.sum(), 'order')}, in "
        remedy = "If a status means that the work was done, say so (--done)." if "status" in reading.roles else ""
        reading.note("orders_not_done", f"{message}{_rows(reading, undone)}.", remedy)


def _rows(reading: Reading, where: Mask) -> str:
    return f"{'row' if where.sum() == 1 else 'rows'} {listed(reading.rows[where])}"


def were_done(reading: Reading) -> Mask:
    """By the status, and where that leaves it open, by whether the order has a finish date."""
    column, dated = reading.roles.get("status"), reading.roles.get("date")
    is_finish = dated is not None and date_rank(reading.structure.headers[dated]) <= FINISH_RANK
    finished = (
        reading.has_date(dated) if dated is not None and is_finish else np.full(len(reading.rows), column is None)
    )
    if column is None:
        return finished & ~cancelled(reading)
    codes, cells = reading.names(column)
    stated = {code_of(cell): Progress.DONE if done else Progress.WAITING for cell, done in reading.mapping.done.items()}
    if is_called("done_flag", reading.structure.headers[column]):
        stated = dict.fromkeys({*YES, "x"}, Progress.DONE) | dict.fromkeys({*NO, ""}, Progress.WAITING) | stated
    unstated = Progress.UNDER_WAY if is_finish else Progress.UNKNOWN
    meanings = [stated.get(code_of(cell), progress_of(cell) if cell else unstated) for cell in cells]
    progress = np.array(meanings, dtype=np.int8)[codes]
    unknown = progress == Progress.UNKNOWN
    done = (progress == Progress.DONE) | ((progress == Progress.UNDER_WAY) & finished) | unknown
    any_done = np.bincount(codes, done, len(cells)) > 0
    for code, cell in enumerate(cells[:MOST_CODES]):
        reading.statuses[cell] = None if meanings[code] == Progress.UNKNOWN else bool(any_done[code])
    for code in np.unique(codes[unknown])[:MOST_CODES].tolist():
        mapping = reading.mapping
        reading.reject(
            codes == code,
            column,
            "nothing says whether the status {cell} means that the work was done.",
            "",
            "Give it to --done or --not-done, or give --status '' if all work was done.",
            "codes",
            Answer("Done", mapping.but(done=mapping.done | {cells[code]: True})),
            Answer("Not done", mapping.but(done=mapping.done | {cells[code]: False})),
            Answer("All orders were done", mapping.with_columns(status="")),
        )
    return np.asarray(done & ~cancelled(reading))


def days_of(reading: Reading, done: Mask) -> tuple[Array, Mask]:
    """Each order's day, and whether it comes from another column, since the order was closed without its own."""
    size = len(reading.rows)
    if "date" not in reading.roles and "meter" in reading.roles:
        return floats(np.full(size, np.nan)), np.zeros(size, dtype=bool)
    column = reading.column("date", "the orders' dates")
    lacking, others = done & ~reading.has_date(column), reading.structure.other_dates
    days = reading.dates([column], others)[0]
    for other in others:
        if (lacking & np.isnan(days)).any():
            days = np.where(lacking & np.isnan(days), reading.more_dates(other), days)
    reading.reject(np.isnan(days), column, "the date is missing.", "Enter it.")
    return floats(np.floor(days)), lacking & ~np.isnan(days)


def assets_of(reading: Reading, earlier: list[str]) -> tuple[NDArray[Any], tuple[str, ...]]:
    """Codes that rise with the names, which are compared in any letter case."""
    roles = reading.roles
    codes, names = np.zeros(len(reading.rows), dtype=np.int32), tuple[str, ...]([""])
    if "unit" in roles:
        codes, names = reading.names(roles["unit"])
        reading.reject_errors(codes, names, roles["unit"])
        if "location" in roles and "" in names:
            places, place_names = reading.names(roles["location"])
            codes, names = np.where(codes == names.index(""), places + len(names), codes), names + place_names
        missing = np.array([not name for name in names], dtype=bool)[codes]
        reading.reject(missing, roles["unit"], "the asset is missing.", "Enter it.")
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


def costs_of(reading: Reading) -> Array:
    """0 where none is booked, and NaN where it cannot be read."""
    structure, total = reading.structure, floats(np.zeros(len(reading.rows)))
    if "cost" not in reading.roles:
        _note_unsuitable_costs(reading)
        return total
    columns, currencies, bad = [reading.roles["cost"], *structure.added_costs], set[str](), reading.bad.copy()
    for values, cells in reading.numbers(columns, money=True):
        total += np.where(cells.empty, 0, np.where(np.abs(values) < 1e15, values, np.nan))
        currencies |= set(cells.units)
    reading.bad = bad  # a cost never costs an order its place in the records
    for column, header in enumerate(structure.headers):
        if is_called("currency", header):
            currencies = max(currencies, set(reading.names(column)[1]) - {""}, key=len)
    if len(currencies) > 1:
        message = f"The costs are left out, since they mix {' and '.join(sorted(currencies)[:6])}."
        reading.note("cost_unreadable", message, "Convert them to one currency.")
        return floats(np.zeros(len(total)))
    if structure.added_costs:
        reading.note("costs_summed", f"An order's cost is the sum of {' and '.join(map(structure.name, columns))}.")
    if (unread := np.isnan(total)).any():
        message = f"Left out of the mean costs, since the cost is no number: {_rows(reading, unread)}."
        reading.note("cost_unreadable", message, "Correct the cells.")
    return total


def _note_unsuitable_costs(reading: Reading) -> None:
    structure = reading.structure
    found = [column for column, header in enumerate(structure.headers) if cost_kind(header) in ("planned", "partial")]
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
    values, cells = reading.numbers([column])[0]
    reading.reject(cells.empty, column, "the meter's reading is missing.", "Enter it.")
    reading.reject((values < 0) | (values > 1e15), column, "{cell} is no meter's reading.", "Correct it.")
    return floats(np.where((values >= 0) & (values <= 1e15), values, np.nan))


def meter_unit(reading: Reading) -> str | None:
    column = reading.roles["meter"]
    by_name = "hour" if vocabulary.HOUR_METER.search(reading.structure.headers[column].casefold()) else None
    return reading.structure.time_unit(column) or next(iter(reading.units_typed), by_name)
