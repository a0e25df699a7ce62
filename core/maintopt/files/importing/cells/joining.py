"""Putting together what a file keeps apart: a date in three columns, and failures and survivors on two sheets."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from maintopt.files.importing.cells.dates import is_date
from maintopt.files.importing.cells.header import find_header
from maintopt.files.importing.cells.numbers import is_number
from maintopt.files.importing.cells.table import Rows, Table, gather
from maintopt.files.importing.cells.vocabulary import STATES, code_of, signs_of, time_unit_in, words_of
from maintopt.files.importing.mapping import Mapping
from maintopt.notices import Notice
from maintopt.progress import Watch
from maintopt.study import Event

_PARTS = ("year", "month", "day")


def with_whole_dates(table: Table) -> Table:
    """A further column for each year, month and day that stand apart, unless the table has dates already."""
    structure, groups = find_header(table, Mapping()), dict[str, dict[str, int]]()
    if structure.header_row is None or structure.first_row >= table.height:
        return table
    first = table.row(structure.first_row)
    for column, header in enumerate(structure.headers):
        for word in words_of(header).split():
            for part in signs_of(word) & {*_PARTS}:
                rest = " ".join(each for each in words_of(header).split() if each != word)
                groups.setdefault(rest, {})[part] = column
    for rest, found in groups.items():
        columns = [found[part] for part in _PARTS if part in found]
        if len(columns) == 3 and not any(map(is_date, first)) and is_date("-".join(first[at] for at in columns)):
            pieces = []
            for piece in table.pieces:
                whole = [*piece, *[np.full_like(piece[0], "")] * (table.width - len(piece))]
                year, month, day = (whole[at] for at in columns)
                pieces.append([*whole, np.where(year + month + day == "", year, year + "-" + month + "-" + day)])
            pieces[0][-1][: structure.first_row] = ""
            pieces[0][-1][structure.header_row] = f"{rest} date".strip().capitalize()
            table = replace(table, pieces=pieces, width=table.width + 1, memo={})
    return table


def state_of_sheet(name: str) -> str:
    """The word in a sheet's name that says what became of its parts; empty if there is none."""
    words = (code_of(name), *(word for word in words_of(name).split() if len(word) > 2))
    found = [word for word in words if STATES.get(word, Event.INTACT) <= Event.RUNNING]
    return found[0] if found else "in service" if "in service" in words_of(name) else ""


def stacked(tables: list[Table], watch: Watch) -> Table:
    """One below the other, with a column that gives each row's sheet as its state.

    Columns meet by their headers, or else as the only ones of their kind that are left.
    """
    headers, kinds, parts, notices = ["state by sheet"], [""], list[Iterator[list[str]]](), []
    height = 1
    for table in tables:
        structure = find_header(table, Mapping())
        rows = table.rows_from(structure.first_row)
        own = {at: _kind(table, at, rows) for at in range(table.width) if table.filled(at)[rows].any()}
        names = {at: f"{structure.headers[at]} {structure.units[at] if structure.units else ''}".strip() for at in own}
        known = {words_of(header): place for place, header in enumerate(headers) if header}
        places = {at: known[words_of(names[at])] for at in own if words_of(names[at]) in known}
        for at in [at for at in own if at not in places]:
            free = [place for place, kind in enumerate(kinds) if kind == own[at] and place not in places.values()]
            alike = [other for other in own if other not in places and own[other] == own[at]]
            if len(free) == len(alike) == 1 and time_unit_in(names[at]) == time_unit_in(headers[free[0]]):
                places[at] = free[0]
        for at in [at for at in own if at not in places]:
            places[at], headers, kinds = len(headers), [*headers, names[at]], [*kinds, own[at]]
        parts.append(_moved(table, rows, places, len(headers), watch))
        notices.append(f"'{table.sheet}' from row {height + 1}")
        height += len(rows)
    note = Notice("sheets_joined", f"The sheets are read as one table: {', '.join(notices)}.", "", "data")
    whole = gather(chain([headers], *parts), height, watch)
    name = "+".join(table.sheet for table in tables)
    return replace(whole, sheet=name, sheets=tables[0].sheets, notices=(note,), serial_shift=tables[0].serial_shift)


def _kind(table: Table, column: int, rows: Rows) -> str:
    cell = next((cell for row in rows if (cell := table.cell(row, column))), "")
    return "number" if is_number(cell) else "date" if is_date(cell) else "text"


def _moved(table: Table, rows: Rows, places: dict[int, int], width: int, watch: Watch) -> Iterator[list[str]]:
    columns = {place: chain.from_iterable(table.texts(at, rows, watch)) for at, place in places.items()}
    state = state_of_sheet(table.sheet) or table.sheet
    for _ in rows:
        yield [state, *(next(columns[place]) if place in columns else "" for place in range(1, width))]
