"""The lives that a gamma process of wear implies.

Whatever is asked of a unit depends on its rate only through the wear to be expected in the time concerned, its
`progress`. So each kind of scatter is tabulated once along that, and a rate only shifts the table.
"""

from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import special

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models.wear.filtering import Process
from maintopt.models.wear.prior import typical_life
from maintopt.models.wear.ruler import Ruler
from maintopt.numerics import Array, floats, quietly, within

_CENTRE, _BEND, _REACH = -0.2, 0.6, 3.45  # the grid of log progress is a sinh: closest where a life ends
_LEAST_DISPERSION = 1e-4  # that the grid can follow


def _levels(values: Array, edges: list[float]) -> tuple[Array, NDArray[np.intp]]:
    """A few values that stand for many, and which stands for each."""
    _, which = np.unique(np.searchsorted(np.quantile(values, edges), values), return_inverse=True)
    return floats(np.bincount(which, values) / np.bincount(which)), which


class WearCurves(Curves):
    """A new unit's life under each guess, over all the rates that the unit may draw."""

    def __init__(self, process: Process, ruler: Ruler) -> None:
        self.process, self.ruler = process, ruler
        self.is_fine = len(process.rate) == 1
        self.progress = np.exp(_CENTRE + _BEND * np.sinh(np.linspace(-_REACH, _REACH, 300 if self.is_fine else 130)))
        dispersions = np.maximum(process.dispersion, _LEAST_DISPERSION)
        self.dispersions, by_dispersion = _levels(dispersions, [0.2, 0.5, 0.75, 0.9, 0.97])
        self._spreads, by_spread = _levels(process.spread, [0.25, 0.6, 0.85, 0.96])
        self._kinds = by_spread * len(self.dispersions) + by_dispersion

    @cached_property
    def _mixers(self) -> Array:
        """For each spread of the units' rates: how much each progress counts towards each typical one."""
        logs = np.log(self.progress)
        edges = np.r_[-np.inf, (logs[1:] + logs[:-1]) / 2, np.inf]
        scores = (edges[:, None] - logs) / np.maximum(self._spreads, 1e-9)[:, None, None]
        # Each tail from its own side, which keeps small chances exact.
        below, above = np.diff(special.ndtr(scores), axis=1), -np.diff(special.ndtr(-scores), axis=1)
        return floats(np.where(scores[:, 1:] < 0, below, above))

    def over_units(self, table: Array) -> Array:
        """From a table by dispersion and progress, with any axes between, to its mean by kind and typical progress."""
        mixed = table.reshape(-1, table.shape[-1]) @ self._mixers
        return mixed.reshape(-1, *table.shape[1:])

    def read(self, table: Array, spans: Array, members: slice = slice(None)) -> Array:
        """From a table by kind and progress, with further axes after, to one by member and span of time."""
        with quietly():
            logs = np.log(self.process.rate[members, None] * spans)
        last = len(self.progress) - 1
        place = within((np.arcsinh((logs - _CENTRE) / _BEND) / _REACH + 1) * (last / 2), 0, last)
        cell = np.minimum(place.astype(np.intp), last - 1)
        way = (place - cell).reshape(*cell.shape, *[1] * (table.ndim - 2))
        rows, flat = self._kinds[members, None] * (last + 1) + cell, table.reshape(-1, *table.shape[2:])
        low = flat[rows]
        return floats(low + (flat[rows + 1] - low) * way)

    def shaped(self, values: Array) -> Array:
        """With the members' axis, which stands before the last, as this kind of curves has it."""
        return values

    @cached_property
    def _log_odds(self) -> Array:
        shapes, limits = self.progress / self.dispersions[:, None], 1 / self.dispersions[:, None]
        alive, failed = (self.over_units(each(shapes, limits)) for each in (special.gammainc, special.gammaincc))
        return floats(np.log(np.maximum(failed, 1e-300)) - np.log(np.maximum(alive, 1e-300)))

    def survival(self, ages: Array) -> Array:
        with quietly():
            early = np.minimum(self.process.rate[:, None] * ages / self.progress[0], 1)
            return self.shaped(1 / (1 + early * np.exp(self.read(self._log_odds, ages))))

    @cached_property
    def landmarks(self) -> Array:
        lives, process = np.log(typical_life(self.process)), self.process
        width = np.sqrt(lives.var() + np.median(np.log1p(process.dispersion) + process.spread**2) + _LEAST_DISPERSION)
        reach = np.arcsinh((9 + np.ptp(lives) / 2) / width)
        return floats(np.exp(np.median(lives) + width * np.sinh(np.linspace(-reach, reach, 101))))


class WearLife(WearCurves, Lifetime):
    """The same for a single guess."""

    def shaped(self, values: Array) -> Array:
        return values[..., 0, :]


_LOG_GAPS, _SCORES = np.linspace(-14, 18, 129), np.linspace(-4, 4, 33)


@cache
def _passage_table() -> Array:
    gaps = np.exp(_LOG_GAPS)[:, None]
    return floats(np.log(special.gdtrib(1.0, special.ndtr(-_SCORES), gaps) / (1 + gaps)))


def passage(gap: Array, dispersion: Array, scores: Array) -> Array:
    """The progress that it takes to wear through a gap, at the quantiles that these normal scores stand for."""
    size, table = np.maximum(gap, 1e-300) / dispersion, _passage_table()
    (row, down), (column, across) = (
        np.divmod(within((values - grid[0]) / (grid[1] - grid[0]), 0, len(grid) - 1.000001), 1)
        for values, grid in ((np.log(size), _LOG_GAPS), (scores, _SCORES))
    )
    corner, flat = (row * len(_SCORES) + column).astype(np.intp), table.ravel()
    upper, lower = (flat[at] * (1 - across) + flat[at + 1] * across for at in (corner, corner + len(_SCORES)))
    return floats(np.where(gap > 0, (dispersion + gap) * np.exp(upper + (lower - upper) * down), 0))
