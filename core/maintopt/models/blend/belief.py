"""The blend's posterior, as the policies and the views need it."""

from functools import cached_property
from typing import Any

import numpy as np

from maintopt.lifetimes import Lifetime
from maintopt.models.belief import DRAWS, Belief, Evidence, Nodes, beyond_records
from maintopt.models.blend.curves import BlendCurves, mean_life, typical_life
from maintopt.models.blend.fits import Fits
from maintopt.models.blend.posterior import Posterior
from maintopt.models.blend.tally import Tally
from maintopt.notices import Notice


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

    def cautions(self, interval: float | None, evidence: Evidence) -> list[Notice]:
        return beyond_records(interval, evidence)

    @cached_property
    def wear_probability(self) -> float:
        """The chance that at some age a used part has clearly less life left than a new one, as planned work needs."""
        curves = self.curves
        ages = self.mean.quantile(np.linspace(0.05, 0.9, 12))
        lived = curves.time_alive()(np.r_[ages, np.inf])
        gain = (lived[:, :-1] / lived[:, -1:] - 1 + curves.survival(ages)).max(axis=1)
        return float(np.clip(self.weights @ (gain > 0.03), 0.001, 0.999))
