"""What the headers and a sample of the rows say that each column could be."""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.dates import date_readings, is_date, is_empty_date
from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.numbers import is_number, value_of
from maintopt.files.importing.cells.table import Table
from maintopt.files.importing.cells.vocabulary import NO, STATES, TOTAL, YES, code_of, roles_named_by, words_of
from maintopt.files.importing.columns import order_words
from maintopt.numerics import Array, floats

_FIRST_ROWS, _SPREAD_ROWS = 200, 200
_SERIAL_YEARS = 29221, 54789  # 1980 to 2049 in a spreadsheet's count of days


class Columns:
    def __init__(self, table: Table, structure: Structure) -> None:
        rows = np.flatnonzero(table.filled(range(table.width))[structure.first_row :]) + structure.first_row
        # An export is often sorted, so its first rows alone would hide a status or a count.
        rest = rows[_FIRST_ROWS:]
        sample = [table.row(row) for row in (*rows[:_FIRST_ROWS], *rest[:: len(rest) // _SPREAD_ROWS + 1])]
        sample = [
            cells
            for cells in sample
            if cells != structure.headers and not TOTAL.fullmatch(next(filter(None, cells), ""))
        ] or sample
        self.table, self.structure, self.headers = table, structure, structure.headers
        self.aligned = [list(cells) for cells in zip(*sample, strict=True)]
        self.cells = [[cell for cell in cells if not is_empty_date(cell)] for cells in self.aligned]
        self.filled = [column for column, cells in enumerate(self.cells) if cells]
        self.named = [roles_named_by(header) for header in self.headers]
        self.numeric = self.mostly(is_number)
        self.dated = sorted({*self.mostly(is_date), *filter(self._holds_day_numbers, self.numeric)})
        self.states = self.mostly(lambda cell: code_of(cell) in STATES)
        self.flags = [c for c in self.filled if {*map(code_of, self.cells[c])} <= YES | NO]

    def mostly(self, test: Callable[[str], object]) -> list[int]:
        return [c for c in self.filled if 2 * sum(bool(test(cell)) for cell in self.cells[c]) >= len(self.cells[c])]

    def called(self, role: str) -> list[int]:
        return [column for column, roles in enumerate(self.named) if role in roles]

    def of_orders(self, kind: str) -> list[int]:
        return [column for column in self.filled if order_words.is_called(kind, self.headers[column])]

    def says(self, column: int, words: re.Pattern[str]) -> bool:
        return bool(words.search(words_of(self.headers[column])))

    def values(self, column: int) -> Array:
        """One for each sampled row, NaN where it has none."""
        return floats([value_of(cell) if cell else np.nan for cell in self.aligned[column]])

    def days(self, column: int) -> Array:
        readings = floats([date_readings(cell, True) for cell in self.aligned[column]])
        return floats(readings[:, np.argmin(np.isnan(readings).sum(axis=0))])

    def rises(self, column: int) -> bool:
        return all(a <= b for a, b in pairwise(map(value_of, self.cells[column])))

    def numbers_the_rows(self, column: int, least: int = 3) -> bool:
        cells = self.cells[column][:_FIRST_ROWS]
        start = int(cells[0]) if cells and cells[0] in ("0", "1") else 1
        return len(cells) >= least and cells == [str(start + number) for number in range(len(cells))]

    def follows(self, column: int, other: int) -> bool:
        """Whether equal cells of `other` always have equal cells in `column`."""
        return len(set(zip(self.aligned[column], self.aligned[other], strict=True))) == len(set(self.aligned[other]))

    @cached_property
    def are_orders(self) -> bool:
        return bool(self.of_orders("order") or self.of_orders("type"))

    def _holds_day_numbers(self, column: int) -> bool:
        """20210304, or a spreadsheet's 44259, count as dates only under a header that could be a date's."""
        header, cells = self.headers[column], self.cells[column]
        if "dat" in header.casefold() and not {"time", "meter"} & {*self.named[column]}:
            return all(re.fullmatch(r"\d{8}|[2-7]\d{4}([.,]\d+)?", cell) for cell in cells[:3])
        is_ranked = order_words.date_rank(header) != order_words.PLAIN_RANK and (
            self.are_orders or not self.named[column]
        )
        is_named = {"start", "end", "date"} & {*self.named[column]} or is_ranked
        if not is_named or self.structure.time_unit(column) or "meter" in self.named[column]:
            return False
        if order_words.cost_kind(header) or order_words.is_called("order", header):
            return False
        serials = [_SERIAL_YEARS[0] <= value_of(cell) <= _SERIAL_YEARS[1] for cell in cells]
        packed = [len(cell) == 8 and cell.isdigit() and date_readings(cell)[0] > 0 for cell in cells]
        return bool(max(sum(serials), sum(packed)) >= 0.9 * len(cells))

    def is_work_time(self, column: int) -> bool:
        return column not in self.dated and vocabulary.is_work_time(self.headers[column])
