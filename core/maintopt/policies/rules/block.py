"""Replace by the calendar, and at each failure."""

from collections.abc import Callable

import numpy as np

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models import Belief
from maintopt.numerics import Array, floats
from maintopt.numerics.columns import accumulate, empty_columns, weighted_columns
from maintopt.policies.base import FOREVER, Rates, Rule, per_time


class BlockReplacement(Rule):
    name = "block"
    failure_renews = True

    def intervals(self, belief: Belief) -> Array:
        # After a few lives the failures come at a steady rate, and a planned renewal only adds cost.
        median, late = belief.mean.rough_quantile(floats([0.5, 0.95]))
        end = min(1.5 * late, 6 * median, belief.known_until)
        ages = super().intervals(belief)
        return np.union1d(ages[ages < end], np.linspace(0, end, 25)[1:])

    def rates(self, curves: Curves, intervals: Array) -> Rates:
        failures = renewal_function(curves, float(intervals[-1]), 1024 if isinstance(curves, Lifetime) else 64)
        shares = curves.by_mode.survival(np.zeros(1)) if curves.by_mode else ()
        never = per_time(curves.time_alive()(FOREVER), np.zeros(1), np.ones(1), *shares)
        return Rates(lambda ages: per_time(ages, np.ones(1), *failures(ages)), never)


def renewal_function(curves: Curves, end: float, cells: int) -> Callable[[Array], list[Array]]:
    """The expected failures before each age, when every failure renews the part. Past `end` it is solved anew.

    The list holds all failures, and then each mode's.
    Each life is moved onto a lattice so that its mean is kept, and the renewal equation is solved by a damped FFT.
    First failures are added exactly, which keeps the curve's corners and jumps.
    """
    step, size, modes = end / cells, 3 * cells, curves.by_mode
    parts = modes or curves
    totals = parts.survival(np.zeros(1)) if modes else np.ones(1)
    outlasting = np.diff(parts.time_alive()(step * np.arange(cells + 3.0)), axis=-1)
    outlasting /= step
    outlasting.clip(1e-12, 1, out=outlasting)
    masses = empty_columns(*outlasting.shape)
    np.subtract(totals, outlasting[..., :1], out=masses[..., :1])
    np.subtract(outlasting[..., :-1], outlasting[..., 1:], out=masses[..., 1:])
    damping = 1e-9 ** (np.arange(cells + 2) / size)
    masses *= damping
    transform = np.fft.rfft(masses, size)
    whole = transform.sum(axis=0) if modes else transform
    transform *= whole / (1 - whole)
    repeats = np.divide(np.fft.irfft(transform, size)[..., : cells + 2], damping, out=masses)
    halves = repeats / 2
    table = accumulate(repeats)
    table -= halves
    table[..., 0] = 0

    def failures(ages: Array) -> list[Array]:
        position = np.minimum(ages / step, cells)
        # Quadratic through the nearest three, since a kinked curve would pull the optimum onto the lattice.
        cell = np.clip(position.astype(np.intp) + 1, 1, cells)
        way = position - cell
        count = weighted_columns(
            (table, cell - 1, way * (way - 1) / 2), (table, cell, 1 - way**2), (table, cell + 1, way * (way + 1) / 2)
        )
        np.maximum(count, 0, out=count)
        count += np.maximum(totals - parts.survival_before(ages), 0)
        counts = [count.sum(axis=0), *count] if modes else [count]
        if (beyond := ages > end * (1 + 1e-9)).any():
            for row, far in zip(
                counts, renewal_function(curves, float(ages.max()), 8 * cells)(ages[beyond]), strict=True
            ):
                row[..., beyond] = far
        return counts

    return failures
