"""Working out a table's layout, and what each column holds."""

import numpy as np

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.vocabulary import INSTALL_WORDS
from maintopt.files.importing.columns import order_roles
from maintopt.files.importing.columns.candidates import Columns
from maintopt.files.importing.columns.order_words import cost_kind, is_called
from maintopt.files.importing.mapping import LAYOUT_ROLES, SHARED_ROLES, Answer, Layout, Mapping, Unsettled, flag_of

_WORDS = {"event": "state", "time": "age", "last_good": "last good age", "end_time": "end of observation"}


def assign_roles(columns: Columns, mapping: Mapping) -> None:
    """Fill in the structure's layout and roles, or raise `Unsettled`."""
    structure, roles = columns.structure, columns.structure.roles
    stated = _stated(structure, mapping)
    unused = {structure.column_of(name, "unused") for name in mapping.unused}
    structure.layout = layout = mapping.layout or _layout(columns, stated, unused)
    if not mapping.layout and (foreign := [role for role in stated if role not in LAYOUT_ROLES[layout]]):
        cause = f"{flag_of(foreign[0])} does not apply to the layout '{layout}'."
        raise Unsettled.asking(cause, "Leave it out, or give --layout.", remedy="Choose the layout.")
    roles.update({role: column for role, column in stated.items() if role in LAYOUT_ROLES[layout]})
    own = [column for role, column in roles.items() if role not in SHARED_ROLES]
    if len(set(own)) < len(own):
        raise Unsettled.asking("One column is chosen for two things.", "", remedy="Choose another for one of them.")
    if layout == "ages" and not mapping.layout and "time" not in roles and _runs_along_rows(columns):
        raise Unsettled.asking(
            "A row holds several times, so each unit's failures may run along its row.",
            "Give --layout rows if they do; otherwise name the one column of ages with --time.",
            Answer("One row for each unit", mapping.but(layout="rows")),
            remedy="If they do not, choose the one column of ages.",
        )
    if layout == "columns":
        roles.update({} if set(own) - {roles.get("time")} else _separate_columns(columns, roles.get("time")))
    else:
        _fill_open_roles(columns, mapping, unused)
    if layout == "orders" and "date" in roles:
        structure.other_dates = [c for c in order_roles.other_dates(columns, roles["date"]) if c not in unused]
    structure.texts = [roles["text"]] if "text" in roles else _texts(columns)


def _stated(structure: Structure, mapping: Mapping) -> dict[str, int]:
    names = {role: name for role, name in mapping.columns.items() if name}
    if "+" in names.get("cost", "") and structure.find(names["cost"]) is None:
        names["cost"], *others = names["cost"].split("+")
        structure.added_costs = [structure.column_of(name, "cost") for name in others]
    return {role: structure.column_of(name, role) for role, name in names.items()}


def _fill_open_roles(columns: Columns, mapping: Mapping, unused: set[int]) -> None:
    structure, roles, doubts = columns.structure, columns.structure.roles, []
    for role in LAYOUT_ROLES[structure.layout]:
        if role in mapping.columns:
            continue
        taken = structure.used | unused
        found = _candidates(columns, role, taken)
        if len(found) == 1:
            roles[role] = found[0]
        elif found:
            doubts.append((role, found))
    if "mode" in roles and "event" in LAYOUT_ROLES[structure.layout] and "event" not in {*roles, *mapping.columns}:
        has_flags = set(columns.flags) - structure.used
        if not has_flags and structure.layout != "orders" and not any(role == "event" for role, _ in doubts):
            roles["event"] = roles["mode"]
    for role, found in doubts:
        names = " or ".join(structure.name(column) for column in found[:6])
        answers = (
            Answer(structure.name(c).strip("'"), mapping.with_columns(**{role: structure.reference(c)}))
            for c in found[:4]
        )
        cause = f"The {_WORDS.get(role, role)} could be in {names}."
        raise Unsettled.asking(cause, f"Choose with {flag_of(role)}.", *answers, remedy="Choose the column.")


