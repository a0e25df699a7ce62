"""Replace at a given age, or at failure."""

from dataclasses import dataclass

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.numerics import Array
from maintopt.policies.base import FOREVER, Rates, Rule, per_time


@dataclass(frozen=True)
class AgeReplacement(Rule):
    name = "age"
    discount_rate: float = 0.0

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        time_alive = curves.time_alive(self.discount_rate)

        def at(ages: Array) -> Array:
            length, reached = time_alive(ages), curves.survival_before(ages)
            if not self.discount_rate:
                return per_time(length, reached, 1 - reached)
            reached = reached * np.exp(-self.discount_rate * ages)
            return per_time(length, reached, np.maximum(1 - reached - self.discount_rate * length, 0))

        life = time_alive(FOREVER)
        return Rates(at, per_time(life, np.zeros(1), np.maximum(1 - self.discount_rate * life, 0)))
