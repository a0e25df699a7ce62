"""What a part that came from work orders still needs from a person."""

from collections.abc import Iterator

from maintopt.notices import Notice
from maintopt.study import Component
from maintopt.study.lost_production import is_imported
from maintopt.units import Units, number


def has_other_use(part: Component) -> bool:
    """Whether its use a year has changed since the orders' dates became ages."""
    then = part.origin and part.origin.use_per_year
    return bool(then and part.use_per_year and abs(part.use_per_year / then - 1) > 0.01)


def import_doubts(part: Component, units: Units) -> Iterator[Notice]:
    if part.origin and has_other_use(part):
        then, now = (number(each or 0) for each in (part.origin.use_per_year, part.use_per_year))
        message = f"The ages were made from dates at {then} {units.times} a year, but the part runs {now}."
        yield Notice("use_changed", message, "Redo the ages from the orders.", "data")


def lacks_number(part: Component) -> Notice | None:
    """Without it, all of a machine's would count as one, with far too short a life."""
    if part.origin is None or part.origin.fitted is not None:
        return None
    message = "A machine has several of these, and the orders do not say which failed."
    return Notice("needs_information", message, "Say how many each machine has.", "data")


def bare_costs(part: Component) -> Notice | None:
    """For planned work that costs no less than a failure, where that is only because the orders book no more."""
    if part.origin is None or not all(is_imported(part, event) for event in ("preventive", "failure")):
        return None
    if not part.origin.cost_source:
        return None
    if part.lost_production.failure:
        message = "A failure stops work no longer than planned work does, and costs no more, so that cannot pay."
        return Notice("prevention_dearer", message, "Check the hours down.", "cost")
    message = f"The orders give the {part.origin.cost_source}, with no lost production, so planned work cannot pay."
    return Notice("lost_production_missing", message, "Give the hours down, if a failure stops work.", "cost")
