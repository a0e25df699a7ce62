"""The delay-time model: a defect appears, and later turns into a failure (Fischer)."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models.belief import DRAWS, Belief, Certain, Evidence, Nodes, Predictive
from maintopt.notices import NeedsInformation, Notice
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import condensed_times
from maintopt.numerics.quadrature import PositivePosterior, even_draws
from maintopt.numerics.search import zoom_minimum
from maintopt.study import DelayTime, Event, Records


class DelayCurves(Curves):
    def __init__(self, defect_rate: float, delay_rate: Array | float) -> None:
        self.defect_rate, self.delay_rate = defect_rate, floats(delay_rate)

    def log_defective(self, ages: Array) -> Array:
        """Of being unfailed with a defect, in a form that is stable when the two rates are close."""
        slower, gap = np.minimum(self.defect_rate, self.delay_rate), np.abs(self.defect_rate - self.delay_rate)
        with quietly():
            return floats(np.log(self.defect_rate * ages * special.exprel(-gap * ages)) - slower * ages)

    def defective(self, ages: Array) -> Array:
        return np.exp(self.log_defective(np.minimum(ages, 1e100)))

    def log_survival(self, ages: Array) -> Array:
        return floats(np.logaddexp(-self.defect_rate * ages, self.log_defective(ages)))

    def survival(self, ages: Array) -> Array:
        return floats(np.minimum(np.exp(-self.defect_rate * ages) + self.defective(ages), 1.0))

    def failed(self, ages: Array) -> Array:
        return floats(np.maximum(-np.expm1(-self.defect_rate * ages) - self.defective(ages), 0.0))

    def time_alive(self, discount_rate: float = 0.0) -> Callable[[Array], Array]:
        if discount_rate:
            return super().time_alive(discount_rate)
        return lambda ages: -np.expm1(-self.defect_rate * ages) / self.defect_rate + self.failed(ages) / self.delay_rate

    @cached_property
    def landmarks(self) -> Array:
        fastest, slowest = (
            max(self.defect_rate, self.delay_rate.max()),
            min(self.defect_rate, self.delay_rate.min()),
        )
        return np.geomspace(1e-4 / fastest, 40 / slowest, 140)


class DelayLife(DelayCurves, Lifetime):
    """With both rates known."""


class DelayLikelihood:
    def __init__(self, defect_rate: float, records: Records) -> None:
        def times(ages: Array, *events: Event) -> tuple[Array, Array]:
            rows = np.isin(records.event, events) & (ages > 0)
            return condensed_times(ages[rows], floats(records.count[rows]), 96)

        self.defect_rate = defect_rate
        self._failures = records.total(Event.FAILURE)
        self._defective = times(records.time, Event.FAILURE, Event.DEFECT)
        self._unfailed = times(records.time, Event.RUNNING, Event.PREVENTIVE)
        self._entered = times(records.entry, *Event)
        # Finding a part intact says nothing about the delay.
        self.is_informative = any(len(ages) for ages, _ in (self._defective, self._unfailed, self._entered))
        self._known: dict[bytes, Array] = {}

    def __call__(self, rates: Array) -> Array:
        key = rates.tobytes()  # the four priors mostly ask for the same rates
        if key not in self._known:
            curves = DelayCurves(self.defect_rate, rates[:, None])
            self._known[key] = (
                self._failures * np.log(rates)
                + curves.log_defective(self._defective[0]) @ self._defective[1]
                + curves.log_survival(self._unfailed[0]) @ self._unfailed[1]
                - curves.log_survival(self._entered[0]) @ self._entered[1]
            )
        return self._known[key]

    def best_rate(self, low: float, high: float) -> float:
        best, _ = zoom_minimum(lambda logs: -self(np.exp(logs)), np.log(low), np.log(high), rounds=6)
        return min(max(float(np.exp(best)), low), high)


class DelayPosterior(Belief):
    """The belief under one prior for the delay rate."""

    estimate: DelayLife | None = None

    def __init__(
        self, likelihood: DelayLikelihood, log_prior: Callable[[Array], Array], limits: tuple[float, float]
    ) -> None:
        self.defect_rate, self.log_prior, self.limits = likelihood.defect_rate, log_prior, limits
        self.posterior = PositivePosterior(lambda rates: log_prior(rates) + likelihood(rates), *limits)
        rates, weights = self.posterior.nodes(40)
        self.rate_mean = float(rates @ weights)
        self._nodes = Nodes(DelayCurves(self.defect_rate, rates[:, None]), weights)
        self.mean = Predictive(self._nodes, self._nodes.curves)

    @property
    def nodes(self) -> Nodes:
        return self._nodes

    def draws(self, count: int = DRAWS) -> DelayCurves:
        return DelayCurves(self.defect_rate, self.posterior.quantile(even_draws(count, 1)[0])[:, None])


class DelayBelief(DelayPosterior):
    """The belief under the uniform prior, with the other three beside it."""

    def __init__(self, likelihood: DelayLikelihood, limits: tuple[float, float], horizon: float) -> None:
        super().__init__(likelihood, np.zeros_like, limits)
        self.by_prior: dict[str, DelayPosterior] = {
            "Even over rates": self,
            "Even over delays": DelayPosterior(likelihood, lambda rates: -2 * np.log(rates), limits),
            "Hopeful": DelayPosterior(likelihood, lambda rates: -horizon * rates, limits),
            "Cautious": DelayPosterior(likelihood, lambda rates: horizon * rates, limits),
        }
        if likelihood.is_informative:
            self.estimate = DelayLife(self.defect_rate, likelihood.best_rate(*limits))

    @property
    def figures(self) -> dict[str, Any]:
        means = [belief.rate_mean for belief in self.by_prior.values()]
        return {
            "delay_rate": self.estimate and float(self.estimate.delay_rate),
            "delay_rate_mean": self.rate_mean,
            "delay_rate_mean_range": [min(means), max(means)],
        }


def believe(model: DelayTime, evidence: Evidence) -> Belief:
    if model.defect_rate is None or model.delay_range is None:
        raise NeedsInformation(
            "Inspection needs two times.",
            "Say how often a defect appears, and how long it takes to become a failure.",
            "model",
        )
    low, high = model.delay_range
    if evidence.pool:
        message = "The experts' answers about whole lives are not used for inspections."
        evidence.notices.append(Notice("evidence_unused", message, "State what they know as the two times."))
    if high <= low * (1 + 1e-9):
        if len(evidence.records):
            message = "The delay is stated as known, so the records are not used."
            evidence.notices.append(Notice("evidence_unused", message, "Give a range to learn from them."))
        figures = {"delay_rate": low, "delay_rate_mean": low, "delay_rate_mean_range": [low, low]}
        return Certain(DelayLife(model.defect_rate, low), figures)
    likelihood = DelayLikelihood(model.defect_rate, evidence.records)
    belief = DelayBelief(likelihood, (low, high), model.horizon or (1 / low + 1 / high) / 2)
    outside = likelihood(floats([likelihood.best_rate(low / 30, high * 30)]))[0]
    if belief.estimate and outside - likelihood(belief.estimate.delay_rate[None])[0] > 1.92:  # half of χ² at 95%
        message = "The records point to a delay outside the stated range."
        evidence.notices.append(Notice("delay_outside_range", message, "Widen the range, or check the defect time."))
    evidence.notices.extend(_check_defect_rate(model.defect_rate, belief, evidence.records))
    return belief


def _check_defect_rate(defect_rate: float, belief: DelayBelief, records: Records) -> list[Notice]:
    """Among parts that reached an inspection, the share found intact tests the stated defect rate."""
    inspected = records.take(np.flatnonzero(np.isin(records.event, (Event.DEFECT, Event.INTACT)))[:20_000])
    log_alive = DelayCurves(defect_rate, belief.rate_mean).log_survival(inspected.time)
    chances = np.minimum(np.exp(-defect_rate * inspected.time - log_alive), 1)
    expected, variance = inspected.count @ chances, inspected.count @ (chances * (1 - chances))
    if abs(inspected.total(Event.INTACT) - expected) <= 3.5 * np.sqrt(variance) + 0.5:
        return []
    more = "fewer" if inspected.total(Event.INTACT) > expected else "more"
    message = f"Inspections found far {more} defects than the stated time to a defect implies."
    return [Notice("defect_rate_doubtful", message, "Check how often a defect appears.")]
