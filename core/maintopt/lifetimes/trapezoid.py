"""The generalized trapezoid that smooths a pool of three-point answers."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy

from maintopt.lifetimes.base import Lifetime
from maintopt.lifetimes.three_point import ThreePointLife
from maintopt.numerics import Array, floats

_FIT_POINTS = 1001


class Trapezoid(Lifetime):
    def __init__(self, corners: Array, ratio: float, m: float, n: float) -> None:
        self.corners, self.end = corners, float(corners[-1])
        self.ratio, self.m, self.n = ratio, m, n

    @classmethod
    def fit(cls, pool: Lifetime, lives: Sequence[ThreePointLife]) -> "Trapezoid":
        modes = [life.mode for life in lives]
        corners = floats([min(life.start for life in lives), min(modes), max(modes), pool.end])
        ages = np.linspace(corners[0], corners[-1], _FIT_POINTS)
        target = pool.survival(ages)
        has_top = corners[1] < corners[2]

        def candidate(logs: Array) -> Trapezoid:
            m, n, *ratio = (float(value) for value in np.exp(logs))
            return cls(corners, ratio[0] if has_top else 1.0, m, n)

        start = np.mean([np.log([life.m, life.n, 1.0]) for life in lives], axis=0)[: 3 if has_top else 2]

        def misfit(logs: Array) -> Array:
            return candidate(logs).survival(ages) - target

        fitted = scipy.optimize.least_squares(misfit, np.clip(start, -11, 11), bounds=(-12, 12), gtol=1e-12)
        return candidate(fitted.x)

    def survival(self, ages: Array) -> Array:
        start, left, right, end = self.corners
        rising = np.clip((ages - start) / (left - start), 0, 1)
        across = np.clip((ages - left) / (right - left), 0, 1) if right > left else floats(ages > left)
        falling = np.clip((end - ages) / (end - right), 0, 1)
        early, late = self.ratio * (left - start) / self.m, (end - right) / self.n
        top = (right - left) * (self.ratio + 1) / 2
        top_left = (right - left) * (self.ratio * (1 - across) + (1 - self.ratio) * (1 - across**2) / 2)
        return floats((early * (1 - rising**self.m) + top_left + late * falling**self.n) / (early + top + late))

    @cached_property
    def landmarks(self) -> Array:
        start, left, right, end = self.corners
        shares = np.r_[np.geomspace(1e-10, 0.02, 25), np.linspace(0.04, 1, 25)]
        early = start + (left - start) * shares ** (1 / self.m)
        late = end - (end - right) * shares ** (1 / self.n)
        ages = np.unique(np.r_[self.corners, early, np.linspace(left, right, 20), late])
        return floats(ages[ages > 0])
