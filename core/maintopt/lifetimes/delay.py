"""The life of a part in which a defect appears at random, and later turns into a failure."""

from functools import cache, cached_property

import numpy as np
from scipy import special

from maintopt.lifetimes.base import Curves, Lifetime
from maintopt.numerics import Array, floats, quietly

_LOG_HAZARDS = np.r_[np.linspace(-25, -7.15, 110), np.linspace(-7, 3.8, 330)]  # where a shaped delay is tabulated


class DelayCurves(Curves):
    """The delay is Weibull with the mean 1 / `delay_rate`. Shape 1 has closed forms."""

    def __init__(self, defect_rate: float, delay_rate: Array | float, delay_shape: float = 1.0) -> None:
        self.defect_rate, self.delay_rate, self.delay_shape = defect_rate, floats(delay_rate), delay_shape
        self._shaped: dict[str, _AfterDefect] = {}

    def _after_defect(self, quantity: str, ages: Array) -> Array:
        if quantity not in self._shaped:
            delays, tables = _unit_delay(self.delay_shape)
            self._shaped[quantity] = _AfterDefect(self.defect_rate / self.delay_rate, delays, tables[quantity])
        return self._shaped[quantity](np.minimum(ages, 1e100) * self.delay_rate)

    def log_defective(self, ages: Array) -> Array:
        """Of being unfailed with a defect, in a form that is stable when the two rates are close."""
        if self.delay_shape != 1:
            return np.log(np.maximum(self._after_defect("survival", ages), 1e-300))
        slower, gap = np.minimum(self.defect_rate, self.delay_rate), np.abs(self.defect_rate - self.delay_rate)
        with quietly():
            return floats(np.log(self.defect_rate * ages * special.exprel(-gap * ages)) - slower * ages)

    def defective(self, ages: Array) -> Array:
        return np.exp(self.log_defective(np.minimum(ages, 1e100)))

    def log_density(self, ages: Array) -> Array:
        if self.delay_shape != 1:
            return floats(np.log(self.delay_rate) + np.log(np.maximum(self._after_defect("density", ages), 1e-300)))
        return floats(np.log(self.delay_rate) + self.log_defective(ages))

    def log_survival(self, ages: Array) -> Array:
        return floats(np.logaddexp(-self.defect_rate * ages, self.log_defective(ages)))

    def survival(self, ages: Array) -> Array:
        return floats(np.minimum(np.exp(-self.defect_rate * ages) + self.defective(ages), 1.0))

    def failed(self, ages: Array) -> Array:
        if self.delay_shape != 1:
            return self._after_defect("failed", ages)
        return floats(np.maximum(-np.expm1(-self.defect_rate * ages) - self.defective(ages), 0.0))

    def time_defective(self, ages: Array) -> Array:
        return (self.failed(ages) if self.delay_shape == 1 else self._after_defect("time", ages)) / self.delay_rate

    def _lived(self, ages: Array) -> Array:
        return floats(-np.expm1(-self.defect_rate * ages) / self.defect_rate + self.time_defective(ages))

    @cached_property
    def landmarks(self) -> Array:
        fastest = max(self.defect_rate, self.delay_rate.max())
        slowest = min(self.defect_rate, self.delay_rate.min() * min(self.delay_shape, 1) ** 4)
        return np.geomspace(1e-4 / fastest, 40 / slowest, 140)


class DelayLife(DelayCurves, Lifetime):
    """With both rates known."""


@cache
def _unit_delay(shape: float) -> tuple[Array, dict[str, Array]]:
    """A Weibull delay of mean 1: a grid of delays, and its functions there."""
    hazards = np.r_[0.0, np.exp(_LOG_HAZARDS)]
    delays = hazards ** (1 / shape) / special.gamma(1 + 1 / shape)
    density = shape * hazards[1:] * np.exp(-hazards[1:]) / delays[1:]
    return delays, {
        "survival": np.r_[np.exp(-hazards[:-1]), 0.0],
        "failed": -np.expm1(-hazards),
        "density": np.r_[density[0], density[:-1], 0.0],
        "time": special.gammainc(1 / shape, hazards),
    }


class _AfterDefect:
    """The mean of y(t − u) over defects that appear at u ≤ t, for a y that is straight between grid points."""

    def __init__(self, rates: Array, grid: Array, values: Array) -> None:
        self._rates, self._grid, self._values = rates, grid, values
        self._slopes = np.r_[np.diff(values) / np.diff(grid), 0.0]
        decays, totals = self._step(np.arange(len(grid) - 1), np.diff(grid))
        # Solves total[i + 1] = decay[i] × total[i] + gain[i] by doubling, with no loop over the grid.
        for shift in 2 ** np.arange(int(np.log2(len(grid))) + 1):
            totals[..., shift:] += decays[..., shift:] * totals[..., :-shift]
            decays[..., shift:] = decays[..., shift:] * decays[..., :-shift]
        self._totals = np.concatenate([np.zeros_like(totals[..., :1]), totals], axis=-1)

    def _step(self, cell: np.typing.NDArray[np.intp], width: Array) -> tuple[Array, Array]:
        """What is left of the total after going `width` into a cell, and what is gained on the way."""
        waits = self._rates * width
        lag = np.where(waits < 1e-6, waits / 2, 1 - special.exprel(-waits))
        return np.exp(-waits), self._values[cell] * -np.expm1(-waits) + self._slopes[cell] * width * lag

    def __call__(self, points: Array) -> Array:
        cell = np.searchsorted(self._grid, points, "right") - 1
        decays, gains = self._step(cell, points - self._grid[cell])
        return floats(np.maximum(decays * np.take_along_axis(self._totals, cell, -1) + gains, 0))
