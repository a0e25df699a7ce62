"""Gauss–Legendre rules, running integrals and one-dimensional posteriors."""

from collections.abc import Callable
from functools import cache

import numpy as np

from maintopt.numerics import Array, floats, within

Function = Callable[[Array], Array]
_PIECE = 65_536  # points a call, which bounds memory


@cache
def _unit_rule(order: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def gauss(low: Array | float, high: Array | float, order: int) -> tuple[Array, Array]:
    """Nodes and weights for each interval, along a new last axis."""
    nodes, weights = _unit_rule(order)
    start, width = floats(low)[..., None], (floats(high) - low)[..., None]
    return start + width * nodes, width * weights


def in_pieces(function: Function, points: Array, size: int = _PIECE) -> Array:
    """Apply a function to a long array piece by piece; the points are the last axis of its result."""
    if len(points) <= size:
        return function(points)
    return np.concatenate([function(points[start : start + size]) for start in range(0, len(points), size)], axis=-1)


class RunningIntegral:
    """The integral from 0 to any point of a function that is smooth between the knots.

    The function may return leading axes, one integral for each. It counts as 0 past the last knot.
    """

    def __init__(self, function: Function, knots: Array) -> None:
        self._function = function
        self._knots = np.union1d([0.0], knots)
        self._order = 5 if len(self._knots) < 20_000 else 1
        cells = self._between(self._knots[:-1], self._knots[1:])
        self._totals = np.concatenate([np.zeros((*cells.shape[:-1], 1)), np.cumsum(cells, axis=-1)], axis=-1)

    def _between(self, low: Array, high: Array) -> Array:
        nodes, weights = gauss(low, high, self._order)
        values = in_pieces(self._function, nodes.ravel())
        return floats(np.einsum("...ij,ij->...i", values.reshape(*values.shape[:-1], *nodes.shape), weights))

    def __call__(self, points: Array) -> Array:
        points = within(points, 0, self._knots[-1])
        cell = self._knots.searchsorted(points, side="right") - 1
        return self._totals[..., cell] + self._between(self._knots[cell], points)


def bulk(log_density: Function, low: float, high: float, depth: float) -> tuple[float, float]:
    """The range outside which a density is below e^-depth of its peak, however narrow that is."""
    for _ in range(12):
        points = np.linspace(low, high, 65)
        values = log_density(points)
        kept = np.flatnonzero(values >= np.max(values) - depth)
        low, high = float(points[max(kept[0] - 1, 0)]), float(points[min(kept[-1] + 1, 64)])
        if kept[-1] - kept[0] >= 24:
            break
    return low, high


def normalised(log_weights: Array) -> Array:
    weights = np.exp(log_weights - np.max(log_weights))
    return floats(weights / weights.sum())


class PositivePosterior:
    """A posterior for one positive quantity, integrated in its logarithm."""

    def __init__(self, log_density: Function, low: float, high: float) -> None:
        self.log_density = log_density
        self._limits = float(np.log(low)), float(np.log(high))
        self._bulk = bulk(self._in_logs, *self._limits, depth=17)
        self.points = np.exp(np.linspace(*self._bulk, 257))
        heights = normalised(self._in_logs(np.log(self.points)))
        areas = np.concatenate([[0.0], np.cumsum(heights[1:] + heights[:-1])])
        self._cumulative = areas / areas[-1]
        step = (self._bulk[1] - self._bulk[0]) / 256
        self.densities = heights / (areas[-1] * step / 2) / self.points

    def _in_logs(self, logs: Array) -> Array:
        return self.log_density(np.exp(logs)) + logs

    def nodes(self, order: int) -> tuple[Array, Array]:
        """Values and weights that cover the bulk."""
        logs, weights = gauss(*self._bulk, order)
        return np.exp(logs), normalised(self._in_logs(logs) + np.log(weights))

    def fine_nodes(self) -> tuple[Array, Array]:
        """Values and log weights over the whole range, for expectations that the tails can dominate."""
        edges = np.union1d(np.linspace(*self._limits, 25), np.linspace(*self._bulk, 17))
        logs, weights = (each.ravel() for each in gauss(edges[:-1], edges[1:], 6))
        log_weights = self._in_logs(logs) + np.log(weights)
        log_weights -= np.max(log_weights)
        return np.exp(logs), log_weights - np.log(np.exp(log_weights).sum())

    def quantile(self, shares: Array) -> Array:
        return floats(np.interp(shares, self._cumulative, self.points))

    def cdf(self, value: float) -> float:
        return float(np.interp(value, self.points, self._cumulative))


def even_draws(count: int, dimensions: int) -> Array:
    """Points that fill the unit cube more evenly than random ones do, one row a dimension."""
    index = np.arange(count) + 0.5
    steps = (1 / count, (5**0.5 - 1) / 2, 2**0.5 - 1)[:dimensions]
    return floats([(index * step) % 1 for step in steps])
