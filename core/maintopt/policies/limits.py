"""Which intervals meet a limit, on average or with a stated chance, and the cheapest of them."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from maintopt.models import Belief
from maintopt.numerics import Array, floats
from maintopt.numerics.search import lowest_between
from maintopt.policies.base import FOREVER, Rates, Rule
from maintopt.policies.optimiser import LEAST_SAVING, CostCurve, Optimum
from maintopt.study import Limit

_ROWS = {"failure_rate": 1, "unavailability": 3}  # of the rates
_SHORTEST = 1e-6  # of the median life; below it, a chance of failing is lost in rounding
_SLACK = 1 + 1e-9
_AS_FEW = 1.001  # rates of failure this close count as equal


class LimitUnreachable(Exception):
    def __init__(self, nearest: dict[str, float], confidence: float | None = None, floor: float = 0.0) -> None:
        super().__init__("no interval meets the limit")
        self.nearest = nearest  # each limited quantity, where they come closest
        self.confidence = confidence  # with which those hold; None: on average
        self.floor = floor  # the interval with the fewest failures, if only shorter ones would come closer


class Bounds:
    """An infinite interval stands for no planned work."""

    def __init__(self, limit: Limit, rule: Rule, belief: Belief, rates: Rates, intervals: Array) -> None:
        """`rule` and `rates` are undiscounted."""
        self.limit, self._rule, self._belief, self._rates = limit, rule, belief, rates.untamed or rates
        self.confidence = None if belief.certain else limit.confidence
        shortest = min(_SHORTEST * float(belief.mean.rough_quantile(floats([0.5]))[0]), float(intervals[-1]) / 2)
        self._intervals = np.r_[shortest, intervals[intervals > shortest]]
        self.floor = self._fewest_failures() if limit.failure_chance else 0.0

    def _fewest_failures(self) -> float:
        """Ever shorter cycles meet any chance of failing, while new parts' early failures multiply."""
        ages, never = self._intervals, float(self._rates.never[1, 0])
        rates = self._rates.at(ages)[1]
        least = int(np.argmin(rates))
        near = np.geomspace(ages[max(least - 1, 0)], ages[min(least + 1, len(ages) - 1)], 17)
        ages, rates = np.r_[ages, near], np.r_[rates, self._rates.at(near)[1]]
        fewest = max(rates.min(), 0) * (_AS_FEW + self._rates.standard_error) + 1e-6 / self._belief.typical_span
        return math.inf if never <= fewest else 0.0 if rates[0] <= fewest else float(ages[rates <= fewest].min())

    def _measured(self, rates: Rates, chance: Callable[[Array], Array], intervals: Array) -> dict[str, Array]:
        endless = np.isinf(intervals)
        ages = np.where(endless, self._intervals[-1], intervals)
        found = {"failure_chance": chance(intervals)} if self.limit.failure_chance else {}
        for key in self.limit.stated.keys() & _ROWS:
            never = rates.never[_ROWS[key]]
            # Where a part is never renewed, the long run is judged by the longest interval.
            found[key] = np.where(endless & np.isfinite(never), never, rates.at(ages)[_ROWS[key]])
        return found

    @cached_property
    def _drawn(self) -> Callable[[Array], dict[str, Array]]:
        """The limited quantities of equally likely lives, one row a life."""
        curves = self._belief.draws()
        rates = self._rule.rates(curves, self._intervals)
        return lambda ages: self._measured(rates, lambda ages: self._rule.failure_chance(curves, ages), ages)

    def _sure(self, values: Array) -> Array:
        """What holds with the limit's confidence."""
        ordered = np.sort(values.reshape(-1, values.shape[-1]), axis=0)
        return floats(ordered[math.ceil((self.confidence or 1) * len(ordered) - 1e-9) - 1])

    def measures(self, intervals: Array) -> dict[str, Array]:
        """Each limited quantity as the limit judges it: its posterior mean, or what holds with the confidence."""
        if self.confidence:
            return {key: self._sure(values) for key, values in self._drawn(intervals).items()}
        return self._measured(self._rates, lambda ages: self._rule.mean_failure_chance(self._belief, ages), intervals)

    def _load(self, measures: dict[str, Array]) -> Array:
        return floats(
            np.max(np.broadcast_arrays(*(measures[key] / most for key, most in self.limit.stated.items())), 0)
        )

    def load(self, intervals: Array) -> Array:
        """At most 1 where the limit is met."""
        loads = (
            self._sure(self._load(self._drawn(intervals))) if self.confidence else self._load(self.measures(intervals))
        )
        return np.where(intervals >= self.floor, loads, np.inf)

    def allows(self, intervals: Array) -> NDArray[np.bool_]:
        return self.load(intervals) <= _SLACK

    def chance(self, interval: float | None) -> float | None:
        """The share of equally likely lives that truly keep within the bounds. None if nothing measures that."""
        if self._belief.certain:
            return None
        return float(np.mean(self._load(self._drawn(floats([interval or math.inf]))) <= _SLACK))

    @cached_property
    def allows_never(self) -> bool:
        return bool(self.allows(FOREVER)[0])

    @cached_property
    def _scouted(self) -> tuple[Array, Array]:
        """Intervals with their loads. The least is refined if none will do, since a narrow dip might."""
        ages = self._intervals
        if 0 < self.floor < math.inf:
            ages = np.r_[self.floor, ages[ages > self.floor]]
        loads = self.load(ages)
        least = int(np.argmin(loads))
        if loads[least] <= _SLACK or not 0 < least < len(ages) - 1:
            return ages, loads
        age, load = lowest_between(self.load, ages[least - 1], ages[least + 1])
        place = np.searchsorted(ages, age)
        return np.insert(ages, place, age), np.insert(loads, place, load)

    @cached_property
    def stretches(self) -> list[tuple[float, float]]:
        """Where the limit is met. The last has no end if no planned work meets it too."""
        ages, loads = self._scouted
        changes = np.flatnonzero(np.diff(np.r_[False, loads <= _SLACK, False]))
        found = []
        for first, after in changes.reshape(-1, 2):
            low = self._edge(ages[first], ages[first - 1]) if first else float(ages[0])
            if after < len(ages):
                found.append((low, self._edge(ages[after - 1], ages[after])))
            else:
                found.append((low, math.inf if self.allows_never else float(ages[-1])))
        return found

    def _edge(self, inside: float, outside: float) -> float:
        """The last interval that still meets the limit."""
        for _ in range(5):
            points = np.linspace(inside, outside, 17)
            first = int(np.argmax(np.r_[self.load(points[1:-1]) > 1, True])) + 1
            inside, outside = points[first - 1], points[first]
        return float(inside)

    def cheapest(self, curve: CostCurve, free: Optimum) -> Optimum:
        """`free` is the optimum without the limit."""
        if self.allows(floats([free.interval or math.inf]))[0]:
            return free
        found = [self._cheapest_in(curve, low, min(high, self._intervals[-1])) for low, high in self.stretches]
        best = min(found, key=lambda each: each.cost_rate, default=None)
        if self.allows_never and (best is None or best.cost_rate > curve.never * (1 - LEAST_SAVING)):
            return Optimum(None, curve.never)
        if best is None:
            raise self._unreachable()
        return best

    def _unreachable(self) -> LimitUnreachable:
        ages, loads = self._scouted
        ages = np.r_[ages[np.argmin(loads)], math.inf]
        at = int(np.argmin(self.load(ages)))
        nearest = {key: float(values[at]) for key, values in self.measures(ages).items()}
        is_floored = ages[at] == self.floor and nearest["failure_chance"] > (self.limit.failure_chance or 1)
        return LimitUnreachable(nearest, self.confidence, self.floor if is_floored else 0.0)

    def _cheapest_in(self, curve: CostCurve, low: float, high: float) -> Optimum:
        inside = (curve.intervals > low) & (curve.intervals < high)
        ages, ends = np.r_[low, curve.intervals[inside], high], curve.at(floats([low, high]))
        values = np.r_[ends[0], curve.values[inside], ends[1]]
        least = int(np.argmin(values))
        around = ages[max(least - 1, 0)], ages[min(least + 1, len(ages) - 1)]
        age, cost = lowest_between(curve.at, *around, values[least])
        return Optimum(age, cost) if cost < values[least] else Optimum(float(ages[least]), float(values[least]))
