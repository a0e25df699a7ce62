"""The layout in which a row holds an age and a state."""

import re

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.reading import FAILURE, RUNNING, UNKNOWN, Mask, Reading
from maintopt.files.importing.cells.vocabulary import FOUND_LATER, code_of
from maintopt.files.importing.lives.draft import Draft
from maintopt.files.importing.mapping import Unsettled
from maintopt.numerics import Array
from maintopt.units import counted

_NONE = {"", "NA", "*", "-", "."}
_NO_END = {*_NONE, "inf", "Inf", "INF", "Infinity", "∞"}


def time_unit_of(reading: Reading, columns: list[int], named: set[str] | None = None) -> str | None:
    in_headers = {reading.structure.time_unit(column) for column in columns}
    units = {unit for unit in in_headers if unit} | reading.units_typed | (named or set())
    if len(units) > 1:
        cause = f"The file mixes the units {' and '.join(sorted(units))}."
        raise Unsettled(cause, "Convert its times to one unit.", setting="source_unit")
    return units.pop() if units else None


def refuse_unlabelled_total(reading: Reading, ages: Array, column: int) -> None:
    present = np.flatnonzero(~np.isnan(ages))
    if len(present) > 3 and np.isclose(ages[present[-1]], ages[present[:-1]].sum(), rtol=1e-9) and ages[present[-1]]:
        cause = "{cell} is the sum of the cells above, so it may be a total."
        reading.reject(np.arange(len(ages)) == present[-1], column, cause, "Remove it, or move it up.")


def refuse_spaces(reading: Reading, column: int) -> None:
    if not reading.mapping.decimal:
        cause = "a space in {cell} may part two ages, or mark thousands."
        flag = "Put commas between ages, or give --decimal comma for thousands."
        spaced = reading.each(column, re.compile(r"\d \d").search, bool)
        reading.reject(spaced, column, cause, "Put commas between ages, or choose the decimal mark.", flag, "decimal")


def read_ages(reading: Reading) -> Draft:
    """A time and a state, perhaps with a count, a unit, a mode, and ages that bound the time."""
    roles, column = reading.roles, reading.column("time", "the ages")
    stated = reading.states(roles["event"], empty_is_open=True) if "event" in roles else None
    if "SPACED" in reading.structure.signs[column]:
        refuse_spaces(reading, column)
    numeric = [role for role in ("time", "count", "entry", "last_good", "end_time") if role in roles]
    # Beside a second age, a part that never failed has none of its own.
    may_lack = [roles[role] for role in ("time", "last_good") if role in roles and {"last_good", "end_time"} & {*roles}]
    lacking = {
        each: reading.each(each, _NO_END.__contains__ if each == column else _NONE.__contains__, bool)
        for each in may_lack
    }
    read = dict(zip(numeric, reading.numbers([roles[role] for role in numeric], absent=lacking), strict=True))
    values = {role: numbers.values for role, numbers in read.items()}
    ages, survived = values["time"], read["time"].survived
    if column in lacking:
        ages = np.where(lacking[column], values["end_time" if "end_time" in roles else "last_good"], ages)
        survived = survived | lacking[column]
    events = _unstated_events(reading, ages, survived) if stated is None else _events(reading, stated, survived)
    units, names = reading.units()
    counts = values.get("count")
    if counts is not None:
        reading.check_counts(counts, roles["count"])
        if units is not None:
            events, counts = _with_ends_of_count_zero(reading, ages, events, counts, units)
    reading.check_ages(ages, events == FAILURE, column)
    entries = None
    if "entry" in roles:
        entries = np.where(read["entry"].empty, 0, values["entry"])
        late = (entries < 0) | ((entries > 0) & ((entries > ages) | ((entries == ages) & (events == FAILURE))))
        reading.reject(late, roles["entry"], "the entry age {cell} is not between 0 and the part's age.", "Correct it.")
    if "end_time" in roles:
        reading.column("unit", "the units whose observation ends")
        cause = "the end of observation, {cell}, is before the row's own age."
        reading.reject(values["end_time"] < ages, roles["end_time"], cause, "Correct one.")
    if "last_good" in roles and "lower" in reading.structure.signs[roles["last_good"]]:  # a missing bound is no bound
        values["last_good"] = np.where(
            lacking[roles["last_good"]], 0 if entries is None else entries, values["last_good"]
        )
    last_good = _last_good(reading, values.get("last_good"), ages, events == FAILURE, entries)
    typed = None
    if names and len(names) < 20 and all(len(name) > 1 and name.casefold() in vocabulary.TIME_UNITS for name in names):
        typed, units, names = {vocabulary.TIME_UNITS[name.casefold()] for name in names}, None, ()
    time_unit = time_unit_of(reading, [roles[role] for role in numeric if role != "count"], typed)
    are_gaps = "gap" in reading.structure.signs[column]
    if are_gaps and not reading.mapping.gaps:
        if "end_time" in roles:
            cause = "The times seem to be gaps between failures, but the end of observation is an age."
            raise Unsettled(cause, "Add up each unit's gaps.", "Add them up with --gaps.", setting="gaps")
        message = "The times are gaps between failures, and each is read as one life."
        reading.note("gaps_as_lives", message, "For a repaired unit's history, add them up (--gaps).")
    modes, ends = reading.modes(events == FAILURE), values.get("end_time")
    kind = "sequences" if are_gaps and units is not None else None
    draft = Draft(reading.rows, ages, events, counts, entries, units, names, time_unit, last_good, modes, ends, kind)  # type: ignore[arg-type]
    return draft.take(~reading.bad)


