"""The unknown best overhaul interval of a fleet: its posterior, and its confidence interval."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from maintopt.models.power_law import FleetBelief
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.quadrature import even_draws
from maintopt.numerics.search import lowest_between

_Z95 = 1.959963985


@dataclass(frozen=True)
class BestIntervalPosterior:
    intervals: Array
    densities: Array  # they integrate to the chance of wear; otherwise no overhaul is best
    mode: float
    shortest_95: tuple[float, float]


def best_interval_posterior(belief: FleetBelief, cost_ratio: float) -> BestIntervalPosterior:
    """`cost_ratio` is the cost of an overhaul over that of a failure."""
    likelihood, size = belief.likelihood, belief.count_shape
    wearing = belief.prior.posterior(likelihood, least_shape=1 + 1e-9)
    mass = 1.0 if belief.assumes_wear else belief.wear_probability

    def log_threshold(shapes: Array) -> Array:
        return floats(likelihood.log_exposure(shapes) + np.log(cost_ratio * belief.count_rate / (shapes - 1)))

    for_shape, for_count = even_draws(400, 2)
    drawn = wearing.quantile(for_shape)
    sample = (log_threshold(drawn) - np.log(special.gammaincinv(size, for_count))) / drawn
    least, middle, most = np.quantile(sample, [0, 0.5, 1])
    logs = np.linspace(least - (middle - least), min(most + (most - middle) / 2, 300), 900)
    shapes, weights = wearing.nodes(200)
    thresholds = log_threshold(shapes)

    def density_in_logs(points: Array) -> Array:
        counts = thresholds - points[:, None] * shapes
        with quietly():
            return floats(np.exp(size * counts - np.exp(counts) - special.gammaln(size)) @ (mass * weights * shapes))

    heights = density_in_logs(logs)
    reached = np.r_[0.0, np.cumsum(heights[1:] + heights[:-1])] * (logs[1] - logs[0]) / 2
    peak = int(np.argmax(heights * np.exp(logs[0] - logs)))
    around = logs[max(peak - 1, 0)], logs[min(peak + 1, len(logs) - 1)]
    log_mode, _ = lowest_between(
        lambda points: -density_in_logs(points) * np.exp(logs[peak] - points), *around, rounds=2
    )
    intervals = likelihood.unit * np.exp(logs)

    def quantile(shares: Array) -> Array:
        return floats(np.interp(shares, reached, intervals, right=np.inf))

    if reached[-1] > 0.95:
        start, _ = lowest_between(
            lambda low: quantile(low + 0.95) - quantile(low), 0, (reached[-1] - 0.95) * 0.9999, rounds=3
        )
        low, high = quantile(floats([start, start + 0.95]))
    else:
        low, high = quantile(floats([0.05, 1.5]))
    mode = likelihood.unit * math.exp(log_mode)
    return BestIntervalPosterior(intervals, heights / intervals, mode, (float(low), float(high)))


def best_interval_confidence(belief: FleetBelief, cost_ratio: float) -> tuple[float, float] | None:
    """The delta-method 95% interval around the likelihood estimate, cut off at 0."""
    likelihood, shape = belief.likelihood, belief.estimate.shape
    if shape <= 1.0001:
        return None

    def best(beta: float, count: float) -> float:
        return likelihood.scale(beta, count) * math.pow(cost_ratio / (beta - 1), 1 / beta)

    centre, error = best(shape, likelihood.failures), likelihood.standard_error(best, shape)
    return max(centre - _Z95 * error, 0.0), centre + _Z95 * error
