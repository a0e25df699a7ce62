"""Lost production: a part's downtimes times the plant's cost of an hour.

A policy's costs are always all in, so nothing else needs to know of this. The part notes how much of them is lost
production, and the study brings that up to date whenever it is made.
"""

import math
from typing import TYPE_CHECKING

from maintopt.study.base import not_negative
from maintopt.study.settings import COST_NAMES, NO_COSTS, Costs

if TYPE_CHECKING:
    from maintopt.study.study import Component


def job_cost(part: "Component", event: str) -> float | None:
    """Parts and labour, without the lost production."""
    whole: float | None = getattr(part.policy.cost, event)
    lost = getattr(part.lost_production, event)
    return max(float(f"{whole - lost:.12g}"), 0.0) if whole is not None and lost else whole


def is_imported(part: "Component", event: str) -> bool:
    """Whether the job's cost is still the one that the work orders gave."""
    own, booked = job_cost(part, event), getattr(part.origin.cost, event) if part.origin else None
    return own is not None and booked is not None and math.isclose(own, booked, rel_tol=1e-7)


def with_job_cost(part: "Component", event: str, cost: float | None) -> "Component":
    not_negative(**{event: cost})
    whole = None if cost is None else cost + (getattr(part.lost_production, event) or 0)
    return part.but(policy=part.policy.but(cost=part.policy.cost.but(**{event: whole})))


def with_lost_production(part: "Component", price: float | None) -> "Component":
    """`price` is that of one unit of downtime. A cost that is not yet known stays so."""
    if not (price and part.policy.downtime) and part.lost_production == NO_COSTS:
        return part
    jobs = {event: cost for event in COST_NAMES if (cost := job_cost(part, event)) is not None}
    down = part.policy.downtime or NO_COSTS
    lost = {event: value for event in jobs if (value := (getattr(down, event) or 0) * (price or 0))}
    if Costs(**lost) == part.lost_production:
        return part
    whole = Costs(**{event: cost + lost.get(event, 0) for event, cost in jobs.items()})
    return part.but(policy=part.policy.but(cost=whole), lost_production=Costs(**lost))
