"""What is believed before the records: from the experts, who may be wrong together, or next to nothing."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from maintopt.lifetimes import Lifetime
from maintopt.models.blend.forms import ANCHORS, SCORES, WEARLESS, Form, FormTable, Index, standard_forms
from maintopt.models.blend.tally import Tally
from maintopt.numerics import Array, floats
from maintopt.pooling.pool import Pooled

USUAL_STRENGTH = 5.0
NARROWEST, WIDEST = 0.03, 30.0  # spans s: Weibull shapes of about 65 and 0.07
FREEDOM = 5  # of the Student priors, whose heavy tails let records overrule the experts
SHARED_ERROR = floats([0.28, 0.26])  # in m and in ln s
OWN_ERROR = 0.18
OVERCONFIDENCE = 0.15  # experts' spans are too narrow by about this share
EXPERTS_ODDS = 0.3  # of their own form, against all the others
VAGUE_SCALE = 1.0  # of m, with no expert
_ANY_SPAN, _ANY_SPREAD = 0.7, 0.7  # for a form that must serve every life
_WATCHED_SCORE, _WATCHED_WIDTHS = -0.3, (0.3, 0.8)  # about 30% failed; the widths below and above that
_WATCHED_FLOOR = 0.08  # so that a few records can overrule it
_SMOOTHING = 0.1  # in z
_ADMIXTURE = 0.03


def _log_student(values: Array, centre: Array | float, scale: Array | float) -> Array:
    return floats(-(FREEDOM + 1) / 2 * np.log1p(((values - centre) / scale) ** 2 / FREEDOM) - np.log(scale))


def _log_watched(scores: Array, spans: Array) -> Array:
    """Records with a failure in them mostly reach an age at which failures are common. `scores` are that age's."""
    gaps = scores - _WATCHED_SCORE
    gaps /= np.where(gaps < 0, *_WATCHED_WIDTHS)
    return floats(np.log(_WATCHED_FLOOR + np.exp(-np.minimum(gaps**2 / 2, 50)) / np.hypot(spans, 0.3)))


@dataclass(frozen=True)
class Prior:
    forms: FormTable
    median: float  # the centre of m
    median_scale: float
    said_span: tuple[float, float] | None  # the centre and scale of the experts' ln s
    watched_until: float | None  # the log of the oldest age on record, once a part has failed

    def log_density(self, forms: Index, medians: Array, log_spans: Array, spans: Array) -> Array:
        """Up to a constant, and without the forms' shares."""
        of_spans = _log_student(log_spans, self.forms.log_spans[forms], self.forms.spreads[forms])
        if self.said_span:
            of_spans += _log_student(log_spans, *self.said_span)
        logs = of_spans + _log_student(medians, self.median, self.median_scale)
        if self.watched_until is not None:
            logs += _log_watched((self.watched_until - medians) / spans, spans)
        return logs

    def rough_log_spans(self) -> tuple[Array, Array]:
        """Each form's centre and scale, were the priors normal."""
        centre, scale = self.said_span or (0.0, math.inf)
        own, said = self.forms.spreads**-2, scale**-2
        return (own * self.forms.log_spans + said * centre) / (own + said), (own + said) ** -0.5


def _table(fixed: str | None, forms: list[Form]) -> FormTable:
    return FormTable([replace(standard_forms()[fixed], span=_ANY_SPAN, spread=_ANY_SPREAD)] if fixed else forms)


@cache
def _unvouched_table(fixed: str | None) -> FormTable:
    """With no expert to vouch for wear, lives without it get more of the prior."""
    forms = standard_forms().values()
    return _table(fixed, [replace(each, share=each.share * 1.6) if each.name in WEARLESS else each for each in forms])


def vague_prior(tally: Tally, form: str | None) -> Prior:
    return Prior(_unvouched_table(form), tally.oldest, VAGUE_SCALE, None, tally.oldest)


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

    def prior(self, strength: float, tally: Tally, form: str | None) -> Prior:
        """Errors shrink with the root of the strength, as they would with that many observed lives."""
        doubt, count = math.sqrt(USUAL_STRENGTH / strength), self._count
        own = (2 * (doubt * OWN_ERROR) ** 2 + count * self.scatter**2) / (count + 1)
        scales = np.clip(np.sqrt((doubt * SHARED_ERROR) ** 2 + own / count), 0.01, 2 * VAGUE_SCALE)
        theirs = Form("experts", EXPERTS_ODDS / doubt, _ANY_SPAN, _ANY_SPREAD, self._levels)
        span = self.centres[1] + OVERCONFIDENCE * min(doubt, 1), scales[1]
        watched = tally.oldest if tally.failure_count else None
        return Prior(_table(form, [*standard_forms().values(), theirs]), self.centres[0], scales[0], span, watched)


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
