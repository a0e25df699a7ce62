"""Which columns of a table hold readings of wear, and what goes with them."""

import re

import numpy as np

from maintopt.files.importing.cells.dates import is_date
from maintopt.files.importing.cells.header import Structure, find_header
from maintopt.files.importing.cells.numbers import is_number, value_of
from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.cells.table import Table
from maintopt.files.importing.cells.vocabulary import RENEWING, is_header, wear_signs
from maintopt.files.importing.columns.roles import Roles
from maintopt.files.importing.columns.scores import LEAD, Role
from maintopt.files.importing.columns.signs import Column
from maintopt.files.importing.mapping import Answer, Mapping, Unsettled
from maintopt.progress import UNWATCHED

RENEWED = re.compile(rf"(?i)({'|'.join(RENEWING)})[^\W\d]*")
_NO_NAME = "DATES|EMPTY|time|age|life|span|wear|read|bound|person|text|status|date"
ROLES = {
    "date": Role("the date of a reading", {"DATES": 6, "DATES read|inspection": 8}, {"install|made|planned": 0}),
    "start": Role("the date on which the unit was new", {"DATES install|made|start|bound": 8}, {"planned": 0}),
    "time": Role(
        "the unit's age",
        {
            "NUMBERS time|age|life|span|use|hourly|month|week|day|year": 8,
            "NUMBERS meter !read": 7,
            "NUMBERS meter !<meter !wear": 6,
        },
        {"wear|read|bound|planned|cost !time|age|span|meter": 0, "wear|bound": 0, "CALENDAR year": 0},
    ),
    "unit": Role(
        "the unit",
        {"asset|part|id !text": 8, "place|name": 6, "FIRST !NUMBERS": 6, "FIRST WHOLE bare|number REPEATS": 5},
        {_NO_NAME: 0, "spot": 0},
        quiet=True,
    ),
    "point": Role("the measuring point", {"spot !NUMBERS": 8, "spot !numbered": 8, "place": 6}, {_NO_NAME: 0}),
    "event": Role("renewals", {"RENEWALS !NUMBERS": 6, "FLAGS remove|bound": 6}, {}, quiet=True),
    "value": Role(
        "the readings",
        {"NUMBERS wear": 9, "NUMBERS read": 7, "NUMBERS": 5},
        {"bound|cost|ROW_NUMBERS|CALENDAR": 0, "trait|count|id|number|person !wear|read|spot|numbered": 0},
    ),
}


def _runs_across(cells: list[str]) -> bool:
    """A header such as "Pipe, 0, 12, 24", or with dates."""
    times = [cell for cell in cells[1:] if cell and (is_number(cell) or is_date(cell))]
    is_rising = all(map(is_date, times)) or bool((np.diff([value_of(cell) for cell in times]) > 0).all())
    return len(times) > 1 and is_rising and len(times) >= sum(map(bool, cells)) - 2


def structure_of(table: Table, mapping: Mapping) -> Structure:
    if mapping.header_row is None:
        rows = table.rows_from()[:6].tolist()
        for row, cells in [(row, cells) for row in rows if sum(map(bool, cells := table.row(row))) > 2][:1]:
            is_named = not re.search(r"\d", cells[0]) and (is_header(cells[0]) or "wearing" in wear_signs(cells[0]))
            if _runs_across(cells) and (is_named or not any(map(is_number, cells))):
                return Structure(row, row + 1, cells)
    return find_header(table, mapping)


def _roles(reading: Reading) -> Roles:
    roles = Roles(reading, ROLES)
    for column, header in zip(roles.columns, reading.structure.headers, strict=True):
        column.mark(**dict.fromkeys(wear_signs(header), True), RENEWALS=any(map(RENEWED.fullmatch, column.cells)))
    return roles


def assign(reading: Reading) -> None:
    """Fills in the roles, and as `listing` the columns of readings. Raises `Unsettled`."""
    roles, structure, stated = _roles(reading), reading.structure, dict(reading.mapping.columns)
    if value := stated.pop("value", ""):
        structure.listing = structure.columns_of(value, "value")
    elif _runs_across(structure.headers):
        structure.listing = [at for at, cell in enumerate(structure.headers) if is_number(cell) or is_date(cell)]
    named = {role: structure.column_of(name, role) for role, name in stated.items() if name and role in ROLES}
    roles.take(named, *structure.listing)
    roles.unused |= set(structure.listing)
    for role in (role for role in ROLES if role not in stated):
        ranked = roles.ranked(role)
        rivals = [each for points, each in ranked if ranked[0][0] - points < LEAD]
        if role == "value":
            structure.listing = structure.listing or _values(roles, rivals)
        elif len(rivals) > 1 and not ROLES[role].quiet:
            raise roles.which(role, rivals)
        elif rivals:
            structure.roles[role] = rivals[0].place


def _values(roles: Roles, rivals: list[Column]) -> list[int]:
    structure = roles.structure
    if not rivals:
        raise Unsettled("No column is known to hold the readings.", "Choose the column.", "Name it with --value.")
    if structure.header_row is None and not {"time", "date"} & set(structure.roles) and len(rivals) == 2:
        structure.roles["time"] = rivals.pop(0).place  # as the Data tab has them
    places = [column.place for column in rivals]
    is_a_series = len({each.words for each in rivals}) == 1 and "numbered" in rivals[0].signs
    if len(rivals) > 1 and not is_a_series:
        each = "point" if "unit" in structure.roles else "unit"
        every = roles.mapping.with_columns(value="+".join(map(structure.reference, places)))
        raise roles.which("value", rivals, Answer(f"All: each is a {each}", every))
    return places


def holds_readings(table: Table) -> bool:
    """Whether a table that came with no word about it shows units' wear, and neither lives nor work orders."""
    reading = Reading(table, structure_of(table, Mapping()), Mapping(), UNWATCHED)
    if reading.structure.header_row is None or not len(reading.rows):
        return False
    showing = _roles(reading).showing
    is_other = showing("STATES|FLAGS|SIDES|PLUS !RENEWALS") or showing("order|failure|survivor|cost|event|type")
    is_timed = showing("NUMBERS time|age|span|use") or (showing("DATES") and showing("NUMBERS wear"))
    is_read = showing("NUMBERS wear !bound") or (showing("NUMBERS read !WHOLE|time|age") and showing("REPEATS"))
    return bool(is_timed and is_read and not is_other)
