"""Rows of a table that are no records."""

import numpy as np

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.reading import Reading, listed
from maintopt.files.importing.cells.table import PIECE, Rows
from maintopt.files.importing.results import Imported
from maintopt.notices import Notice
from maintopt.units import counted


def skip(result: Imported, rows: Rows, why: str) -> None:
    if len(rows):
        result.skipped += len(rows)
        result.notices.append(
            Notice("rows_skipped", f"Skipped {counted(len(rows), 'row')} {why}: {listed(rows)}.", "", "data")
        )


def drop_totals_and_headers(reading: Reading, result: Imported) -> None:
    table, structure = reading.table, reading.structure
    if (key := ("suspects", *structure.headers)) not in table.memo:
        table.memo[key] = _suspects(reading)
    suspects = table.memo[key]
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
        skip(result, np.array(rows, dtype=np.intp), why)
        wanted = ~np.isin(reading.rows, rows)
        reading.rows, reading.bad = reading.rows[wanted], reading.bad[wanted]


def _suspects(reading: Reading) -> set[int]:
    """The rows with a header or a word like "total" in any cell."""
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
    return suspects


def _sums_flags(reading: Reading, cells: list[str]) -> bool:
    first = next(cell for cell in cells if cell)
    return cells[reading.roles["event"]].isdigit() and bool(vocabulary.TOTAL.fullmatch(first))


def check_for_shifted_cells(reading: Reading) -> None:
    """A separator inside an unquoted cell pushes the rest of its row to the right."""
    table, structure = reading.table, reading.structure
    if structure.header_row is None or not table.separator or structure.layout == "rows":
        return
    last_named = max((column for column, header in enumerate(structure.headers) if header), default=table.width)
    for column in range(last_named + 1, table.width):
        if column not in reading.roles.values():
            cause = "{cell} stands beyond the last header, so the row's cells may have shifted."
            remedy = "Put quotes round any cell that holds the separator, or give the column a header."
            reading.reject(table.filled([column])[reading.rows], column, cause, remedy)
