"""What a part offers a package: its cost by the calendar, as a small table.

An analysis can hold megabytes, so a large package cannot keep one for each of its parts.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from maintopt.analysis import Analysis
from maintopt.numerics import Array, floats
from maintopt.planning.rows import fleet_size_of
from maintopt.planning.stops.bundling import Offer
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.limits import LimitUnreachable
from maintopt.policies.rules.block import BlockReplacement
from maintopt.progress import Watch
from maintopt.study import Component

_CLOSE = np.geomspace(1 / 8, 30, 180)  # times the best interval: where a multiple of the stops may fall
_MOST_BEND = 0.002  # of a smooth curve, between such points


def by_calendar(analysis: Analysis, watch: Watch) -> Decision | None:
    """A stop comes on its date, whatever failed since the last one."""
    part = analysis.component
    if analysis.decision is None or part.traits.at_stops not in part.model.policies:
        return analysis.decision
    prices, belief = analysis.decision.prices, analysis.decision.outlook.belief
    try:
        return Outlook(BlockReplacement(), belief, [prices], Watch(None, watch.cancelled), part.policy.limit).decide(
            prices
        )
    except LimitUnreachable:
        return None


@dataclass(frozen=True)
class Offers:
    """For all of a part's units, in the package's time."""

    free: Offer
    as_adopted: Offer  # the same, if nothing is adopted

    @classmethod
    def of(cls, part: Component, decision: Decision, factor: float) -> "Offers":
        """`factor` is the part's time in one unit of the package's."""
        weight, curve = fleet_size_of(part) * factor, decision.curve
        never = weight * curve.never if math.isfinite(curve.never) else math.inf
        free = Offer(np.zeros_like, np.empty(0), never if decision.allows(None) else math.inf if weight else 0.0)
        if decision.interval and weight:
            intervals, cost = _tabulated(decision, decision.interval)
            free = Offer(lambda at: weight * cost(at * factor), intervals / factor * (1 - 1e-14), free.never)
        if not part.adopted:
            return cls(free, free)
        fixed = part.adopted.interval
        own = weight * min(curve(fixed), 1e260) if fixed else 0.0
        return cls(free, Offer(lambda at: np.full(len(at), own), np.empty(0), never, fixed and fixed / factor))


def _tabulated(decision: Decision, best: float) -> tuple[Array, Callable[[Array], Array]]:
    """The intervals at which the curve bends or a limit ends, and the cost, infinite where it is ruled out."""
    bounds, end = decision.outlook.bounds, decision.curve.intervals[-1]
    stretches = floats(bounds.stretches if bounds else [(0, end)]).reshape(-1, 2)
    edges = np.r_[decision.outlook.belief.mean.corners * (1 + 1e-7), stretches.ravel()]
    intervals = np.union1d(decision.curve.intervals, edges[(edges > 0) & (edges < end)])
    knots = np.union1d(intervals, np.minimum(best * _CLOSE, end))
    knots = knots[np.diff(np.log(knots), prepend=-np.inf) > 1e-10]
    values = np.clip(np.nan_to_num(decision.curve.at(knots), nan=np.inf), 1e-200, 1e200)
    x, y = np.log(knots), np.log(values)
    lows, highs = np.maximum(stretches[:, :1], knots[0]) * (1 - 1e-12), np.minimum(stretches[:, 1:], end) * (1 + 1e-12)

    def cost(at: Array) -> Array:
        costs = np.exp(_interpolated(np.log(np.clip(at, knots[0], knots[-1])), x, y))
        return np.where(((at >= lows) & (at <= highs)).any(axis=0) & (costs < 1e190), costs, np.inf)

    return intervals, cost


def _interpolated(at: Array, x: Array, y: Array) -> Array:
    """By the cubic through the four nearest points. Where that swings, as beside a jump, by a straight line."""
    near = np.clip(np.searchsorted(x, at) - 2, 0, len(x) - 4) + np.arange(4)[:, None]
    xs, cubic = x[near], y[near]
    for order in range(1, 4):  # Neville's scheme
        cubic = ((at - xs[order:]) * cubic[:-1] - (at - xs[:-order]) * cubic[1:]) / (xs[:-order] - xs[order:])
    straight = np.interp(at, x, y)
    return np.where(abs(cubic[0] - straight) < _MOST_BEND, cubic[0], straight)
