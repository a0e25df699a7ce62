"""How the plan's table shows what can be typed in it."""

from collections.abc import Callable

from maintopt.planning.rows import PlanRow
from maintopt.policies import rule_of
from maintopt.study import Component
from maintopt.study.lost_production import job_cost
from maintopt.units import Units, number
from maintopt.views.plant.plan import Column
from maintopt_gui.widgets.fields import number_text, rounded

WEARS = {True: "yes", False: "no", None: "?"}
_COSTS = ("preventive", "failure", "inspection")


def _wears(row: PlanRow) -> str:
    return WEARS[row.component.model.wears] if hasattr(row.component.model, "wears") else ""


def _counted(row: PlanRow, write: Callable[[float], str] = number) -> str:
    counts, units = row.component.counts, Units(row.units.time)
    if len(counts) != 1 or not (among := counts[0].units):
        return number(sum(each.failures for each in counts), 12) if counts else ""
    watched = counts[0].exposure / among
    if row.use and watched >= row.use:
        watched, units = watched / row.use, Units("year")
    return f"{counts[0].failures} of {among} in {write(watched)} {units.time if watched == 1 else units.times}"


def _cost(event: str, header: str, help: str) -> Column:
    return Column(header, lambda row: job_cost(row.component, event), help=help)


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
        help="Does it fail more often as it gets older? Yes for tyres, seals and belts. No for what breaks by "
        "accident, as a windscreen does. Select several cells to answer for all of them.",
    ),
    "counted": Column(
        "Counted\nfailures",
        lambda row: sum(each.failures for each in row.component.counts) if row.component.counts else None,
        _counted,
        "Failures whose ages are not known, among all the units. Type it like: 12 in 3 years.",
    ),
}


def typed_text(key: str, row: PlanRow) -> str:
    """What a cell's editor starts with."""
    part = row.component
    if key in ("today", "lead"):
        span = part.current_interval if key == "today" else part.lead_time
        return number_text(span and rounded(span * row.units.factor))
    if key == "counted":
        return _counted(row, lambda watched: number_text(rounded(watched)))
    value = part.units if key == "units" else part.use_per_year if key == "use" else INPUT_COLUMNS[key].value(row)
    return value if isinstance(value, str) else number_text(value)


def is_used(key: str, part: Component) -> bool:
    """A cost that the part's task has no event for is not."""
    event = key.removeprefix("down_")
    return event not in _COSTS or event in rule_of(part).events


def is_lacking(key: str, row: PlanRow) -> bool:
    """The plan waits for it."""
    part = row.component
    if key in _COSTS:
        return key in rule_of(part).missing(part.policy.cost, [mode.failure_cost for mode in part.modes])
    return (key == "use" and row.use is None) or (key == "wears" and row.has("wear_unstated"))
