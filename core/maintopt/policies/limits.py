"""Which intervals meet a limit, judged by the posterior mean, and the cheapest of them."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.numerics import Array, floats
from maintopt.numerics.search import lowest_between, zoom_minimum
from maintopt.policies.base import FOREVER, Rates, Rule
from maintopt.policies.optimiser import LEAST_SAVING, CostCurve, Optimum
from maintopt.study import Limit

_ROWS = {"failure_rate": 1, "unavailability": 3}  # of the rates
_SHORTEST = 1e-6  # of the median life; below it, a chance of failing is lost in rounding
_SLACK = 1 + 1e-9


class LimitUnreachable(Exception):
    def __init__(self, nearest: dict[str, float]) -> None:
        super().__init__("no interval meets the limit")
        self.nearest = nearest  # each limited quantity, where they come closest


class Bounds:
    """An infinite interval stands for no planned work."""

    def __init__(self, limit: Limit, rule: Rule, belief: Belief, rates: Rates, intervals: Array) -> None:
        """`rule` and `rates` are undiscounted."""
        self.limit, self._rule, self._belief, self._rates = limit, rule, belief, rates.untamed or rates
        shortest = min(_SHORTEST * float(belief.mean.rough_quantile(floats([0.5]))[0]), float(intervals[-1]) / 2)
        self._intervals = np.r_[shortest, intervals[intervals > shortest]]

    def _measured(self, rates: Rates, chance: Callable[[Array], Array], intervals: Array) -> dict[str, Array]:
        endless = np.isinf(intervals)
        ages = np.where(endless, self._intervals[-1], intervals)
        found = {"failure_chance": chance(intervals)} if self.limit.failure_chance else {}
        for key in self.limit.stated.keys() & _ROWS:
            never = rates.never[_ROWS[key]]
            # Where a part is never renewed, the long run is judged by the longest interval.
            found[key] = np.where(endless & np.isfinite(never), never, rates.at(ages)[_ROWS[key]])
        return found

    def measures(self, intervals: Array) -> dict[str, Array]:
        """The posterior mean of each limited quantity."""
        return self._measured(self._rates, lambda ages: self._rule.mean_failure_chance(self._belief, ages), intervals)

    def _load(self, measures: dict[str, Array]) -> Array:
        return floats(
            np.max(np.broadcast_arrays(*(measures[key] / most for key, most in self.limit.stated.items())), 0)
        )

    def load(self, intervals: Array) -> Array:
        """At most 1 where the limit is met."""
        return self._load(self.measures(intervals))

    def allows(self, intervals: Array) -> NDArray[np.bool_]:
        return self.load(intervals) <= _SLACK

    def chance_met(self, curves: Curves, interval: float | None) -> float:
        """The share of equally likely lives that truly meet the limit."""
        rates, ages = self._rule.rates(curves, self._intervals), floats([interval or math.inf])
        measures = self._measured(rates, lambda ages: self._rule.failure_chance(curves, ages), ages)
        return float(np.mean(self._load(measures) <= _SLACK))

    @cached_property
    def allows_never(self) -> bool:
        return bool(self.allows(FOREVER)[0])

    @cached_property
    def _scouted(self) -> tuple[Array, Array]:
        """Intervals with their loads. The least is refined if none will do, since a narrow dip might."""
        ages, loads = self._intervals, self.load(self._intervals)
        least = int(np.argmin(loads))
        if loads[least] <= _SLACK or not 0 < least < len(ages) - 1:
            return ages, loads
        age, load = zoom_minimum(self.load, ages[least - 1], ages[least + 1])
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
            ages, loads = self._scouted
            ages = np.r_[ages[np.argmin(loads)], math.inf]
            nearest = int(np.argmin(self.load(ages)))
            raise LimitUnreachable({key: float(values[nearest]) for key, values in self.measures(ages).items()})
        return best

    def _cheapest_in(self, curve: CostCurve, low: float, high: float) -> Optimum:
        inside = (curve.intervals > low) & (curve.intervals < high)
        ages, ends = np.r_[low, curve.intervals[inside], high], curve.at(floats([low, high]))
        values = np.r_[ends[0], curve.values[inside], ends[1]]
        least = int(np.argmin(values))
        around = ages[max(least - 1, 0)], ages[min(least + 1, len(ages) - 1)]
        age, cost = lowest_between(curve.at, *around, values[least])
        return Optimum(age, cost) if cost < values[least] else Optimum(float(ages[least]), float(values[least]))
