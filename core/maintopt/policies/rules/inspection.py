"""Inspect at a fixed interval, and mend any defect found."""

from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.lifetimes.delay import DelayCurves
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import condensed
from maintopt.policies.base import FOREVER, Rates, RuleOfSigns, per_time

_EXACT_TRIES = 10


@cache
def _tries(detection: float) -> tuple[Array, Array]:
    """How many inspections it takes to find a defect, with the chance of each number. Long runs are merged."""
    if detection == 1:
        return np.ones(1), np.ones(1)
    tries = np.arange(1.0, np.log(1e-7) / np.log1p(-detection) + 2)
    chances = detection * (1 - detection) ** (tries - 1)
    later = tries[_EXACT_TRIES:]
    later, merged = condensed(later, chances[_EXACT_TRIES:], 10, np.log(later))
    return np.r_[tries[:_EXACT_TRIES], later], np.r_[chances[:_EXACT_TRIES], merged] / chances.sum()


@dataclass(frozen=True)
class Inspection(RuleOfSigns):
    name = "inspection"
    verb = "Inspect"
    events = ("preventive", "failure", "inspection")
    cost_names: ClassVar[dict[str, str]] = {"preventive": "fixing a defect"}
    detection: float = 1.0

    @property
    def must_cost(self) -> tuple[str, ...]:
        return ("failure", "inspection")

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        assert isinstance(curves, DelayCurves)
        tries, chances = _tries(self.detection)

        def at(ages: Array) -> Array:
            # Everything is counted for one interval that starts from a sound part, and the defect that it may bring.
            sound, arisen = np.exp(-curves.defect_rate * ages), -np.expm1(-curves.defect_rate * ages)
            waits = np.outer(ages, tries).ravel()
            failed, defective = (
                (1 - (1 - self.detection) * sound) * (each.reshape(*each.shape[:-1], len(ages), -1) @ chances)
                for each in (curves.failed(waits), curves.time_defective(waits))
            )
            found = np.maximum(arisen - failed, 0)
            length = arisen / curves.defect_rate + defective
            return per_time(length, found, failed, sound + found / self.detection)

        return Rates(at, at(FOREVER))

    def failure_chance(self, curves: Curves, intervals: Array) -> Array:
        _, failures, inspections = self.rates(curves, intervals).at(intervals)
        return floats(failures / (failures + inspections))
