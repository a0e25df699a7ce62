"""Renew at fixed times, and patch the failures between."""

from collections.abc import Callable

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.numerics import Array, floats, quietly
from maintopt.policies.base import Rates, Rule, per_time


class MinimalRepair(Rule):
    name = "minimal_repair"

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        return _rates(curves.cumulative_hazard)

    def exact_mean_rates(self, belief: Belief) -> Rates:
        return _rates(belief.expected_hazard)

    def failures_unchecked(self, belief: Belief) -> float:
        span = floats([belief.typical_span])
        rate = float(belief.expected_hazard(span)[0] / span[0])
        # Where all failures fall at one age, the count is 0 just before it and has no bound after it.
        return rate if 0 < rate < np.inf else 1 / belief.mean.mean

    def intervals(self, belief: Belief) -> Array:
        ages = super().intervals(belief)
        if np.isfinite(belief.mean.end) or np.isfinite(belief.known_until):
            return ages
        # A dear renewal can be worth waiting for through many failures.
        ages = np.r_[ages, ages[-1] * 1.5 ** np.arange(1.0, 60)]
        hazards = belief.expected_hazard(ages)
        return floats(ages[np.isfinite(hazards) & (np.r_[0.0, hazards[:-1]] < 1e7)])


def _rates(hazard: Callable[[Array], Array]) -> Rates:
    def at(intervals: Array) -> Array:
        with quietly():
            return per_time(intervals, np.ones(1), hazard(intervals))

    never = np.zeros_like(at(np.ones(1)))
    never[1] = np.inf
    return Rates(at, never)
