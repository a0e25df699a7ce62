"""Recording the engineer's decisions."""

import datetime

from maintopt.study.planning import Adopted, InEffect
from maintopt.study.study import Component


def today() -> str:
    return datetime.date.today().isoformat()


def with_decision(part: Component, decision: Adopted | None) -> Component:
    """The one that it replaces stays on record, unless it is only corrected on its own day.

    An adopted action level holds, like the interval, until the decision is changed.
    """
    old = part.adopted
    if part.traits.reads_wear and (decision or (old and old.action_level == part.policy.action_level)):
        part = part.but(policy=part.policy.but(action_level=decision.action_level if decision else None))
    is_corrected = old and decision and old.date == decision.date and not old.in_effect
    earlier = (*part.earlier_decisions, old) if old and not is_corrected else part.earlier_decisions
    return part.but(adopted=decision, earlier_decisions=earlier)


def with_effect(part: Component, date: str) -> Component:
    """The adopted interval becomes today's."""
    assert part.adopted
    adopted = part.adopted.but(in_effect=InEffect(date, part.current_interval))
    return part.but(current_interval=adopted.interval, adopted=adopted)


def awaits_effect(part: Component) -> bool:
    return part.adopted is not None and part.adopted.interval != part.current_interval


def interval_until(part: Component, date: datetime.date) -> float | None:
    """The interval that was kept up to that day. Putting a plan into effect does not change the past."""
    changes = (each.in_effect for each in (*part.earlier_decisions, part.adopted) if each and each.in_effect)
    later = (each for each in changes if datetime.date.fromisoformat(each.date) >= date)
    return next((each.before for each in later), part.current_interval)


def endangered(part: Component) -> str:
    """Whom a failure puts at risk, if that is more than money."""
    return {"people": "people", "environment": "the environment"}.get(part.consequence or "", "")
