"""The layouts in which a row holds several records, or one record's two dates."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.cells.numbers import is_number
from maintopt.files.importing.cells.reading import FAILURE, RUNNING, UNKNOWN, Mask, Reading
from maintopt.files.importing.cells.table import column_letter
from maintopt.files.importing.cells.vocabulary import meaning_of_yes
from maintopt.files.importing.lives.ages import refuse_spaces, refuse_unlabelled_total, time_unit_of
from maintopt.files.importing.lives.draft import Draft, joined
from maintopt.files.importing.mapping import SHARED_ROLES, Answer, Unsettled
from maintopt.numerics import Array, floats
from maintopt.study import EVENTS
from maintopt.units import DAYS_IN, counted


def read_columns(reading: Reading) -> Draft:
    """Failures and survivors in columns of their own."""
    roles = {role: column for role, column in reading.roles.items() if role not in SHARED_ROLES}
    read = dict(zip(roles, reading.numbers(list(roles.values())), strict=True))
    drafts, time_columns = [], []
    for state in ("failure", "preventive", "running"):
        count_role = f"{state}_count"
        time_role = f"{state}_time" if f"{state}_time" in roles or count_role not in roles else "time"
        if time_role != "time" and time_role not in roles:
            continue
        column = reading.column(time_role, f"the ages of the {state} records")
        cells, ages = read[time_role], read[time_role].values
        counts, used = floats(np.ones(len(ages))), ~cells.empty
        if count_role in roles:
            counts, is_counted = read[count_role].values, ~read[count_role].empty
            used = is_counted & (counts != 0) if time_role == "time" else used | is_counted
            reading.check_counts(counts, roles[count_role], used)
        else:
            refuse_unlabelled_total(reading, ages, column)
        if state == "failure":
            reading.reject(cells.survived & used, column, "{cell} marks a survivor among the failures.", "Move it.")
        events = np.full(len(ages), EVENTS.index(state), dtype=np.int8)
        reading.check_ages(ages, events == FAILURE, column, used)
        bad = reading.bad_in(column, roles.get(count_role, column))
        drafts.append(Draft(reading.rows, ages, events, counts).take(used & ~bad))
        time_columns.append(column)
    if not drafts:
        reading.column("failure_time", "the ages at failure")
    return joined(drafts, time_unit=time_unit_of(reading, time_columns))


def read_histories(reading: Reading) -> Draft:
    """A column or a row lists a unit's failures. A last cell like 340+, or a column, says how long it was watched."""
    structure, end, gaps = reading.structure, reading.roles.get("end_time"), reading.mapping.gaps
    line, size = "column" if structure.layout == "units" else "row", len(reading.rows)
    columns, units, names = _listed_units(reading)
    timed = columns + ([] if end is None else [end])
    read = reading.numbers(timed)
    ends, drafts, reached = None if end is None else read[-1].values, [], np.zeros(size)
    for place, (column, cells) in enumerate(zip(columns, read, strict=False)):
        ages, events = cells.values, np.where(cells.survived, RUNNING, FAILURE)
        reading.check_ages(ages, events == FAILURE, column, ~cells.empty)
        if not gaps:
            _reject_falling(reading, ages < (reached if line == "row" else np.fmax.accumulate(ages)), column, line)
        reached = reached + np.nan_to_num(ages) if gaps else np.fmax(reached, ages)
        draft = Draft(reading.rows, ages, events, unit=np.full(size, place) if units is None else units, end=ends)
        drafts.append(draft.take(~cells.empty & ~reading.bad_in(column)))
    if end is not None and ends is not None:
        cause = "the end of observation, {cell}, is before a failure."
        reading.reject(ends < reached * (1 - 1e-12), end, cause, "Correct one.")
        unfailed = Draft(reading.rows, ends, np.full(size, RUNNING), unit=units, end=ends)
        drafts.append(unfailed.take((reached == 0) & (ends > 0)))
    if not gaps:
        message = f"Each {line} is read as one unit's ages at failure."
        reading.note("ages_assumed", message, "If they are gaps, say so (--gaps).")
    time_unit = time_unit_of(reading, timed if line == "row" else [])
    draft = joined(drafts, unit_names=names, time_unit=time_unit, kind="histories")
    return draft.take(np.argsort(draft.rows, kind="stable")) if line == "row" else draft


