"""Renew at fixed times, and patch the failures between."""

from collections.abc import Callable

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.numerics import Array, floats, quietly
from maintopt.policies.base import FOREVER, Rates, Rule, per_time
from maintopt.policies.rules.age import AgeReplacement


class MinimalRepair(Rule):
    name = "minimal_repair"
    verb = "Renew"

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        return _rates(curves.cumulative_hazard, curves.hazard_by_mode)

    def exact_mean_rates(self, belief: Belief) -> Rates:
        return _rates(belief.expected_hazard, belief.expected_hazard_by_mode)

    def rates_unchecked(self, belief: Belief) -> Array:
        rates = self.exact_mean_rates(belief).at(floats([belief.typical_span]))[:, 0]
        rates[0] = 0
        if 0 < rates[1] < np.inf:
            return rates
        # Where all failures fall at one age, the count is 0 just before it and has no bound after it.
        return AgeReplacement().rates(belief.mean, FOREVER).never[:, 0]

    def intervals(self, belief: Belief) -> Array:
        ages = super().intervals(belief)
        if np.isfinite(belief.mean.end) or np.isfinite(belief.known_until):
            return ages
        # A dear renewal can be worth waiting for through many failures.
        ages = np.r_[ages, ages[-1] * 1.5 ** np.arange(1.0, 60)]
        hazards = belief.expected_hazard(ages)
        return floats(ages[np.isfinite(hazards) & (np.r_[0.0, hazards[:-1]] < 1e7)])


class Overhaul(MinimalRepair):
    """The same, for repaired units."""

    verb = "Overhaul"

    @property
    def task(self) -> str:
        return "overhaul"


def _rates(hazard: Callable[[Array], Array], by_mode: Callable[[Array], list[Array]]) -> Rates:
    def at(intervals: Array) -> Array:
        with quietly():
            modes = by_mode(intervals)
            total = np.sum(modes, axis=0) if modes else hazard(intervals)
            return per_time(intervals, np.ones(1), total, *(np.minimum(each, 1e100) for each in modes))

    never = np.zeros_like(at(np.ones(1)))
    never[1] = np.inf
    return Rates(at, never)
