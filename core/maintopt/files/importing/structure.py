"""Finding a table's header."""

import re
from dataclasses import dataclass, field

import numpy as np

from maintopt.files.importing.dates import is_date
from maintopt.files.importing.mapping import Layout, Mapping
from maintopt.files.importing.numbers import is_number
from maintopt.files.importing.table import Table, column_letter
from maintopt.files.importing.vocabulary import STATES, code_of, roles_named_by


@dataclass
class Structure:
    header_row: int | None
    first_row: int
    headers: list[str]
    layout: Layout = "ages"
    roles: dict[str, int] = field(default_factory=dict)

    def name(self, column: int) -> str:
        return f"'{self.headers[column]}'" if self.headers[column] else f"column {column_letter(column)}"


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def find_header(table: Table, mapping: Mapping) -> Structure:
    header = None if not mapping.header_row else min(mapping.header_row, table.height) - 1
    first = 0
    if mapping.header_row is None:
        header, first = _detect_header(table, mapping)
    if header is None or header < 0:
        return Structure(None, first, [""] * table.width)
    return Structure(header, header + 1, table.row(header))


def _detect_header(table: Table, mapping: Mapping) -> tuple[int | None, int]:
    """The header's row if there is one, and the first row that is not a title."""
    numbers = np.flatnonzero(table.filled(range(table.width)))[:60].tolist()
    rows = [[cell for cell in table.row(number) if cell] for number in numbers]
    is_data = [any(map(_is_value, cells)) for cells in rows]
    widths = sorted(len(cells) for cells, data in zip(rows, is_data, strict=True) if data) or [1]
    least = min(2, widths[len(widths) // 2])
    full = [index for index, cells in enumerate(rows) if len(cells) >= least]
    if not full:
        return None, 0
    if mapping.layout == "units":
        return numbers[full[0]], 0
    stated = {name.casefold() for name in mapping.columns.values() if len(name) > 2}
    candidates = []
    for index in full:
        named = sum(bool(roles_named_by(cell)) or cell.casefold() in stated for cell in rows[index])
        data_above = sum(is_data[:index])
        # A mistyped first record, such as "about 30, F", must not pass for a header and vanish.
        mistyped = (
            named <= 1
            and any(code_of(cell) in STATES for cell in rows[index])
            and any(re.search(r"\d", cell) for cell in rows[index])
        )
        if not is_data[index] and not mistyped and data_above <= (6 if named else 0):
            followed = any(is_data[index + 1 : index + 3]) or not any(is_data)
            candidates.append((followed, named, len(rows[index]), -data_above, index if any(is_data) else -index))
    if candidates and max(candidates)[0]:
        index = abs(max(candidates)[-1])
        lone_typo = least == 1 and not max(candidates)[1] and re.search(r"\d", rows[index][0])
        if not lone_typo:
            return numbers[index], 0
    return None, numbers[next(index for index in range(len(rows)) if is_data[index] or index in full)]
