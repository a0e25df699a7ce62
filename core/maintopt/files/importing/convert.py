"""From a table and a mapping to records, with an account of every row."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from maintopt.errors import InputError
from maintopt.files.importing import layouts, vocabulary
from maintopt.files.importing.layouts import Draft
from maintopt.files.importing.mapping import Layout, Mapping, Problem, Unsettled
from maintopt.files.importing.reading import Reading
from maintopt.files.importing.roles import assign_roles
from maintopt.files.importing.structure import Structure, find_header
from maintopt.files.importing.table import PIECE, Rows, Table
from maintopt.files.importing.work_orders import read_orders
from maintopt.notices import Notice
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Records
from maintopt.study.records import NO_RECORDS
from maintopt.units import DAYS_IN, Units, counted

_READERS: dict[Layout, Callable[[Reading], Draft]] = {
    "ages": layouts.read_ages,
    "columns": layouts.read_columns,
    "dates": layouts.read_dates,
    "units": layouts.read_units,
    "orders": read_orders,
}
_CONVERTIBLE = (DAYS_IN | {"minute": 1 / 1440}, {"km": 1.0, "mile": 1.609344})


@dataclass
class Imported:
    structure: Structure
    records: Records = NO_RECORDS
    problems: list[Problem] = field(default_factory=list)  # all of them, for marking cells
    blocking: list[Problem] = field(default_factory=list)  # those that stop the import
    notices: list[Notice] = field(default_factory=list)
    codes: dict[str, str | None] = field(default_factory=dict)
    costs: dict[str, float] = field(default_factory=dict)  # the means that work orders suggest
    source_unit: str | None = None
    used_rows: Rows = field(default_factory=lambda: np.empty(0, np.intp))  # not titles, totals or filtered out
    read: int = 0
    merged: int = 0
    filtered: int = 0
    skipped: int = 0

    @property
    def tally(self) -> str:
        return (
            f"{counted(self.read, 'row')} read: {self.merged:,} merged, {self.filtered:,} filtered out, "
            f"{self.skipped:,} skipped. {counted(len(self.records), 'record')}."
        )


def convert(table: Table, mapping: Mapping, watch: Watch = UNWATCHED) -> Imported:
    """Bad input comes back as problems, so that a preview can show it."""
    structure = find_header(table, mapping)
    filled = np.flatnonzero(table.filled(range(table.width)))
    reading = Reading(table, structure, mapping, filled[filled >= structure.first_row], watch)
    result = Imported(structure, problems=reading.problems, notices=reading.notices, codes=reading.codes)
    reading.notices.extend(table.notices)
    if len(table.sheets) > 1:
        reading.note("sheet_chosen", f"This is the sheet '{table.sheet}', one of {len(table.sheets)}.")
    titles = filled[(filled < structure.first_row) & (filled != structure.header_row)]
    result.read = len(reading.rows) + len(titles)
    _skip(result, titles, "above the table")
    try:
        if not len(reading.rows):
            raise Unsettled(Problem("The table holds no records.", "Choose another file or sheet.", "", "columns"))
        assign_roles(table, structure, mapping)
        watch(0.1)
        _drop_totals_and_headers(reading, result)
        watch(0.3)
        _filter(reading)
        _check_for_shifted_cells(reading)
        draft = _READERS[structure.layout](reading)
        watch(0.9)
        _finish(reading, draft, result)
    except Unsettled as unsettled:
        result.problems.append(unsettled.problem)
    result.filtered, result.used_rows = reading.filtered, reading.rows
    if reading.filtered:
        reading.note("rows_filtered", f"Filtered out: {counted(reading.filtered, 'row')}.")
    result.blocking = [problem for problem in result.problems if problem.setting or not mapping.skip_bad]
    # Questions about the whole file first, then cells in file order.
    result.blocking.sort(
        key=lambda each: -1 if each.rows is None else np.inf if each.setting == "until" else each.rows[0]
    )
    if mapping.skip_bad and not result.blocking:
        _skip(result, reading.rows[reading.bad], "with a bad cell")
    if not result.blocking and not len(result.records):
        result.blocking.append(
            Problem(
                "No records are left.",
                "Check the text filter and the codes.",
                "Check --match and the codes.",
                "codes",
            )
        )
    return result


def _skip(result: Imported, rows: Rows, why: str) -> None:
    if len(rows):
        listed = ", ".join(str(row + 1) for row in rows[:12]) + (", …" if len(rows) > 12 else "")
        result.skipped += len(rows)
        result.notices.append(
            Notice("rows_skipped", f"Skipped {counted(len(rows), 'row')} {why}: {listed}.", "", "data")
        )


def _drop_totals_and_headers(reading: Reading, result: Imported) -> None:
    table, structure = reading.table, reading.structure
    suspects: set[int] = set()
    headers = {header for header in structure.headers if header}
    for index, piece in enumerate(table.pieces):
        reading.watch.check()
        for column in piece:
            cells = column.tolist()
            telling = {cell for cell in set(cells) if cell[:1].isalpha() and vocabulary.TOTAL.fullmatch(cell)}
            if telling := telling | (headers & set(cells)):
                suspects.update(index * PIECE + row for row, cell in enumerate(cells) if cell in telling)
    state = reading.roles.get("event")
    totals, repeats = [], []
    for row in sorted(row for row in suspects if row >= structure.first_row):
        cells = table.row(row)
        if cells == structure.headers:
            repeats.append(row)
        # A row with a state of its own is a record, whatever its other cells say.
        elif any(map(vocabulary.TOTAL.fullmatch, cells)) and (
            state is None or not cells[state] or vocabulary.TOTAL.fullmatch(cells[state]) or _sums_flags(reading, cells)
        ):
            totals.append(row)
    for rows, why in ((totals, "of totals"), (repeats, "repeating the header")):
        _skip(result, np.array(rows, dtype=np.intp), why)
        wanted = ~np.isin(reading.rows, rows)
        reading.rows, reading.bad = reading.rows[wanted], reading.bad[wanted]


def _sums_flags(reading: Reading, cells: list[str]) -> bool:
    first = next(cell for cell in cells if cell)
    return cells[reading.roles["event"]].isdigit() and bool(vocabulary.TOTAL.fullmatch(first))


def _filter(reading: Reading) -> None:
    if wanted := reading.mapping.match.strip().casefold():
        found = np.zeros(len(reading.rows), dtype=bool)
        for column in range(reading.table.width):
            found |= reading.each(column, lambda cell: wanted in cell.casefold(), bool)
        reading.keep(found)


def _check_for_shifted_cells(reading: Reading) -> None:
    """A separator inside an unquoted cell pushes the rest of its row to the right."""
    table, structure = reading.table, reading.structure
    if structure.header_row is None or not table.separator:
        return
    last_named = max((column for column, header in enumerate(structure.headers) if header), default=table.width)
    for column in range(last_named + 1, table.width):
        if column not in reading.roles.values():
            cause = "{cell} stands beyond the last header, so the row's cells may have shifted."
            remedy = "Put quotes round any cell that holds the separator, or give the column a header."
            reading.reject(table.filled([column])[reading.rows], column, cause, remedy)


def _finish(reading: Reading, draft: Draft, result: Imported) -> None:
    structure = reading.structure
    result.merged, result.costs, result.source_unit = draft.merged, draft.costs, draft.time_unit
    if draft.count is not None:
        _skip(result, draft.rows[draft.count == 0], "with a count of 0")
        draft = draft.take(draft.count > 0)
    if structure.layout == "columns":
        _skip(result, np.setdiff1d(reading.rows[~reading.bad], draft.rows), "with no parts")
    factor = _unit_factor(reading, draft.time_unit)
    entries = None if draft.entry is None else draft.entry * factor
    try:
        result.records = Records.from_codes(
            draft.time * factor, draft.event, draft.count, entries, draft.unit, draft.unit_names
        )
    except InputError as error:
        raise Unsettled(Problem(str(error), "", "", "columns")) from error
    if structure.layout != "units":
        spare = (column for column in range(reading.table.width) if column not in reading.roles.values())
        if unused := [structure.name(column) for column in spare if reading.table.filled([column])[reading.rows].any()]:
            reading.note("columns_unused", f"Not used: {', '.join(unused[:12])}{', …' if len(unused) > 12 else ''}.")


def _unit_factor(reading: Reading, found: str | None) -> float:
    mapping = reading.mapping
    from_dates = found == "day" and reading.structure.layout in ("dates", "orders")
    source, target = (
        unit and vocabulary.TIME_UNITS.get(unit.casefold(), unit)
        for unit in (found if from_dates else mapping.source_unit or found, mapping.time_unit)
    )
    if source and not target:
        reading.note("time_unit", f"The times are in {Units(source).times}.")
    if not source or not target or source == target:
        return 1.0
    names = f"{Units(source).times} to {Units(target).times}"
    for sizes in _CONVERTIBLE:
        if source in sizes and target in sizes:
            by_clock = "hour" in (source, target)
            reading.note("unit_converted", f"Converted from {names}{', at 24 hours a day' if by_clock else ''}.")
            return sizes[source] / sizes[target]
    remedy = "Change the study's time unit, or say what the file's times are in."
    raise Unsettled(
        Problem(
            f"The times cannot be converted from {names}.",
            remedy,
            "Change --time-unit, or give --source-unit.",
            "source_unit",
        )
    )
