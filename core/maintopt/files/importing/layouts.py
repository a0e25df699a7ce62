"""The layouts in which a row, or a cell, is one record."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing import vocabulary
from maintopt.files.importing.dates import is_date
from maintopt.files.importing.mapping import Problem, Unsettled
from maintopt.files.importing.reading import FAILURE, RUNNING, UNKNOWN, Mask, Reading
from maintopt.files.importing.table import Rows, column_letter
from maintopt.numerics import Array, floats
from maintopt.study import EVENTS


@dataclass(frozen=True)
class Draft:
    """Records before their unit is converted. `rows` are the table rows that they came from."""

    rows: Rows
    time: Array
    event: NDArray[np.int8]
    count: Array | None = None
    entry: Array | None = None
    unit: NDArray[Any] | None = None
    unit_names: tuple[str, ...] = ()
    time_unit: str | None = None
    merged: int = 0
    costs: dict[str, float] = field(default_factory=dict)

    def take(self, wanted: NDArray[Any]) -> "Draft":
        arrays = {f.name: getattr(self, f.name) for f in fields(self) if isinstance(getattr(self, f.name), np.ndarray)}
        return replace(self, **{name: values[wanted] for name, values in arrays.items()})


def _time_unit(reading: Reading, columns: list[int], named: set[str] | None = None) -> str | None:
    in_headers = {vocabulary.time_unit_in(reading.structure.headers[column]) for column in columns}
    units = {unit for unit in in_headers if unit} | reading.units_typed | (named or set())
    if len(units) > 1:
        cause = f"The file mixes the units {' and '.join(sorted(units))}."
        raise Unsettled(Problem(cause, "Convert its times to one unit.", "", "source_unit"))
    return units.pop() if units else None


def _refuse_unlabelled_total(reading: Reading, ages: Array, column: int) -> None:
    present = np.flatnonzero(~np.isnan(ages))
    if len(present) > 3 and np.isclose(ages[present[-1]], ages[present[:-1]].sum(), rtol=1e-9) and ages[present[-1]]:
        last = np.arange(len(ages)) == present[-1]
        reading.reject(
            last,
            column,
            "{cell} is the sum of the cells above, so it may be a total.",
            "Remove it, or move it up.",
        )


def read_ages(reading: Reading) -> Draft:
    """A time and a state, perhaps with a count, an entry age and a unit."""
    roles, time_column = reading.roles, reading.column("time", "the ages")
    stated = reading.states(roles["event"], empty_is_open=True) if "event" in roles else None
    numeric = [role for role in ("time", "count", "entry") if role in roles]
    read = dict(zip(numeric, reading.numbers([roles[role] for role in numeric]), strict=True))
    ages, survived = read["time"][0], read["time"][1].survived
    if stated is None:
        named = vocabulary.roles_named_by(reading.structure.headers[time_column])
        events = np.where(survived | ("running_time" in named), RUNNING, FAILURE)
        _refuse_unlabelled_total(reading, ages, time_column)
        if not survived.any() and not {"failure_time", "running_time"} & set(named):
            reading.note(
                "all_failures",
                "No state is given, so every row is read as a failure.",
                "Mark survivors like 340+.",
            )
    else:
        events = np.where((stated == UNKNOWN) & survived, RUNNING, stated)
        flag = "Fill it in, or say what it means with --running '' or --failure ''."
        reading.reject(events == UNKNOWN, roles["event"], "the state is missing.", "Choose its meaning.", flag, "codes")
        reading.reject(
            survived & (events == FAILURE),
            time_column,
            "{cell} marks a survivor, but the state is a failure.",
            "Correct one.",
        )
    reading.check_ages(ages, events == FAILURE, time_column)
    counts = entries = None
    if "count" in roles:
        counts = read["count"][0]
        reading.check_counts(counts, roles["count"])
    if "entry" in roles:
        entries = np.where(read["entry"][1].empty, 0, read["entry"][0])
        late = (entries < 0) | ((entries > 0) & ((entries > ages) | ((entries == ages) & (events == FAILURE))))
        reading.reject(late, roles["entry"], "the entry age {cell} is not between 0 and the part's age.", "Correct it.")
    units, names = reading.names(roles["unit"]) if "unit" in roles else (None, ())
    typed = None
    if names and len(names) < 20 and all(len(name) > 1 and name.casefold() in vocabulary.TIME_UNITS for name in names):
        typed, units, names = {vocabulary.TIME_UNITS[name.casefold()] for name in names}, None, ()
    time_unit = _time_unit(reading, [roles[role] for role in ("time", "entry") if role in roles], typed)
    draft = Draft(reading.rows, ages, events, counts, entries, units, names, time_unit).take(~reading.bad)
    if reading.mapping.gaps:
        return _accumulated(reading, draft)
    if vocabulary.GAP_WORDS.search(vocabulary.words_of(reading.structure.headers[time_column])):
        message = "The times are gaps between failures, and each is read as one life."
        reading.note("gaps_as_lives", message, "For a repaired unit's history, add them up (--gaps).")
    return draft


def _accumulated(reading: Reading, draft: Draft) -> Draft:
    """Gaps between a unit's events, as ages."""
    if reading.bad.any() and reading.mapping.skip_bad:
        raise Unsettled(
            Problem("Skipping a gap would shift every later age of its unit.", "Correct the bad cells.", "", "gaps")
        )
    units = np.zeros(len(draft.time), dtype=int) if draft.unit is None else draft.unit
    order = np.argsort(units, kind="stable")
    totals = np.cumsum(draft.time[order], dtype=np.longdouble)
    before = (totals - draft.time[order])[np.searchsorted(units[order], units[order])]
    ages = np.empty_like(draft.time)
    ages[order] = totals - before
    return replace(draft, time=ages)


