"""What is believed before the records: from the experts, who may be wrong together, or next to nothing."""

import math
from dataclasses import dataclass

import numpy as np

from maintopt.lifetimes import Lifetime
from maintopt.models.blend.forms import ANCHORS, SCORES, WEIBULL_SPAN, Form, FormTable, standard_forms
from maintopt.numerics import Array, floats
from maintopt.pooling.pool import Pooled

USUAL_STRENGTH = 5.0
NARROWEST, WIDEST = 0.02, 30.0  # spans s: Weibull shapes of about 100 and 0.07
FREEDOM = 5  # of the Student priors, whose heavy tails let records overrule the experts
# Pairs are for m and ln s.
SHARED_ERROR = floats([0.33, 0.25])
OWN_ERROR = 0.2
OVERCONFIDENCE = 0.1  # experts' spans are too narrow by about this share
EXPERTS_SHARE = 0.3
VAGUE_SCALES = floats([1.5, 0.55])
VAGUE_SHAPE = 2.0
_SMOOTHING = 0.1  # in z
_ADMIXTURE = 0.03


@dataclass(frozen=True)
class Prior:
    forms: FormTable
    centres: Array  # of m and ln s
    scales: Array

    def log_density(self, medians: Array, log_spans: Array) -> Array:
        first, second = (
            1 + ((values - centre) / scale) ** 2 / FREEDOM
            for values, centre, scale in zip((medians, log_spans), self.centres, self.scales, strict=True)
        )
        return floats(-(FREEDOM + 1) / 2 * np.log(first * second))


def vague_prior(oldest: float, form: str | None) -> Prior:
    """`oldest` is the logarithm of the greatest age on record."""
    forms = [standard_forms()[form]] if form else list(standard_forms().values())
    return Prior(FormTable(forms), floats([oldest, math.log(WEIBULL_SPAN / VAGUE_SHAPE)]), VAGUE_SCALES)


class Panel:
    """The experts' curves, each reduced to its m, its ln s and its form."""

    def __init__(self, pool: Pooled) -> None:
        lives, self._weights = pool.mixture.lives, pool.mixture.weights
        early, middle, late = np.log(np.maximum([life.quantile(ANCHORS) for life in lives], 1e-100)).T
        spans = np.clip(late - early, NARROWEST, WIDEST)
        said = np.c_[middle, np.log(spans)]
        self.centres = floats(self._weights @ said)
        self._count = 1 / float(self._weights @ self._weights)
        self.scatter = floats(np.sqrt(self._weights @ (said - self.centres) ** 2))
        self._levels = _mean_form(self._weights @ floats([*map(_failed_by_score, lives, middle, spans)]))

    def prior(self, strength: float, form: str | None) -> Prior:
        """Errors shrink with the root of the strength, as they would with that many observed lives."""
        doubt, count = math.sqrt(USUAL_STRENGTH / strength), self._count
        own = (2 * (doubt * OWN_ERROR) ** 2 + count * self.scatter**2) / (count + 1)
        scales = np.clip(np.sqrt((doubt * SHARED_ERROR) ** 2 + own / count), 0.01, VAGUE_SCALES * 1.25)
        standard = list(standard_forms().values())
        odds = EXPERTS_SHARE / (1 - EXPERTS_SHARE) / doubt
        theirs = Form("experts", odds * sum(each.share for each in standard), self._levels)
        forms = [standard_forms()[form]] if form else [*standard, theirs]
        return Prior(FormTable(forms), self.centres + floats([0, OVERCONFIDENCE * min(doubt, 1)]), scales)


def _failed_by_score(life: Lifetime, median: float, span: float) -> Array:
    return life.cdf(np.exp(np.clip(median + span * SCORES, -300, 300)))


def _mean_form(failed: Array) -> Array:
    """The levels of a curve, with its corners rounded and a little of the Weibull so that no age is impossible."""
    step = float(SCORES[1] - SCORES[0])
    reach = round(4 * _SMOOTHING / step)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) * step / _SMOOTHING) ** 2)
    failed = np.convolve(np.pad(failed, reach, mode="edge"), kernel / kernel.sum(), mode="valid")
    # Below this, the share is rounding noise, which would make the form depend on the time unit.
    failed, alive = np.maximum(failed - 1e-9, 0), np.maximum(1 - failed - 1e-9, 1e-300)
    weibull = np.exp(standard_forms()["weibull"].levels)
    failed = (1 - _ADMIXTURE) * failed - _ADMIXTURE * np.expm1(-weibull)
    log_alive = np.logaddexp(np.log((1 - _ADMIXTURE) * alive), math.log(_ADMIXTURE) - weibull)
    hazards = np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -log_alive)
    return floats(np.log((1 - _ADMIXTURE) * np.maximum.accumulate(hazards) + _ADMIXTURE * weibull))
