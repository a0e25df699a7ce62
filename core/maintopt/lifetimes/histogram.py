"""The life that a histogram implies: linear between its edges, with a Weibull tail (Mazzuchi et al.)."""

from collections.abc import Sequence

import numpy as np

from maintopt.lifetimes.base import Lifetime
from maintopt.lifetimes.weibull import WeibullLife
from maintopt.numerics import Array, floats, joined, within
from maintopt.numerics.search import lowest_between

TAIL_SHAPES = (0.5, 20.0)


class HistogramLife(Lifetime):
    start = 0.0

    def __init__(self, width: float, counts: Sequence[float]) -> None:
        counted = floats(counts)
        self._edges = width * np.arange(len(counted), dtype=float)
        # Summing the counts first keeps whole percentages exact.
        self._alive = np.cumsum(counted[::-1])[::-1] / counted.sum()
        self._failed = joined(0.0, counted[:-1].cumsum()) / counted.sum()
        self.corners = self._edges[1:]
        self.tail: WeibullLife | None = None
        if counted[-1]:
            shape = self._fit_tail_shape(counted[:-1] / counted.sum())
            self.tail = WeibullLife(shape, float(self._edges[-1] / (-np.log(self._alive[-1])) ** (1 / shape)))
        else:
            self.end = float(self._edges[np.flatnonzero(counted)[-1] + 1])

    @property
    def parameters(self) -> dict[str, float | None]:
        shape, scale = (self.tail.shape, self.tail.scale) if self.tail else (None, None)
        return {"tail_shape": shape, "tail_scale": scale}

    def _fit_tail_shape(self, shares: Array) -> float:
        first = _start_of_final_monotone_run(shares / self._alive[:-1])
        used = first + np.flatnonzero(shares[first:])
        starts, ends = used / len(shares), (used + 1) / len(shares)
        final_hazard = -np.log(self._alive[-1])

        def misfit(shapes: Array) -> Array:
            before, after = final_hazard * starts ** shapes[:, None], final_hazard * ends ** shapes[:, None]
            return floats((before - np.log(-np.expm1(before - after))) @ shares[used])

        return lowest_between(misfit, *TAIL_SHAPES, rounds=6)[0]

    def survival(self, ages: Array) -> Array:
        inside, beyond = floats(np.interp(ages, self._edges, self._alive)), ages > self._edges[-1]
        return np.where(beyond, self.tail.survival(ages), inside) if self.tail and beyond.any() else inside

    def quantile(self, shares: Array) -> Array:
        lower = self._failed[1:-1].searchsorted(shares - 1e-14)
        start = self._failed[lower]
        way = (shares - start) / np.maximum(self._failed[lower + 1] - start, 1e-300)
        inside = self._edges[lower] + self._edges[1] * within(way, 0, 1)
        return np.where(shares > self._failed[-1], self.tail.quantile(shares), inside) if self.tail else inside


def _start_of_final_monotone_run(rates: Array) -> int:
    steps = np.diff(rates)
    against = (np.flatnonzero(direction * steps < -1e-12) for direction in (1, -1))
    return min(int(breaks[-1]) + 1 if len(breaks) else 0 for breaks in against)