def _joined(drafts: list[Draft], **shared: Any) -> Draft:
    arrays = [name for name in ("rows", "time", "event", "count", "unit") if getattr(drafts[0], name) is not None]
    return Draft(**shared | {name: np.concatenate([getattr(draft, name) for draft in drafts]) for name in arrays})


def read_columns(reading: Reading) -> Draft:
    """Failures and survivors in columns of their own."""
    roles = reading.roles
    read = dict(zip(roles, reading.numbers(list(roles.values())), strict=True))
    drafts, time_columns = [], []
    for state in ("failure", "preventive", "running"):
        count_role = f"{state}_count"
        time_role = f"{state}_time" if f"{state}_time" in roles or count_role not in roles else "time"
        if time_role != "time" and time_role not in roles:
            continue
        column = reading.column(time_role, f"the ages of the {state} records")
        ages, cells = read[time_role]
        counts, used = floats(np.ones(len(ages))), ~cells.empty
        if count_role in roles:
            counts, count_cells = read[count_role]
            used = ~count_cells.empty & (counts != 0) if time_role == "time" else used | ~count_cells.empty
            reading.check_counts(counts, roles[count_role], used)
        else:
            _refuse_unlabelled_total(reading, ages, column)
        if state == "failure":
            reading.reject(cells.survived & used, column, "{cell} marks a survivor among the failures.", "Move it.")
        events = np.full(len(ages), EVENTS.index(state), dtype=np.int8)
        reading.check_ages(ages, events == FAILURE, column, used)
        bad = _bad_in(reading, column) | _bad_in(reading, roles.get(count_role, column))
        drafts.append(Draft(reading.rows, ages, events, counts).take(used & ~bad))
        time_columns.append(column)
    if not drafts:
        reading.column("failure_time", "the ages at failure")
    return _joined(drafts, time_unit=_time_unit(reading, time_columns))


def _bad_in(reading: Reading, column: int) -> Mask:
    rows = [problem.rows for problem in reading.problems if problem.column == column and problem.rows is not None]
    return np.isin(reading.rows, np.concatenate(rows)) if rows else np.zeros(len(reading.rows), dtype=bool)


