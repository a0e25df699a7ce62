"""A pasted table of parts: rows that start with a name, or a block of cells for the parts in view."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from maintopt.errors import InputError
from maintopt.files.importing import table_from_text
from maintopt.files.importing.cells.numbers import Numbers, is_money
from maintopt.files.importing.cells.table import column_letter
from maintopt.files.importing.cells.vocabulary import TIME_UNITS, words_of
from maintopt.files.part_inputs import INPUTS, Entry, with_entries
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Study, new_part
from maintopt.study.base import MAX_COMPONENTS, at_most, require

_HEADERS = {
    "name": r"name|part|component|part name|item",
    **{key: each.header for key, each in INPUTS.items()},
    "period": r"((in|over|for|period|watched|observed) ?)*(years|months|weeks|days|hours)?",  # of counted failures
}
_WITH_NO_HEADER = ("name", "preventive", "failure", "units", "today", "use", "inspection")
_HEADER_GIVES_THE_UNIT = ("today", "lead", "period")
COLUMNS = "name, planned cost, failure cost, units, today's interval, use per year, inspection cost"
MORE_COLUMNS = "group, wears, failures, years, planned downtime, failure downtime"  # which need a header


class Pasted(NamedTuple):
    study: Study
    passed_over: int  # cells for which their part has no input


def pasted_parts(study: Study, text: str, decimal: str, watch: Watch = UNWATCHED) -> Pasted:
    """Add the listed parts; one that exists gets the pasted values. `decimal` is the mark of the user's locale."""
    table = table_from_text(text, watch)
    filled = table.rows_from().tolist()
    require(bool(filled), f"The clipboard holds no table. Copy rows with: {COLUMNS}.")
    at_most(MAX_COMPONENTS, len(filled), "rows")
    rows, first = {row: table.row(row) for row in filled}, table.row(filled[0])
    roles, headers = dict(zip(_WITH_NO_HEADER, range(table.width), strict=False)), [""] * table.width
    if not any(map(is_money, first[1:])) and any(map(_role, first)):
        roles, headers = _roles(first), rows.pop(filled[0])
    elif table.width > len(_WITH_NO_HEADER):
        raise InputError(f"The table has too many columns. Copy rows with: {COLUMNS}.")
    parts, entries = list(study.components), []
    positions = {part.name: position for position, part in enumerate(parts)}
    for row, cells in rows.items():
        watch.check()
        texts = {role: _with_unit(role, cells[column], headers[column]) for role, column in roles.items()}
        name, period = texts.pop("name"), texts.pop("period", "")
        require(bool(name), f"Row {row + 1} has no name. Give it one, and paste again.")
        if (position := positions.setdefault(name, len(parts))) == len(parts):
            parts.append(new_part(name))
        if texts.get("counted") and period:
            texts["counted"] += f" in {period}"
        entries += [
            Entry(position, key, cell, f"Row {row + 1}, column {column_letter(roles[key])}")
            for key, cell in texts.items()
            if cell
        ]
    return Pasted(*with_entries(study.but(components=tuple(parts)), entries, _decimal_of(entries, decimal)))


def _with_unit(role: str, cell: str, header: str) -> str:
    """A bare number under "Interval (hours)" is in hours, and one under "Failures in 3 years" is of that time."""
    if not is_money(cell) or not cell[-1:].isdigit():
        return cell
    if role == "counted" and (period := re.search(r"\b(?:in|over) \d[^)]*", header)):
        return f"{cell} {period[0]}"
    units = [word for word in words_of(header).split()[-1:] if word in TIME_UNITS]
    return " ".join([cell, *units]) if role in _HEADER_GIVES_THE_UNIT else cell


def _role(header: str) -> str | None:
    words = words_of(header)
    return next((role for role, pattern in _HEADERS.items() if words and re.fullmatch(pattern, words)), None)


def _roles(headers: list[str]) -> dict[str, int]:
    roles: dict[str, int] = {}
    for column, header in enumerate(headers):
        role = _role(header)
        if header and (role is None or role in roles):
            raise InputError(f"The column '{header}' is not known, or stands twice. Use: {COLUMNS}, {MORE_COLUMNS}.")
        roles.update({role: column} if role else {})
    require("name" in roles, "No column is called 'name'. Add one for the parts' names.")
    require("counted" in roles or "period" not in roles, "A time is given, but no column 'failures'. Add one.")
    return roles


def _decimal_of(entries: Sequence[Entry], usual: str) -> str:
    """The mark that some cell proves to be in use, or else the user's own."""
    marks = Numbers([[entry.text for entry in entries if entry.key != "group"]], money=True).shown_marks
    return marks.pop() if len(marks) == 1 else usual


def block_of(text: str) -> list[list[str]]:
    """As a spreadsheet copies it. Empty cells and rows stay, so that each value keeps its place."""
    return [[cell.strip() for cell in line.split("\t")] for line in text.splitlines()]


def starts_with_names(text: str, study: Study) -> bool:
    """Whether its rows say which parts they are for, by a header or by a known name."""
    names = {part.name for part in study.components}
    block = block_of(text)
    return any(_role(cell) == "name" for row in block[:1] for cell in row) or any(row[0] in names for row in block)


def pasted_cells(study: Study, text: str, positions: Sequence[int], keys: Sequence[str], decimal: str) -> Pasted:
    """Into the parts at `positions` and the inputs in `keys`, which both start at the cursor."""
    block = block_of(text)
    require(bool(block), "The clipboard holds no cells. Copy some from a spreadsheet first.")
    require(
        len(block) <= len(positions),
        f"The clipboard has {len(block):,} rows, but only {len(positions):,} parts follow the cursor. "
        "Start higher up, or copy the parts' names with them.",
    )
    require(
        max(map(len, block)) <= len(keys),
        f"The clipboard has more columns than the {len(keys)} that can be typed in from the cursor on.",
    )
    entries = [
        Entry(position, key, cell)
        for position, row in zip(positions, block, strict=False)
        for key, cell in zip(keys, row, strict=False)
        if cell
    ]
    return Pasted(*with_entries(study, entries, _decimal_of(entries, decimal)))
