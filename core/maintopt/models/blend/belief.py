"""The blend's posterior, as the policies and the views need it."""

from functools import cached_property
from typing import Any

import numpy as np

from maintopt.lifetimes import Lifetime
from maintopt.models.belief import DRAWS, Belief, Nodes
from maintopt.models.blend.curves import BlendCurves, mean_life, typical_life
from maintopt.models.blend.fits import Fits
from maintopt.models.blend.forms import LEVELS
from maintopt.models.blend.posterior import Posterior
from maintopt.models.blend.tally import Tally
from maintopt.numerics import Array, floats
from maintopt.numerics.quadrature import in_pieces

_CAPPED = 0.025  # the share of curves whose count of failures is held at that of the next


class BlendBelief(Belief):
    estimate: Lifetime

    def __init__(self, posterior: Posterior, tally: Tally) -> None:
        self._posterior, self._tally = posterior, tally
        self.curves, self.weights = posterior.nodes()
        self.mean = mean_life(self.curves, self.weights)
        self.estimate = typical_life(self.curves, self.weights)
        self._draws: dict[int, BlendCurves] = {}

    @property
    def shares(self) -> dict[str, float]:
        return dict(zip(self._posterior.forms.names, self._posterior.shares.tolist(), strict=True))

    @cached_property
    def fits(self) -> Fits:
        return Fits.of(self._tally)

    @property
    def figures(self) -> dict[str, Any]:
        return {"forms": self.shares, "fits": self.fits.figures, "wear_probability": self.wear_probability}

    @cached_property
    def nodes(self) -> Nodes:
        return Nodes(self.curves, self.weights)

    def draws(self, count: int = DRAWS) -> BlendCurves:
        if count not in self._draws:
            self._draws[count] = self._posterior.draws(count)
        return self._draws[count]

    def expected_hazard(self, ages: Array) -> Array:
        return in_pieces(self._capped_hazard, ages, 512)

    def _capped_hazard(self, ages: Array) -> Array:
        """A steep curve's count grows without bound past its end, so the few highest would decide a plain mean."""
        hazards = self.curves.cumulative_hazard(ages).T
        order = np.argsort(hazards, axis=1)
        below = np.minimum(np.cumsum(self.weights[order], axis=1), 1 - _CAPPED)
        weights = np.diff(below, axis=1, prepend=0.0)
        hazards = np.take_along_axis(hazards, order, axis=1)
        last = np.count_nonzero(weights, axis=1) - 1
        with np.errstate(invalid="ignore"):
            means = (weights * hazards).sum(axis=1) + _CAPPED * hazards[np.arange(len(ages)), last]
        return np.where(ages < np.inf, means, np.inf)

    @cached_property
    def wear_probability(self) -> float:
        """The chance that parts that are half through their numbers have less life left than new ones."""
        curves = self.curves
        ages = self.mean.quantile(np.linspace(0.05, 0.9, 12))
        lived = curves.time_alive()(np.r_[ages, np.inf])
        gain = (lived[:, :-1] / lived[:, -1:] - 1 + curves.survival(ages)).max(axis=1)
        return float(np.clip(self.weights @ (gain > 0.03), 0.001, 0.999))

    def log_ages(self, share: float) -> Array:
        """ln t by which this share has failed, for each of `curves`."""
        level = np.abs(LEVELS - np.log(-np.log1p(-share))).argmin()
        return floats(self.curves.log_ages_at(np.array([level]))[:, 0])
