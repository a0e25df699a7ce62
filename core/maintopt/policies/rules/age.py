"""Replace at a given age, or at failure."""

from dataclasses import dataclass

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.numerics import Array, floats
from maintopt.policies.base import FOREVER, Rates, Rule, per_time


@dataclass(frozen=True)
class AgeReplacement(Rule):
    name = "age"
    failure_renews = True
    discount_rate: float = 0.0

    def undiscounted(self) -> "AgeReplacement":
        return AgeReplacement()

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        discount, modes = self.discount_rate, curves.by_mode
        time_alive = curves.time_alive(discount)
        mode_time = modes.time_alive(discount) if modes and discount else lambda _: 0.0

        def by_mode(ages: Array) -> Array:
            if modes is None:
                return np.empty(0)
            left = modes.survival(ages) * (np.exp(-discount * ages) if discount else 1)
            return floats(np.maximum(modes.survival(np.zeros(1)) - left - discount * mode_time(ages), 0))

        def at(ages: Array) -> Array:
            length, reached = time_alive(ages), curves.survival_before(ages)
            if not discount:
                return per_time(length, reached, 1 - reached, *by_mode(ages))
            reached = reached * np.exp(-discount * ages)
            return per_time(length, reached, np.maximum(1 - reached - discount * length, 0), *by_mode(ages))

        life = time_alive(FOREVER)
        return Rates(at, per_time(life, np.zeros(1), np.maximum(1 - discount * life, 0), *by_mode(FOREVER)))
