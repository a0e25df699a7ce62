"""Reading a table's columns as numbers, dates, states and names, while noting every bad cell."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing import vocabulary
from maintopt.files.importing.dates import ORDERS, date_readings
from maintopt.files.importing.mapping import IGNORE, Mapping, Problem, Setting, Unsettled
from maintopt.files.importing.numbers import NumberColumn, Readings
from maintopt.files.importing.roles import flag_of
from maintopt.files.importing.structure import Structure
from maintopt.files.importing.table import EXACT, Rows, Table
from maintopt.files.importing.vocabulary import NO, STATES, YES, code_of
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.progress import Watch
from maintopt.study import EVENTS, Event
from maintopt.study.records import Labels

Mask = NDArray[np.bool_]
UNKNOWN, IGNORED = -1, -2
MOST_CODES = 200


class Reading:
    """One pass over the data rows. Every array that it returns has one value for each of `rows`."""

    def __init__(self, table: Table, structure: Structure, mapping: Mapping, rows: Rows, watch: Watch) -> None:
        self.table, self.structure, self.mapping, self.rows, self.watch = table, structure, mapping, rows, watch
        self.roles = structure.roles
        self.problems: list[Problem] = []
        self.notices: list[Notice] = []
        self.bad = np.zeros(len(rows), dtype=bool)
        self.codes: dict[str, str | None] = {}  # each state cell seen, and its meaning
        self.units_typed: set[str] = set()
        self.filtered = 0
        self._all_rows, self._date_order = rows, 0

    def column(self, role: str, holds: str) -> int:
        if role not in self.roles:
            flag = f"Name it with {flag_of(role)}, or give --layout."
            raise Unsettled(Problem(f"No column is known to hold {holds}.", "Choose the column.", flag, "columns"))
        return self.roles[role]

    def note(self, code: str, message: str, remedy: str = "") -> None:
        self.notices.append(Notice(code, message, remedy, "data"))

    def reject(self, where: Mask, column: int, cause: str, remedy: str, flag: str = "", setting: Setting = "") -> None:
        """Mark cells as bad, unless they already are for another reason."""
        rows = self.rows[where]
        for problem in self.problems:
            if problem.column == column and problem.rows is not None and len(rows):
                rows = np.setdiff1d(rows, problem.rows, assume_unique=True)
        if len(rows):
            self.problems.append(Problem(cause, remedy, flag, setting, column, rows))
            self.bad |= where

    def keep(self, wanted: Mask) -> None:
        """Filter the rows out of everything that is read from here on."""
        self.filtered += int((~wanted).sum())
        self.rows, self.bad = self.rows[wanted], self.bad[wanted]

    def cells(self, column: int) -> Iterator[list[str]]:
        return self.table.texts(column, self.rows, self.watch)

    def each(self, column: int, function: Callable[[str], Any], kind: type) -> NDArray[Any]:
        pieces: list[NDArray[Any]] = [
            np.array([function(cell) for cell in cells], kind) for cells in self.cells(column)
        ]
        return np.concatenate(pieces) if pieces else np.empty(0, kind)

    def names(self, column: int) -> tuple[NDArray[np.int32], tuple[str, ...]]:
        labels = Labels()
        codes = [labels.encode(map(_plain_text, cells)) for cells in self.cells(column)]
        return np.concatenate(codes or [np.empty(0, np.int32)]), labels.names

    def numbers(self, columns: list[int], money: bool = False) -> list[tuple[Array, Readings]]:
        """All number columns at once, since any of them may show which decimal mark the file uses."""
        found = []
        for column in columns:
            gathered = NumberColumn(money)
            for cells in self.cells(column):
                gathered.add(cells)
            found.append(gathered.finish())
        shown = set().union(*(each.shown_marks for each in found))
        decimal: str | None = self.mapping.decimal or ("".join(shown) if len(shown) == 1 else None)
        if not decimal and not shown and self.table.separator == "," and not any(f.could_be_thousands for f in found):
            decimal = "."
        results = [(each.values(decimal), each) for each in found]
        for column, (values, each) in zip(columns, results, strict=True):
            if money:
                continue
            cause = "{cell} could have a decimal mark or a thousands mark."
            flag = "Say which with --decimal point or --decimal comma."
            self.reject(each.ambiguous & np.isnan(values), column, cause, "Choose the decimal mark.", flag, "decimal")
            self.reject(~np.isfinite(values) & ~each.empty, column, "{cell} is not a number.", "Correct it.")
            self.units_typed |= set(each.units)
            if len(self.units_typed) > 1 and each.units:
                odd = np.arange(len(values)) == max(each.units.values())
                self.reject(
                    odd, column, "{cell} is in another unit than other cells.", "Use one unit.", "", "source_unit"
                )
        return results

    def dates(self, columns: list[int]) -> list[Array]:
        """Days since the year 1; NaN for an empty cell. One order of day and month must fit the whole file."""
        found = [
            self.each(column, lambda cell: date_readings(cell.removeprefix(EXACT), True), float).reshape(-1, 3)
            for column in columns
        ]
        misses = sum(np.isnan(each).sum(axis=0) for each in found)
        fitting = np.flatnonzero(misses == np.min(misses))
        if self.mapping.date_order:
            fitting = np.array([ORDERS.index(self.mapping.date_order)])
        for column, each in zip(columns, found, strict=True):
            ambiguous = np.fmax.reduce(each[:, fitting], axis=1) > np.fmin.reduce(each[:, fitting], axis=1)
            flag = f"Say which with {' or '.join(f'--{ORDERS[order]}-first' for order in fitting)}."
            cause = "{cell} can be read as more than one date."
            self.reject(ambiguous, column, cause, "Choose what comes first in a date.", flag, "date_order")
            unread, readable = np.isnan(each[:, fitting[0]]), ~np.isnan(each).all(axis=1)
            cause = "{cell} has its day and month in another order than the other dates."
            # Skipping these would leave the file's ambiguous dates to be read wrongly.
            setting: Setting = "" if self.mapping.date_order else "date_order"
            self.reject(unread & readable, column, cause, "Write all dates the same way.", "", setting)
            filled = self.table.filled([column])[self.rows]
            self.reject(unread & filled, column, "{cell} is not a date.", "Write it like 2021-03-24.")
        self._date_order = int(fitting[0])
        return [floats(each[:, fitting[0]]) for each in found]

    def _latest_date(self, column: int) -> str:
        """A hint, from all rows: a filter says nothing about when the records end."""
        cells = {cell for piece in self.table.texts(column, self._all_rows, self.watch) for cell in piece}
        days = (date_readings(cell.removeprefix(EXACT), True)[self._date_order] for cell in cells)
        latest = max((day for day in days if day >= 1), default=None)
        return f" The column's latest date is {date.fromordinal(int(latest))}." if latest else ""

    def until(self, running: Mask, column: int) -> float:
        """The date up to which the parts in service have run."""
        if not self.mapping.until:
            remedy, flag = "Enter the date on which the records end.", "Give the records' last date with --until."
            if running.any():
                cause = f"this part is still in service, up to an unknown date.{self._latest_date(column)}"
                self.reject(running, column, cause, remedy, flag, "until")
            return np.nan
        options = date_readings(self.mapping.until.strip())
        days = {options[ORDERS.index(self.mapping.date_order)]} if self.mapping.date_order else set(options)
        days = {day for day in days if not np.isnan(day)}
        if len(days) != 1:
            cause = f"The end date '{self.mapping.until}' is not one clear date."
            raise Unsettled(Problem(cause, "Write it like 2021-03-24.", "Write --until like 2021-03-24.", "until"))
        return days.pop()

    def states(self, column: int, empty_is_open: bool = False) -> NDArray[np.int8]:
        """Event codes. Rows to ignore are filtered out first, so read this before any other column."""
        index, cells = self.names(column)
        codes = [code_of(cell) for cell in cells]
        meanings = self._meanings(set(codes), self.structure.headers[column])
        for cell, code in zip(cells[:MOST_CODES], codes, strict=False):
            if code not in map(code_of, self.codes):
                self.codes[cell] = meanings.get(code)
        numbers = {None: UNKNOWN, IGNORE: IGNORED} | {name: number for number, name in enumerate(EVENTS)}
        events = np.array([numbers[meanings.get(code)] for code in codes], dtype=np.int8)[index]
        unknown = (events == UNKNOWN) & ~(np.array([not code for code in codes], dtype=bool)[index] & empty_is_open)
        flag = "Say what it means with --failure, --preventive, --running or --ignore, followed by the code."
        self.reject(unknown, column, "nothing says what {cell} means as a state.", "Choose its meaning.", flag, "codes")
        self.keep(events != IGNORED)
        return np.asarray(events[events != IGNORED])

    def _meanings(self, codes: set[str], header: str) -> dict[str, str]:
        stated = {code_of(code): meaning for code, meaning in self.mapping.codes.items()}
        meanings = {code: EVENTS[STATES[code]] for code in codes if code in STATES}
        yes = vocabulary.meaning_of_yes(header)
        opposite = {"failure": "running", "running": "failure", "preventive": "failure"}
        sides = {code in YES: meaning for code, meaning in stated.items() if code in YES | NO}
        if not sides and yes is not None:
            sides = {True: EVENTS[yes]}
        if len(sides) == 1 and codes <= YES | NO | {""}:
            ((side, meaning),) = sides.items()
            sides |= {not side: opposite[meaning]} if meaning in opposite else {}
        return meanings | {code: sides[code in YES] for code in codes & (YES | NO) if (code in YES) in sides} | stated

    def check_ages(self, ages: Array, failed: Mask, column: int, used: Mask | None = None) -> None:
        present = np.ones(len(ages), dtype=bool) if used is None else used
        self.reject(present & np.isnan(ages), column, "the age is missing.", "Enter it.")
        self.reject(present & (ages < 0), column, "{cell} is a negative age.", "Correct it.")
        self.reject(
            present & (ages > 0) & ((ages > 1e15) | (ages < 1e-15)),
            column,
            "{cell} is no plausible age.",
            "Correct it.",
        )
        cause = "a failure at age 0 may be a dead-on-arrival part, a missing age or a typing slip."
        self.reject(present & failed & (ages == 0), column, cause, "Enter its real age.")

    def check_counts(self, counts: Array, column: int, used: Mask | None = None) -> None:
        whole = (counts >= 0) & (counts <= 1e9) & (counts == np.floor(counts))
        self.reject(
            ~whole if used is None else ~whole & used, column, "{cell} is not a count.", "Enter a whole number."
        )


def _plain_text(cell: str) -> str:
    """Without the marks that kept a spreadsheet from reading the text as a number or a formula."""
    if not cell.startswith((EXACT, "'", '="')):
        return cell
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell[0] == EXACT or cell.lstrip("'").startswith(("=", "+", "-", "@")) else cell


FAILURE, RUNNING = np.int8(Event.FAILURE), np.int8(Event.RUNNING)
