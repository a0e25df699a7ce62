"""The delay-time model: a defect appears, and later turns into a failure (Fischer)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from maintopt.lifetimes.delay import DelayCurves, DelayLife
from maintopt.models.belief import DRAWS, Belief, Certain, Evidence, Nodes, Predictive
from maintopt.notices import NeedsInformation, Notice
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import condensed_times
from maintopt.numerics.quadrature import PositivePosterior, even_draws
from maintopt.numerics.search import lowest_between
from maintopt.study import DelayTime, Event, Records

__all__ = ["DelayBelief", "DelayCurves", "believe"]


class DelayLikelihood:
    """Each record starts from a sound part."""

    def __init__(self, defect_rate: float, records: Records, shape: float = 1.0, detection: float = 1.0) -> None:
        def times(ages: Array, *events: Event) -> tuple[Array, Array]:
            rows = np.isin(records.event, events) & (ages > 0)
            return condensed_times(ages[rows], floats(records.count[rows]), 96)

        self.defect_rate, self.shape, self.detection = defect_rate, shape, detection
        entered, counts = times(records.entry, *Event)
        terms: list[tuple[Callable[[DelayCurves, Array], Array], tuple[Array, Array]]] = [
            (DelayCurves.log_density, times(records.time, Event.FAILURE)),
            (DelayCurves.log_defective, times(records.time, Event.DEFECT)),
            (DelayCurves.log_survival, times(records.time, Event.RUNNING, Event.PREVENTIVE)),
            (DelayCurves.log_survival, (entered, -counts)),
        ]
        # Unless defects are missed, finding a part intact says nothing about the delay.
        if detection < 1:
            terms.append((self.log_seeming_intact, times(records.time, Event.INTACT)))
        self._terms = [(term, ages, counts) for term, (ages, counts) in terms if len(ages)]
        self.is_informative = bool(self._terms)
        self._known: dict[bytes, Array] = {}

    def curves(self, rates: Array) -> DelayCurves:
        return DelayCurves(self.defect_rate, rates[:, None], self.shape)

    def log_seeming_intact(self, curves: DelayCurves, ages: Array) -> Array:
        with quietly():
            return floats(
                np.logaddexp(-self.defect_rate * ages, np.log(1 - self.detection) + curves.log_defective(ages))
            )

    def __call__(self, rates: Array) -> Array:
        key = rates.tobytes()  # the four priors mostly ask for the same rates
        if key not in self._known:
            curves = self.curves(rates)
            self._known[key] = sum((term(curves, ages) @ counts for term, ages, counts in self._terms), 0 * rates)
        return self._known[key]

    def best_rate(self, low: float, high: float) -> float:
        best, _ = lowest_between(lambda logs: -self(np.exp(logs)), np.log(low), np.log(high), rounds=6)
        return min(max(float(np.exp(best)), low), high)


class DelayPosterior(Belief):
    """The belief under one prior for the delay rate."""

    estimate: DelayLife | None = None

    def __init__(
        self, likelihood: DelayLikelihood, log_prior: Callable[[Array], Array], limits: tuple[float, float]
    ) -> None:
        self.likelihood, self.log_prior, self.limits = likelihood, log_prior, limits
        self.posterior = PositivePosterior(lambda rates: log_prior(rates) + likelihood(rates), *limits)
        rates, weights = self.posterior.nodes(40)
        self.rate_mean = float(rates @ weights)
        self._nodes = Nodes(likelihood.curves(rates), weights)
        self.mean = Predictive(self._nodes, self._nodes.curves)

    @property
    def nodes(self) -> Nodes:
        return self._nodes

    def draws(self, count: int = DRAWS) -> DelayCurves:
        return self.likelihood.curves(self.posterior.quantile(even_draws(count, 1)[0]))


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
            self.estimate = DelayLife(likelihood.defect_rate, likelihood.best_rate(*limits), likelihood.shape)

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
        return Certain(DelayLife(model.defect_rate, low, model.delay_shape), figures)
    evidence.require_exact_ages()
    likelihood = DelayLikelihood(model.defect_rate, evidence.records, model.delay_shape, evidence.detection)
    belief = DelayBelief(likelihood, (low, high), model.horizon or (1 / low + 1 / high) / 2)
    outside = likelihood(floats([likelihood.best_rate(low / 30, high * 30)]))[0]
    if belief.estimate and outside - likelihood(belief.estimate.delay_rate[None])[0] > 1.92:  # half of χ² at 95%
        message = "The records point to a delay outside the stated range."
        evidence.notices.append(Notice("delay_outside_range", message, "Widen the range, or check the defect time."))
    evidence.notices.extend(_check_defect_rate(belief, evidence.records))
    return belief


def _check_defect_rate(belief: DelayBelief, records: Records) -> list[Notice]:
    """Among parts that reached an inspection, the share found intact tests the stated defect rate."""
    inspected = records.take(np.flatnonzero(np.isin(records.event, (Event.DEFECT, Event.INTACT)))[:20_000])
    curves, ages = belief.likelihood.curves(floats([belief.rate_mean])), inspected.time
    chances = np.minimum(np.exp(belief.likelihood.log_seeming_intact(curves, ages) - curves.log_survival(ages))[0], 1)
    expected, variance = inspected.count @ chances, inspected.count @ (chances * (1 - chances))
    if abs(inspected.total(Event.INTACT) - expected) <= 3.5 * np.sqrt(variance) + 0.5:
        return []
    more = "fewer" if inspected.total(Event.INTACT) > expected else "more"
    message = f"Inspections found far {more} defects than the stated time to a defect implies."
    return [Notice("defect_rate_doubtful", message, "Check how often a defect appears.")]
