"""Readings of wear from a table: a row for each, or with the points, the units or the times across."""

import re
from dataclasses import dataclass, field

import numpy as np

from maintopt.errors import InputError
from maintopt.files.importing.cells.dates import date_text, is_date
from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.cells.table import Table, gather
from maintopt.files.importing.cells.vocabulary import YES, code_of, names_nothing
from maintopt.files.importing.columns.signs import Column
from maintopt.files.importing.convert import unit_factor
from maintopt.files.importing.lives.stray_rows import check_for_shifted_cells, drop_totals_and_headers
from maintopt.files.importing.mapping import Answer, Mapping, Problem, Unsettled
from maintopt.files.importing.readings import clocks
from maintopt.files.importing.readings.clocks import Entry
from maintopt.files.importing.readings.columns import RENEWED, assign, holds_readings, structure_of
from maintopt.notices import Notice
from maintopt.numerics import Array
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Readings
from maintopt.study.base import at_most
from maintopt.study.conversion import calendar_use
from maintopt.study.recorded.imports import day_of
from maintopt.study.recorded.readings import MAX_READINGS, NO_READINGS
from maintopt.units import Units, counted

__all__ = ["ImportedReadings", "Target", "holds_readings", "read_readings"]


@dataclass(frozen=True)
class Target:
    """The part that the readings are for."""

    time_unit: str | None = None  # None: whatever the file has
    use_per_year: float | None = None
    readings: Readings = NO_READINGS


@dataclass
class ImportedReadings:
    structure: Structure
    readings: Readings = NO_READINGS
    time_unit: str | None = None
    source_unit: str | None = None  # of the file's ages, if it says
    unit: str = ""  # of the readings, if their header names one
    problems: list[Problem] = field(default_factory=list)  # those that stop the import
    notices: list[Notice] = field(default_factory=list)

    @property
    def tally(self) -> str:
        return self.readings.tally


def read_readings(table: Table, mapping: Mapping, target: Target, watch: Watch = UNWATCHED) -> ImportedReadings:
    """Bad input comes back as problems. The mapping's roles are those of `columns.ROLES`."""
    reading = Reading(table, structure_of(table, mapping), mapping, watch)
    result = ImportedReadings(reading.structure, notices=reading.notices)
    try:
        _Reader(reading, target, result).read()
    except Unsettled as unsettled:
        reading.problems.append(unsettled.problem)
    except InputError as error:
        reading.problems.append(Problem(str(error), "", setting="columns"))
    result.problems = [each for each in reading.problems if each.setting or not mapping.skip_bad]
    return result


