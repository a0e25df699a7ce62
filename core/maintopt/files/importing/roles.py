"""Working out a table's layout, and what each column holds."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from maintopt.files.importing import vocabulary
from maintopt.files.importing.dates import is_date
from maintopt.files.importing.mapping import LAYOUT_ROLES, Layout, Mapping, Problem, Unsettled
from maintopt.files.importing.numbers import is_number, readings
from maintopt.files.importing.structure import Structure
from maintopt.files.importing.table import Table, column_letter
from maintopt.files.importing.vocabulary import NO, STATES, YES, code_of, roles_named_by

_SAMPLE_ROWS = 200


class _Columns:
    """What the headers and the first rows say each column could be."""

    def __init__(self, table: Table, structure: Structure) -> None:
        used = (
            np.flatnonzero(table.filled(range(table.width))[structure.first_row :])[:_SAMPLE_ROWS] + structure.first_row
        )
        self.structure = structure
        self.cells = [[cell for row in used if (cell := table.cell(row, column))] for column in range(table.width)]
        self.named = [roles_named_by(header) for header in structure.headers]
        self.numeric = self._mostly(is_number)
        self.dated = self._mostly(is_date)
        self.states = self._mostly(lambda cell: code_of(cell) in STATES)
        self.flags = [c for c, cells in enumerate(self.cells) if cells and {*map(code_of, cells)} <= YES | NO]

    def _mostly(self, test: Callable[[str], bool]) -> list[int]:
        return [c for c, cells in enumerate(self.cells) if cells and 2 * sum(map(test, cells)) >= len(cells)]

    def called(self, role: str) -> list[int]:
        return [column for column, roles in enumerate(self.named) if role in roles]

    def rises(self, column: int) -> bool:
        values = [np.fmax(*readings(cell.rstrip("+"))) for cell in self.cells[column]]
        return all(a <= b for a, b in pairwise(values))

    def numbers_the_rows(self, column: int) -> bool:
        cells = self.cells[column]
        return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]

    def _holds_day_numbers(self, column: int) -> bool:
        """20210304, or Excel's 44259, count as dates only under a header that says so."""
        numbers = all(re.fullmatch(r"\d{8}|[2-7]\d{4}([.,]\d+)?", cell) for cell in self.cells[column][:3])
        return numbers and "dat" in self.structure.headers[column].casefold()

    def candidates(self, role: str, taken: set[int]) -> list[int]:
        found = [column for column in self.called(role) if column not in taken]
        headers = self.structure.headers
        if role in ("start", "end", "date"):
            found = [c for c in found if c in self.dated or not self.cells[c] or self._holds_day_numbers(c)]
            return found or [c for c in self.dated if role == "date" and c not in taken]
        if role == "event":
            by_words = [c for c in self.states if c not in taken]
            found = [c for c in found if c in self.flags or not {"time", "date"} & {*self.named[c]} or c in by_words]
            return [c for c in found if c in by_words] or by_words or found
        if role == "unit":
            return [c for c in found if headers[c].casefold() != "id"][:1] or found[:1]
        found = [c for c in found if c not in self.dated and c not in self.states]
        if role == "count":
            return [c for c in found if not (self.numbers_the_rows(c) and headers[c].casefold() in ("n", "number"))]
        if role == "time":
            found = [c for c in found if "entry" not in self.named[c]]
            found = [c for c in found if c in self.numeric] or found
            return [c for c in found if vocabulary.is_plain_age_header(headers[c])] or found
        return found


def _column_of(reference: str, structure: Structure, role: str) -> int:
    headers, wanted = structure.headers, reference.strip()
    letters = [column_letter(column) for column in range(len(headers))]
    if wanted.startswith("$") and wanted[1:] in letters:
        return letters.index(wanted[1:])
    for form in (str.strip, str.casefold, vocabulary.words_of):
        matches = [column for column, header in enumerate(headers) if header and form(header) == form(wanted)]
        if len(matches) == 1:
            return matches[0]
    if wanted.upper() in letters:
        return letters.index(wanted.upper())
    if wanted.isdecimal() and 1 <= int(wanted) <= len(headers):
        return int(wanted) - 1
    known = ", ".join(header or letter for header, letter in zip(headers[:30], letters, strict=False))
    flag = f"Give {flag_of(role)} one of these, or a column's letter: {known}."
    raise Unsettled(Problem(f"No single column is called '{reference}'.", "Choose the column.", flag, "columns"))


def flag_of(role: str) -> str:
    return "--" + role.replace("_", "-")


def assign_roles(table: Table, structure: Structure, mapping: Mapping) -> None:
    """Fill in the layout and the roles, or raise `Unsettled`."""
    columns = _Columns(table, structure)
    stated = {role: _column_of(name, structure, role) for role, name in mapping.columns.items() if name}
    structure.layout = layout = mapping.layout or _layout(columns, stated)
    roles = structure.roles
    if not mapping.layout and (foreign := [role for role in stated if role not in LAYOUT_ROLES[layout]]):
        cause = f"{flag_of(foreign[0])} does not apply to the layout '{layout}'."
        raise Unsettled(Problem(cause, "Choose the layout.", "Leave it out, or give --layout.", "columns"))
    roles.update({role: column for role, column in stated.items() if role in LAYOUT_ROLES[layout]})
    if len(set(roles.values())) < len(roles):
        raise Unsettled(
            Problem("One column is chosen for two things.", "Choose another for one of them.", "", "columns")
        )
    if layout == "columns" and not roles:
        roles.update(_separate_columns(columns))
        return
    doubts = []
    for role in LAYOUT_ROLES[layout]:
        if role in mapping.columns or layout == "columns":
            continue
        found = columns.candidates(role, set(roles.values()))
        if role == "time" and not found:
            found = _unnamed_ages(columns, set(roles.values()))
        if len(found) == 1 or (found and role == "cost"):
            roles[role] = found[0]
        elif found:
            doubts.append((role, found))
    for role, found in doubts:
        names = " or ".join(structure.name(column) for column in found[:6])
        cause = f"The {'state' if role == 'event' else role} could be in {names}."
        raise Unsettled(Problem(cause, "Choose the column.", f"Choose with {flag_of(role)}.", "columns"))
    if layout == "ages" and "time" in roles:
        _check_ages_are_plain(columns, mapping)


