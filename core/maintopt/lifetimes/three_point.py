"""The generalized two-sided power life that matches a three-point answer (van Dorp and Mazzuchi)."""

import math

import numpy as np

from maintopt.lifetimes.base import Lifetime
from maintopt.numerics import Array, floats, quietly, within
from maintopt.numerics.search import root_between
from maintopt.study import ThreePoint


class ThreePointLife(Lifetime):
    def __init__(self, answer: ThreePoint) -> None:
        self.start, self.mode, self.end = answer.minimum, answer.mode, answer.maximum
        self._rise, self._fall = self.mode - self.start, self.end - self.mode
        self.corners = floats([self.start, self.mode, self.end])
        low_log = math.log((answer.low - self.start) / self._rise)
        high_log = math.log1p((self.mode - answer.high) / self._fall)
        p, r = answer.low_probability, answer.high_probability

        def powers(below: float) -> tuple[float, float]:
            return math.log(p / below) / low_log, math.log((1 - r) / (1 - below)) / high_log

        def step_at_mode(below: float) -> float:
            m, n = powers(below)
            return (self._rise * n * (1 - below) - self._fall * m * below) / (self.end - self.start)

        self._below = root_between(step_at_mode, p, r)
        self.m, self.n = (max(power, 1e-12) for power in powers(self._below))

    @property
    def parameters(self) -> dict[str, float | None]:
        return {"m": self.m, "n": self.n}

    def survival(self, ages: Array) -> Array:
        rising = within((ages - self.start) / self._rise, 0, 1) ** self.m
        falling = within((self.end - ages) / self._fall, 0, 1) ** self.n
        return floats(np.where(ages < self.mode, 1 - self._below * rising, (1 - self._below) * falling))

    def quantile(self, shares: Array) -> Array:
        with quietly():
            early = self.start + self._rise * (shares / self._below) ** (1 / self.m)
            late = self.end - self._fall * ((1 - shares) / (1 - self._below)) ** (1 / self.n)
        return np.where(shares < self._below, early, late)
