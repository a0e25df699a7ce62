"""Finding a table's header."""

import re
from dataclasses import dataclass, field

from maintopt.files.importing.cells.dates import is_date
from maintopt.files.importing.cells.numbers import is_number
from maintopt.files.importing.cells.table import Table, column_letter
from maintopt.files.importing.cells.vocabulary import STATES, TIME_UNITS, code_of, is_header, time_unit_in, words_of
from maintopt.files.importing.mapping import Layout, Mapping, Unsettled, flag_of

_OTHER_UNITS = re.compile(
    r"\W*|[\[(].*[\])]|eur|usd|gbp|chf|pcs|stk|id|text|date|units?|einheit|[ymdjt]{2,4}\W.*", re.IGNORECASE
)


@dataclass
class Structure:
    header_row: int | None
    first_row: int
    headers: list[str]
    layout: Layout = "ages"
    roles: dict[str, int] = field(default_factory=dict)
    units: list[str] = field(default_factory=list)  # a row of them under the header
    signs: list[set[str]] = field(default_factory=list)  # what each column shows of itself
    listing: list[int] = field(default_factory=list)  # those along which a unit's times run
    added_costs: list[int] = field(default_factory=list)  # columns that are summed with the cost
    other_dates: list[int] = field(default_factory=list)  # the best first, for an order that lacks its date
    texts: list[int] = field(default_factory=list)  # the columns in which the parts' words are sought

    @property
    def used(self) -> set[int]:
        return {*self.roles.values(), *self.added_costs}

    def time_unit(self, column: int) -> str | None:
        return time_unit_in(self.headers[column]) or (time_unit_in(self.units[column]) if self.units else None)

    def reference(self, column: int) -> str:
        """For a mapping: the header where that is clear, since the next export may order its columns differently."""
        header = self.headers[column]
        is_clear = header and self.headers.count(header) == 1 and not header.startswith("$")
        return header if is_clear else f"${column_letter(column)}"

    def references(self) -> dict[str, str]:
        """The roles, as a mapping states them."""
        columns = {role: self.reference(column) for role, column in self.roles.items()}
        if self.added_costs:
            columns["cost"] = "+".join(map(self.reference, [self.roles["cost"], *self.added_costs]))
        return columns

    def find(self, reference: str) -> int | None:
        headers, wanted = self.headers, reference.strip()
        letters = [column_letter(column) for column in range(len(headers))]
        if wanted.startswith("$") and wanted[1:] in letters:
            return letters.index(wanted[1:])
        for form in (str.strip, str.casefold, words_of):
            matches = [column for column, header in enumerate(headers) if header and form(header) == form(wanted)]
            if len(matches) == 1:
                return matches[0]
        if wanted.upper() in letters:
            return letters.index(wanted.upper())
        return int(wanted) - 1 if wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(headers) else None

    def column_of(self, reference: str, role: str) -> int:
        if (column := self.find(reference)) is not None:
            return column
        known = ", ".join(header or column_letter(column) for column, header in enumerate(self.headers[:30]))
        flag = f"Give {flag_of(role)} one of these, or a column's letter: {known}."
        raise Unsettled(f"No single column is called '{reference}'.", "Choose the column.", flag)

    def columns_of(self, references: str, role: str) -> list[int]:
        """Several are joined with +."""
        names = references.split("+") if self.find(references) is None else [references]
        return [self.column_of(name, role) for name in names]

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
    headers = table.row(header)
    if header + 1 < table.height and _holds_units(below := table.row(header + 1), headers):
        return Structure(header, header + 2, headers, units=below)
    return Structure(header, header + 1, headers)


def _holds_units(cells: list[str], above: list[str]) -> bool:
    own = [cell for cell, header in zip(cells, above, strict=True) if cell != header]
    times = [cell for cell in own if words_of(cell).removeprefix("in ") in TIME_UNITS]
    others = [cell for cell in own if cell not in times]
    is_plain = all(_OTHER_UNITS.fullmatch(cell) and not _is_value(cell) for cell in others)
    return is_plain and any(own)


def _numbers_the_columns(cells: list[str]) -> bool:
    return len(cells) > 2 and not _is_value(cells[0]) and cells[1:] == [str(number) for number in range(1, len(cells))]


def _detect_header(table: Table, mapping: Mapping) -> tuple[int | None, int]:
    """The header's row if there is one, and the first row that is not a title."""
    numbers = table.rows_from()[:60].tolist()
    rows = [[cell for cell in table.row(number) if cell] for number in numbers]
    is_data = [any(map(_is_value, cells)) for cells in rows]
    widths = sorted(len(cells) for cells, data in zip(rows, is_data, strict=True) if data) or [1]
    least = min(2, widths[len(widths) // 2])
    full = [index for index, cells in enumerate(rows) if len(cells) >= least]
    if not full:
        return None, 0
    if mapping.layout == "units":
        return numbers[full[0]], 0
    if mapping.layout == "rows" and any(is_data[1:2]) and (not is_data[0] or _numbers_the_columns(rows[0])):
        return numbers[0], 0
    stated = {name.casefold() for name in mapping.columns.values() if len(name) > 2}
    candidates = []
    for index in full:
        named = sum(is_header(cell) or cell.casefold() in stated for cell in rows[index])
        data_above = sum(is_data[:index])
        # A mistyped first record, such as "about 30, F", must not pass for a header and vanish.
        mistyped = (
            named <= 1
            and any(code_of(cell) in STATES for cell in rows[index])
            and any(re.search(r"\d", cell) for cell in rows[index])
        )
        above = table.row(numbers[index] - 1) if numbers[index] else []
        if any(map(is_header, above)) and _holds_units(table.row(numbers[index]), above):
            continue
        if not is_data[index] and not mistyped and data_above <= (6 if named else 0):
            followed = any(is_data[index + 1 : index + 3]) or not any(is_data)
            candidates.append((followed, named, len(rows[index]), -data_above, index if any(is_data) else -index))
    if candidates and max(candidates)[0]:
        index = abs(max(candidates)[-1])
        lone_typo = least == 1 and not max(candidates)[1] and re.search(r"\d", rows[index][0])
        if not lone_typo:
            return numbers[index], 0
    return None, numbers[next(index for index in range(len(rows)) if is_data[index] or index in full)]