def _unnamed_ages(columns: _Columns, taken: set[int]) -> list[int]:
    free = [c for c in columns.numeric if c not in taken and c not in columns.flags]
    return [c for c in free if not {*columns.named[c]} - {"failure_time", "running_time", "event"}]


def _check_ages_are_plain(columns: _Columns, mapping: Mapping) -> None:
    """Refuse the tables that could be read as ages without a murmur, and wrongly."""
    structure = columns.structure
    roles, headers = structure.roles, structure.headers
    if "time" not in mapping.columns and not mapping.layout and columns.dated:
        order_like = any(vocabulary.ORDER_WORDS.search(vocabulary.words_of(header)) for header in headers)
        if not columns.named[roles["time"]] or (
            order_like and not vocabulary.is_plain_age_header(headers[roles["time"]])
        ):
            cause = f"These may be work orders, and {structure.name(roles['time'])} may not be a part's age."
            raise Unsettled(
                Problem(cause, "Choose the layout.", "Give --time for ages, or --date for orders.", "columns")
            )
    spare = [c for c, cells in enumerate(columns.cells) if cells and c not in roles.values() and c not in columns.dated]
    if "event" not in roles and "event" not in mapping.columns and spare:
        if any(cell.endswith("+") for cell in columns.cells[roles["time"]]):
            return
        flags = [column for column in spare if column in columns.flags]
        if len(flags) != 1:
            cause = f"No column is known to hold the state; it may be {structure.name(spare[0])}."
            flag = "Name it with --event, or give --event '' if every row is a failure."
            raise Unsettled(Problem(cause, "Choose the column, or “none” if every row is a failure.", flag, "columns"))
        roles["event"] = flags[0]
    unnamed = [c for c in spare if c in columns.numeric and not headers[c] and c not in roles.values()]
    if unnamed and structure.header_row is None and not {"count", "entry", "unit"} & set(mapping.columns):
        cause = f"With no header, nothing says what the numbers in {structure.name(unnamed[0])} are."
        raise Unsettled(
            Problem(cause, "Choose the columns.", "Give its letter to --count, --entry or --unit.", "columns")
        )


def _separate_columns(columns: _Columns) -> dict[str, int]:
    """A column for each state: of ages with perhaps a count beside it, or of counts beside one column of ages."""
    roles = {}
    for state in ("failure", "running", "preventive"):
        for kind in ("time", "count"):
            found = [c for c in columns.called(f"{state}_{kind}") if c in columns.numeric or not columns.cells[c]]
            if len(found) > 1:
                raise Unsettled(
                    Problem(
                        f"Several columns hold {state} records.",
                        "Choose one.",
                        f"Choose with --{state}-{kind}.",
                        "columns",
                    )
                )
            roles.update({f"{state}_{kind}": column for column in found})
    shared = columns.candidates("time", set(roles.values()))
    if shared and roles:
        return {role.replace("_time", "_count"): column for role, column in roles.items()} | {"time": shared[0]}
    ages = sorted((column, role) for role, column in roles.items() if role.endswith("_time"))
    counts = columns.called("count")
    side = -1 if ages and counts and counts[0] < ages[0][0] else 1
    for column, role in ages:
        if column + side in counts:
            roles.setdefault(role.replace("_time", "_count"), column + side)
    return roles


def _layout(columns: _Columns, stated: dict[str, int]) -> Layout:
    if "date" in stated:
        return "orders"
    if "start" in stated or "end" in stated:
        return "dates"
    if any("_" in role for role in stated):
        return "columns"
    if "time" in stated:
        return "ages"
    states = {role.split("_")[0] for role in _separate_columns(columns) if role != "time"}
    if len(states) > 1 and "event" not in stated:
        return "columns"
    if [column for column in columns.candidates("time", set()) if column in columns.numeric]:
        return "ages"
    if columns.candidates("start", set()) and columns.candidates("end", set()):
        order_like = any(re.search(r"\b(order|wo)\b", vocabulary.words_of(h)) for h in columns.structure.headers)
        return "orders" if order_like else "dates"
    if columns.candidates("date", set()) and not columns.called("failure_time"):
        return "orders"
    filled = [column for column, cells in enumerate(columns.cells) if cells]
    nameless = all(not {*columns.named[c]} - {"unit"} and c not in columns.flags for c in filled)
    histories = filled == columns.numeric and all(columns.rises(c) and not columns.numbers_the_rows(c) for c in filled)
    return (
        "units" if len(filled) > 1 and nameless and histories and columns.structure.header_row is not None else "ages"
    )
