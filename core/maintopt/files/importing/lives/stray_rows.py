"""Rows of a table that are no records."""

import numpy as np

from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.cells.table import PIECE, Table
from maintopt.files.importing.cells.vocabulary import TOTAL
from maintopt.progress import Watch


def drop_totals_and_headers(reading: Reading) -> None:
    table, headers, state = reading.table, reading.structure.headers, reading.roles.get("event")

    def is_total(cells: list[str]) -> bool:
        """A row with a state of its own is a record, unless that is the sum of the flags above."""
        sums_flags = state is not None and cells[state].isdigit() and TOTAL.fullmatch(next(filter(None, cells)))
        has_state = state is not None and cells[state] and not TOTAL.fullmatch(cells[state]) and not sums_flags
        return cells != headers and any(map(TOTAL.fullmatch, cells)) and not has_state

    suspects = [row for row in table.remembered(_suspects, *headers, watch=reading.watch) if row >= reading.rows[0]]
    for test, why in ((is_total, "of totals"), (headers.__eq__, "repeating the header")):
        rows = np.array([row for row in suspects if test(table.row(row))], dtype=np.intp)
        reading.skip(rows, why)
        wanted = ~np.isin(reading.rows, rows)
        reading.rows, reading.bad = reading.rows[wanted], reading.bad[wanted]


def _suspects(table: Table, watch: Watch, *headers: str) -> list[int]:
    """The rows with a header or a word like "total" in any cell."""
    suspects, named = set[int](), {header for header in headers if header}
    for index, piece in enumerate(table.pieces):
        watch.check()
        for cells in (column.tolist() for column in piece):
            telling = {cell for cell in set(cells) if cell[:1].isalpha() and TOTAL.fullmatch(cell)}
            if telling := telling | (named & set(cells)):
                suspects.update(row for row, cell in enumerate(cells, index * PIECE) if cell in telling)
    return sorted(suspects)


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
            reading.reject(reading.filled(column), column, cause, remedy)
