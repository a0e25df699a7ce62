"""Searches that evaluate many points a call, since a call costs far more than a point."""

from collections.abc import Callable

import numpy as np

from maintopt.numerics import Array, quietly

Function = Callable[[Array], Array]
_STEPS = np.linspace(0, 1, 13)
MOST_ROUNDS, _SMOOTH = 4, 5e-5
_HALVINGS = 26


def lowest_between(
    function: Function, low: float, high: float, known: float | None = None, rounds: int = MOST_ROUNDS
) -> tuple[float, float]:
    """The place and value of the least point of a function with one dip between `low` and `high`.

    With `known`, the least value on a grid, it goes on only while the points stray from a parabola, as at a kink.
    Where no point beats that value, the kink is on the grid.
    """
    for done in range(1, rounds + 1):
        points = low + (high - low) * _STEPS
        values = function(points)
        best = int(values.argmin())
        low, high = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
        if known is not None and done > 1:
            with quietly():
                if values[best] >= known or np.abs(np.diff(values, 3)).max() <= _SMOOTH * values[best]:
                    break
    return _at_vertex(function, points, values)


def _at_vertex(function: Function, points: Array, values: Array) -> tuple[float, float]:
    best = int(values.argmin())
    place, value = float(points[best]), float(values[best])
    if 0 < best < len(points) - 1:
        left, right = float(values[best - 1]), float(values[best + 1])
        if 0 < (bend := left - 2 * value + right) < np.inf:
            vertex = float(place + (points[best + 1] - points[best - 1]) / 4 * (left - right) / bend)
            at_vertex = float(function(np.array([vertex]))[0])
            if at_vertex < value:
                return vertex, at_vertex
    return place, value


def root_between(function: Callable[[float], float], one: float, other: float) -> float:
    """By halving, and then along a straight line. SciPy's solvers take as long to load as twenty parts to plan."""
    at_one, at_other = function(one), function(other)
    for _ in range(_HALVINGS):
        value = function(middle := (one + other) / 2)
        if value * at_one > 0:
            one, at_one = middle, value
        else:
            other, at_other = middle, value
    return one + (other - one) * at_one / ((at_one - at_other) or 1)


def crossings(function: Function, insides: Array, outsides: Array, level: float) -> list[float]:
    """On the way from each inside to its outside, where the function first passes `level`. It may jump at once."""
    points = insides[:, None] + (outsides - insides)[:, None] * _STEPS
    beside = points.copy()
    beside[:, 0] += 1e-9 * insides * (outsides > insides)
    found = []
    for places, values in zip(points, function(beside.ravel()).reshape(-1, len(_STEPS)), strict=True):
        first = next(iter(np.flatnonzero(values > level)), -1)
        if first > 0:
            share = (level - values[first - 1]) / (values[first] - values[first - 1])
            found.append(places[first - 1] + (places[first] - places[first - 1]) * share)
        else:
            found.append(places[first])
    return list(map(float, found))


def invert_increasing(function: Function, targets: Array, grid: Array, rounds: int = 40) -> Array:
    """For each target, the least point at which a non-decreasing function reaches it, within the grid's span."""
    upper = np.clip(np.searchsorted(np.maximum.accumulate(function(grid)), targets), 1, len(grid) - 1)
    low, high = grid[upper - 1], grid[upper]
    for _ in range(rounds):
        middle = (low + high) / 2
        reached = function(middle) >= targets
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return high
