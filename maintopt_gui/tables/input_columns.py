"""How the plan's table shows what can be typed in it."""

from maintopt.files.typed_counts import count_text, typed_count
from maintopt.planning.rows import PlanRow
from maintopt.policies import rule_of
from maintopt.study import Component, Study
from maintopt.study.lost_production import job_cost
from maintopt.units import number
from maintopt.views.answer.action import WEAR_EXAMPLES, WEAR_QUESTION
from maintopt.views.plant.plan import Column
from maintopt_gui.widgets.fields import number_text, rounded

WEARS = {True: "yes", False: "no", None: "?"}
_COSTS = ("preventive", "failure", "inspection")


def _wears(row: PlanRow) -> str:
    return WEARS[row.component.model.wears] if hasattr(row.component.model, "wears") else ""


def _counted(row: PlanRow) -> str:
    return count_text(row.component, Study((), time_unit=row.units.time))


def _cost(event: str, header: str, help: str) -> Column:
    def words(row: PlanRow) -> str:
        cost = job_cost(row.component, event)
        return "" if cost is None else number(round(cost), 12) if cost >= 1000 else number(cost, 5)

    return Column(header, lambda row: job_cost(row.component, event), words, help)


def _downtime(event: str, header: str) -> Column:
    help = "For how long production stops, in the study's unit of downtime. Its cost is added to the part's own."
    return Column(header, lambda row: getattr(row.component.policy.downtime, event, None), help=help)


INPUT_COLUMNS = {
    "down_preventive": _downtime("preventive", "Down if\nplanned"),
    "down_failure": _downtime("failure", "Down if\nfailed"),
    "group": Column("Group", lambda row: row.component.group, help="The heading under which the part is listed."),
    "preventive": _cost(
        "preventive",
        "Planned\ncost",
        "What one planned job costs. Include lost production, unless you give its downtime.",
    ),
    "failure": _cost(
        "failure",
        "Failure\ncost",
        "What one failure costs, with the damage. Include lost production, unless you give its downtime.",
    ),
    "inspection": _cost("inspection", "Inspection\ncost", "What one inspection, test or reading costs."),
    "wears": Column(
        "Wears\nout?",
        _wears,
        help=f"{WEAR_QUESTION} {WEAR_EXAMPLES} Select several cells to answer for all of them.",
    ),
    "counted": Column(
        "Counted\nfailures",
        lambda row: getattr(typed_count(row.component), "failures", None),
        lambda row: _counted(row).split(", ")[0],  # without the practice of that time
        "Failures whose ages are not known, and that are not among the records. Type it like: 12 of 40 in 3 years.",
    ),
}


def typed_text(key: str, row: PlanRow) -> str:
    """What a cell's editor starts with."""
    part = row.component
    if key in ("today", "lead"):
        span = part.current_interval if key == "today" else part.lead_time
        return number_text(span and rounded(span * row.units.factor))
    if key == "counted":
        return _counted(row)
    value = part.units if key == "units" else part.use_per_year if key == "use" else INPUT_COLUMNS[key].value(row)
    return number_text(value) if isinstance(value, int | float) else str(value or "")


def is_used(key: str, part: Component) -> bool:
    """A cost that the part's task has no event for is not."""
    event = key.removeprefix("down_")
    return event not in _COSTS or event in rule_of(part).events


def is_lacking(key: str, row: PlanRow) -> bool:
    """The plan waits for it."""
    part = row.component
    if key in _COSTS:
        return key in rule_of(part).missing(part.policy.cost, [mode.failure_cost for mode in part.modes])
    if key == "down_failure":
        return row.has("lost_production_missing") and getattr(part.policy.downtime, "failure", None) is None
    return (key == "use" and row.use is None) or (key == "wears" and row.has("wear_unstated"))