def _reject_falling(reading: Reading, falls: Mask, column: int, line: str) -> None:
    cause = "{cell} is below the age before it, so these may be gaps between failures."
    remedy = f"Say that they are gaps, or sort the {line}."
    flag = f"Give --gaps if they are; otherwise sort the {line}."
    answer = Answer("They are gaps", reading.mapping.but(gaps=True))
    reading.reject(falls, column, cause, remedy, flag, "gaps", answer)


def _listed_units(reading: Reading) -> tuple[list[int], NDArray[np.int32] | None, tuple[str, ...]]:
    """The columns of ages, each row's unit unless the columns are the units, and the units' names."""
    structure = reading.structure
    if structure.layout == "units":
        columns = [column for column in range(reading.table.width) if reading.filled(column).any()]
        names = tuple(structure.headers[column] or column_letter(column) for column in columns)
        if not columns or len(set(names)) < len(names):
            raise Unsettled("Each column needs a unit name of its own.", "Rename the columns.")
        return columns, None, names
    if not structure.listing:
        raise Unsettled("No column holds the units' times.", "Choose another layout.", "Give another --layout.")
    if len(structure.listing) == 1:
        refuse_spaces(reading, structure.listing[0])
    units, names = reading.units()
    if units is None:
        units, names = np.arange(len(reading.rows), dtype=np.int32), tuple(str(row + 1) for row in reading.rows)
    return structure.listing, units, names


def read_dates(reading: Reading) -> Draft:
    """Installed and removed: dates, or readings of a meter."""
    roles = reading.roles
    columns = [reading.column("start", "the date installed"), reading.column("end", "the date removed")]
    stated = reading.states(roles["event"], empty_is_open=True) if "event" in roles else None
    still_in, by_meter = ~reading.has_date(columns[1]), not _are_dates(reading, columns)
    starts, ends, until = _spans(reading, columns, by_meter, still_in)
    events = _removals(reading, stated, still_in, columns[1])
    # Nothing is known of the time after the records' end, so a later removal leaves a survivor.
    later, unfitted = np.floor(ends) > until, (np.floor(starts) > until) & ~still_in & (ends >= starts)
    ends, events = np.where(later, np.fmax(until, starts), ends), np.where(later, RUNNING, events)
    if later.any():
        cut, dropped = counted((later & ~unfitted).sum(), "part"), counted(unfitted.sum(), "part")
        fitted = f" Left out as fitted after it: {dropped}." if unfitted.any() else ""
        reading.note("rows_after_end", f"Read as still running, since removed after the end date: {cut}.{fitted}")
    reading.reject(np.isnan(starts), columns[0], "the installation is missing.", "Enter it.")
    ages = np.round(ends - starts, 8)
    reading.reject(ages < 0, columns[0], "{cell} is after the part's removal or the records' end.", "Correct it.")
    if not np.isnan(ages).all():
        reading.check_ages(ages, events == FAILURE, columns[1], ~reading.bad)
    counts = None
    if "count" in roles:
        counts = reading.numbers([roles["count"]])[0].values
        reading.check_counts(counts, roles["count"])
    units, names = reading.units()
    time_unit = time_unit_of(reading, columns) if by_meter else "day"
    draft = Draft(
        reading.rows, ages, events, counts, None, units, names, time_unit, mode=reading.modes(events == FAILURE)
    )
    draft = _with_kind(draft, starts, ends).take(~reading.bad & ~unfitted)
    reading.keep(~unfitted, f"{reading.structure.name(columns[0])} is after the records' end")
    return draft