def read_units(reading: Reading) -> Draft:
    """One column a unit, listing its failures; a last cell like 340+ says how long it was watched."""
    table, structure = reading.table, reading.structure
    columns = [column for column in range(table.width) if table.filled([column])[reading.rows].any()]
    drafts, names = [], [structure.headers[column] or column_letter(column) for column in columns]
    if not columns or len(set(names)) < len(names):
        raise Unsettled(Problem("Each column needs a unit name of its own.", "Rename the columns.", "", "columns"))
    for unit, (column, (ages, cells)) in enumerate(zip(columns, reading.numbers(columns), strict=True)):
        events = np.where(cells.survived, RUNNING, FAILURE)
        reading.check_ages(ages, events == FAILURE, column, ~cells.empty)
        if not reading.mapping.gaps:
            cause = "{cell} is below the age before it, so these may be gaps between failures."
            flag = "Give --gaps if they are; otherwise sort the column."
            reading.reject(
                ages < np.fmax.accumulate(ages),
                column,
                cause,
                "Say that they are gaps, or sort the column.",
                flag,
                "gaps",
            )
        draft = Draft(reading.rows, ages, events, unit=np.full(len(ages), unit))
        drafts.append(draft.take(~cells.empty & ~_bad_in(reading, column)))
    draft = _joined(drafts, unit_names=tuple(names), time_unit=_time_unit(reading, []))
    if reading.mapping.gaps:
        return _accumulated(reading, draft)
    reading.note(
        "ages_assumed", "Each column is read as one unit's ages at failure.", "If they are gaps, say so (--gaps)."
    )
    return draft


def read_dates(reading: Reading) -> Draft:
    """Installed and removed: dates, or readings of a meter."""
    roles = reading.roles
    columns = [reading.column("start", "the date installed"), reading.column("end", "the date removed")]
    stated = reading.states(roles["event"], empty_is_open=True) if "event" in roles else None
    still_in = ~reading.table.filled(columns[1:])[reading.rows]
    first_cells = [reading.table.cell(row, columns[0]) for row in reading.rows[:20]]
    by_meter = not any(map(is_date, first_cells)) and "dat" not in reading.structure.headers[columns[0]].casefold()
    if by_meter:
        (starts, _), (ends, _) = reading.numbers(columns)
        reading.reject(still_in, columns[1], "the meter reading is missing.", "Enter the latest reading.")
    else:
        starts, ends = reading.dates(columns)
        ends = np.where(still_in, reading.until(still_in, columns[1]), ends)
    if stated is None:
        if "event" not in reading.mapping.columns:
            cause = "Nothing says whether the parts had failed when they were removed."
            flag = "Name that column with --event, or give --event '' if all had."
            raise Unsettled(Problem(cause, "Choose the state column, or “none” if all had failed.", flag, "columns"))
        events = np.where(still_in, RUNNING, FAILURE)
    else:
        unstated = ~reading.table.filled([roles["event"]])[reading.rows]
        events = np.where(still_in & unstated, RUNNING, stated)
        flag = "Fill it in, or say what it means with --failure '' or --preventive ''."
        reading.reject(
            events == UNKNOWN,
            roles["event"],
            "the reason for removal is missing.",
            "Choose its meaning.",
            flag,
            "codes",
        )
        reading.reject(
            still_in & (events != RUNNING) & (events != UNKNOWN),
            columns[1],
            "the part was removed, but the date is missing.",
            "Enter it.",
        )
    reading.reject(np.isnan(starts), columns[0], "the installation is missing.", "Enter it.")
    ages = np.round(ends - starts, 8)
    reading.reject(ages < 0, columns[0], "{cell} is after the part's removal or the records' end.", "Correct it.")
    if not np.isnan(ages).all():
        reading.check_ages(ages, events == FAILURE, columns[1], ~reading.bad)
    counts = None
    if "count" in roles:
        counts = reading.numbers([roles["count"]])[0][0]
        reading.check_counts(counts, roles["count"])
    units, names = reading.names(roles["unit"]) if "unit" in roles else (None, ())
    time_unit = _time_unit(reading, columns) if by_meter else "day"
    return Draft(reading.rows, ages, events, counts, None, units, names, time_unit).take(~reading.bad)
