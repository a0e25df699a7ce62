"""Replace by the calendar, and at each failure."""

from collections.abc import Callable

import numpy as np

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models import Belief
from maintopt.numerics import Array, floats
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


def renewal_function(curves: Curves, end: float, cells: int) -> Callable[[Array], Array]:
    """The expected failures before each age, when every failure renews the part. Past `end` it is solved anew.

    The first axis holds all failures, and then each mode's.
    Each life is moved onto a lattice so that its mean is kept, and the renewal equation is solved by a damped FFT.
    First failures are added exactly, which keeps the curve's corners and jumps.
    """
    step, size, modes = end / cells, 4 * cells, curves.by_mode

    def stacked(read: Callable[[Curves], Array]) -> Array:
        return np.concatenate([read(curves)[None], read(modes)]) if modes else read(curves)[None]

    totals = stacked(lambda each: each.survival(np.zeros(1))) if modes else np.ones(1)
    outlasting = np.diff(stacked(lambda each: each.time_alive()(step * np.arange(cells + 3.0))), axis=-1) / step
    masses = -np.diff(
        np.clip(outlasting, 1e-12, 1), axis=-1, prepend=np.broadcast_to(totals, outlasting[..., :1].shape)
    )
    damping = 1e-9 ** (np.arange(cells + 2) / size)
    transform = np.fft.rfft(masses * damping, size)
    repeats = np.fft.irfft(transform * transform[0] / (1 - transform[0]), size)[..., : cells + 2] / damping
    table = np.cumsum(repeats, axis=-1) - repeats / 2
    table[..., 0] = 0

    def failures(ages: Array) -> Array:
        position = np.minimum(ages / step, cells)
        # Quadratic through the nearest three, since a kinked curve would pull the optimum onto the lattice.
        cell = np.clip(position.astype(int) + 1, 1, cells)
        offset = position - cell
        before, here, after = table[..., cell - 1], table[..., cell], table[..., cell + 1]
        later = here + offset * (after - before) / 2 + offset**2 * (after - 2 * here + before) / 2
        total = totals - stacked(lambda each: each.survival_before(ages)) + np.maximum(later, 0)
        if (beyond := ages > end * (1 + 1e-9)).any():
            total[..., beyond] = renewal_function(curves, float(ages.max()), 8 * cells)(ages[beyond])
        return floats(total)

    return failures
