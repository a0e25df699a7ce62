"""Components and their costs from a pasted table."""

import re

import numpy as np

from maintopt.errors import InputError
from maintopt.files.importing import Mapping, table_from_text
from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.numbers import is_number
from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.cells.table import column_letter
from maintopt.files.importing.cells.vocabulary import words_of
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Component, Study, new_part
from maintopt.study.base import MAX_COMPONENTS, at_most

# In the order taken when there is no header.
_HEADERS = {
    "name": r"name|part|component|part name|item",
    "preventive": r"(cost of )?(preventive|planned|pm|cp)\b.*",
    "failure": r"(cost of )?(a )?(failure|corrective|cf)\b.*",
    "units": r"units|quantity|qty|number|count",
    "current_interval": r"(today s |today |current )?interval\b.*|today",
    "use_per_year": r"use\b.*",
    "inspection": r"(cost of )?inspection( cost\b.*)?",
}
COLUMNS = "name, planned cost, failure cost, units, today's interval, use per year, inspection cost"


def with_pasted_parts(study: Study, text: str, decimal: str, watch: Watch = UNWATCHED) -> Study:
    """Add the listed parts; one that exists gets the pasted values. `decimal` is the mark of the user's locale."""
    table = table_from_text(text, watch)
    rows = np.flatnonzero(table.filled(range(table.width)))
    if not len(rows):
        raise InputError(f"The clipboard holds no table. Copy rows with: {COLUMNS}.")
    at_most(MAX_COMPONENTS, len(rows), "rows")
    first, roles = table.row(rows[0]), dict(zip(_HEADERS, range(table.width), strict=False))
    if not any(map(is_number, first[1:])) and any(_role(cell) for cell in first):
        roles, rows = _roles(first), rows[1:]
    elif table.width > len(_HEADERS):
        raise InputError(f"The table has too many columns. Copy rows with: {COLUMNS}.")
    reading = Reading(table, Structure(None, 0, first), Mapping(decimal="," if decimal == "," else "."), rows, watch)
    numeric = [role for role in roles if role != "name"]
    numbers = dict(zip(numeric, reading.numbers([roles[role] for role in numeric], money=True), strict=True))
    components = list(study.components)
    places = {component.name: place for place, component in enumerate(components)}
    for index, row in enumerate(rows.tolist()):
        name = table.cell(row, roles["name"])
        values = {role: float(column[index]) for role, (column, cells) in numbers.items() if not cells.empty[index]}
        for role, value in values.items():
            if np.isnan(value) or (role == "units" and value % 1):
                kind = "a whole number" if role == "units" else "a number"
                raise InputError(
                    f"Row {row + 1}, column {column_letter(roles[role])} is not {kind}. Correct it, and paste again."
                )
        try:
            place = places.setdefault(name, len(components))
            components[place : place + 1] = [
                _updated(components[place] if place < len(components) else new_part(name), values)
            ]
        except InputError as error:
            raise InputError(f"Row {row + 1}: {error}") from error
    return study.but(components=tuple(components))


def _role(header: str) -> str | None:
    return next((role for role, pattern in _HEADERS.items() if re.fullmatch(pattern, words_of(header))), None)


def _roles(headers: list[str]) -> dict[str, int]:
    roles: dict[str, int] = {}
    for column, header in enumerate(headers):
        role = _role(header)
        if header and (role is None or role in roles):
            raise InputError(f"The column '{header}' is not known, or stands twice. Use: {COLUMNS}.")
        roles.update({role: column} if role else {})
    if "name" not in roles:
        raise InputError("No column is called 'name'. Add one for the parts' names.")
    return roles


def _updated(component: Component, values: dict[str, float]) -> Component:
    costs = {role: value for role, value in values.items() if role in ("preventive", "failure", "inspection")}
    own = {role: int(value) if role == "units" else value for role, value in values.items() if role not in costs}
    return component.but(policy=component.policy.but(cost=component.policy.cost.but(**costs)), **own)
