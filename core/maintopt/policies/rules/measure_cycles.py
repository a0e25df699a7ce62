"""The events in one cycle of measuring, from new to a replacement, for any interval and action level.

The wear at the start of a period is a Markov chain on a lattice that keeps each step's mean. Its expected visits
solve a renewal equation, by a damped FFT.
"""

from weakref import WeakKeyDictionary

import numpy as np
from scipy import special

from maintopt.models.wear.curves import WearCurves
from maintopt.models.wear.ruler import unevened
from maintopt.numerics import Array, floats, quietly

_GAUGES = 24  # guesses over which the action level's blur is averaged
_ENDLESS = np.exp(5.5)  # a progress that no unit lives through


def _from_each_wear(progress: Array, dispersion: float, cells: int) -> Array:
    """Failures, readings and the share of a period lived, summed over the visits to each wear.

    The axes are those three, the wear and the progress in a period. The first wear is the start of the cycle.
    """
    edges, shape = np.arange(cells + 1)[:, None] / cells, progress / dispersion
    passes = special.gammaincc(shape, edges / dispersion)
    with quietly():
        peak = np.exp(special.xlogy(shape, edges / dispersion) - edges / dispersion - special.gammaln(shape))
    beyond = -np.diff((progress - edges) * passes + dispersion * peak, axis=0) * cells
    damping = 1e-9 ** (np.arange(cells) / (3 * cells))[:, None]
    steps = np.fft.rfft(-np.diff(beyond, axis=0, prepend=1) * damping, 3 * cells, axis=0)
    visits = np.maximum(np.fft.irfft(steps / (1 - steps), 3 * cells, axis=0)[:cells] / damping, 0)
    fails = passes[:0:-1]
    lasts = 1 - fails
    lived = np.cumsum((lasts + np.c_[np.ones(cells), lasts[:, :-1]]) / 2 * np.diff(progress, prepend=0), axis=1)
    each = floats([fails, lasts, lived / progress])
    return np.concatenate([each[:, :1], each * visits], axis=1)


class Cycles:
    def __init__(self, curves: WearCurves) -> None:
        self._cells = 250 if curves.is_fine else 80
        self._tables = floats([_from_each_wear(curves.progress, each, self._cells) for each in curves.dispersions])
        self._guesses = curves.process.take(slice(None, None, -(-len(curves.process.rate) // _GAUGES)))

    def _left_in(self, levels: Array) -> Array:
        """The chance that a unit is left in service, by action level and wear. A unit keeps its gauge error."""
        wear = unevened(np.arange(self._cells + 1) / self._cells, self._guesses.speed_up[:, None])
        blur = np.hypot(self._guesses.gauge[:, None], 0.45 * np.diff(wear))
        chances = special.ndtr((levels[:, None, None] - wear[:, :-1]) / blur).mean(axis=1)
        return floats(np.c_[np.ones(len(levels)), chances])

    def table(self, curves: WearCurves, levels: Array) -> Array:
        """Logs of the failures, of the readings and of the length, in a form that levels off at both ends.

        The axes are those that `WearCurves.read` takes, then the three, and then the action level.
        """
        counts = curves.over_units(self._left_in(levels) @ self._tables)
        counts[:, 1:] *= curves.progress
        return np.ascontiguousarray(np.moveaxis(np.log(np.maximum(counts, 1e-100)), -1, 1))


_CYCLES: WeakKeyDictionary[WearCurves, Cycles] = WeakKeyDictionary()


class Counts:
    """For some action levels, given as wear."""

    def __init__(self, curves: WearCurves, levels: Array) -> None:
        if (cycles := _CYCLES.get(curves)) is None:
            cycles = _CYCLES[curves] = Cycles(curves)
        self._curves, self._table = curves, cycles.table(curves, levels)

    def at(self, intervals: Array, members: slice = slice(None)) -> tuple[Array, Array, Array]:
        """A cycle's chance of ending in failure, its readings and its length, by member, interval and level."""
        rates = self._curves.process.rate[members, None, None]
        intervals = np.minimum(intervals, _ENDLESS / rates[..., 0])
        failed, readings, length = np.moveaxis(np.exp(self._curves.read(self._table, intervals, members)), 2, 0)
        return np.minimum(failed, 1), readings / (rates * intervals[..., None]), length / rates
