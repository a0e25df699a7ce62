"""What kind of table the columns make together, and the kinds that would be misread."""

from typing import TYPE_CHECKING

import numpy as np

from maintopt.files.importing.cells.dates import is_date
from maintopt.files.importing.cells.vocabulary import STATES
from maintopt.files.importing.columns.scores import TAKE, fits
from maintopt.files.importing.mapping import Answer, Layout, Unsettled
from maintopt.study import Event

if TYPE_CHECKING:
    from maintopt.files.importing.columns.roles import Roles

_TELLING: dict[str, Layout] = {
    "date": "orders", "meter": "orders", "start": "dates", "end": "dates",
    "failure": "columns", "running": "columns", "preventive": "columns",
}  # fmt: skip
_WANTED = "Make a row for each age, with its state and its number of parts."
# What a column must show, what the table then is, and what to do. No flag is offered, since each would misread it.
_UNSUPPORTED = (
    (
        "NUMBERS risk",
        "counts the parts at risk, and the table does not say how many left unfailed at each age.",
        "Add a column 'survivors': the number at risk, less the failures and the next row's number at risk.",
    ),
    (
        "WHOLE failure <failure|count|number|total !FLAGS|LONG|AGES @serials !@states|@flags|@survivors_apart",
        "counts each unit's failures over all its time, so the table gives no age at any failure.",
        "Add up the failures and the time, and enter them as counted failures in the Data tab.",
    ),
    (
        "LEFT_OVER !risk|AGES",
        "falls by each row's failures, so it counts the same parts at risk again and again.",
        "Keep that number in the last row only, under the header 'survivors'.",
    ),
    (
        "NUMBERS cut_off",
        "holds ages of right truncation: only parts that failed by then are listed, which no model here allows for.",
        "Add the parts that had not failed, and remove that column.",
    ),
    (
        "NUMBERS window",
        "bounds windows of observation, between which failures went unseen. That is not supported.",
        "Keep each unit's first window only.",
    ),
    (
        "OPENINGS event|status|type",
        "opens windows of observation, between which failures went unseen. That is not supported.",
        "Keep each unit's first window only, without its opening row.",
    ),
)


def layout_of(roles: "Roles", stated: dict[str, int]) -> Layout:
    def best(role: str, layout: str = "ages") -> int:
        return max((points for points, _ in roles.ranked(role, layout)), default=0)

    for role in stated:
        if layout := _TELLING.get(role.split("_")[0] if role != "end_time" else ""):
            return layout
    bounds = [roles.columns[stated[role]] for role in ("last_good", "end_time") if role in stated]
    if any("DATES" not in column.signs for column in bounds) or {"time", "event"} <= set(stated):
        return "ages"
    states = [state for state in ("failure", "running", "preventive") if best(f"{state}_time") + best(f"{state}_count")]
    if len(states) > 1 and "event" not in stated:
        return "columns"
    if "time" in stated or best("time") > TAKE:
        return "ages"
    if best("start") and best("end"):
        return "orders" if _is_brief(roles) and roles.showing("REPAIRS") else "dates"
    if best("date", "orders") and not best("time"):
        return "orders"
    filled = roles.showing("!EMPTY")
    histories = roles.showing("RISING !unheaded|FLAGS|ROW_NUMBERS <asset|part|id|number|numbered|other")
    return "units" if len(filled) > 1 and filled == histories and not _runs_along_rows(roles) else "ages"


def _is_brief(roles: "Roles") -> bool:
    """A log of stops has a start and an end too."""
    start, end = (
        roles.columns[roles.roles[role]] if role in roles.roles else roles.ranked(role)[0][1]
        for role in ("start", "end")
    )
    if not fits(start, "DATES !@lives") or np.isnan(spans := end.days - start.days).all():
        return False
    return bool(np.nanmedian(spans) <= np.clip(0.05 * (np.nanmax(start.days) - np.nanmin(start.days)), 3, 30))


def _runs_along_rows(roles: "Roles") -> bool:
    """Whether rows hold several times each: under "Failure 1" and "Failure 2", or running on past the header."""
    numbered = [each.words for each in roles.showing("NUMBERS numbered failure|time|age|life|gap|work|event !FLAGS")]
    numeric = {column.place for column in roles.showing("NUMBERS !FLAGS")}
    spilled = [column for column in roles.showing("NUMBERS unheaded !FLAGS") if column.place - 1 in numeric]
    is_long = len(spilled) > 1 and roles.structure.header_row is not None
    return len(set(numbered)) < len(numbered) or is_long or any("GAPS" in column.signs for column in spilled)


