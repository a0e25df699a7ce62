"""What is believed before the records: from the experts, who may be wrong together, or next to nothing."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from maintopt.lifetimes import Lifetime
from maintopt.models.blend.forms import ANCHORS, SCORES, Form, FormTable, Index, standard_forms
from maintopt.numerics import Array, floats, joined, within
from maintopt.pooling.pool import Pooled
from maintopt.study import Blend

USUAL_STRENGTH = 5.0
NARROWEST, WIDEST = 0.03, 30.0  # spans s: Weibull shapes of about 65 and 0.07
FREEDOM = 5  # of the Student priors, whose heavy tails let records overrule the experts
SHARED_ERROR = floats([0.28, 0.26])  # in m and in ln s, of experts who agree
SHARED_SCATTER = floats([0.8, 0.5])  # and what their disagreement adds to it
OWN_ERROR = 0.18
OVERCONFIDENCE = 0.15  # experts' spans are too narrow by about this share
EXPERTS_ODDS = 0.3  # of their own form, against all the others
WEARLESS_SHARE = {True: 0.15, None: 0.5, False: 0.95}  # by what the engineer says of wear
VOUCHED = 0.4  # an expert's curve multiplies the odds of no wear by this
VAGUE_LEAD, VAGUE_SCALE = 0.7, 2.0  # of m, with no expert: its centre above the oldest record, and its scale
_ANY_SPAN, _ANY_SPREAD = 0.7, 0.7  # for a form that must serve every life
_WATCHED_SCORE, _WATCHED_WIDTHS = -0.3, (0.5, 0.7)  # about 30% failed; the widths below and above that
_WATCHED_FLOOR = 0.12  # so that a few records can overrule it
_KERNEL = np.exp(-0.5 * (SCORES[np.abs(SCORES) < 0.4] / 0.1) ** 2)  # rounds corners over a tenth of the span
_ADMIXTURE = 0.03


def _log_student(values: Array, centre: Array | float, scale: Array | float) -> Array:
    return floats(-(FREEDOM + 1) / 2 * np.log1p(((values - centre) / scale) ** 2 / FREEDOM) - np.log(scale))


def _log_watched(scores: Array, spans: Array) -> Array:
    """Records with a failure in them mostly reach an age at which failures are common. `scores` are that age's."""
    gaps = scores - _WATCHED_SCORE
    gaps /= np.where(gaps < 0, *_WATCHED_WIDTHS)
    return floats(np.log(_WATCHED_FLOOR + np.exp(-np.minimum(gaps**2 / 2, 50)) / np.sqrt(spans**2 + 0.09)))


@dataclass(frozen=True)
class Prior:
    forms: FormTable
    median: float  # the centre of m
    median_scale: float
    said_span: tuple[float, float] | None  # the centre and scale of the experts' ln s
    watched_until: float | None  # the log of the oldest age on record, once a part has failed
    wears: bool | None
    falls_until: float = math.inf  # a failure rate is not taken to go on falling where nothing shows it

    @property
    def shares(self) -> Array:
        """Of the forms, up to a constant."""
        shares, wearless, share = self.forms.shares, self.forms.wearless, WEARLESS_SHARE[self.wears]
        odds = share / (1 - share) * (VOUCHED if self.said_span else 1)
        return floats(shares * np.where(wearless, odds * (shares @ ~wearless) / (shares @ wearless), 1))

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


@cache
def _table(fixed: str | None) -> FormTable:
    """A fixed form stands twice: with the spans of wear, and with those of none."""
    forms = standard_forms()
    if fixed is None:
        return FormTable(list(forms.values()))
    wearing = replace(forms[fixed], span=_ANY_SPAN, spread=_ANY_SPREAD)
    return FormTable([wearing, replace(wearing, span=2.2, spread=0.25, wears=False)])


def vague_prior(model: Blend, typical: float, watched_until: float | None, falls_until: float) -> Prior:
    """`typical` is the log of an age that the evidence suggests."""
    return Prior(_table(model.form), typical + VAGUE_LEAD, VAGUE_SCALE, None, watched_until, model.wears, falls_until)


class Panel:
    """The experts' curves, each reduced to its m, its ln s and its form."""

    def __init__(self, pool: Pooled) -> None:
        lives, self._weights = pool.mixture.lives, pool.mixture.weights
        early, middle, late = np.log(np.maximum([life.quantile(ANCHORS) for life in lives], 1e-100)).T
        spans = within(late - early, NARROWEST, WIDEST)
        said = floats([middle, np.log(spans)]).T
        self.centres = floats(self._weights @ said)
        self._count = 1 / float(self._weights @ self._weights)
        self.scatter = floats(np.sqrt(self._weights @ (said - self.centres) ** 2))
        self._levels = _mean_form(self._weights @ floats([*map(_failed_by_score, lives, middle, spans)]))

    def prior(self, model: Blend, strength: float, watched_until: float | None) -> Prior:
        """Errors shrink with the root of the strength, as they would with that many observed lives."""
        doubt, count = math.sqrt(USUAL_STRENGTH / strength), self._count
        own = (2 * (doubt * OWN_ERROR) ** 2 + count * self.scatter**2) / (count + 1)
        shared = (doubt * SHARED_ERROR) ** 2 + (SHARED_SCATTER * self.scatter) ** 2
        scales = within(np.sqrt(shared + own / count), 0.01, 2)
        theirs = Form("experts", EXPERTS_ODDS / doubt, _ANY_SPAN, _ANY_SPREAD, self._levels)
        forms = _table(model.form) if model.form else FormTable([*standard_forms().values(), theirs])
        span = self.centres[1] + OVERCONFIDENCE * min(doubt, 1), scales[1]
        return Prior(forms, self.centres[0], scales[0], span, watched_until, model.wears)


def _failed_by_score(life: Lifetime, median: float, span: float) -> Array:
    return life.cdf(np.exp((median + span * SCORES).clip(-300.0, 300.0)))


def _mean_form(failed: Array) -> Array:
    """The levels of a curve, with its corners rounded and a little of the Weibull so that no age is impossible."""
    before, after = failed[[0, -1], None].repeat(len(_KERNEL) // 2, axis=1)
    failed = np.convolve(joined(before, failed, after), _KERNEL / _KERNEL.sum(), mode="valid")
    # Below this, the share is rounding noise, which would make the form depend on the time unit.
    failed, alive = np.maximum(failed - 1e-9, 0), np.maximum(1 - failed - 1e-9, 1e-300)
    weibull = np.exp(standard_forms()["weibull"].levels)
    failed = (1 - _ADMIXTURE) * failed - _ADMIXTURE * np.expm1(-weibull)
    log_alive = np.logaddexp(np.log((1 - _ADMIXTURE) * alive), math.log(_ADMIXTURE) - weibull)
    hazards = np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -log_alive)
    return floats(np.log((1 - _ADMIXTURE) * np.maximum.accumulate(hazards) + _ADMIXTURE * weibull))
