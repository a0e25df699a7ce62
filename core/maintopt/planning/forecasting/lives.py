"""Equally likely life curves as a table, from which a forecast draws lives."""

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models.belief import DRAWS
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned

Indices = NDArray[np.intp]
_CERTAIN_END = 50.0  # a cumulative hazard that no part outlives


def hazards_by_cause(curves: Curves, ages: Array) -> list[Array]:
    """Of each failure mode, or of a part that has none. One row a member."""
    return [np.atleast_2d(each) for each in curves.hazard_by_mode(ages) or [curves.cumulative_hazard(ages)]]


def lives_of(curves: Curves, mean: Lifetime, interval: float | None, end: float) -> list["Lives"]:
    """By cause, up to the age `end`. The ages lie close where the life falls, and nowhere far apart."""
    marks, early = mean.landmarks, mean.rough_quantile(floats([1e-4]))[0]
    fill = np.r_[np.linspace(0, end, 24), end * 0.5 ** np.arange(5, 20, 2), min(interval or end, end)]
    grid = np.union1d(thinned(marks[(marks >= early) & (marks < end)], 70), fill)
    return [Lives(hazards, grid) for hazards in hazards_by_cause(curves, grid)]


class Lives:
    """One row a member. A single certain curve stands for all members."""

    def __init__(self, hazards: Array, grid: Array) -> None:
        self._grid = grid
        # Where nothing is left alive the hazard still rises, so that a part that is there all the same fails at once.
        rising = np.fmin(hazards, 1e6 + _CERTAIN_END * np.arange(len(grid)))
        self._hazards = np.maximum.accumulate(np.maximum(rising, 0), axis=1)
        # Offsetting the rows lets one search serve all members. It works on logarithms, to keep the offsets small.
        self._keys = (np.log1p(self._hazards) + 32 * np.arange(len(self._hazards))[:, None]).ravel()

    def _cells(self, ages: Array) -> tuple[Indices, Array]:
        cell = np.clip(np.searchsorted(self._grid, ages, "right") - 1, 0, len(self._grid) - 2)
        return cell, np.minimum((ages - self._grid[cell]) / np.diff(self._grid)[cell], 1)

    def chance_within(self, ages: Array, waits: Array, members: int = DRAWS) -> Array:
        """That parts of these ages fail within their waits, for some evenly chosen members."""
        hazards = self._hazards[:: max(len(self._hazards) // members, 1)]
        now, then = (
            hazards[:, cell] * (1 - share) + hazards[:, cell + 1] * share
            for cell, share in map(self._cells, (ages, ages + waits))
        )
        return floats(-np.expm1(np.minimum(now - then, 0)))

    def hazard(self, members: Indices, ages: Array) -> Array:
        (cell, share), rows = self._cells(ages), members % len(self._hazards)
        return floats(self._hazards[rows, cell] * (1 - share) + self._hazards[rows, cell + 1] * share)

    def ends(self, members: Indices, ages: Array | None, random: np.random.Generator) -> Array:
        """The ages at which parts fail, infinite beyond the table. `ages` of None are new parts."""
        rows, size = members % len(self._hazards), len(self._grid)
        if ages is None:
            targets = floats(random.standard_exponential(len(rows)))
        else:
            # Stratified over all histories, which steadies the mean where failures are rare.
            shares = (random.permutation(len(rows)) + random.random(len(rows))) / len(rows)
            targets = self.hazard(members, ages) - np.log1p(-np.minimum(shares, 1 - 1e-16))
        above = np.searchsorted(self._keys, np.log1p(targets) + 32 * rows) - rows * size
        cell = np.clip(above, 1, size - 1)
        low, high = self._hazards[rows, cell - 1], self._hazards[rows, cell]
        share = np.clip((targets - low) / np.maximum(high - low, 1e-200), 0, 1)
        ends = np.where(above < size, self._grid[cell - 1] + share * np.diff(self._grid)[cell - 1], np.inf)
        return ends if ages is None else np.maximum(ends, ages)
