"""What every policy provides: how often each kind of event happens, for any interval."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import ClassVar

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.notices import Notice
from maintopt.numerics import Array, floats, joined
from maintopt.numerics.columns import empty_columns
from maintopt.study import Costs, Limit

FOREVER = floats([np.inf])
_REMEMBERED = 8
_SHARES = np.r_[np.geomspace(1e-9, 0.004, 14), np.geomspace(0.006, 0.1, 10), np.linspace(0.13, 0.94, 20)]
_SHARES = np.r_[_SHARES, 1 - np.geomspace(0.04, 1e-9, 14)]
_EARLIER, _IN_LOGS, _EVENLY = 10.0 ** np.arange(-6, 0, 1.5), np.linspace(0, 1, 10), np.linspace(0, 1, 9)


@dataclass(frozen=True)
class Rates:
    """Events per unit of time. The first axis is the kind of event, and the last the interval.

    The rows are the rule's `events`, its unpriced ones, and then the failures of each mode.
    """

    at: Callable[[Array], Array]
    never: Array  # with no planned work at all
    standard_error: float = 0.0  # relative, where sampled
    untamed: "Rates | None" = None  # the plain posterior mean, where absurd lives were capped
    members: "Rates | None" = None  # those of each node, where this is their mean

    def remembering(self, intervals: Array) -> "Rates":
        """A decision asks again and again for these intervals, and for the same few single ones."""
        single = lru_cache(_REMEMBERED)(lambda age: _fixed(self.at(floats([age]))))
        table = cache(lambda: _fixed(self.at(intervals)))

        def at(ages: Array) -> Array:
            return table() if ages is intervals else single(float(ages[0])) if len(ages) == 1 else self.at(ages)

        return replace(self, at=at)


def _fixed(values: Array) -> Array:
    values.flags.writeable = False
    return values


class Rule(ABC):
    """A maintenance policy. Costs enter only as prices of its events, so one set of rates serves any costs."""

    name: ClassVar[str]  # of how the work is timed
    verb: ClassVar[str] = "Replace"  # of its job in a task list
    events: ClassVar[tuple[str, ...]] = ("preventive", "failure")
    unpriced: ClassVar[tuple[str, ...]] = ()
    cost_names: ClassVar[dict[str, str]] = {}  # where they differ from the usual ones
    failures_row: ClassVar[int] = 1  # of the rates
    failure_renews: ClassVar[bool] = False  # as well as planned work does, which must then be cheaper to pay

    @property
    def task(self) -> str:
        """Its key in the tables of results and of words."""
        return self.name

    @property
    def must_cost(self) -> tuple[str, ...]:
        """If these are free, no interval is best."""
        return ("preventive", "failure")

    @property
    def mode_rows(self) -> slice:
        return slice(len(self.events) + len(self.unpriced), None)

    def lack(self, limit: Limit | None) -> Notice | None:
        """What it needs to be told, apart from costs."""
        return None

    def tuned(self, belief: Belief, prices: Array, limit: Limit | None) -> "Rule":
        """With the best choice of whatever else it leaves open, besides the interval."""
        return self

    def cautions(self, belief: Belief, prices: Array, limit: Limit | None) -> list[Notice]:
        """Its own doubts about what it was told."""
        return []

    def undiscounted(self) -> "Rule":
        return self

    def prices(self, costs: Costs | None, mode_costs: Sequence[float | None] = ()) -> Array | None:
        """None until the costs suffice. A mode's price is what its failure costs above the part's."""
        if costs is None or self.missing(costs, mode_costs):
            return None
        own = [getattr(_completed(costs, mode_costs), event) or 0 for event in self.events]
        return floats([*own, *[0] * len(self.unpriced), *(0 if cost is None else cost - own[1] for cost in mode_costs)])

    def missing(self, costs: Costs, mode_costs: Sequence[float | None] = ()) -> list[str]:
        stated = {event: getattr(_completed(costs, mode_costs), event) for event in self.events}
        return [event for event, cost in stated.items() if cost is None or (cost == 0 and event in self.must_cost)]

    def prevention_is_dearer(self, prices: Array) -> bool:
        return self.failure_renews and bool(prices[0] >= prices[1] + max(prices[self.mode_rows], default=0))

    @abstractmethod
    def rates(self, curves: Curves, intervals: Array) -> Rates:
        """For each of the curves, valid over the span of `intervals`."""

    def exact_mean_rates(self, belief: Belief) -> Rates | None:
        """The posterior mean of the rates, where a closed form gives it."""
        return None

    def rates_unchecked(self, belief: Belief) -> Array | None:
        """The rates to report when no interval is best, where the limit `never` says nothing."""
        return None

    def run_to_failure(self, belief: Belief) -> float | None:
        """The failure rate when nothing at all is done, where that differs from having no interval."""
        return None

    def failure_chance(self, curves: Curves, intervals: Array) -> Array:
        """That a unit fails before its planned work."""
        return 1 - curves.survival_before(intervals)

    def mean_failure_chance(self, belief: Belief, intervals: Array) -> Array:
        return self.failure_chance(belief.mean, intervals)

    def intervals(self, belief: Belief) -> Array:
        """Where to look: by quantiles, so that no result depends on the time unit, and on every corner."""
        life = belief.mean
        ages = life.rough_quantile(_SHARES)
        low, middle, high = float(ages[ages > 0][0]), float(ages[-15]), float(ages[-1])
        fill = [low * _EARLIER, low ** (1 - _IN_LOGS) * high**_IN_LOGS, middle * _EVENLY]
        if np.isfinite(life.end):
            # Records can leave a long stretch with few failures, and so with no quantile in it.
            fill.append(np.linspace(0, high, 24))
        ages = np.sort(joined(ages, *fill, np.inf))
        ages = ages[:-1][ages[1:] - ages[:-1] > 1e-7 * ages[:-1]]
        ages = np.union1d(ages, life.corners) if len(life.corners) else ages
        if np.isfinite(belief.known_until):
            return joined(ages[(ages > 0) & (ages < belief.known_until)], belief.known_until)
        return joined(ages[ages > 0], ages[-1] * 1.001)


class RuleOfSigns(Rule):
    """A rule that acts on warnings or defects, which the mean life curve alone does not show."""

    def mean_failure_chance(self, belief: Belief, intervals: Array) -> Array:
        if not belief.nodes:
            return self.failure_chance(belief.mean, intervals)
        return belief.nodes.average(self.failure_chance(belief.nodes.curves, intervals))


def _completed(costs: Costs, mode_costs: Sequence[float | None]) -> Costs:
    """A part whose modes all have their own cost of failure needs none itself."""
    own = [cost for cost in mode_costs if cost is not None]
    return costs.but(failure=max(own)) if own and len(own) == len(mode_costs) and not costs.failure else costs


def per_time(length: Array, *counts: Array) -> Array:
    """Events in a cycle over the cycle's length."""
    rates, length = empty_columns(len(counts), *np.broadcast(length, *counts).shape), np.maximum(length, 1e-290)
    for row, count in enumerate(counts):
        np.divide(count, length, out=rates[row])
    return rates
