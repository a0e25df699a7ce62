"""The reading in a sentence or two that a person can check, and the doubts that they must see before importing."""

from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.cells.reading import Reading
from maintopt.files.importing.results import Imported
from maintopt.notices import Notice
from maintopt.study import Event
from maintopt.units import Units, counted, number

SAID_BACK = ("reading", "many_left_out", "mostly_first_orders", "no_survivors")  # the notices' codes
_LARGE_SHARE = 0.2
_ROWS = {
    "orders": "Each row is an order", "units": "Each column lists the failures of one unit",
    "rows": "Each row lists the failures of one unit", "columns": "Failures and survivors stand apart",
}  # fmt: skip
_PHRASES = {
    "date": "dated by {}", "meter": "at the reading in {}", "time": "with the age in {}", "start": "from {}",
    "end": "to {}", "event": "marked as failed or not by {}", "count": "for as many parts as {} says",
    "entry": "watched from {}", "last_good": "last known to work at {}", "end_time": "watched until {}",
    "failure_time": "failed at {}", "failure_count": "so many failed as {} says", "running_time": "unfailed at {}",
    "running_count": "so many unfailed as {} says", "preventive_time": "removed unfailed at {}",
}  # fmt: skip


def read_back(reading: Reading, result: Imported) -> list[Notice]:
    counts = [sum(part.records.total(event) for part in result.parts) for event in Event]
    reasons = {why: rows for why, rows in reading.left_out.items() if why and rows}
    if reading.mapping.skip_bad and reading.bad.any():
        columns = dict.fromkeys(reading.structure.name(each.column or 0) for each in reading.problems)
        reasons[f"of a bad cell in {' or '.join(columns)}"] = int(reading.bad.sum())
    left_out = " ".join(
        f"{counted(rows, 'row is', 'rows are')} left out because {why}." for why, rows in reasons.items()
    )
    offered = sum(reasons.values()) + int((~reading.bad).sum())
    is_many = bool(reasons) and sum(reasons.values()) >= _LARGE_SHARE * offered
    said = f"{_each_row(reading)} {_sums(reading, result, counts)} {'' if is_many else left_out}".strip()
    notices = [Notice("reading", said, "", "data")]
    if is_many:
        message = f"{left_out} That is {sum(reasons.values()) / offered:.0%} of them."
        notices.append(Notice("many_left_out", message, "Check that this is meant.", "data"))
    if 0 < sum(counts) == counts[Event.FAILURE] and not any(part.counts for part in result.parts):
        notices.append(_no_survivors(reading))
    return notices


def _each_row(reading: Reading) -> str:
    structure, roles = reading.structure, reading.roles
    told = [phrase.format(structure.name(roles[role])) for role, phrase in _PHRASES.items() if role in roles]
    if structure.layout == "orders" and "unit" in roles:
        return f"Each row is an order on the machine in {structure.name(roles['unit'])}, {', '.join(told)}."
    return ", ".join([_ROWS.get(structure.layout, "Each row is a life"), *told]) + "."


def _sums(reading: Reading, result: Imported, counts: list[int]) -> str:
    used = [part.records for part in result.parts if len(part.records)]
    if reading.structure.layout == "orders":
        days = [day for each in result.assets.values() for day in (each.first_order, each.last_order) if day]
        years = " to ".join(dict.fromkeys(date_text(day)[:4] for day in (min(days), max(days)))) if days else ""
        first = [counted(len(result.assets), "machine")] * bool(result.assets) + [years] * bool(years)
    else:
        low, high = min(each.time.min() for each in used), max(each.time.max() for each in used)
        unit = f" {Units(result.time_unit).times}" if result.time_unit else ""
        first = [f"Ages of {' to '.join(dict.fromkeys(map(number, (low, high))))}{unit}"]
    others = {
        "more only counted": sum(count.failures for part in result.parts for count in part.counts),
        "removed unfailed": counts[Event.PREVENTIVE],
        "not yet failed": counts[Event.RUNNING],
        "inspected": counts[Event.DEFECT] + counts[Event.INTACT],
    }
    words = [counted(counts[Event.FAILURE], "failure"), *(f"{size:,} {what}" for what, size in others.items() if size)]
    return ", ".join([*first, *words]) + "."


def _no_survivors(reading: Reading) -> Notice:
    structure, table, roles = reading.structure, reading.table, reading.roles
    why = f"no cell of {structure.name(roles['event'])} marks one" if "event" in roles else "no column gives a state"
    if structure.layout == "orders":
        why = f"each machine's records end with a failure in {structure.name(roles.get('meter', roles.get('date', 0)))}"
    remedy = "If other parts are still running, or were taken out unfailed, add them."
    if both := [name for name in table.sheets if "+" in name and name != table.sheet]:
        remedy = f"Read the sheets together: choose the sheet '{both[0]}'."
    message = f"There is no survivor, since {why}. Failures alone make the life look far too short."
    return Notice("no_survivors", message, remedy, "data")
