"""The one likelihood of Weibull lives and power-law fleets, H(t) = λ t^β, and its posterior."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy
from scipy import special

from maintopt.lifetimes import WeibullCurves, WeibullLife
from maintopt.models.belief import DRAWS, Belief, Evidence, Nodes, Predictive, beyond_records
from maintopt.notices import Notice
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import condensed
from maintopt.numerics.quadrature import PositivePosterior, bulk, even_draws, normalised
from maintopt.units import only, percent

SHAPES = (0.05, 100.0)
_BINS = 1024


class PowerLikelihood:
    """Times are scaled by the latest, `unit`, before they are powered."""

    def __init__(self, failure_ages: Array, failure_weights: Array, ends: Array, entries: Array, weights: Array):
        watched = ends > entries
        if not watched.all():
            ends, entries, weights = ends[watched], entries[watched], weights[watched]
        self.unit = float(ends.max())
        self.failures = float(failure_weights.sum())
        self._failure_logs = float(np.einsum("i,i", failure_weights, np.log(failure_ages / self.unit)))
        late = entries > 0
        self._logs, self._weights = np.log(ends / self.unit), weights
        self._entry_gaps: Array | None = None
        if len(ends) > 2 * _BINS:
            left = condensed(self._logs, weights, _BINS)
            joined = condensed(np.log(entries[late] / self.unit), weights[late], _BINS)
            self._logs, self._weights = np.r_[left[0], joined[0]], np.r_[left[1], -joined[1]]
        elif late.any():
            with quietly():
                self._entry_gaps = np.log(entries / ends)

    @property
    def has_estimate(self) -> bool:
        """False with no failures, or with all of them at the latest time."""
        return self._failure_logs < 0

    def log_exposure(self, shapes: Array) -> Array:
        terms = np.exp(shapes[:, None] * self._logs)
        if self._entry_gaps is not None:
            terms *= -np.expm1(shapes[:, None] * self._entry_gaps)
        return floats(np.log(np.maximum(terms @ self._weights, 1e-300)))

    def log_profile(self, shapes: Array) -> Array:
        """The log likelihood of the shape, up to a constant, with the expected count maximised or integrated out."""
        return self.failures * (np.log(shapes) - self.log_exposure(shapes)) + shapes * self._failure_logs

    def best_shape(self) -> float:
        def slope(log_shape: float) -> float:
            below, above = self.log_profile(np.exp(log_shape + floats([-1e-4, 1e-4])))
            return float(above - below)

        low, high = np.log(SHAPES)
        if slope(low) <= 0 or slope(high) >= 0:
            return SHAPES[0] if slope(low) <= 0 else SHAPES[1]
        return float(np.exp(scipy.optimize.brentq(slope, low, high, xtol=1e-10)))

    def scale(self, shape: float, count: float) -> float:
        """The scale at which `count` failures are expected in the observed time."""
        log_ratio = (self.log_exposure(floats([shape]))[0] - np.log(count)) / shape
        return self.unit * float(np.exp(np.clip(log_ratio, -300, 300)))

    def fit(self, fixed_shape: float | None = None) -> WeibullLife:
        shape = fixed_shape or self.best_shape()
        return WeibullLife(shape, self.scale(shape, self.failures))

    def standard_error(self, quantity: Callable[[float, float], float], shape: float, fixed: bool = False) -> float:
        """Of a function of the shape and the expected count, by the delta method; the two are independent."""
        step, count = 1e-3, self.failures
        by_count = (quantity(shape, count * np.exp(step)) - quantity(shape, count * np.exp(-step))) / (2 * step)
        if fixed:
            return float(abs(by_count) / np.sqrt(count))
        information = -np.diff(self.log_profile(shape * floats([1 - step, 1, 1 + step])), 2)[0] / step**2
        by_shape = (quantity(shape * (1 + 1e-6), count) - quantity(shape * (1 - 1e-6), count)) / 2e-6
        return float(np.sqrt(by_count**2 / count + by_shape**2 / information)) if information > 0 else np.inf


@dataclass(frozen=True)
class PowerPrior:
    """β − shift has a density ∝ x^(power − 1) e^(−rate x); the expected count is Gamma(count_shape, count_rate)."""

    power: float = 0.0
    rate: float = 0.0
    shift: float = 0.0
    count_shape: float = 0.0
    count_rate: float = 0.0
    fading: float = 0.0  # below 1, the density is multiplied by this power of β

    def posterior(self, likelihood: PowerLikelihood, least_shape: float = SHAPES[0]) -> PositivePosterior:
        def log_density(shapes: Array) -> Array:
            excess = shapes - self.shift
            prior = (self.power - 1) * np.log(excess) - self.rate * excess + self.fading * np.log(np.minimum(shapes, 1))
            return floats(prior + likelihood.log_profile(shapes))

        return PositivePosterior(log_density, max(least_shape, self.shift + 1e-9), SHAPES[1])


JEFFREYS = PowerPrior()


class PowerBelief(Belief):
    estimate: WeibullLife

    def __init__(
        self,
        likelihood: PowerLikelihood,
        prior: PowerPrior = JEFFREYS,
        least_shape: float = SHAPES[0],
        fixed_shape: float | None = None,
    ) -> None:
        self.likelihood = likelihood
        self.estimate = likelihood.fit(fixed_shape)
        self.shape_posterior = None if fixed_shape else prior.posterior(likelihood, least_shape)
        self.count_shape, self.count_rate = prior.count_shape + likelihood.failures, prior.count_rate + 1
        self.mean = Predictive(self.nodes, self.draws(60))

    def _curves(self, shapes: Array, unit_rate_counts: Array) -> WeibullCurves:
        exposures = np.exp(self.likelihood.log_exposure(shapes.ravel())).reshape(shapes.shape)
        factors = np.maximum(unit_rate_counts, 1e-250) / self.count_rate / exposures
        return WeibullCurves(shapes[..., None], factors[..., None], self.likelihood.unit)

    @cached_property
    def nodes(self) -> Nodes:
        size = self.count_shape
        concentrated = size >= 15
        shapes, shape_weights = floats([self.estimate.shape]), floats([1.0])
        if self.shape_posterior:
            shapes, shape_weights = self.shape_posterior.nodes(20 if concentrated else 32)

        def log_density(logs: Array) -> Array:
            return size * (logs - np.expm1(logs))

        # Even steps in the logarithm converge exponentially, even for one failure.
        logs = np.linspace(
            *bulk(log_density, -3 - 14 / size, 4 + max(-np.log(size), 0), 14), 10 if concentrated else 20
        )
        curves = self._curves(shapes[:, None], size * np.exp(logs))
        return Nodes(curves, np.outer(shape_weights, normalised(log_density(logs))))

    def draws(self, count: int = DRAWS) -> WeibullCurves:
        for_shape, for_count = even_draws(count, 2)
        shapes = (
            self.shape_posterior.quantile(for_shape) if self.shape_posterior else np.full(count, self.estimate.shape)
        )
        return self._curves(shapes, special.gammaincinv(self.count_shape, for_count))

    @cached_property
    def _fine(self) -> tuple[Array, Array, Array]:
        shapes, log_weights = floats([self.estimate.shape]), floats([0.0])
        if self.shape_posterior:
            shapes, log_weights = self.shape_posterior.fine_nodes()
        return shapes, log_weights, self.likelihood.log_exposure(shapes)

    def expected_intensity(self, age: float) -> float:
        """How fast the expected number of failures grows."""
        shapes, log_weights, log_exposures = self._fine
        terms = np.exp(log_weights - log_exposures + np.log(age / self.likelihood.unit) * shapes)
        return float(terms @ shapes / age * self.count_shape / self.count_rate)

    def cautions(self, interval: float | None, evidence: Evidence) -> list[Notice]:
        return beyond_records(interval, evidence)

    @property
    def figures(self) -> dict[str, Any]:
        shapes, log_weights, _ = self._fine
        shape, scale, fixed = self.estimate.shape, self.estimate.scale, self.shape_posterior is None
        shape_error = self.likelihood.standard_error(lambda beta, _: float(np.log(beta)), shape, fixed)
        scale_error = self.likelihood.standard_error(
            lambda beta, count: float(np.log(self.likelihood.scale(beta, count))), shape, fixed
        )
        with quietly():
            return {
                "shape": shape,
                "scale": scale,
                "shape_bounds": (shape * np.exp(floats([-1.959964, 1.959964]) * shape_error)).tolist(),
                "scale_bounds": (scale * np.exp(floats([-1.959964, 1.959964]) * scale_error)).tolist(),
                "shape_mean": float(np.exp(log_weights) @ shapes),
            }

    def doubts(self, wear_probability: float) -> list[Notice]:
        notices = []
        if wear_probability < 0.9:
            message = f"The chance that failures grow more frequent with age is {only(percent(wear_probability))}."
            notices.append(Notice("no_wear_out", message, "Without wear, planned work gains nothing."))
        if self.shape_posterior and self.estimate.shape in SHAPES:
            message = f"The fitted shape stops at its limit of {self.estimate.shape:g}, so the fit is poor."
            notices.append(Notice("shape_at_bound", message, "Check the records, or add more.", "data"))
        return notices
