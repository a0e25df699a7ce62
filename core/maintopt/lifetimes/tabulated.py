"""Curves known on a grid of ages, and straight between them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes.base import Curves
from maintopt.numerics import Array, joined, within
from maintopt.numerics.columns import accumulate, empty_columns, weighted_columns

_MANY = 50


class TabulatedCurves(Curves):
    def __init__(self, ages: Array, alive: Array) -> None:
        """`ages` starts at 0, and is the last axis of `alive`. No part outlives the last age."""
        self.ages, self.alive = ages, alive

    @property
    def landmarks(self) -> Array:
        return self.ages[1:]

    def _locate(self, ages: Array) -> tuple[NDArray[np.intp], Array]:
        cell = self.ages[1:-1].searchsorted(ages)
        return cell, within((ages - self.ages[cell]) / (self.ages[cell + 1] - self.ages[cell]), 0, 1)

    def survival(self, ages: Array) -> Array:
        if np.array_equal(ages, self.ages[1:]):
            return self.alive[..., 1:]
        cell, share = self._locate(ages)
        inside = ages <= self.ages[-1]
        return weighted_columns((self.alive, cell, (1 - share) * inside), (self.alive, cell + 1, share * inside))

    def summed_survival(self, ages: Array, weights: Array) -> Array:
        """For many curves, one product of matrices."""
        if self.alive[..., 0].size < _MANY:
            return super().summed_survival(ages, weights)
        (cell, share), weights = self._locate(ages), weights * (ages <= self.ages[-1])
        used, places = np.unique([cell, cell + 1], return_inverse=True)
        places = places.reshape(2, *ages.shape) + len(used) * np.arange(len(ages))[:, None]
        mixes = np.bincount(places.ravel(), joined(weights * (1 - share), weights * share), len(ages) * len(used))
        return np.moveaxis(np.tensordot(mixes.reshape(len(ages), -1), np.moveaxis(self.alive, -1, 0)[used], 1), 0, -1)

    @cached_property
    def _plain_integral(self) -> Callable[[Array], Array]:
        return self._discounted(0.0)

    def _discounted(self, discount_rate: float) -> Callable[[Array], Array]:
        heights = self.alive * np.exp(-discount_rate * self.ages) if discount_rate else self.alive
        widths = np.diff(self.ages)
        totals = empty_columns(*heights.shape)
        totals[..., 0] = 0
        np.add(heights[..., 1:], heights[..., :-1], out=totals[..., 1:])
        totals[..., 1:] *= widths / 2
        accumulate(totals)

        def up_to(ages: Array) -> Array:
            if np.array_equal(ages, self.ages[1:]):
                return totals[..., 1:]
            cell, share = self._locate(ages)
            far = widths[cell] * share**2 / 2
            last = weighted_columns((heights, cell, widths[cell] * share - far), (heights, cell + 1, far))
            last += totals[..., cell]
            return last

        return up_to