def _candidates(columns: Columns, role: str, taken: set[int]) -> list[int]:
    layout, headers = columns.structure.layout, columns.headers
    found = [column for column in columns.called(role) if column not in taken]
    if role == "cancelled":
        return order_roles.cancelling(columns, taken)
    if role == "mode":
        states = {column for other, column in columns.structure.roles.items() if other == "event"}
        causes = [c for c in columns.called("cause") if c not in taken and c not in columns.numeric]
        named = [column for column in columns.called(role) if column not in taken - states]
        return [column for column in named + causes if column in columns.filled and column not in columns.flags][:1]
    if layout == "orders":
        return order_roles.order_candidates(columns, role, taken)
    if role in ("start", "end"):
        return _moments(columns, role, taken)
    if role == "event":
        by_words = [column for column in columns.states if column not in taken]
        found = [c for c in found if c in columns.flags or c in by_words or not {"time", "date"} & {*columns.named[c]}]
        found = [c for c in found if c in by_words or not {"count", "mode"} & {*columns.named[c]}]
        return [column for column in found if column in by_words] or by_words or found
    if role == "unit":
        found = [c for c in found if headers[c].casefold() != "id"] or found
        found = found or [column for column in columns.of_orders("asset") if column not in taken]
        return found[:1] or (_row_names(columns, taken) if layout == "rows" else [])
    if role == "time":
        return _ages(columns, taken) or _unnamed_ages(columns, taken)
    found = [column for column in found if column not in columns.dated and column not in columns.states]
    if role == "count":
        found = found or [c for c in columns.called("failure_count") if c not in taken and c in columns.numeric]
        return [c for c in found if not (columns.numbers_the_rows(c) and headers[c].casefold() in ("n", "number"))]
    if role == "end_time" and layout == "rows":
        found = found or [column for column in columns.called("end") if column not in taken]
        return [column for column in found if column in columns.numeric]
    if role in ("last_good", "end_time"):
        # Either is a second age, so a first must be left.
        found = [c for c in found if c in columns.numeric and (c not in columns.flags or role == "last_good")]
        has_first = "time" in columns.structure.roles or _ages(columns, taken | {*found})
        return [c for c in found if has_first and (role == "last_good" or _closes_units(columns, c))]
    return found if role == "entry" else []


def _closes_units(columns: Columns, column: int) -> bool:
    """Whether a column repeats each unit's end of observation."""
    units = (
        _candidates(columns, "unit", set())
        if "unit" not in columns.structure.roles
        else [columns.structure.roles["unit"]]
    )
    ages = [c for c in _ages(columns, {column}) if not (columns.values(c) > columns.values(column)).any()]
    starts = [c for c in ages if "start" in columns.named[c]]
    return bool(units and ages and not starts) and (columns.follows(column, units[0]) or "" in columns.aligned[column])


def _row_names(columns: Columns, taken: set[int]) -> list[int]:
    first = columns.filled[0]
    is_times = {"time", "failure_time"} & {*columns.named[first]} or columns.headers[first][-1:].isdigit()
    is_names = (
        first not in columns.numeric or columns.numbers_the_rows(first, 2) or (columns.headers[first] and not is_times)
    )
    cells = columns.cells[first]
    if not is_names and not columns.headers[first] and len(set(cells)) == len(cells) > 2 and columns.rises(first):
        flag = "Give its letter to --unit for numbers, or else give --unit ''."
        cause = f"With no header, {columns.structure.name(first)} may hold the units' numbers, or their first failures."
        raise Unsettled.asking(cause, flag, remedy="Choose it as the unit, or choose “none”.")
    return [first] if is_names and first not in taken else []


def _moments(columns: Columns, role: str, taken: set[int]) -> list[int]:
    """Dates, or else a meter's readings at installation and removal."""
    found = [column for column in columns.called(role) if column not in taken]
    dates = [column for column in found if column in columns.dated or not columns.cells[column]]
    by_meter = any(c in columns.numeric and columns.says(c, INSTALL_WORDS) for c in columns.called("start"))
    return dates or [column for column in found if by_meter and column in columns.numeric]


def _ages(columns: Columns, taken: set[int]) -> list[int]:
    found = [c for c in columns.called("time") if c not in taken and c not in columns.dated and c not in columns.states]
    found = [c for c in found if not {"entry", "last_good"} & {*columns.named[c]} and not cost_kind(columns.headers[c])]
    found = [column for column in found if column in columns.numeric] or found
    return [column for column in found if vocabulary.is_plain_age_header(columns.headers[column])] or found


def _unnamed_ages(columns: Columns, taken: set[int]) -> list[int]:
    free = [c for c in columns.numeric if c not in taken and c not in columns.flags and c not in columns.dated]
    free = [c for c in free if not columns.is_work_time(c) and not cost_kind(columns.headers[c])]
    return [c for c in free if not {*columns.named[c]} - {"failure_time", "running_time", "event"}]


