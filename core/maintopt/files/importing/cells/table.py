"""Raw cells as text, stored by column."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice, zip_longest
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from maintopt.errors import InputError
from maintopt.notices import Notice
from maintopt.progress import UNWATCHED, Watch
from maintopt.study.base import MAX_RECORDS
from maintopt.study.recorded.records import Labels

PIECE = 4000  # rows a step, so that no step holds the interpreter for long
MAX_ROWS = MAX_RECORDS + 1000  # room for titles and totals
MAX_CELLS = 100_000_000
MAX_COLUMNS = 2000
_MOST_DISTINCT = 30_000
EXACT = "\u2063"  # invisible; marks a spreadsheet's number cell, whose decimal point is beyond doubt
Rows = NDArray[np.intp]
T = TypeVar("T")


@dataclass(frozen=True)
class Table:
    """Row 0 is row 1 of the spreadsheet."""

    pieces: list[list[NDArray[Any]]]  # of PIECE rows each; a piece may have fewer columns than the table
    height: int
    width: int
    separator: str = ""
    sheet: str = ""
    sheets: tuple[str, ...] = ()  # all that hold cells
    has_rivals: bool = False  # other sheets could hold records too
    notices: tuple[Notice, ...] = ()
    serial_shift: int = 0  # days to add to a serial date, in a workbook that counts from 1904
    memo: dict[object, Any] = field(default_factory=dict, compare=False, repr=False)

    def cell(self, row: int, column: int) -> str:
        piece = self.pieces[row // PIECE]
        return str(piece[column][row % PIECE]).removeprefix(EXACT) if column < len(piece) else ""

    def row(self, row: int) -> list[str]:
        return [self.cell(row, column) for column in range(self.width)]

    def texts(self, column: int, rows: Rows, watch: Watch) -> Iterator[list[str]]:
        """The cells of rising rows, piece by piece, with their `EXACT` marks."""
        cuts = np.searchsorted(rows, PIECE * np.arange(len(self.pieces) + 1))
        for index, piece in enumerate(self.pieces):
            watch.check()
            wanted = rows[cuts[index] : cuts[index + 1]] % PIECE
            if len(wanted):
                yield piece[column][wanted].tolist() if column < len(piece) else [""] * len(wanted)

    def remembered(self, work: Callable[..., T], *arguments: Any, watch: Watch = UNWATCHED) -> T:
        """What `work` makes of whole columns, kept for the next reading."""
        if (key := (work, *arguments)) not in self.memo:
            self.memo[key] = work(self, watch, *arguments)
        found: T = self.memo[key]
        return found

    def distinct(self, watch: Watch, column: int) -> tuple[NDArray[np.int32], tuple[str, ...]] | None:
        """Each row's code and the cells that those stand for. None if few cells repeat."""
        labels, codes = Labels(), [np.empty(0, np.int32)]
        for cells in self.texts(column, np.arange(self.height), watch):
            codes.append(labels.encode(cells))
            if codes[-1].max() > _MOST_DISTINCT:
                return None
        return np.concatenate(codes), labels.names

    def filled(self, column: int) -> NDArray[np.bool_]:
        return self.remembered(Table._filled, column)

    def _filled(self, _: Watch, column: int) -> NDArray[np.bool_]:
        found = np.zeros(self.height, dtype=bool)
        for index, piece in enumerate(self.pieces):
            found[index * PIECE : (index + 1) * PIECE] = column < len(piece) and piece[column] != ""
        return found

    def rows_from(self, first: int = 0) -> Rows:
        """Those that hold anything."""
        found = reduce(np.logical_or, map(self.filled, range(self.width)), np.zeros(self.height, dtype=bool))
        return np.flatnonzero(found[first:]) + first


def check_extent(rows: int, columns: int, most_rows: int = MAX_ROWS) -> None:
    if rows > most_rows:
        raise InputError(
            f"The table has more than {MAX_RECORDS:,} rows, which is the limit. Split it, or filter it first."
        )
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"The table has {rows:,} rows of {columns:,} columns; the limits are {MAX_COLUMNS:,} columns and "
            f"{MAX_CELLS:,} cells. Delete the columns that are not needed."
        )


def gather(rows: Iterable[Sequence[str]], expected_rows: int, watch: Watch) -> Table:
    pieces, height, width = [], 0, 0
    source = iter(rows)
    while batch := list(islice(source, PIECE)):
        height, width = height + len(batch), max(width, *map(len, batch))
        check_extent(height, width)
        columns = zip_longest(*batch, fillvalue="")
        pieces.append([np.array([cell.strip() for cell in cells], dtype=np.dtypes.StringDType()) for cells in columns])
        watch(min(height / max(expected_rows, 1), 1.0))
    return Table(pieces, height, width)


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
