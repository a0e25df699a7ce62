"""Equally likely life curves as a table, from which a forecast draws lives."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.numerics import Array, floats, joined, within
from maintopt.numerics.binning import thinned

Indices = NDArray[np.intp]
_CERTAIN_END = 50.0  # a cumulative hazard that no part outlives
_FILL = np.r_[np.linspace(0, 1, 24), 0.5 ** np.arange(5, 20, 2)]


def hazards_by_cause(curves: Curves, ages: Array) -> list[Array]:
    """Of each failure mode, or of a part that has none. One row a member."""
    return [np.atleast_2d(each) for each in curves.hazard_by_mode(ages) or [curves.cumulative_hazard(ages)]]


def lives_of(belief: Belief, interval: float | None, end: float) -> list["Lives"]:
    """By cause, up to the age `end`. The ages lie close where the life falls, and nowhere far apart."""
    marks, early = belief.mean.landmarks, belief.mean.rough_quantile(floats([1e-4]))[0]
    marks = thinned(marks[(marks >= early) & (marks < end)], 70)
    grid = np.unique(joined(marks, end * _FILL, min(interval or end, end)))
    return [Lives(hazards, grid) for hazards in hazards_by_cause(belief.sample.curves, grid)]


class Lives:
    """One row a member. A single certain curve stands for all members."""

    def __init__(self, hazards: Array, grid: Array) -> None:
        self._grid, self._widths = grid, grid[1:] - grid[:-1]
        # Where nothing is left alive the hazard still rises, so that a part that is there all the same fails at once.
        rising = np.fmin(hazards, 1e6 + _CERTAIN_END * np.arange(len(grid)))
        rising[:, 0] = np.maximum(rising[:, 0], 0)
        self._hazards = np.ascontiguousarray(np.maximum.accumulate(rising, axis=1))
        # Offsetting the rows lets one search serve all members. It works on logarithms, to keep the offsets small.
        self._keys = (np.log1p(self._hazards) + 32 * np.arange(len(self._hazards))[:, None]).ravel()

    def _at(self, ages: Array, table: Array) -> Array:
        cell = self._grid[1:-1].searchsorted(ages, "right")
        share = np.minimum((ages - self._grid[cell]) / self._widths[cell], 1)
        return floats(table.take(cell, axis=1) * (1 - share) + table.take(cell + 1, axis=1) * share)

    def _of(self, members: Indices, work: Callable[[Array], Array]) -> Array:
        """Does the work for the members or for all rows, whichever are fewer."""
        if len(members) < len(self._hazards):
            return work(self._hazards[members])
        return work(self._hazards).take(members, axis=0, mode="clip")

    def hazard(self, members: Indices, ages: Array) -> Array:
        """One row for each of the members."""
        return self._of(members, partial(self._at, ages))

    def chance_within(self, ages: Array, waits: Array, members: Indices) -> Array:
        """That parts of these ages fail within their waits. One row for each of the members."""
        ends = ages + waits
        return self._of(members, lambda table: -np.expm1(np.minimum(self._at(ages, table) - self._at(ends, table), 0)))

    def ends(self, members: Indices, ages: Array | None, until: Array, random: np.random.Generator) -> Array:
        """The ages at which parts fail: infinite beyond the table, or beyond `until`, which is then quicker.

        One part for each of the members if `ages` is None, and new. Otherwise one of each age for each member.
        """
        if ages is None:
            targets = floats(random.standard_exponential(len(members)))
            inside = (targets <= self.hazard(members, until)[:, 0]).nonzero()[0]
            return self._reaching(members.take(inside), targets.take(inside), inside, len(members))
        # Stratified over all histories, which steadies the mean where failures are rare.
        count = len(members) * len(ages)
        shares = (random.permutation(count) + random.random(count)) / (count + 1e-6)
        inside = (shares < self.chance_within(ages, until - ages, members).ravel()).nonzero()[0]
        targets = self.hazard(members, ages).take(inside) - np.log1p(-shares.take(inside))
        return self._reaching(members.take(inside // len(ages)), targets, inside, count)

    def _reaching(self, rows: Indices, targets: Array, inside: Indices, count: int) -> Array:
        """For those `inside` of so many parts, the ages at which their rows' hazards reach the targets."""
        ends, size = np.full(count, np.inf), len(self._grid)
        rows = np.minimum(rows, len(self._hazards) - 1)
        firsts = rows * size
        cell = np.minimum(np.maximum(self._keys.searchsorted(np.log1p(targets) + 32 * rows) - firsts - 1, 0), size - 2)
        low, high = self._hazards.take(firsts + cell), self._hazards.take(firsts + cell + 1)
        share = within((targets - low) / np.maximum(high - low, 1e-200), 0, 1)
        ends[inside] = self._grid[cell] + share * self._widths[cell]
        return ends
