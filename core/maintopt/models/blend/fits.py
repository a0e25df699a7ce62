"""The Weibull and lognormal likelihood fits to the records alone, with their Wald bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from maintopt.models.blend.forms import lognormal_level
from maintopt.models.tally import Tally
from maintopt.numerics import Array, floats, quietly

CONFIDENCE = 0.9
_DEVIATIONS = float(special.ndtri((1 + CONFIDENCE) / 2))
_STENCIL = floats([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]])
_WIDTHS = (1e-4, 50.0)  # a fit that runs beyond these has no estimate


@dataclass(frozen=True)
class Law:
    """A distribution of u = (ln t − location) / width."""

    level: Callable[[Array], Array]  # ln H
    log_rate: Callable[[Array], Array]  # ln dH/du
    score: Callable[[Array], Array]  # the u by which a share has failed


WEIBULL = Law(lambda u: u, lambda u: u, lambda shares: np.log(-np.log1p(-shares)))
LOGNORMAL = Law(lognormal_level, lambda u: -(u**2 + math.log(2 * math.pi)) / 2 - special.log_ndtr(-u), special.ndtri)


@dataclass(frozen=True)
class Fit:
    law: Law
    location: float
    width: float
    covariance: Array  # of the location and ln width
    log_likelihood: float

    def log_ages(self, shares: Array) -> Array:
        """ln t by which each share has failed."""
        return floats(self.location + self.width * self.law.score(shares))

    def failed_by(self, ages: Array) -> Array:
        """The share failed by each age: its lower bound, its estimate and its upper bound."""
        scores = (np.log(np.maximum(ages, 1e-300)) - self.location) / self.width
        slopes = floats([np.full(len(ages), 1 / self.width), scores])
        margins = _DEVIATIONS * np.sqrt(np.maximum((slopes * (self.covariance @ slopes)).sum(axis=0), 0))
        with quietly():
            return floats(-np.expm1(-np.exp(self.law.level(scores + margins * floats([[-1], [0], [1]])))))

    @property
    def location_bounds(self) -> Array:
        return floats(self.location + _DEVIATIONS * math.sqrt(self.covariance[0, 0]) * floats([-1, 1]))

    @property
    def width_bounds(self) -> Array:
        return floats(self.width * np.exp(_DEVIATIONS * math.sqrt(self.covariance[1, 1]) * floats([-1, 1])))


@dataclass(frozen=True)
class Fits:
    """None where the likelihood has no peak: with no failures, say, or all of them at the latest age."""

    weibull: Fit | None
    lognormal: Fit | None

    @classmethod
    def of(cls, tally: Tally) -> "Fits":
        return cls(fit(WEIBULL, tally), fit(LOGNORMAL, tally))

    @property
    def figures(self) -> dict[str, Any]:
        weibull, lognormal = self.weibull, self.lognormal
        return {
            "weibull": weibull
            and {
                "shape": 1 / weibull.width,
                "scale": math.exp(weibull.location),
                "log_likelihood": weibull.log_likelihood,
                "shape_bounds": (1 / weibull.width_bounds[::-1]).tolist(),
                "scale_bounds": np.exp(np.clip(weibull.location_bounds, -700, 700)).tolist(),
            },
            "lognormal": lognormal
            and {
                "mu": lognormal.location,
                "sigma": lognormal.width,
                "log_likelihood": lognormal.log_likelihood,
                "mu_bounds": lognormal.location_bounds.tolist(),
                "sigma_bounds": lognormal.width_bounds.tolist(),
            },
        }


def fit(law: Law, tally: Tally) -> Fit | None:
    count = tally.failure_count
    if not count:
        return None
    points, failing, likelihood = tally.points, np.flatnonzero(tally.failures > 0), tally.likelihood()
    exact = float(tally.failures.sum())
    # Seen from amid the failures, the score there and the slope are nearly independent.
    pivot = float(tally.failures @ tally.knots + tally.gaps.counts @ tally.gaps.ends) / count
    offsets = (points - pivot)[:, None]

    def height(trials: Array) -> Array:
        """For each row: u at the pivot, and −ln width."""
        scores = trials[:, 0] + offsets * np.exp(trials[:, 1])
        values = likelihood(law.level(scores), law.log_rate(scores[failing])) + exact * trials[:, 1]
        return floats(np.where(np.isnan(values), -np.inf, values)) / count

    share = count / (float(tally.at_risk.max(initial=0)) + count)
    with quietly():
        peak = _climb(height, floats([law.score(floats(share)), -math.log(max(tally.oldest - pivot, 0.5))]))
    if peak is None:
        return None
    (score, steepness), value, curvature = peak
    width = math.exp(-steepness)
    change = floats([[-width, score * width], [0, -1]])
    covariance = change @ np.linalg.inv(curvature * count) @ change.T
    location = pivot - score * width
    if abs(location) > 600 or covariance[1, 1] > 100:
        return None
    return Fit(law, float(location), width, covariance, value * count - float(tally.failures @ tally.knots))


def _climb(height: Callable[[Array], Array], place: Array) -> tuple[Array, float, Array] | None:
    """Newton's method, kept uphill: the peak, its height and minus its second derivatives."""
    step, best, move = 2e-4, -math.inf, np.zeros(2)
    for _ in range(100):
        here, east, west, north, south, both, neither = heights = height(place + move + step * _STENCIL)
        if not (here > best and np.isfinite(heights).all()):
            move = move / 4
            if np.abs(move).max() < 1e-7:
                return None
            continue
        place, best = place + move, here
        if not _WIDTHS[0] < math.exp(-place[1]) < _WIDTHS[1]:
            return None
        slope = floats([east - west, north - south]) / (2 * step)
        first, second = 2 * here - east - west, 2 * here - north - south
        mixed = (2 * here - both - neither - first - second) / 2
        curvature = floats([[first, mixed], [mixed, second]]) / step**2
        bends, axes = np.linalg.eigh(curvature)
        move = axes @ (slope @ axes / np.maximum(np.abs(bends), 1e-9))
        size = float(np.abs(move).max())
        if size < 3e-4:
            return (place + move, float(here + slope @ move / 2), curvature) if bends[0] > 1e-6 else None
        move *= min(1, 2 / size)
    return None