class _Reader:
    def __init__(self, reading: Reading, target: Target, result: ImportedReadings) -> None:
        self.reading, self.target, self.result = reading, target, result
        self.mapping, self.structure, self.roles = reading.mapping, reading.structure, reading.roles

    def read(self) -> None:
        reading, structure = self.reading, self.structure
        if not len(reading.rows):
            raise Unsettled("The table holds no readings.", "Choose another file or sheet.")
        assign(reading)
        at_most(MAX_READINGS, int(sum(reading.filled(column).sum() for column in structure.listing)), "readings")
        drop_totals_and_headers(reading)
        check_for_shifted_cells(reading)
        entries = self._entries()
        if any(each.setting or not self.mapping.skip_bad for each in reading.problems):
            return
        if reading.bad.any():
            reading.note("rows_skipped", f"Skipped {counted(int(reading.bad.sum()), 'row')} with a bad cell.")
        if all(np.isnan(entry.value) for entry in entries):
            raise Unsettled("The table holds no readings.", "Check the columns.", "Check --value.")
        is_aged = not np.isnan(entries[0].age)
        self.result.readings = clocks.as_readings(self._from_ages(entries) if is_aged else self._from_dates(entries))
        named = re.search(r"[(\[]\s*([^()\[\]]{1,8}?)\s*[)\]]|[\s_](mm|%)$", structure.headers[structure.listing[0]])
        under = structure.units[structure.listing[0]] if structure.units else ""
        self.result.unit = named[1] or named[2] if named else under
        reading.note_unused()

    def _across(self) -> tuple[Array, Array] | None:
        """The ages and the days in the header, if that is where they are."""
        headers = [self.structure.headers[column] for column in self.structure.listing]
        if {"time", "date"} & set(self.roles):
            return None
        if all(re.fullmatch(r"(19[5-9]|20\d)\d", header) for header in headers):
            self.reading.note("years_as_dates", "The headers are taken as years, with each reading on 1 July.")
            headers = [f"{header}-07-01" for header in headers]
        table = gather(([header] for header in headers), len(headers), UNWATCHED)
        own = Reading(table, Structure(None, 0, [""]), self.mapping, UNWATCHED, np.arange(len(headers)))
        none = np.full(len(headers), np.nan)
        if all(map(is_date, headers)):
            found = none, own.dates([0])[0]
        elif len(headers) > 1 and not np.isnan(Column(0, "", headers).values).any():
            found = own.numbers([0])[0].values, none
        else:
            flag = "Name it with --time or --date."
            raise Unsettled("No column is known to hold the ages or the dates.", "Choose one.", flag)
        for problem in own.problems:
            header = headers[0 if problem.rows is None else problem.rows[0]]
            cause = problem.cause.replace("{cell}", f"The header '{header}'")
            raise Unsettled(cause, problem.remedy, problem.flag, *problem.answers, setting=problem.setting or "columns")
        return found

    def _entries(self) -> list[Entry]:
        reading, roles, listing, across = self.reading, self.roles, self.structure.listing, self._across()
        none = np.full(len(reading.rows), np.nan)
        says_new = {
            column: reading.each(column, lambda cell: bool(RENEWED.fullmatch(cell)), bool) for column in listing
        }
        absent = {column: says_new[column] | reading.each(column, names_nothing, bool) for column in listing}
        timed = [roles["time"]] if "time" in roles else []
        numbers = [each.values for each in reading.numbers([*listing, *timed], absent=absent)]
        ages = numbers.pop() if timed else none
        dated = [role for role in ("date", "start") if role in roles]
        days = dict(zip(dated, reading.dates([roles[role] for role in dated]) if dated else (), strict=True))
        renews = np.zeros(len(none), dtype=bool)
        if "event" in roles:
            renews = reading.each(roles["event"], lambda cell: bool(RENEWED.match(cell)) or code_of(cell) in YES, bool)
        is_used = renews | np.any([~absent[column] | says_new[column] for column in listing], axis=0)
        if timed:
            reading.reject(np.isnan(ages) & is_used, timed[0], "The age is missing.", "Enter it, or delete the row.")
            reading.reject(ages < 0, timed[0], "{cell} is an age before the unit was new.", "Enter 0 or more.")
        elif not across:
            reading.reject(np.isnan(days["date"]) & is_used, roles["date"], "The date is missing.", "Enter it.")
        if len(days) == 2:
            cause = "{cell} is before the unit was new."
            reading.reject(days["date"] < days["start"], roles["date"], cause, "Correct one of the two dates.")
        codes, names = reading.units()
        units = [names[code] for code in codes] if codes is not None else [""] * len(none)
        if any(units):
            is_unnamed = np.array([not unit for unit in units]) & is_used
            reading.reject(is_unnamed, roles["unit"], "The unit is missing.", "Enter its name.")
        points = reading.each(roles["point"], str, object) if "point" in roles else [""] * len(none)
        entries = []
        for place, (column, values) in enumerate(zip(listing, numbers, strict=True)):
            label = self.structure.name(column).strip("'") if len(listing) > 1 and not across else ""
            age, day = ages, days.get("date", none)
            if across:
                age, day = (np.full(len(none), each[place]) for each in across)
            marks, born = renews | says_new[column], days.get("start", none)
            for at in np.flatnonzero((~np.isnan(values) | marks) & ~reading.bad).tolist():
                unit, point = (units[at], f"{points[at]} {label}".strip()) if codes is not None else (label, points[at])
                own_age, own_day, value, birth = (float(each[at]) for each in (age, day, values, born))
                entries.append(Entry(int(reading.rows[at]), unit, point, own_age, own_day, value, birth, marks[at]))
        return sorted(entries, key=lambda entry: entry.row)

    def _from_ages(self, entries: list[Entry]) -> list[Entry]:
        found = self.structure.time_unit(self.roles["time"]) if "time" in self.roles else None
        source, target = self.mapping.source_unit or found, self.target.time_unit
        self.result.source_unit, self.result.time_unit = source, target or source
        if source and target and (factor := self._factor(source, target)) != 1:
            self.reading.note("unit_converted", f"Converted from {Units(source).times} to {Units(target).times}.")
            entries = [entry._replace(age=entry.age * factor) for entry in entries]
        starts, is_sure = clocks.restarts(entries)
        if starts and not (is_sure or self.mapping.renewals or self.mapping.histories):
            first = min(starts)
            raise Unsettled(
                f"The ages{first.unit and ' of ' + first.unit} start again in row {first.row + 1:,}. Was it renewed?",
                "",
                "Give --renewals if so, or --histories if the rows are only out of order.",
                Answer("Yes, it was renewed", self.mapping.but(renewals=True)),
                Answer("No, the rows are out of order", self.mapping.but(histories=True)),
            )
        return clocks.run_on(entries, starts) if starts and not self.mapping.histories else entries

    def _factor(self, source: str, target: str) -> float:
        """A part's own use a year comes before the clock."""
        use = self.target.use_per_year
        if use and not calendar_use(target) and (per_year := calendar_use(source)):
            return use / per_year
        if factor := unit_factor(source, target):
            if "hour" in (source, target) and factor != 1:
                self.reading.note("unit_converted", "A day is taken as 24 running hours.", "Or enter the use a year.")
            return factor
        cause = f"The times cannot be converted from {Units(source).times} to {Units(target).times}."
        raise Unsettled(cause, "Change the part's time unit, or enter its use a year.", setting="source_unit")

    def _from_dates(self, entries: list[Entry]) -> list[Entry]:
        self.result.time_unit = unit = self.target.time_unit or "day"
        per_day, stated = self._factor("day", unit), self.mapping.new
        births, firsts = clocks.known_births(self.target.readings, per_day), dict[str, float]()
        for entry in sorted(entries, key=lambda entry: entry.day):
            firsts.setdefault(entry.unit, entry.day)
            day = stated.get(entry.unit) or stated.get("")
            if not np.isnan(entry.born) or day:
                births.setdefault(entry.unit, day_of(day) if day and np.isnan(entry.born) else entry.born)
            elif entry.is_renewal and entry.day == firsts[entry.unit]:
                births.setdefault(entry.unit, entry.day)
        if (unknown := [name for name in firsts if name not in births]) and self.mapping.columns.get("start") != "":
            raise Unsettled(
                f"The readings have dates, but nothing says when {unknown[0] or 'the unit'} was new.",
                "Enter the date, or choose the column that holds it.",
                "Give --new [UNIT=]DATE, name its column with --start, or give --start '' if each unit was new "
                "at its first reading.",
                Answer("New at the first reading", self.mapping.with_columns(start="")),
                setting="until",
            )
        births = firsts | births
        for name, first in firsts.items():
            if first < births[name] - 0.5:
                read, new = date_text(first), date_text(births[name] + 0.5)
                cause = f"{name or 'The unit'} was read on {read}, before it was new on {new}."
                raise Unsettled(cause, "Correct one of the two dates.", setting="until")
        return clocks.aged(entries, births, per_day)
