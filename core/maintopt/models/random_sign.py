"""Removal on warning: random-sign censoring (Christen, Ruggeri and Villa)."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models.belief import DRAWS, Belief, Evidence, Nodes, Predictive
from maintopt.models.random_sign_posterior import WarningLikelihood, WarningPosterior, WarningPrior
from maintopt.models.record_checks import check_lives
from maintopt.notices import NeedsInformation, Notice
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned
from maintopt.study import Event, RandomSign, Records
from maintopt.study.models import LEAST_SPREAD
from maintopt.units import percent


class WarningCurves(Curves):
    """The life X if nobody heeded warnings, Gamma(shape, rate), and the chance that a warning comes first."""

    def __init__(self, shape: Array | float, rate: Array | float, warned: Array | float) -> None:
        self.shape, self.rate, self.warned = floats(shape), floats(rate), floats(warned)

    def survival(self, ages: Array) -> Array:
        return floats(special.gammaincc(self.shape, self.rate * ages))

    def _lived(self, ages: Array) -> Array:
        return self.unwarned_cycle(ages, 0.0)[1]

    def unwarned_cycle(self, ages: Array, discount_rate: float) -> tuple[Array, Array, Array]:
        """For a part that gives no warning: the discounted chance of failing by each age, time alive, and survival."""
        ages = np.minimum(ages, 1e4 / self.rate.min())
        scaled = self.rate * ages
        failed = special.gammainc(self.shape, scaled)
        if not discount_rate:
            with np.errstate(divide="ignore"):
                step = np.exp(self.shape * np.log(scaled) - scaled - special.gammaln(self.shape))
            return failed, ages * (1 - failed) + (self.shape * failed - step) / self.rate, 1 - failed
        faster = self.rate + discount_rate
        alive = (1 - failed) * np.exp(-discount_rate * ages)
        failed = (self.rate / faster) ** self.shape * special.gammainc(self.shape, faster * ages)
        ended = -np.expm1(-discount_rate * ages) + np.exp(-discount_rate * ages) * special.gammainc(self.shape, scaled)
        return failed, (ended - failed) / discount_rate, alive

    @cached_property
    def landmarks(self) -> Array:
        return np.geomspace(1e-7 / self.rate.max(), 40 / self.rate.min(), 140)


class WarningLife(WarningCurves, Lifetime):
    """With all three parameters known."""


class WarningBelief(Belief):
    def __init__(self, likelihood: WarningLikelihood, prior: WarningPrior) -> None:
        self.posterior = grid = WarningPosterior(likelihood, prior)
        curves = WarningCurves(grid.shapes[:, None, None, None], grid.rates[:, :, None, None], grid.chances[:, None])
        self._nodes = Nodes(curves, grid.weights)
        lives = WarningCurves(grid.shapes[:, None, None], grid.rates[:, :, None], 0.0)
        self.mean = Predictive(Nodes(lives, grid.weights.sum(axis=2)), self.draws(60))
        means = self.figures
        best = likelihood.maximum(means["shape_mean"], means["rate_mean"], means["warning_probability"])
        self.estimate = best and WarningLife(*best)

    @property
    def nodes(self) -> Nodes:
        return self._nodes

    def draws(self, count: int = DRAWS) -> WarningCurves:
        return WarningCurves(*(values[:, None] for values in self.posterior.draws(count)))

    @property
    def figures(self) -> dict[str, Any]:
        grid = self.posterior
        by_life = grid.weights.sum(axis=2)
        return {
            "shape_mean": float(by_life.sum(axis=1) @ grid.shapes),
            "rate_mean": float((by_life * grid.rates).sum()),
            "warning_probability": float(grid.weights.sum(axis=(0, 1)) @ grid.chances),
            "life_lost_mean": float((by_life * (grid.shapes[:, None] - 1) / grid.rates).sum()),
        }


def conditional_survivals(records: Records) -> tuple[Array, Array, Array] | None:
    """Ages, and the share of the failures and of the removals that came later than each."""
    groups = [records.take(records.event == event) for event in (Event.FAILURE, Event.PREVENTIVE)]
    if not all(len(group) for group in groups):
        return None
    ages = thinned(np.unique(np.r_[0.0, groups[0].time, groups[1].time]), 1000)

    def later(group: Records) -> Array:
        counts = np.bincount(np.searchsorted(ages, group.time), group.count, minlength=len(ages))
        return floats(1 - np.cumsum(counts) / group.total())

    return ages, later(groups[0]), later(groups[1])


def _life_moments(model: RandomSign, evidence: Evidence) -> tuple[float, float]:
    stated = not model.from_judgments and (model.mean_life or model.sd_life)
    if stated and model.mean_life and model.sd_life:
        return model.mean_life, model.sd_life
    if stated or not evidence.pool:
        remedy = "Enter the mean life and its spread, or take them from the experts' answers."
        raise NeedsInformation("This model starts from a rough life.", remedy, "model")
    mean, sd = evidence.pool.life.mean, evidence.pool.life.sd
    if sd <= LEAST_SPREAD * mean * (1 + 1e-9):
        raise NeedsInformation(
            f"The experts' lives scatter by {percent(sd / mean)} of their mean, and this model needs more than 84%.",
            "Enter a mean life and a wider spread yourself, or choose another model.",
            "model",
        )
    return mean, sd


def believe(model: RandomSign, evidence: Evidence) -> WarningBelief:
    evidence.require_exact_ages()
    prior = WarningPrior.from_life(*_life_moments(model, evidence), model.warning_prior)
    belief = WarningBelief(WarningLikelihood(evidence.records), prior)
    evidence.notices.extend(check_lives(evidence.records) + _doubts(belief, evidence.records))
    return belief


def _doubts(belief: WarningBelief, records: Records) -> list[Notice]:
    notices = []
    remedy = "This model may not suit the part: compare with the life models."
    if curves := conditional_survivals(records):
        ages, failures, removals = curves
        sizes = records.total(Event.FAILURE), records.total(Event.PREVENTIVE)
        chance_gap = 1.07 * np.sqrt(1 / sizes[0] + 1 / sizes[1])  # one-sided Kolmogorov–Smirnov, at 10%
        if (removals - failures).max() > chance_gap or (removals - failures)[:-1] @ np.diff(ages) > 0:
            message = "Removals do not come earlier than failures, as they would if they followed warnings."
            notices.append(Notice("removals_not_earlier", message, remedy))
    grid = belief.posterior
    if grid.weights.sum(axis=(1, 2))[grid.shapes > 1.9].sum() > 1 / 3:
        message = "The failures are more regular than this model allows: its shape presses against the limit of 2."
        notices.append(Notice("shape_at_bound", message, remedy))
    return notices
