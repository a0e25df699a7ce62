"""The life through stated quantiles: straight lines between them on Weibull paper, with the outer lines going on."""

import numpy as np
from scipy import special

from maintopt.lifetimes.base import Lifetime
from maintopt.numerics import Array, floats, quietly, within
from maintopt.study import Quantiles

_LOG_LIMIT = 200.0  # keeps ages, and their squares, finite under the flattest lines


def _through(points: Array, xs: Array, ys: Array, slopes: Array) -> Array:
    piece = xs[1:-1].searchsorted(points)
    return floats(ys[piece] + (points - xs[piece]) * slopes[piece])


class QuantileLife(Lifetime):
    def __init__(self, answer: Quantiles) -> None:
        self.start, self.end = answer.minimum, answer.maximum or np.inf
        self._unit = answer.values[0] - self.start
        self._places = self._place(floats(answer.values))
        self._heights = np.log(-np.log1p(-floats(answer.probabilities)))
        self.slopes = np.diff(self._heights) / np.diff(self._places)
        bends = floats([self.start, *answer.values, self.end])
        self.corners = bends[(bends > 0) & np.isfinite(bends)]

    @property
    def parameters(self) -> dict[str, float | None]:
        return {"first_shape": float(self.slopes[0]), "tail_shape": float(self.slopes[-1])}

    def _place(self, ages: Array) -> Array:
        """Along the paper's age axis."""
        ages = within(ages, self.start, self.end)
        with quietly():
            return floats(np.log((ages - self.start) / (self._unit if np.isinf(self.end) else self.end - ages)))

    def cumulative_hazard(self, ages: Array) -> Array:
        with quietly():
            return np.exp(_through(self._place(ages), self._places, self._heights, self.slopes))

    def survival(self, ages: Array) -> Array:
        return np.exp(-self.cumulative_hazard(ages))

    def quantile(self, shares: Array) -> Array:
        with quietly():
            places = _through(np.log(-np.log1p(-shares)), self._heights, self._places, 1 / self.slopes)
        if np.isinf(self.end):
            return floats(self.start + self._unit * np.exp(within(places, -_LOG_LIMIT, _LOG_LIMIT)))
        return floats(self.start + (self.end - self.start) * special.expit(places))

    rough_quantile = quantile
