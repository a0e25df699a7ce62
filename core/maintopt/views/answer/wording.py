"""Intervals, chances and lists as the answer says them."""

from collections.abc import Callable

from maintopt.analysis import Analysis
from maintopt.policies.decision import Decision
from maintopt.policies.optimiser import WINDOW
from maintopt.units import Units, percent, rough

_ROUNDING_COSTS = 0.02  # the most that saying a round interval may add


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def percent_more(excess: float) -> str:
    return f"{rough(100 * excess)}%"


def likelihood_text(chance: float) -> str:
    """500 draws cannot show more than this."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else percent(chance)


def interval_text(decision: Decision | None, units: Units) -> str:
    if decision is None:
        return "no advice"
    return "no planned work" if decision.interval is None else units.about(decision.interval, _suits(decision))


def rate_unit(analysis: Analysis, downtime: bool) -> str:
    units = analysis.context.units
    return f"{analysis.context.downtime_unit} down per {units.time}" if downtime else units.cost_rate


def _suits(decision: Decision) -> Callable[[float], bool]:
    """Whether a rounded interval may stand for the best one. A cautious step is never rounded up."""
    if decision.look_again and (step := decision.interval):
        return lambda age: 0.9 * step <= age <= step * (1 + 1e-9) and decision.allows(age)
    return lambda age: decision.curve(age) <= decision.cost_rate * (1 + _ROUNDING_COSTS) and decision.allows(age)


def said_interval(decision: Decision, units: Units) -> float | None:
    """The interval as the answer states it, which is the one to adopt."""
    return decision.interval and units.value_of(units.rounded(decision.interval, _suits(decision)))


def leeway_of(decision: Decision, units: Units) -> tuple[str, str]:
    """The range of intervals that are as good as the best, and a distant one that is too. Either may be empty."""
    if decision.interval is None or decision.look_again:
        return "", ""
    span = units.leeway(*decision.window, units.rounded(decision.interval, _suits(decision)))
    distant = (
        units.about(other.interval, lambda age: decision.curve(age) <= decision.cost_rate * (1 + WINDOW))
        for other in decision.alternatives
        if other.interval
    )
    return span, next(distant, "")
