"""Searches that evaluate many points a call, since a call costs far more than a point."""

from collections.abc import Callable

import numpy as np

from maintopt.numerics import Array, quietly

Function = Callable[[Array], Array]
_STEPS = np.linspace(0, 1, 13)
MOST_ROUNDS, _SMOOTH = 4, 5e-5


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
        best = int(np.argmin(values))
        low, high = points[max(best - 1, 0)], points[min(best + 1, len(points) - 1)]
        if known is not None and done > 1:
            with quietly():
                if values[best] >= known or np.abs(np.diff(values, 3)).max() <= _SMOOTH * values[best]:
                    break
    return _at_vertex(function, points, values)


def _at_vertex(function: Function, points: Array, values: Array) -> tuple[float, float]:
    best = int(np.argmin(values))
    place, value = float(points[best]), float(values[best])
    if 0 < best < len(points) - 1:
        left, right = float(values[best - 1]), float(values[best + 1])
        if 0 < (bend := left - 2 * value + right) < np.inf:
            vertex = float(place + (points[best + 1] - points[best - 1]) / 4 * (left - right) / bend)
            at_vertex = float(function(np.array([vertex]))[0])
            if at_vertex < value:
                return vertex, at_vertex
    return place, value


def crossing(function: Function, inside: float, outside: float, level: float, rounds: int = 2) -> float:
    """Going from `inside`, where the function is at most `level`, the place where it first passes that."""
    for _ in range(rounds):
        points = inside + (outside - inside) * _STEPS
        values = function(points)
        first = max(int(np.argmax(values > level)), 1)
        if not values[first] > level:
            return outside
        inside, outside = float(points[first - 1]), float(points[first])
    share = (level - float(values[first - 1])) / (float(values[first]) - float(values[first - 1]))
    return inside + (outside - inside) * min(max(share, 0.0), 1.0)


def invert_increasing(function: Function, targets: Array, grid: Array, rounds: int = 40) -> Array:
    """For each target, the least point at which a non-decreasing function reaches it, within the grid's span."""
    upper = np.clip(np.searchsorted(np.maximum.accumulate(function(grid)), targets), 1, len(grid) - 1)
    low, high = grid[upper - 1], grid[upper]
    for _ in range(rounds):
        middle = (low + high) / 2
        reached = function(middle) >= targets
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return high
