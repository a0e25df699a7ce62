"""The Dirichlet-process update: lives of any shape (Ferguson; Susarla and Van Ryzin), with late entry."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal

import numpy as np
from scipy import special

from maintopt.lifetimes import Lifetime
from maintopt.lifetimes.base import NO_AGES
from maintopt.lifetimes.tabulated import TabulatedCurves
from maintopt.models.belief import DRAWS, Belief, Evidence
from maintopt.models.record_checks import check_lives, check_rounding
from maintopt.models.risk_sets import RiskSets, risk_sets
from maintopt.models.rounded_ages import Rounding
from maintopt.notices import NeedsInformation, Notice
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import thinned
from maintopt.numerics.quadrature import in_pieces
from maintopt.study import Dirichlet, Event
from maintopt.units import counted

Term = Callable[[Array, Array], Array]
_SAMPLED_SHARES = np.r_[np.geomspace(1e-5, 0.02, 12), np.linspace(0.035, 0.97, 34), 1 - np.geomspace(0.015, 1e-6, 7)]
_SAMPLED_JUMPS = 16
_ENOUGH_FAILURES = 20


def _log_mean(a: Array, b: Array) -> Array:
    return -np.log1p(b / a)


def _log_spread(a: Array, b: Array) -> Array:
    """ln(E[B²] / E[B]²) of a beta factor."""
    return np.log1p(b / (a * (a + b + 1)))


def _mean_hazard(a: Array, b: Array) -> Array:
    return floats(special.digamma(a + b) - special.digamma(a))


class DirichletLife(Lifetime):
    """The posterior mean curve. The survival is a product of independent beta factors, one for each piece."""

    def __init__(self, prior: Lifetime | None, strength: float, pieces: RiskSets) -> None:
        self._prior, self._strength, self.pieces = prior, strength, pieces
        self._at_risk = np.r_[pieces.at_risk, 0.0]
        self._prior_at_knots = self._prior_alive(pieces.knots)
        self._totals: dict[Term, Array] = {}
        self.failure_ages = pieces.knots[1:][pieces.failures > 0]
        self.prior_corners = prior.corners if prior else NO_AGES
        self.end = max(prior.end if prior else 0.0, float(pieces.knots[-1]))
        self.corners = np.union1d(np.r_[self.prior_corners, pieces.knots[-1]], thinned(self.failure_ages, 2000))

    def _prior_alive(self, ages: Array) -> Array:
        return self._strength * in_pieces(self._prior.survival, ages) if self._prior else np.zeros(len(ages))

    def total(self, term: Term, ages: Array, side: Literal["left", "right"]) -> Array:
        """The sum of a term over the factors up to each age; "left" stops just short of it."""
        knots, alive = self.pieces.knots, self._prior_at_knots
        if term not in self._totals:
            failures = self.pieces.failures
            a, b = alive[1:] + (self.pieces.at_risk - failures), alive[:-1] - alive[1:] + failures
            self._totals[term] = np.r_[0.0, np.cumsum(_of_factors(term, a, b))]
        piece = np.maximum(np.searchsorted(knots, ages, side) - 1, 0)
        here = self._prior_alive(ages)
        partial = _of_factors(term, here + self._at_risk[piece], alive[piece] - here)
        return self._totals[term][piece] + np.where(ages > knots[piece], partial, 0)

    def survival(self, ages: Array) -> Array:
        return np.exp(self.total(_log_mean, ages, "right"))

    def survival_before(self, ages: Array) -> Array:
        return np.exp(self.total(_log_mean, ages, "left"))

    @cached_property
    def landmarks(self) -> Array:
        knots = self.pieces.knots[1:]
        if not self._prior:
            return knots
        after_records = knots[-1:, None] * (1 + np.geomspace(1e-3, 4, 16))
        ages = np.union1d(knots, np.r_[self._prior.landmarks, after_records.ravel()])
        return ages[ages <= self.end]

    @cached_property
    def _cdf_table(self) -> tuple[Array, Array]:
        # Both sides of each jump, so that a grid spends no points inside one.
        ages = np.union1d(thinned(self.landmarks, 4000), self.landmarks[-150:])
        failed = 1 - np.column_stack([self.survival_before(ages), self.survival(ages)]).ravel()
        return np.maximum.accumulate(np.r_[0.0, failed]), np.r_[0.0, np.repeat(ages, 2)]

    def quantile(self, shares: Array) -> Array:
        return np.minimum(super().quantile(shares), self.end)


def _of_factors(term: Term, a: Array, b: Array) -> Array:
    """Where a is 0 the factor is 0: all have failed, or nothing determines the survival."""
    with quietly():
        values = term(np.maximum(a, 1e-300), np.maximum(b, 0))
    return np.where(a > 1e-300, values, -np.inf if term is _log_mean else np.inf)


def _matched_beta(log_mean: Array, log_spread: Array) -> tuple[Array, Array]:
    """The beta distribution with a given mean and ratio of moments."""
    with quietly():
        mean, rest = np.exp(log_mean), -np.expm1(log_mean)
        size = np.clip(np.nan_to_num(rest / (mean * np.expm1(log_spread)) - 1, nan=1e12), 1e-4, 1e12)
    return np.nan_to_num(mean) * size, np.nan_to_num(rest, nan=1.0) * size


class DirichletBelief(Belief):
    mean: DirichletLife

    def __init__(self, life: DirichletLife, prior_weight: float) -> None:
        self.mean = self.estimate = life
        self.prior_weight = prior_weight

    @property
    def figures(self) -> dict[str, Any]:
        return {"prior_weight": self.prior_weight}

    def cautions(self, interval: float | None, evidence: Evidence) -> list[Notice]:
        if not interval or not np.isclose(self.mean.failure_ages, interval, rtol=1e-6, atol=0).any():
            return []
        age = evidence.units.span(interval)
        message = f"The best interval sits just before the failure at {age}, so one record decides it."
        return [Notice("optimum_at_failure", message, "Check that record, and stay within the leeway.", "cost")]

    def expected_hazard(self, ages: Array) -> Array:
        return self.mean.total(_mean_hazard, ages, "left")

    def survival_quartiles(self, ages: Array) -> Array:
        a, b = _matched_beta(*(self.mean.total(term, ages, "right") for term in (_log_mean, _log_spread)))
        quartiles = special.betaincinv(np.maximum(a, 1e-12), np.maximum(b, 1e-12), floats([[0.25], [0.75]]))
        return np.where((a > 1e-12) & (b > 1e-12), quartiles, a > b)

    @cached_property
    def sampling_ages(self) -> Array:
        """A short grid for whole curves. The largest jumps get an age on each side."""
        life = self.mean
        pieces = life.pieces
        drops = (pieces.failures / np.maximum(pieces.at_risk, 1))[pieces.failures > 0]
        if len(drops) > _SAMPLED_JUMPS:
            drops = drops * np.linspace(1, 0, len(drops)) ** 3  # early failures bear most on the interval
        jumps = np.r_[life.failure_ages[np.argsort(-drops, kind="stable")[:_SAMPLED_JUMPS]], pieces.knots[-1]]
        jumps = jumps[jumps > 0]
        ages = np.r_[life.rough_quantile(_SAMPLED_SHARES), thinned(life.prior_corners, 12), jumps]
        last = float(ages.max())
        ages = np.r_[0.0, ages, np.linspace(0, min(last, 2 * life.rough_quantile(floats([0.9]))[0]), 12)]
        return np.unique(np.r_[ages, jumps * (1 + 1e-9), last * (1 + 1e-9)])

    @cached_property
    def _factors(self) -> tuple[Array, Array]:
        """Merging pieces keeps the first two moments of the survival exact at every grid age."""
        with quietly():
            steps = (np.diff(self.mean.total(term, self.sampling_ages, "left")) for term in (_log_mean, _log_spread))
            return _matched_beta(*steps)

    def _drawn_factors(self, count: int, random: np.random.Generator) -> Array:
        a, b = self._factors
        uncertain = (a > 1e-200) & (b > 1e-200)
        factors = np.ones((len(a), count))
        factors[a <= 1e-200] = 0
        factors[uncertain] = random.beta(a[uncertain, None], b[uncertain, None], (uncertain.sum(), count))
        return factors

    def _curves(self, factors: Array) -> TabulatedCurves:
        return TabulatedCurves(
            self.sampling_ages, np.vstack([np.ones(factors.shape[1]), np.cumprod(factors, axis=0)]).T
        )

    def draws(self, count: int = DRAWS) -> TabulatedCurves:
        return self._curves(self._drawn_factors(count, np.random.default_rng(0)))

    def weighted_draws(self, count: int, random: np.random.Generator) -> tuple[TabulatedCurves, Array]:
        """Curves with importance weights. A quarter are made to fall early: rare lives that weigh heavily on cost."""
        a, b = self._factors
        factors = self._drawn_factors(count, random)
        early = np.flatnonzero(
            (a > 0.3) & (a < 30) & (b > 1e-9) & (b < 0.5) & (self.mean.cdf(self.sampling_ages[1:]) < 0.2)
        )
        if not len(early):
            return self._curves(factors), np.ones(count)
        forced = np.arange(count // 4)
        pieces = random.choice(early, len(forced))
        factors[pieces, forced] = random.random(len(forced)) ** (3 / a[pieces])  # Beta(a/3, 1)
        a, b, drawn = a[early, None], b[early, None], np.maximum(factors[early], 1e-300)
        with quietly():
            ratios = np.exp(
                np.log(a / 3) + special.betaln(a, b) - 2 * a / 3 * np.log(drawn) + (1 - b) * np.log1p(-drawn)
            )
        return self._curves(factors), 1 / (0.75 + 0.25 * ratios.mean(axis=0))


def believe(model: Dirichlet, evidence: Evidence) -> DirichletBelief:
    records, pool = evidence.records, evidence.pool
    evidence.require_exact_ages()
    evidence.notices.extend(check_lives(records) + check_rounding(Rounding.of(records), evidence.units))
    pieces = risk_sets(records)
    evidence.watch.check()
    if pool is None:
        return _from_records_alone(pieces, evidence)
    belief = DirichletBelief(
        DirichletLife(pool.life, pool.strength, pieces), pool.strength / (pool.strength + records.total())
    )
    belief.certain = not evidence.measures_uncertainty
    if len(records):
        first_failure = belief.mean.failure_ages[:1]
        outlived = pool.life.survival(pieces.knots[-1:])[0] < 1e-12
        if outlived or (pool.life.cdf(first_failure) < 1e-14).any():
            age = evidence.units.span(float(pieces.knots[-1] if outlived else first_failure[0]))
            message = f"A part {'lasted' if outlived else 'failed at'} {age}, which no expert thought possible."
            remedy = "Check that record, or ask the experts again."
            evidence.notices.append(Notice("record_beyond_prior", message, remedy, "data"))
    return belief


def _from_records_alone(pieces: RiskSets, evidence: Evidence) -> DirichletBelief:
    if not evidence.records.total(Event.FAILURE):
        raise NeedsInformation(
            "Nothing says yet when this part fails.", "Ask an expert, or add failure records.", "judgment"
        )
    unwatched = np.flatnonzero(pieces.at_risk == 0)
    known_until = float(pieces.knots[unwatched[0] if len(unwatched) else -1])
    if not pieces.failures[pieces.knots[1:] <= known_until].any():
        raise NeedsInformation(
            f"No part was watched just after the age of {evidence.units.span(known_until)}, "
            "so the records alone give no life curve.",
            "Ask an expert, or choose the blend.",
            "model",
        )
    belief = DirichletBelief(DirichletLife(None, 0.0, pieces), 0.0)
    if (failures := evidence.records.total(Event.FAILURE)) < _ENOUGH_FAILURES:
        message = f"A free-form life from {counted(failures, 'failure')} and no expert looks far surer than it is."
        evidence.notices.append(
            Notice("few_records", message, "Choose the blend in the Model tab, or ask an expert.", "cost")
        )
    # Some failure has to be the last, so replacing just before it is a choice only if most failures came then.
    at_the_end = pieces.failures[pieces.knots[1:] == known_until].sum()
    is_a_cliff, outlived = at_the_end > max(failures / 2, 1), belief.mean.survival(floats([known_until]))[0] > 0
    if outlived or not is_a_cliff:
        belief.known_until = known_until * (1 + 1e-9 * is_a_cliff)
    if outlived:
        message = (
            f"The records say nothing past {evidence.units.span(known_until)}. Parts still working then are "
            "counted as failing at once, so the mean life is too short and running to failure looks too dear."
        )
        evidence.notices.append(Notice("records_end", message, "An expert's answer would fill the gap.", "model"))
    return belief
