"""The Weibull life, alone or as a family."""

from functools import cached_property

import numpy as np
from scipy import special

from maintopt.lifetimes.base import LANDMARK_SHARES, Curves, Lifetime
from maintopt.numerics import Array, floats, quietly, within

_LOG_LIMIT = 600.0  # keeps ages finite for the flattest shapes


class WeibullCurves(Curves):
    """H(t) = factor × (t / unit)^shape. The parameters broadcast, and their last axis has length 1."""

    def __init__(self, shape: Array | float, factor: Array | float, unit: Array | float) -> None:
        self.shapes, self._factor, self._unit = floats(shape), floats(factor), floats(unit)

    def cumulative_hazard(self, ages: Array) -> Array:
        with quietly():
            return floats(self._factor * (ages / self._unit) ** self.shapes)

    def survival(self, ages: Array) -> Array:
        return np.exp(-self.cumulative_hazard(ages))

    def age_at_hazard(self, hazards: Array) -> Array:
        with quietly():
            logs = np.log(self._unit) + np.log(hazards / self._factor) / self.shapes
        return floats(np.exp(within(logs, -_LOG_LIMIT, _LOG_LIMIT)))

    @cached_property
    def scales(self) -> Array:
        return self.age_at_hazard(floats(1.0))

    @cached_property
    def landmarks(self) -> Array:
        """Pooled from the members, so that each has some where it falls."""
        ages = np.sort(self.age_at_hazard(-np.log1p(-LANDMARK_SHARES)), axis=None)
        pooled = ages[np.linspace(0, len(ages) - 1, min(len(ages), 120)).astype(int)]
        return np.union1d(pooled, np.geomspace(pooled[1], pooled[-2], 40))

    @cached_property
    def _means(self) -> Array:
        return floats(self.scales * special.gamma(1 + 1 / self.shapes))

    def _lived(self, ages: Array) -> Array:
        hazards = self.cumulative_hazard(ages)
        # For a tiny hazard the closed form is 0 × ∞, and the answer is the age itself.
        return np.where(hazards < 1e-12, ages, self._means * special.gammainc(1 / self.shapes, hazards))


class WeibullLife(WeibullCurves, Lifetime):
    def __init__(self, shape: float, scale: float) -> None:
        super().__init__(shape, 1.0, scale)
        self.shape, self.scale = shape, scale

    def quantile(self, shares: Array) -> Array:
        return self.age_at_hazard(-np.log1p(-shares))

    rough_quantile = quantile

    @cached_property
    def landmarks(self) -> Array:
        return self.quantile(LANDMARK_SHARES)