def _texts(columns: Columns) -> list[int]:
    """What describes the work. The asset's own description would give a "pump" rule every order of the pump."""
    headers, roles = columns.headers, columns.structure.roles
    worded = (
        set(columns.filled) - {*columns.numeric, *columns.dated} - {roles[role] for role in roles if role != "group"}
    )
    found = [
        c for c in sorted(worded) if not is_called("not_the_work", headers[c]) and not is_called("site", headers[c])
    ]
    twins = [c for c in found if headers[c] and headers.count(headers[c]) > 1 and c - 1 == roles.get("unit")]
    found = [column for column in found if column not in twins]
    return sorted(found, key=lambda column: not is_called("text", headers[column]))


def _separate_columns(columns: Columns, time: int | None = None) -> dict[str, int]:
    """A column for each state: of ages with perhaps a count beside it, or of counts beside one column of ages."""
    roles = {}
    for state in ("failure", "running", "preventive"):
        for kind in ("time", "count"):
            found = [c for c in columns.called(f"{state}_{kind}") if c in columns.numeric or not columns.cells[c]]
            if len(found) > 1:
                flag = f"Choose with --{state}-{kind}."
                raise Unsettled.asking(f"Several columns hold {state} records.", flag, remedy="Choose one.")
            roles.update({f"{state}_{kind}": column for column in found})
    roles = {role: column for role, column in roles.items() if column != time}
    shared = _ages(columns, set(roles.values())) if time is None else [time]
    if shared and roles:
        return {role.replace("_time", "_count"): column for role, column in roles.items()} | {"time": shared[0]}
    ages = sorted((column, role) for role, column in roles.items() if role.endswith("_time"))
    counts = columns.called("count")
    side = -1 if ages and counts and counts[0] < ages[0][0] else 1
    for column, role in ages:
        if column + side in counts:
            roles.setdefault(role.replace("_time", "_count"), column + side)
    return roles


def _layout(columns: Columns, stated: dict[str, int], unused: set[int]) -> Layout:
    if "date" in stated or "meter" in stated:
        return "orders"
    if "start" in stated or "end" in stated:
        return "dates"
    if any(role.startswith(("failure_", "running_", "preventive_")) for role in stated):
        return "columns"
    if {"last_good", "end_time"} & set(stated) or {"time", "event"} <= set(stated):
        return "ages"
    apart = _separate_columns(columns, stated.get("time"))
    if len({role.split("_")[0] for role in apart if role != "time"}) > 1 and "event" not in stated:
        return "columns"
    if "time" in stated:
        return "ages"
    starts, ends = _moments(columns, "start", unused), _moments(columns, "end", unused)
    readings = {*starts, *ends} if starts and ends else set()
    if [column for column in _ages(columns, unused | readings) if column in columns.numeric]:
        return "ages"
    if starts and ends:
        return "orders" if columns.are_orders and not columns.says(starts[0], INSTALL_WORDS) else "dates"
    dates = set(columns.dated) - unused
    if dates and not [
        column for column in columns.called("failure_time") if column in columns.numeric and column not in columns.flags
    ]:
        return "orders"
    filled = columns.filled
    nameless = all(not {*columns.named[c]} - {"unit"} and c not in columns.flags for c in filled)
    histories = filled == columns.numeric and all(columns.rises(c) and not columns.numbers_the_rows(c) for c in filled)
    is_named = columns.structure.header_row is not None
    return (
        "units" if len(filled) > 1 and nameless and histories and is_named and not _runs_along_rows(columns) else "ages"
    )


def _runs_along_rows(columns: Columns) -> bool:
    """Whether rows hold several times each: under "Failure 1" and "Failure 2", or running on past the header."""
    numeric, headers = (
        [c for c in columns.numeric if c not in columns.flags and c not in columns.dated],
        columns.headers,
    )
    stems = [vocabulary.stem_of(headers[column]) for column in numeric]
    if any(stem and stems.count(stem) > 1 for stem in stems):
        return True
    spilled = [column for column in numeric if not headers[column] and column - 1 in numeric]
    is_ragged = any(np.isnan(columns.values(column)).any() for column in spilled)
    return bool(spilled) and (is_ragged if columns.structure.header_row is None else is_ragged or len(spilled) > 1)