def _unstated_events(reading: Reading, ages: Array, survived: Mask) -> NDArray[np.int8]:
    column = reading.roles["time"]
    refuse_unlabelled_total(reading, ages, column)
    named = vocabulary.signs_of(reading.structure.headers[column])
    if not survived.any() and not named & {"failure", "survivor"}:
        reading.note(
            "all_failures", "No state is given, so every row is read as a failure.", "Mark survivors like 340+."
        )
    return np.where(survived | (named - {"time", "age", "span", "install"} == {"survivor"}), RUNNING, FAILURE)


def _events(reading: Reading, stated: NDArray[np.int8], survived: Mask) -> NDArray[np.int8]:
    events = np.where((stated == UNKNOWN) & survived, RUNNING, stated)
    flag = "Fill it in, or say what it means with --running '' or --failure ''."
    reading.reject(
        events == UNKNOWN, reading.roles["event"], "the state is missing.", "Choose its meaning.", flag, "codes"
    )
    cause = "{cell} marks a survivor, but the state is a failure."
    reading.reject(survived & (events == FAILURE), reading.roles["time"], cause, "Correct one.")
    return events


def _with_ends_of_count_zero(
    reading: Reading, ages: Array, events: NDArray[np.int8], counts: Array, units: NDArray[np.int32]
) -> tuple[NDArray[np.int8], Array]:
    """Where the count is one of repairs, a unit's last row has none, and says how long the unit was watched."""
    if not len(units) or ((events == RUNNING) & (counts > 1)).any():
        return events, counts
    latest, last_rows = np.zeros(units.max() + 1), np.zeros(units.max() + 1, dtype=np.intp)
    np.fmax.at(latest, units, ages)
    np.maximum.at(last_rows, units, np.arange(len(units)))
    is_last = last_rows[units] == np.arange(len(units)) if reading.mapping.gaps else ages == latest[units]
    has_end = np.isin(units, units[events == RUNNING])
    ends = (counts == 0) & ((events == RUNNING) | (is_last & ~has_end & (events == FAILURE)))
    if ends.any():
        message = f"Read as the end of a unit's observation: {counted(ends.sum(), 'row')} with a count of 0."
        reading.note("ends_of_observation", message)
    return np.where(ends, RUNNING, events), np.where(ends, 1, counts)


def _last_good(reading: Reading, given: Array | None, ages: Array, failed: Mask, entries: Array | None) -> Array | None:
    roles, earliest = reading.roles, np.zeros(len(ages)) if entries is None else entries
    found = np.full(len(ages), np.nan) if given is None else np.where(failed & (given != ages), given, np.nan)
    if "event" in roles and any(code_of(code) in FOUND_LATER for code in reading.codes):
        since = reading.each(roles["event"], lambda cell: FOUND_LATER.get(code_of(cell), ""), object)
        found = np.where(failed & (since == "new") & np.isnan(found), earliest, found)
        unbounded = (
            failed & (since == "previous") & (np.isnan(given) if given is not None else not reading.mapping.found)
        )
        cause = "{cell} says that it failed between two ages, but the earlier one is missing."
        reading.reject(unbounded, roles["event"], cause, "Choose or fill in its column.", "Name it with --last-good.")
    if given is not None:
        cause = "the last good age {cell} is not between the start of observation and the failure."
        reading.reject((found > ages) | (found < earliest), roles["last_good"], cause, "Correct it.")
    return None if np.isnan(found).all() else found
