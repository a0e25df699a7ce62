"""The one optimiser: a global search of any cost curve, corners and jumps included."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from maintopt.numerics import Array, floats, joined
from maintopt.numerics.search import MOST_ROUNDS, crossings, lowest_between

LEAST_SAVING = 0.001
WINDOW = 0.05


@dataclass(frozen=True)
class CostCurve:
    at: Callable[[Array], Array]
    intervals: Array  # rising, and including every corner
    values: Array  # at those intervals
    never: float  # with no planned work

    def __call__(self, interval: float | None) -> float:
        return self.never if interval is None else float(self.at(floats([interval]))[0])


@dataclass(frozen=True)
class Optimum:
    interval: float | None  # None: no planned work pays
    cost_rate: float


def optimise(curve: CostCurve, rounds: int = MOST_ROUNDS) -> Optimum:
    intervals, values = curve.intervals, curve.values
    last, lowest = len(values) - 1, int(np.argmin(values))
    interval, cost = float(intervals[lowest]), float(values[lowest])
    padded = joined(np.inf, values, np.inf)
    dips = np.flatnonzero((values <= padded[:-2]) & (values < padded[2:]) & (values <= 1.03 * cost))
    dips = dips[(dips < last) & (values[dips] < curve.never * (1 - LEAST_SAVING / 100))]
    for dip in dips[np.argsort(values[dips])[:3]]:
        place, value = lowest_between(curve.at, intervals[max(dip - 1, 0)], intervals[dip + 1], values[dip], rounds)
        if value < cost * (1 - 1e-12):
            interval, cost = place, value
    if interval >= intervals[last] or values[last] <= cost * (1 + 1e-9) or cost > curve.never * (1 - LEAST_SAVING):
        return Optimum(None, curve.never)
    return Optimum(interval, cost)


def window(curve: CostCurve, optimum: Optimum) -> tuple[float, float]:
    """The stretch around the optimum that costs at most 5% more. It may have no upper end."""
    level = optimum.cost_rate * (1 + WINDOW)
    intervals, centre = curve.intervals, optimum.interval or math.inf
    dearer = curve.values > level
    below, above = np.flatnonzero(dearer & (intervals < centre))[-1:], np.flatnonzero(dearer & (intervals > centre))[:1]
    before, after = intervals.take(below + 1, mode="clip"), intervals.take(above - 1, mode="clip")
    insides = joined(np.minimum(before, centre), np.maximum(after, centre))
    edges = crossings(curve.at, insides, joined(intervals[below], intervals[above]), level) if len(insides) else []
    low = edges[0] if len(below) else float(intervals[0])
    if len(above):
        return low, edges[-1]
    return low, math.inf if curve.never <= level or optimum.interval is None else float(intervals[-1])


def other_dips(curve: CostCurve, optimum: Optimum, around: tuple[float, float]) -> list[Optimum]:
    """The cheapest point of each stretch within 5% of the optimum that lies well away from the window `around` it."""
    ages, values = curve.intervals, curve.values
    cheap = (values <= optimum.cost_rate * (1 + WINDOW)) & ((ages < around[0] / 1.2) | (ages > around[1] * 1.2))
    runs = np.flatnonzero(np.diff(np.r_[False, cheap, False])).reshape(-1, 2)
    lowest = [first + int(np.argmin(values[first:after])) for first, after in runs if after < len(ages)]
    return sorted((Optimum(float(ages[at]), float(values[at])) for at in lowest), key=lambda each: each.cost_rate)
