"""Reading a table's columns as numbers, dates, states and names, while noting every bad cell."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.dates import ORDERS, date_readings, is_empty_date
from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.numbers import Numbers
from maintopt.files.importing.cells.table import EXACT, Rows, Table
from maintopt.files.importing.cells.vocabulary import NO, SIDES, STATES, YES, code_of
from maintopt.files.importing.mapping import IGNORE, Answer, Mapping, Problem, Setting, Unsettled, flag_of
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.progress import Watch
from maintopt.study import EVENTS, Event
from maintopt.study.recorded.records import Labels
from maintopt.units import counted

Mask = NDArray[np.bool_]
UNKNOWN, IGNORED = -1, -2
MOST_CODES = 200
FAILURE, RUNNING = np.int8(Event.FAILURE), np.int8(Event.RUNNING)
_MEANINGS = {"failure": "A failure", "preventive": "Planned work", "running": "Still running", IGNORE: "Leave it out"}


class Reading:
    """One pass over the data rows. Every array that it returns has one value for each of `rows`."""

    def __init__(self, table: Table, structure: Structure, mapping: Mapping, watch: Watch, rows: Rows | None = None):
        self.table, self.structure, self.mapping, self.watch = table, structure, mapping, watch
        self.roles, self.rows = structure.roles, table.rows_from(structure.first_row) if rows is None else rows
        self.problems: list[Problem] = []
        self.notices: list[Notice] = []
        self.bad = np.zeros(len(self.rows), dtype=bool)
        self.codes: dict[str, str | None] = {}  # each state cell seen, and its meaning
        self.statuses: dict[str, bool | None] = {}  # each status cell seen, and whether that work was done
        self.units_typed: set[str] = set()
        self.filtered = self.skipped = self._date_order = 0
        self.left_out: Counter[str] = Counter()  # rows, by the reason

    def column(self, role: str, holds: str) -> int:
        if role not in self.roles:
            flag = f"Name it with {flag_of(role)}, or give --layout."
            raise Unsettled(f"No column is known to hold {holds}.", "Choose the column.", flag)
        return self.roles[role]

    def note(self, code: str, message: str, remedy: str = "") -> None:
        self.notices.append(Notice(code, message, remedy, "data"))

    def note_unused(self, *searched: int) -> None:
        used = {*self.structure.used, *self.structure.listing, *searched}
        if unused := [at for at in range(self.table.width) if at not in used and self.filled(at).any()]:
            self.note("columns_unused", f"Not used: {some(map(self.structure.name, unused))}.")

    def skip(self, rows: Rows, why: str) -> None:
        if len(rows):
            self.skipped += len(rows)
            self.note("rows_skipped", f"Skipped {counted(len(rows), 'row')} {why}: {listed(rows)}.")

    def bad_in(self, *columns: int) -> Mask:
        rows = [each.rows for each in self.problems if each.column in columns and each.rows is not None]
        return np.isin(self.rows, np.concatenate([self.rows[:0], *rows]), kind="table")

    def reject(
        self, where: Mask, column: int, cause: str, remedy: str, flag: str = "", setting: Setting = "", *answers: Answer
    ) -> None:
        """Mark cells as bad, unless they already are for another reason."""
        if where.any() and len(rows := self.rows[where & ~self.bad_in(column)]):
            self.problems.append(Problem(cause, remedy, flag, setting, column, rows, answers))
            self.bad |= where

    def keep(self, wanted: Mask, why: str = "") -> None:
        """Filter the other rows out from here on, and forget their bad cells. `why` follows "because"."""
        if wanted.all():
            return
        self.filtered += int((~wanted).sum())
        self.left_out[why] += int((~wanted).sum())
        self.rows, self.bad = self.rows[wanted], self.bad[wanted]
        left = (
            each if each.rows is None else replace(each, rows=each.rows[np.isin(each.rows, self.rows, kind="table")])
            for each in self.problems
        )
        self.problems[:] = [each for each in left if each.rows is None or len(each.rows)]

    def filled(self, column: int) -> Mask:
        return self.table.filled(column)[self.rows]

    def has_date(self, column: int) -> Mask:
        return ~self.each(column, is_empty_date, bool)

    def cells(self, column: int) -> Iterator[list[str]]:
        return self.table.texts(column, self.rows, self.watch)

    def each(self, column: int, function: Callable[[str], Any], kind: type) -> NDArray[Any]:
        """`function` of every cell. Where cells repeat, each is worked out once."""
        if known := self.table.remembered(Table.distinct, column, watch=self.watch):
            return np.array([function(_plain_text(cell)) for cell in known[1]], kind)[known[0][self.rows]]
        pieces = ([function(_plain_text(cell)) for cell in cells] for cells in self.cells(column))
        return np.concatenate([np.array(piece, kind) for piece in pieces] or [np.empty(0, kind)])

    def names(self, column: int, rows: Rows | None = None) -> tuple[NDArray[np.int32], tuple[str, ...]]:
        """In the order of first appearance."""
        labels, rows = Labels(), self.rows if rows is None else rows
        if known := self.table.remembered(Table.distinct, column, watch=self.watch):
            codes, firsts = known[0][rows], np.full(len(known[1]), len(rows))
            np.minimum.at(firsts, codes, np.arange(len(codes)))
            present = np.argsort(firsts)[: (firsts < len(codes)).sum()]
            renumbered = np.zeros(len(firsts), np.int32)
            renumbered[present] = labels.encode(_plain_text(known[1][code]) for code in present.tolist())
            return renumbered[codes], labels.names
        pieces = [labels.encode(map(_plain_text, cells)) for cells in self.table.texts(column, rows, self.watch)]
        return np.concatenate(pieces or [np.empty(0, np.int32)]), labels.names

    def units(self) -> tuple[NDArray[np.int32] | None, tuple[str, ...]]:
        """A name that heads a block of rows holds for all of them. A sign for "none" is no name."""
        if "unit" not in self.roles:
            return None, ()
        column, rows, labels = self.roles["unit"], self.rows, Labels()
        leads = all(column < self.roles[role] for role in ("time", "start", "date") if role in self.roles)
        if leads and "ONCE" in self.structure.signs[column]:
            rows = np.maximum.accumulate(np.where(self.table.filled(column), np.arange(self.table.height), 0))[rows]
            self.note(
                "units_carried", f"A name in {self.structure.name(column)} also holds for the blank cells below it."
            )
        codes, names = self.names(column, rows)
        errors = np.array([bool(vocabulary.ERROR_CELL.fullmatch(name)) for name in names], dtype=bool)
        self.reject(errors[codes], column, "{cell} is a formula's error, not a name.", "Correct it.")
        is_long = len(names) > 2 and all(len(name) > 2 for name in names if name not in ("", "0"))
        none = "0" if is_long else ""  # among numbers such as 4711, a 0 stands for an unknown machine
        plain = ("" if name == none or vocabulary.names_nothing(name) else name for name in names)
        return labels.encode(plain)[codes], labels.names

    def modes(self, failed: Mask) -> NDArray[np.object_] | None:
        """Each failure's mode, in the first spelling met. MaintOpt's own export keeps those of other rows too."""
        if "mode" not in self.roles:
            return None
        codes, names = self.names(self.roles["mode"])
        spellings = {name.casefold(): name for name in reversed(names)}
        plain = [
            "" if vocabulary.is_blank(name) or code_of(name) in STATES else spellings[name.casefold()] for name in names
        ]
        is_export = (
            self.structure.headers[:2] == ["time", "event"] and self.structure.headers[self.roles["mode"]] == "mode"
        )
        return np.array([*plain, ""], dtype=object)[np.where(failed | is_export, codes, -1)]

    def numbers(self, columns: list[int], money: bool = False, absent: dict[int, Mask] | None = None) -> list[Numbers]:
        """All at once, since any column may show the file's decimal mark. `absent` cells may hold no number."""
        found = [Numbers(self.cells(column), money) for column in columns]
        shown = set().union(*(each.shown_marks for each in found))
        decimal: str | None = self.mapping.decimal or ("".join(shown) if len(shown) == 1 else None)
        if not decimal and not shown:
            is_plain = self.table.separator == "," and not any(each.could_be_thousands for each in found)
            # No price has three decimals, so "$1,250" and "Rp 1.250" are a thousand and more.
            larger = {",."[int(side)] for f in found for side in np.unique((f.point > f.comma)[f.ambiguous])}
            is_price = money and (any(f.units for f in found) or (self.table.separator == "," and larger == {"."}))
            decimal = larger.pop() if is_price and len(larger) == 1 else "." if is_plain else None
        for column, each in zip(columns, found, strict=True):
            cause = "{cell} could have a decimal mark or a thousands mark."
            flag = "Say which with --decimal point or --decimal comma."
            marks = Answer("1,234.5", self.mapping.but(decimal=".")), Answer("1.234,5", self.mapping.but(decimal=","))
            each.settle(decimal)
            unclear = each.ambiguous & np.isnan(each.values)
            self.reject(unclear, column, cause, "Choose the decimal mark.", flag, "decimal", *marks)
            if money:
                continue
            empty = (absent or {}).get(column, each.empty)
            self.reject(np.isnan(each.values) & ~empty, column, "{cell} is not a number.", "Correct it.")
            self.units_typed |= set(each.units)
            if len(self.units_typed) > 1 and each.units:
                odd = np.arange(len(empty)) == max(each.units.values())
                cause = "{cell} is in another unit than other cells."
                self.reject(odd, column, cause, "Use one unit.", "", "source_unit")
        return found

    def _date_readings(self, column: int) -> Array:
        return self.each(column, lambda cell: date_readings(cell, True, self.table.serial_shift), float).reshape(-1, 3)

    def dates(self, columns: list[int], witnesses: Sequence[int] = ()) -> list[Array]:
        """Days since the year 1; NaN for an empty cell. One order of day and month must fit the whole file.

        If the columns leave that order open, the dates in `witnesses` may show it.
        """
        found = [self._date_readings(column) for column in columns]
        misses = sum(np.isnan(each).sum(axis=0) for each in found)
        fitting = np.flatnonzero(misses == np.min(misses))
        for witness in witnesses:
            if any((np.ptp(each[:, fitting], axis=1) > 0).any() for each in found):
                misses = np.isnan(self._date_readings(witness)[:, fitting]).sum(axis=0)
                fitting = fitting[misses == misses.min()]
        if self.mapping.date_order:
            fitting = np.array([ORDERS.index(self.mapping.date_order)])
        for column, each in zip(columns, found, strict=True):
            ambiguous = np.fmax.reduce(each[:, fitting], axis=1) > np.fmin.reduce(each[:, fitting], axis=1)
            flag = f"Say which with {' or '.join(f'--{ORDERS[order]}-first' for order in fitting)}."
            cause = "{cell} can be read as more than one date."
            firsts = (Answer(f"The {ORDERS[at]}", self.mapping.but(date_order=ORDERS[at])) for at in fitting)
            self.reject(ambiguous, column, cause, "Choose what comes first in a date.", flag, "date_order", *firsts)
            unread, readable = np.isnan(each[:, fitting[0]]), ~np.isnan(each).all(axis=1)
            cause = "{cell} has its day and month in another order than the other dates."
            # Skipping these would leave the file's ambiguous dates to be read wrongly.
            setting: Setting = "" if self.mapping.date_order else "date_order"
            self.reject(unread & readable, column, cause, "Write all dates the same way.", "", setting)
            self.reject(unread & self.has_date(column), column, "{cell} is not a date.", "Write it like 2021-03-24.")
        self._date_order = int(fitting[0])
        return [floats(each[:, fitting[0]]) for each in found]

    def more_dates(self, column: int) -> Array:
        """In the order that `dates` has found; NaN where they do not fit it."""
        return floats(self._date_readings(column)[:, self._date_order])

    def until(self) -> float:
        """The date up to which the parts in service have run; NaN if none is given."""
        if not self.mapping.until:
            return np.nan
        options = date_readings(self.mapping.until.strip())
        days = {options[ORDERS.index(self.mapping.date_order)]} if self.mapping.date_order else set(options)
        days = {day for day in days if not np.isnan(day)}
        if len(days) != 1:
            cause = f"The end date '{self.mapping.until}' is not one clear date."
            raise Unsettled(cause, "Write it like 2021-03-24.", "Write --until like 2021-03-24.", setting="until")
        return days.pop()

    def states(self, column: int, empty_is_open: bool = False) -> NDArray[np.int8]:
        """Event codes. Rows to ignore are filtered out first, so read this before any other column."""
        signs, yes = self.structure.signs[column], vocabulary.meaning_of_yes(self.structure.headers[column])
        index, cells = self.names(column)
        blank = {}
        is_marked = yes is not None and signs & {"DATES", "MARKS"} and "CODED" not in signs
        if is_marked and self.structure.layout != "orders":
            index, cells = (labels := Labels()).encode(map(_mark, cells))[index], labels.names
            blank = {"": "running" if yes == Event.FAILURE else "failure"}
        codes = [code_of(cell) for cell in cells]
        meanings = blank | self._meanings(set(codes), yes)
        if column == self.roles.get("mode") and "running" in meanings.values():
            # Once the survivors have a word of their own, the other words are ways to fail.
            meanings = {code: "failure" for code in codes if not vocabulary.is_blank(code)} | meanings
        spellings = dict(zip(reversed(codes), reversed(cells), strict=True))
        self.codes.update({spellings[code]: meanings.get(code) for code in list(dict.fromkeys(codes))[:MOST_CODES]})
        numbers = {None: UNKNOWN, IGNORE: IGNORED} | {name: number for number, name in enumerate(EVENTS)}
        events = np.array([numbers[meanings.get(code)] for code in codes], dtype=np.int8)[index]
        unknown = (events == UNKNOWN) & ~(np.array([not code for code in codes], dtype=bool)[index] & empty_is_open)
        flag = "Say what it means with --failure, --preventive, --running or --ignore, followed by the code."
        if unknown.any():
            answers = self._answers(cells[index[np.argmax(unknown)]], {cells[at] for at in np.unique(index[unknown])})
            kind = "a type of work" if self.structure.layout == "orders" else "a state"
            cause = f"nothing says what {{cell}} means as {kind}."
            self.reject(unknown, column, cause, "Choose its meaning.", flag, "codes", *answers)
        ignored = ", ".join(f"'{cell}'" for cell in cells if meanings.get(code_of(cell)) == IGNORE)
        self.keep(events != IGNORED, f"{self.structure.name(column)} holds {ignored[:60]}")
        return np.asarray(events[events != IGNORED])

    def _answers(self, cell: str, unknown: set[str]) -> Iterator[Answer]:
        mapping, is_orders = self.mapping, self.structure.layout == "orders"
        for meaning, label in _MEANINGS.items():
            if meaning != "running" or not is_orders:
                yield Answer(label, mapping.but(codes=mapping.codes | {cell: meaning}))
        if len(unknown) > 1 and {"failure", "preventive" if is_orders else "running"} <= set(self.codes.values()):
            codes = mapping.codes | dict.fromkeys(sorted(unknown), IGNORE)
            yield Answer(f"Leave out all {len(unknown)} open codes", mapping.but(codes=codes))

    def _meanings(self, codes: set[str], yes: Event | None) -> dict[str, str]:
        stated = {code_of(code): meaning for code, meaning in self.mapping.codes.items()}
        known = STATES if self.structure.layout == "orders" else STATES | SIDES
        meanings = {code: EVENTS[known[code]] for code in codes if code in known}
        opposite = {"failure": "running", "running": "failure", "preventive": "failure"}
        sides = {code in YES: meaning for code, meaning in stated.items() if code in YES | NO}
        if not sides and yes is not None:
            sides = {True: EVENTS[yes]}
        if len(sides) == 1 and codes <= YES | NO | {""}:
            ((side, meaning),) = sides.items()
            sides |= {not side: opposite[meaning]} if meaning in opposite else {}
        return meanings | {code: sides[code in YES] for code in codes & (YES | NO) if (code in YES) in sides} | stated

    def check_ages(self, ages: Array, failed: Mask, column: int, used: Mask | bool = True) -> None:
        self.reject(used & np.isnan(ages), column, "the age is missing.", "Enter it.")
        self.reject(used & (ages < 0), column, "{cell} is a negative age.", "Correct it.")
        is_absurd = (ages > 1e15) | ((ages > 0) & (ages < 1e-15))
        self.reject(used & is_absurd, column, "{cell} is no plausible age.", "Correct it.")
        cause = "a failure at age 0 may be a dead-on-arrival part, a missing age or a typing slip."
        self.reject(used & failed & (ages == 0), column, cause, "Enter its real age.")

    def check_counts(self, counts: Array, column: int, used: Mask | bool = True) -> None:
        whole = (counts >= 0) & (counts <= 1e9) & (counts == np.floor(counts))
        self.reject(used & ~whole, column, "{cell} is not a count.", "Enter a whole number.")


def _mark(cell: str) -> str:
    """A date or an X says yes. Any other word stays a code of its own: a date that is "unknown" is no survivor."""
    if is_empty_date(cell) or vocabulary.words_of(cell) in ("", "na", "n a"):
        return ""
    return "yes" if cell.casefold() == "x" or not np.isnan(date_readings(cell, True)).all() else cell


def _plain_text(cell: str) -> str:
    """Without the marks that kept a spreadsheet from reading the text as a number or a formula."""
    if not cell.startswith((EXACT, "'", '="')):
        return cell
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell[0] == EXACT or cell.lstrip("'").startswith(("=", "+", "-", "@")) else cell


def some(names: Iterable[object], most: int = 12, mark: str = ", ") -> str:
    first = [str(name) for name in islice(names, most + 1)]
    return mark.join(first[:most] + ["…"] * (len(first) > most))


def listed(rows: Rows, noun: str = "") -> str:
    """As a spreadsheet numbers them."""
    return f"{noun}{'s' * (len(rows) > 1)} {some(rows + 1)}" if noun else some(rows + 1)
