"""The small interface of a life distribution, with numerical fallbacks."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.quadrature import RunningIntegral
from maintopt.numerics.search import invert_increasing

# Shares failed at the landmarks: dense in the middle, and far into both tails.
LANDMARK_SHARES = 1 / (1 + np.exp(-np.r_[np.linspace(-21, -7.5, 14), np.linspace(-7, 5, 61), np.linspace(6, 30, 13)]))
NO_AGES: Array = np.empty(0)


class Curves(ABC):
    """One survival curve, or a family of them whose members lie along leading axes."""

    _decay_knots = 30  # of an integral, to follow the discount

    @abstractmethod
    def survival(self, ages: Array) -> Array: ...

    @property
    @abstractmethod
    def landmarks(self) -> Array:
        """Rising positive ages that span the curves, which are smooth and gentle between them."""

    def survival_before(self, ages: Array) -> Array:
        """The survival just before each age, which differs only at an observed failure."""
        return self.survival(ages)

    def summed_survival(self, ages: Array, weights: Array) -> Array:
        """One weighted sum for each row of `ages`."""
        alive = self.survival(ages.ravel())
        return floats(alive.reshape(*alive.shape[:-1], *ages.shape) @ weights)

    def cumulative_hazard(self, ages: Array) -> Array:
        """Just before each age."""
        with quietly():
            return floats(-np.log(self.survival_before(ages)))

    @property
    def by_mode(self) -> "Curves | None":
        """For competing modes, along a new first axis: the share that is yet to fail by each."""
        return None

    def hazard_by_mode(self, ages: Array) -> list[Array]:
        return []

    def time_alive(self, discount_rate: float = 0.0) -> Callable[[Array], Array]:
        """The function that gives the discounted integral of the survival up to each age, infinity included."""
        return self._discounted(discount_rate) if discount_rate else self._lived

    def _lived(self, ages: Array) -> Array:
        """Undiscounted. A life with a closed form overrides this."""
        return self._plain_integral(ages)

    def _discounted(self, discount_rate: float) -> Callable[[Array], Array]:
        decay = np.geomspace(0.02, 40, self._decay_knots) / discount_rate
        knots = np.union1d(self.landmarks, decay[decay < self.landmarks[-1]])
        return self._integrated(lambda ages: self.survival(ages) * np.exp(-discount_rate * ages), knots)

    @cached_property
    def _plain_integral(self) -> Callable[[Array], Array]:
        return self._integrated(self.survival, self.landmarks)

    def _integrated(self, function: Callable[[Array], Array], knots: Array) -> Callable[[Array], Array]:
        return RunningIntegral(function, knots)


class Lifetime(Curves):
    """One life distribution."""

    end: float = np.inf  # no part outlives this
    corners: Array = NO_AGES  # where the curve bends sharply or jumps

    @cached_property
    def landmarks(self) -> Array:
        ages = np.union1d(self.quantile(LANDMARK_SHARES), self.corners)
        return floats(ages[(ages > 0) & np.isfinite(ages)])

    def cdf(self, ages: Array) -> Array:
        return 1 - self.survival(ages)

    def quantile(self, shares: Array) -> Array:
        """The first age by which each share has failed. A subclass overrides this or `landmarks`."""
        return invert_increasing(self.cdf, shares - 1e-13, np.r_[0.0, self.landmarks])

    def percentile(self, percent: float) -> float:
        return float(self.quantile(floats([percent / 100]))[0])

    def rough_quantile(self, shares: Array) -> Array:
        """Quantiles that are good enough to place a grid."""
        return floats(np.interp(shares, *self._cdf_table))

    @cached_property
    def _cdf_table(self) -> tuple[Array, Array]:
        ages = np.r_[0.0, self.landmarks]
        return np.maximum.accumulate(self.cdf(ages)), ages

    @cached_property
    def mean(self) -> float:
        return float(self.time_alive()(floats([np.inf]))[0])

    @property
    def sd(self) -> float:
        half_square = RunningIntegral(lambda ages: ages * self.survival(ages), self.landmarks)(floats([np.inf]))[0]
        return float(np.sqrt(max(2 * half_square - self.mean**2, 0)))

    def failure_rate(self, ages: Array, step: float) -> Array:
        """Of the parts still working, over the next small step; not finite where none are left."""
        with quietly():
            return floats(np.log(self.survival(ages) / self.survival(ages + step)) / step)
