"""Counting a simulation's events, by run and by period."""

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.planning.forecasting.lives import Indices

# The rows. The last is what the failures cost, since failure modes have their own prices.
PLANNED, FAILED, LOOKED, LOST = range(4)
_MOST_DATED = 2000  # series of inspections that are placed in their periods; the others follow these


class Tally:
    """An event counts if it comes before the last edge."""

    def __init__(self, runs: int, edges: Array) -> None:
        self._edges, self.horizon = edges, float(edges[-1]) * (1 - 1e-9)
        self._inner = edges[1:-1] * (1 - 1e-9)
        self.by_run = np.zeros((4, runs))
        self.by_period = np.zeros((4, len(edges) - 1))

    def add(self, row: int, run: Indices, when: Array, amounts: Array | None = None) -> None:
        inside = when < self.horizon
        amounts = None if amounts is None else amounts[inside]
        period = self._inner.searchsorted(when[inside], "right")
        self.by_run[row] += np.bincount(run[inside], amounts, self.by_run.shape[1])
        self.by_period[row] += np.bincount(period, amounts, self.by_period.shape[1])

    def add_renewals(self, run: Indices, when: Array, failed: Indices, prices: Array) -> None:
        """All come before the horizon. Those that have not `failed`, at these prices, were planned."""
        for counts, places in ((self.by_run, run), (self.by_period, self._inner.searchsorted(when, "right"))):
            failing, size = places.take(failed), counts.shape[1]
            failures = np.bincount(failing, minlength=size)
            counts[PLANNED] += np.bincount(places, minlength=size) - failures
            counts[FAILED] += failures
            counts[LOST] += np.bincount(failing, prices, size)

    def add_failures(self, run: Indices, when: Array, prices: Array, counts: Array | None = None) -> None:
        self.add(FAILED, run, when, counts)
        self.add(LOST, run, when, prices if counts is None else prices * counts)

    def add_series(self, row: int, run: Indices, first: Array, step: float, most: Array) -> None:
        """Events at `first` and every `step` after it, at most `most` in each series."""
        counts = np.clip(np.ceil((self.horizon - first) / step), 0, most)
        self.by_run[row] += np.bincount(run, counts, self.by_run.shape[1])
        first, most = first[counts > 0][:_MOST_DATED, None], most[counts > 0][:_MOST_DATED, None]
        dated = np.diff(np.clip(np.ceil((self._edges * (1 - 1e-9) - first) / step), 0, most).sum(axis=0))
        self.by_period[row] += floats(dated) * counts.sum() / max(dated.sum(), 1)
