"""Remove on warning, as today, and at the latest at a given age."""

from dataclasses import dataclass

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.models.random_sign import WarningCurves
from maintopt.numerics import Array
from maintopt.policies.base import FOREVER, Rates, RuleOfSigns, per_time


@dataclass(frozen=True)
class AgeCap(RuleOfSigns):
    """Its rates with no interval are those of today's practice."""

    name = "age_cap"
    failure_renews = True
    discount_rate: float = 0.0

    def undiscounted(self) -> "AgeCap":
        return AgeCap()

    def failure_chance(self, curves: Curves, intervals: Array) -> Array:
        assert isinstance(curves, WarningCurves)
        return (1 - curves.warned) * (1 - curves.survival(np.minimum(intervals, 1e100)))

    def run_to_failure(self, belief: Belief) -> float | None:
        return float(belief.nodes.average(self.ignoring_warnings(belief.nodes.curves))[0]) if belief.nodes else None

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        assert isinstance(curves, WarningCurves)
        warned, decay = curves.warned, curves.rate + self.discount_rate

        def at(ages: Array) -> Array:
            failed, unwarned_time, reached = curves.unwarned_cycle(ages, self.discount_rate)
            warned_time = -np.expm1(-decay * ages) / decay
            warned_removal = 1 - self.discount_rate * warned_time
            return per_time(
                unwarned_time + warned * (warned_time - unwarned_time),
                reached + warned * (warned_removal - reached),
                (1 - warned) * failed,
            )

        return Rates(at, at(FOREVER))

    def ignoring_warnings(self, curves: Curves) -> Array:
        """The failure rate when parts run to failure."""
        assert isinstance(curves, WarningCurves)
        failed, length, _ = curves.unwarned_cycle(FOREVER, self.discount_rate)
        return failed / length
