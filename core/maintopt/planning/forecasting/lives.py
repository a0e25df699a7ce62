"""Equally likely life curves as a table, from which a forecast draws lives."""

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.numerics import Array, floats, within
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
    fill = np.append(end * _FILL, min(interval or end, end))
    grid = np.union1d(thinned(marks[(marks >= early) & (marks < end)], 70), fill)
    return [Lives(hazards, grid) for hazards in hazards_by_cause(belief.sample.curves, grid)]


class Lives:
    """One row a member. A single certain curve stands for all members."""

    def __init__(self, hazards: Array, grid: Array) -> None:
        self._grid, self._widths = grid, np.diff(grid)
        # Where nothing is left alive the hazard still rises, so that a part that is there all the same fails at once.
        rising = np.fmin(hazards, 1e6 + _CERTAIN_END * np.arange(len(grid)))
        self._hazards = np.ascontiguousarray(np.maximum.accumulate(np.maximum(rising, 0), axis=1))
        # Offsetting the rows lets one search serve all members. It works on logarithms, to keep the offsets small.
        self._keys = (np.log1p(self._hazards) + 32 * np.arange(len(self._hazards))[:, None]).ravel()

    def _cells(self, ages: Array) -> tuple[Indices, Array]:
        cell = self._grid[1:-1].searchsorted(ages, "right")
        return cell, np.minimum((ages - self._grid[cell]) / self._widths[cell], 1)

    def chance_within(self, ages: Array, waits: Array, members: Indices) -> Array:
        """That parts of these ages fail within their waits. One row for each of the members."""
        rows, places = np.unique(members, return_inverse=True)
        hazards = self._hazards.take(rows, axis=0, mode="clip")
        now, then = (
            hazards[:, cell] * (1 - share) + hazards[:, cell + 1] * share
            for cell, share in map(self._cells, (ages, ages + waits))
        )
        return floats(-np.expm1(np.minimum(now - then, 0))[places])

    def hazard(self, members: Indices, ages: Array) -> Array:
        """One row for each of the members."""
        cell, share = self._cells(ages)
        hazards = self._hazards[:, cell] * (1 - share) + self._hazards[:, cell + 1] * share
        return floats(hazards.take(members, axis=0, mode="clip"))

    def ends(self, members: Indices, ages: Array | None, until: Array, random: np.random.Generator) -> Array:
        """The ages at which parts fail: infinite beyond the table, or beyond `until`, which is then quicker.

        One part for each of the members if `ages` is None, and new. Otherwise one of each age for each member.
        """
        if ages is None:
            targets = floats(random.standard_exponential(len(members)))
            inside = np.flatnonzero(targets <= self.hazard(members, until)[:, 0])
            return self._reaching(members[inside], targets, inside)
        # Stratified over all histories, which steadies the mean where failures are rare.
        count = len(members) * len(ages)
        shares = (random.permutation(count) + random.random(count)) / count
        targets = self.hazard(members, ages).ravel() - np.log1p(-np.minimum(shares, 1 - 1e-16))
        inside = np.flatnonzero(targets <= self.hazard(members, until).ravel())
        ends = self._reaching(members[inside // len(ages)], targets, inside)
        return np.maximum(ends.reshape(-1, len(ages)), ages).ravel()

    def _reaching(self, rows: Indices, targets: Array, inside: Indices) -> Array:
        """The ages at which the rows' hazards reach those targets that are `inside`."""
        ends, size, targets = np.full(len(targets), np.inf), len(self._grid), targets[inside]
        rows = np.minimum(rows, len(self._hazards) - 1)
        cell = (self._keys.searchsorted(np.log1p(targets) + 32 * rows) - rows * size - 1).clip(0, size - 2)
        low, high = (self._hazards.take(rows * size + cell + step) for step in (0, 1))
        share = within((targets - low) / np.maximum(high - low, 1e-200), 0, 1)
        ends[inside] = self._grid[cell] + share * self._widths[cell]
        return ends
