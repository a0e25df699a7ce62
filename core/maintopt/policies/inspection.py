"""Inspect at a fixed interval, and mend any defect found."""

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models.delay_time import DelayCurves
from maintopt.numerics import Array
from maintopt.policies.base import FOREVER, Rates, Rule, per_time


class Inspection(Rule):
    name = "inspection"
    events = ("preventive", "failure", "inspection")
    must_cost = ("failure", "inspection")

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        assert isinstance(curves, DelayCurves)

        def at(ages: Array) -> Array:
            failed = curves.failed(ages)
            length = -np.expm1(-curves.defect_rate * ages) / curves.defect_rate + failed / curves.delay_rate
            return per_time(length, curves.defective(ages), failed, 1 - failed)

        return Rates(at, at(FOREVER))