def _spans(reading: Reading, columns: list[int], by_meter: bool, still_in: Mask) -> tuple[Array, Array, float]:
    """Each life's start and end, and the records' end. A part still in runs to its own last day, or else to that."""
    columns = columns + [column for role, column in reading.roles.items() if role == "end_time"]
    starts, ends, *seen = [each.values for each in reading.numbers(columns)] if by_meter else reading.dates(columns)
    ends = np.where(still_in, seen[0], ends) if seen else ends
    is_open, by_year = still_in & np.isnan(ends), by_meter and "CALENDAR" in reading.structure.signs[columns[0]]
    if by_meter and not by_year:
        reading.reject(is_open, columns[1], "the meter reading is missing.", "Enter the latest reading.")
        return starts, ends, np.nan
    until = reading.until()
    if np.isnan(until) and (latest := np.fmax.reduce(np.r_[starts, ends], initial=0)):
        day = f"{latest:.0f}-12-31" if by_year else date_text(latest)
        cause = f"this part is still in service, up to an unknown date. The latest date is {day}."
        remedy, flag = "Enter the date on which the records end.", "Give the records' last date with --until."
        answer = Answer(f"They end on {day}", reading.mapping.but(until=day))
        reading.reject(is_open, columns[1], cause, remedy, flag, "until", answer)
    until = int(date_text(until)[:4]) if by_year and until > 0 else until
    return starts, np.where(is_open, until, ends), until


def _with_kind(draft: Draft, starts: Array, ends: Array) -> Draft:
    """Rows of a unit that share their start may be its history; those that follow each other are its lives in turn."""
    if draft.unit is None:
        return replace(draft, kind="lives")
    order = np.argsort(draft.unit, kind="stable")
    same = np.diff(draft.unit[order]) == 0
    if (same & (np.diff(starts[order]) == 0)).any():
        return draft
    return replace(draft, kind="sequences" if (starts[order][1:] >= ends[order][:-1])[same].all() else "lives")


def _are_dates(reading: Reading, columns: list[int]) -> bool:
    structure, mapping = reading.structure, reading.mapping
    cells = [cell for row in reading.rows[:20] if (cell := reading.table.cell(row, columns[0]))]
    if "date" in structure.signs[columns[0]] or not cells:
        return True
    if not all(map(is_number, cells)):
        return "DATES" in structure.signs[columns[0]]
    if "DATES" not in structure.signs[columns[0]] or mapping.source_unit not in (None, "day"):
        return False
    if not mapping.source_unit and mapping.time_unit not in (None, *DAYS_IN.keys() - {"hour"}):
        cause = f"Numbers such as {cells[0]} may be a spreadsheet's serial dates, or a meter's readings."
        answers = (
            Answer("Dates", mapping.but(source_unit="day")),
            Answer("Readings", mapping.but(source_unit=mapping.time_unit)),
        )
        flag = "Give --source-unit day for dates, or the meter's unit."
        raise Unsettled(cause, "", flag, *answers, setting="source_unit")
    message = f"Numbers such as {cells[0]} are read as dates that lost their format."
    reading.note("serial_dates", message, "If they are a meter's readings, give its unit (--source-unit).")
    return True


def _removals(reading: Reading, stated: NDArray[np.int8] | None, still_in: Mask, column: int) -> NDArray[np.int8]:
    if stated is None:
        if "event" not in reading.mapping.columns and meaning_of_yes(reading.structure.headers[column]) != FAILURE:
            raise Unsettled(
                "Nothing says whether the parts had failed when they were removed.",
                "Choose the state column.",
                "Name that column with --event, or give --event '' if all had.",
                Answer("All had failed", reading.mapping.with_columns(event="")),
            )
        return np.where(still_in, RUNNING, FAILURE)
    state = reading.roles["event"]
    events = np.where(still_in & ~reading.filled(state), RUNNING, stated)
    flag = "Fill it in, or say what it means with --failure '' or --preventive ''."
    reading.reject(events == UNKNOWN, state, "the reason for removal is missing.", "Choose its meaning.", flag, "codes")
    undated = still_in & (events != RUNNING) & (events != UNKNOWN)
    reading.reject(undated, column, "the part was removed, but the date is missing.", "Enter it.")
    return events