def check_kind(roles: "Roles") -> None:
    mapping, layout, taken = roles.mapping, roles.structure.layout, roles.roles
    if layout in ("ages", "columns", "units"):
        _refuse_unsupported(roles)
    if layout == "ages":
        _check_ages(roles)
    column = taken.get("time", taken.get("failure_time"))
    if column is not None and not mapping.found and roles.is_open("last_good"):
        codes = roles.columns[taken["event"]].codes if "event" in taken else set()
        says_when = any(STATES.get(code, 0) > Event.RUNNING or code.startswith("left") for code in codes)
        if "inspection" in roles.columns[column].signs and not says_when:
            raise Unsettled(
                f"The ages in {roles.name(column)} seem to be those of inspections, so a failure came earlier.",
                "When?",
                "Give --found previous if the parts still worked at the inspection before, --found new if each was "
                "inspected once, or --found exact.",
                Answer("Since the inspection before", mapping.but(found="previous")),
                Answer("At any age before", mapping.but(found="new")),
                Answer("At just that age", mapping.but(found="exact")),
            )
    is_guessed = not mapping.layout and not {"start", "end"} & set(mapping.columns)
    if layout == "dates" and is_guessed and {"start", "end"} <= set(taken) and _is_brief(roles):
        raise Unsettled(
            f"From {roles.name(taken['start'])} to {roles.name(taken['end'])} is so short that it may be a repair, "
            "not a part's life.",
            "",
            "Name the work's date with --date, or give --layout dates for lives.",
            Answer("These are work orders", mapping.but(layout="orders")),
            Answer("These are lives", mapping.but(layout="dates")),
        )
    is_failures = "date" in taken and "failure" in roles.columns[taken["date"]].signs
    if layout == "orders" and roles.is_open("event") and not is_failures:
        raise Unsettled(
            "No column is known to say which orders were failures, and which were planned.",
            "Choose the column of types.",
            "Name it with --event, or give --event '' if every row is a failure.",
            Answer("Every row is a failure", mapping.with_columns(event="")),
        )


def _refuse_unsupported(roles: "Roles") -> None:
    has_survivors = {"running_time", "running_count"} & set(roles.roles) or roles.showing("SURVIVORS")
    for entry, what, remedy in _UNSUPPORTED[1 if has_survivors else 0 :]:
        for column in roles.showing(entry):
            raise Unsettled(f"{roles.name(column.place)} {what}", remedy)


def refuse_triangle(roles: "Roles") -> None:
    """Returns by the month of sale and the month of return: each row starts later than the last, or ends sooner."""
    headers, numeric = roles.structure.headers, roles.showing("NUMBERS WHOLE")
    sizes = [len(column.cells) for column in numeric if "GAPS" in column.signs]
    is_stepped = len(sizes) > 1 and set(np.diff(sizes)) in ({1}, {-1})
    months = [cell for cell in (*headers, *roles.columns[0].cells[:3]) if is_date(f"1 {cell}") or is_date(f"{cell}-01")]
    if is_stepped and (len(months) + sum(map(is_date, headers)) > 1 or roles.showing("shipped")):
        cause = (
            "This seems to be a warranty triangle: returns by the period of sale and of return. It is not supported."
        )
        raise Unsettled(cause, f"{_WANTED} The parts that never came back are survivors.")


def _check_ages(roles: "Roles") -> None:
    mapping = roles.mapping
    if not mapping.layout and "time" not in mapping.columns and _runs_along_rows(roles):
        raise Unsettled(
            "A row holds several times, so each unit's failures may run along its row.",
            "If they do not, choose the one column of ages.",
            "Give --layout rows if they do; otherwise name the one column of ages with --time.",
            Answer("One row for each unit", mapping.but(layout="rows")),
        )
    starts, ends = roles.showing("NUMBERS start"), roles.showing("NUMBERS end")
    if "time" not in roles.roles and starts and ends:
        start, end = (roles.structure.reference(each[0].place) for each in (starts, ends))
        raise Unsettled(
            f"What happened between {roles.name(starts[0].place)} and {roles.name(ends[0].place)}?",
            "",
            "Name them with --start and --end for a meter's readings at fitting and removal, with --entry and --time "
            "for the ages watched, or with --last-good and --time for those around a failure.",
            Answer("The part was in use", mapping.but(layout="dates").with_columns(start=start, end=end)),
            Answer("It was watched at those ages", mapping.with_columns(entry=start, time=end)),
            Answer("It failed at an age between", mapping.with_columns(last_good=start, time=end)),
        )
