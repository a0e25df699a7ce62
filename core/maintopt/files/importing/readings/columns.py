"""Which columns of a table hold readings of wear, and what goes with them."""

import re

import numpy as np

from maintopt.files.importing.cells.dates import is_date
from maintopt.files.importing.cells.header import Structure, find_header
from maintopt.files.importing.cells.numbers import is_number, value_of
from maintopt.files.importing.cells.table import Table
from maintopt.files.importing.cells.vocabulary import is_header, words_of
from maintopt.files.importing.columns.scores import LEAD, TAKE, Role, fits, score
from maintopt.files.importing.columns.signs import Column, sampled_columns
from maintopt.files.importing.mapping import Answer, Mapping, Unsettled, flag_of

# Words that only tables of readings use. They would mislead the reading of other tables.
_OWN_SIGNS = {
    "wear": r"wear|worn|thick|wall|depth|tread|crack|metal loss|clearance|verschlei|dicke|tiefe|espesor|usure",
    "read": r"reading|value|measure|result|actual|mess|wert|lectura|mesure|\b(mm|in|inch|mils?)$",
    "bound": r"nominal|limit|\bmin|\bmax|allow|requir|original|\bnew\b|rate|remaining life|soll|grenz",
    "spot": r"point|punkt|stelle|\b[ct]ml|spot|position|station|punto",
}
RENEWED = re.compile(r"(?i)(new|neu|nuevo|neuf|renew|replac|chang|relin|erneuer|getausch|gewechs)[^\W\d]*")
_WEARING = re.compile(r"(?i)pipe|belt|t[yi]re|liner|wheel|pad|tank|tube|rope|chain")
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
        rows = np.flatnonzero(table.filled(range(table.width)))[:6].tolist()
        for row, cells in [(row, cells) for row in rows if sum(map(bool, cells := table.row(row))) > 2][:1]:
            is_named = not re.search(r"\d", cells[0]) and (is_header(cells[0]) or _WEARING.match(cells[0]))
            if _runs_across(cells) and (is_named or not any(map(is_number, cells))):
                return Structure(row, row + 1, cells)
    return find_header(table, mapping)


def _columns(table: Table, structure: Structure) -> list[Column]:
    columns = sampled_columns(table, structure, set())
    for column, header in zip(columns, structure.headers, strict=True):
        column.mark(**{sign: re.search(words, words_of(header)) for sign, words in _OWN_SIGNS.items()})
        column.mark(RENEWALS=any(map(RENEWED.fullmatch, column.cells)))
    structure.signs = [column.signs for column in columns]
    return columns


def assign(table: Table, structure: Structure, mapping: Mapping) -> None:
    """Fills in the roles, and as `listing` the columns of readings. Raises `Unsettled`."""
    columns, roles, stated = _columns(table, structure), structure.roles, dict(mapping.columns)
    if value := stated.pop("value", ""):
        names = value.split("+") if structure.find(value) is None else [value]
        structure.listing = [structure.column_of(name, "value") for name in names]
    elif _runs_across(structure.headers):
        structure.listing = [at for at, cell in enumerate(structure.headers) if is_number(cell) or is_date(cell)]
    roles |= {role: structure.column_of(name, role) for role, name in stated.items() if name and role in ROLES}
    if len({*roles.values(), *structure.listing}) < len(roles) + len(structure.listing):
        raise Unsettled.asking("One column is chosen for two things.", "", remedy="Choose another for one of them.")
    for role, rule in ROLES.items():
        if role in stated or (role == "value" and structure.listing):
            continue
        free = [each for each in columns if each.place not in {*roles.values(), *structure.listing}]
        ranked = sorted((each for each in free if score(each, rule) >= TAKE), key=lambda each: -score(each, rule))
        rivals = [each for each in ranked if score(ranked[0], rule) - score(each, rule) < LEAD]
        if role == "value":
            _take_values(structure, mapping, rivals)
        elif len(rivals) > 1 and not rule.quiet:
            raise _which(structure, mapping, role, rivals)
        elif rivals:
            roles[role] = rivals[0].place


def _take_values(structure: Structure, mapping: Mapping, rivals: list[Column]) -> None:
    if not rivals:
        flag = "Name it with --value."
        raise Unsettled.asking("No column is known to hold the readings.", flag, remedy="Choose the column.")
    has_times = {"time", "date"} & set(structure.roles)
    if structure.header_row is None and not has_times and len(rivals) == 2:
        structure.roles["time"] = rivals.pop(0).place  # as the Data tab has them
    is_a_series = len({frozenset(each.words) for each in rivals}) == 1 and "numbered" in rivals[0].signs
    if len(rivals) > 1 and not is_a_series:
        each = "point" if "unit" in structure.roles else "unit"
        every = mapping.with_columns(value="+".join(structure.reference(column.place) for column in rivals))
        raise _which(structure, mapping, "value", rivals, Answer(f"All: each is a {each}", every))
    structure.listing = [column.place for column in rivals]


def _which(structure: Structure, mapping: Mapping, role: str, rivals: list[Column], *more: Answer) -> Unsettled:
    answers = (
        Answer(structure.name(each.place).strip("'"), mapping.with_columns(**{role: structure.reference(each.place)}))
        for each in rivals[:3]
    )
    names = " or ".join(structure.name(each.place) for each in rivals[:6])
    flag = f"Choose with {flag_of(role)}{'; join several with +' * bool(more)}."
    return Unsettled.asking(f"Which column holds {ROLES[role].holds}: {names}?", flag, *answers, *more)


def holds_readings(table: Table) -> bool:
    """Whether a table that came with no word about it shows units' wear, and neither lives nor work orders."""
    structure = structure_of(table, Mapping())
    if structure.header_row is None or not table.filled(range(table.width))[structure.first_row :].any():
        return False
    columns = _columns(table, structure)

    def showing(entry: str) -> bool:
        return any(fits(column, entry) for column in columns)

    is_other = showing("STATES|FLAGS|SIDES|PLUS !RENEWALS") or showing("order|failure|survivor|cost|event|type")
    is_timed = showing("NUMBERS time|age|span|use") or (showing("DATES") and showing("NUMBERS wear"))
    is_read = showing("NUMBERS wear !bound") or (showing("NUMBERS read !WHOLE|time|age") and showing("REPEATS"))
    return is_timed and is_read and not is_other
