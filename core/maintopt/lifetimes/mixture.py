"""A weighted average of lives."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from maintopt.lifetimes.base import Lifetime
from maintopt.numerics import Array, floats


class Mixture(Lifetime):
    def __init__(self, lives: Sequence[Lifetime], weights: Sequence[float]) -> None:
        self.lives, self.weights = tuple(lives), floats(weights) / sum(weights)
        self.end = max(life.end for life in lives)
        self.corners = np.unique(np.concatenate([life.corners for life in lives]))

    def survival(self, ages: Array) -> Array:
        total = sum(weight * life.survival(ages) for weight, life in zip(self.weights, self.lives, strict=True))
        return np.minimum(floats(total), 1.0)

    @cached_property
    def landmarks(self) -> Array:
        return np.unique(np.concatenate([life.landmarks for life in self.lives]))
