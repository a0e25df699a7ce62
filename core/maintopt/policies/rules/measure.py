"""Measure the wear at a fixed interval, and replace a unit that has reached the action level."""

from dataclasses import dataclass, replace
from typing import ClassVar
from weakref import WeakKeyDictionary

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.models.wear.curves import WearCurves
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.policies.base import FOREVER, Rates, Rule, RuleOfSigns, per_time
from maintopt.policies.optimiser import WINDOW
from maintopt.policies.rules.measure_cycles import Counts
from maintopt.study import Limit
from maintopt.units import rough

_MEMBERS = slice(4, None, 8)  # that choose the action level
_FINER = 5


@dataclass(frozen=True)
class Measuring(RuleOfSigns):
    name = "measure"
    verb = "Measure"
    events = ("preventive", "failure", "inspection")
    cost_names: ClassVar[dict[str, str]] = {"preventive": "a planned replacement", "inspection": "a reading"}
    failure_renews = True
    action_level: float | None = None  # as a reading; None until it is chosen
    is_stated: bool = False

    @property
    def must_cost(self) -> tuple[str, ...]:
        return ("failure", "inspection")

    def tuned(self, belief: Belief, prices: Array, limit: Limit | None) -> Rule:
        if self.is_stated:
            return self
        choices = choices_of(belief)
        return replace(self, action_level=float(choices.levels[choices.best(prices, limit)]))

    def cautions(self, belief: Belief, prices: Array, limit: Limit | None) -> list[Notice]:
        if not self.is_stated or self.action_level is None:
            return []
        choices = choices_of(belief)
        best, (excess,) = choices.best(prices, limit), choices.excess(floats([self.action_level]), prices, limit)
        if excess <= WINDOW:
            return []
        own, cheapest = map(choices.ruler.text, (self.action_level, float(choices.levels[best])))
        more = f"about {rough(100 * excess)}% more than" if excess < 10 else "many times as much as"
        message = f"Replacing at {own} costs {more} replacing at {cheapest}."
        return [Notice("level_costs_more", message, "Clear the action level to take the cheapest.", "cost")]

    def _counts(self, curves: WearCurves) -> Counts:
        return Counts(curves, floats([0.5 if self.action_level is None else curves.ruler.wear(self.action_level)]))

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        assert isinstance(curves, WearCurves)
        counts = self._counts(curves)

        def at(ages: Array) -> Array:
            failed, readings, length = (each[..., 0] for each in counts.at(ages))
            return curves.shaped(per_time(length, 1 - failed, failed, readings))

        return Rates(at, at(FOREVER))

    def failure_chance(self, curves: Curves, intervals: Array) -> Array:
        assert isinstance(curves, WearCurves)
        return curves.shaped(self._counts(curves).at(intervals)[0][..., 0])

    def intervals(self, belief: Belief) -> Array:
        return _intervals(belief, 150 if belief.certain else 56)


def _intervals(belief: Belief, count: int) -> Array:
    early, median, late = belief.mean.rough_quantile(floats([0.2, 0.5, 0.98]))
    shortest = early * np.geomspace(1e-4, 0.01, 9)[:-1]
    return floats(np.r_[shortest, np.geomspace(0.01 * early, 1.5 * min(late, 10 * median), count)])


class Choices:
    """Every round action level with every interval. The levels are round so that what is said is what was priced."""

    def __init__(self, belief: Belief) -> None:
        curves = belief.draws()
        assert isinstance(curves, WearCurves)
        self.ruler = curves.ruler
        self.levels = curves.ruler.round_readings(60 if curves.is_fine else 25)
        coarse = _intervals(belief, 150 if curves.is_fine else 44)
        counts = Counts(curves, curves.ruler.wear(self.levels))
        failed, readings, length = counts.at(coarse, slice(None) if curves.is_fine else _MEMBERS)
        self._members = {"failure_chance": failed, "failure_rate": failed / length}
        self._rates = floats([_refined((each / length).mean(axis=0)) for each in (1 - failed, failed, readings)])

    def _load(self, limit: Limit) -> Array:
        """At most 1 where the limit is met."""
        loads = floats([self._members[key] / most for key, most in limit.stated.items()])
        if limit.confidence:
            return _refined(np.quantile(loads.max(axis=0), limit.confidence, axis=0))
        return _refined(loads.mean(axis=1).max(axis=0))

    def costs(self, prices: Array, limit: Limit | None) -> Array:
        """Of each level at its own best interval. Infinite where none meets the limit."""
        costs = np.einsum("e,e...->...", prices, self._rates)
        return floats(
            (np.where(self._load(limit) <= 1, costs, np.inf) if limit and limit.stated else costs).min(axis=0)
        )

    def best(self, prices: Array, limit: Limit | None) -> int:
        """Of the levels: the cheapest that meets the limit, or else the one that comes nearest."""
        costs = self.costs(prices, limit)
        return int((self._load(limit).min(axis=0) if limit and np.isinf(costs).all() else costs).argmin())

    def excess(self, levels: Array, prices: Array, limit: Limit | None) -> Array:
        """The share by which any levels cost more than the best."""
        costs = np.minimum(self.costs(prices, limit), 1e200)
        return floats(np.interp(self.ruler.wear(levels), self.ruler.wear(self.levels), costs) / costs.min() - 1)


def _refined(values: Array) -> Array:
    """With more rows, between which the logs run straight."""
    logs, ways = np.log(np.maximum(values, 1e-200)), np.arange(_FINER)[:, None] / _FINER
    return floats(np.exp(logs[:-1, None] + np.diff(logs, axis=0)[:, None] * ways).reshape(-1, values.shape[1]))


_CHOICES: WeakKeyDictionary[Belief, Choices] = WeakKeyDictionary()


def choices_of(belief: Belief) -> Choices:
    """Kept with the belief, since other prices choose among the same."""
    if (choices := _CHOICES.get(belief)) is None:
        choices = _CHOICES[belief] = Choices(belief)
    return choices
