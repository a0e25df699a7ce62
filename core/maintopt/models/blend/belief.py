"""The blend's posterior, as the policies and the views need it."""

from functools import cached_property
from typing import Any

import numpy as np

from maintopt.lifetimes import Lifetime
from maintopt.models.belief import DRAWS, Belief, Evidence, Nodes, Sample, beyond_records
from maintopt.models.blend.curves import BlendCurves, mean_life, typical_life
from maintopt.models.blend.fits import Fits
from maintopt.models.blend.grid import TRIMMED
from maintopt.models.blend.posterior import Posterior
from maintopt.models.tally import Tally
from maintopt.notices import Notice
from maintopt.numerics import floats, steps

_SHARES = np.r_[0.01, 0.03, np.linspace(0.06, 0.9, 13), 0.95, 0.98, 0.995, 0.9995]
# From the ages at those shares. The failure rate is constant within each step, so a life without wear gains exactly 0.
_TIME_ON_TEST = np.cumsum(steps(np.eye(len(_SHARES))) * steps(_SHARES) / steps(-np.log1p(-_SHARES)), axis=1).T
_MOVED = 0.15  # of the belief, by the answer about wear; less hardly moves the advice
_CLEAR_GAIN = 0.04  # of the scaled total time on test over its diagonal; a Weibull shape of 1.1 has about this


class BlendBelief(Belief):
    def __init__(self, posterior: Posterior, tally: Tally) -> None:
        self.posterior, self._tally = posterior, tally
        self.curves, self.weights = posterior.nodes
        self.mean = mean_life(self.curves, self.weights)
        if posterior.prior.wears is None:
            shares = floats([posterior.supposing(answer).shares for answer in (True, False)])
            if np.abs(shares[0] - shares[1]).sum() / 2 > _MOVED:
                weights = self.weights * shares[:, self.curves.forms] / posterior.shares[self.curves.forms]
                self.weights_either_way = weights / weights.sum(axis=1, keepdims=True)
        self._draws: dict[int, BlendCurves] = {}

    @cached_property
    def estimate(self) -> Lifetime:  # type: ignore[override]
        return typical_life(self.curves, self.weights)

    @property
    def shares(self) -> dict[str, float]:
        names, shares = np.array(self.curves.table.names), self.posterior.shares
        return {name: float(shares[names == name].sum() / shares.sum()) for name in self.curves.table.names}

    def supposing(self, wears: bool) -> "BlendBelief":
        other = BlendBelief(self.posterior.supposing(wears), self._tally)
        other.reach, other.proven = self.reach, self.proven
        return other

    @cached_property
    def fits(self) -> Fits:
        return Fits.of(self._tally)

    @property
    def figures(self) -> dict[str, Any]:
        return {"forms": self.shares, "fits": self.fits.figures, "wear_probability": self.wear_probability}

    @cached_property
    def nodes(self) -> Nodes:
        return Nodes(self.curves, self.weights)

    @cached_property
    def sample(self) -> Sample:
        """The nodes, whose rates the decision has worked out already, each as often as its weight says."""
        rows = self.weights.cumsum().searchsorted((np.arange(DRAWS) + 0.5) / DRAWS)
        return Sample(self.curves, rows, spanned=1 - 2 * TRIMMED)

    def draws(self, count: int = DRAWS) -> BlendCurves:
        if count not in self._draws:
            self._draws[count] = self.posterior.draws(count)
        return self._draws[count]

    def cautions(self, interval: float | None, evidence: Evidence) -> list[Notice]:
        return beyond_records(interval, evidence)

    @cached_property
    def wear_probability(self) -> float:
        """The chance that at some age a used part has clearly less life left than a new one, as planned work needs."""
        logs = self.curves.log_ages_at(_SHARES)
        lived = _TIME_ON_TEST @ np.exp(logs - logs[:, -1:]).T
        gains = (lived / lived[-1] - (_SHARES / _SHARES[-1])[:, None]).max(axis=0)
        return min(max(float(self.weights @ (gains > _CLEAR_GAIN)), 0.0005), 0.9995)
