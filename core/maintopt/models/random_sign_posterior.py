"""The random-sign likelihood, and a quadrature grid that follows its posterior."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy import special

from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import condensed_times
from maintopt.numerics.quadrature import even_draws, gauss, normalised
from maintopt.study import Event, Records

_DEPTH = 12.0  # of log density, below which the posterior is cut off


@dataclass(frozen=True)
class WarningPrior:
    rate_shape: float
    rate_rate: float
    warned: float
    unwarned: float

    @classmethod
    def from_life(cls, mean: float, sd: float, warning: tuple[float, float]) -> "WarningPrior":
        spread = (sd / mean) ** 2
        shape = 1 + (spread + 1) / (spread - 19 / 27)
        return cls(shape, mean * (shape - 1) / 1.5, *warning)


class WarningLikelihood:
    def __init__(self, records: Records) -> None:
        counts, failed = floats(records.count), records.failed
        running = (records.event != Event.PREVENTIVE) & ~failed & (records.time > 0)
        late = records.entry > 0
        self.failures, self.removals = records.total(Event.FAILURE), records.total(Event.PREVENTIVE)
        self.exposure = float(counts @ (records.time - records.entry))
        self._failure_logs = float(counts[failed] @ np.log(records.time[failed]))
        still = condensed_times(records.time[running], counts[running], 16)
        entered = condensed_times(records.entry[late], counts[late], 16)
        self._ages, self._weights = np.r_[still[0], entered[0]], np.r_[still[1], -entered[1]]

    def __call__(self, shapes: Array, rates: Array, chances: Array) -> Array:
        """The log likelihood on a grid: shapes (a), rates for each shape (a, r) and warning chances (c)."""
        shape, scaled = shapes[:, None, None], rates[:, :, None] * self._ages
        with quietly():
            # S_X / S_Y, which stays finite where both underflow.
            asymptote = scaled ** (shape - 1) / special.gamma(shape)
            ratios = np.where(scaled < 500, special.gammaincc(shape, scaled) * np.exp(scaled), asymptote)
        in_service = np.log(chances[:, None] + (1 - chances[:, None]) * ratios[:, :, None, :]) @ self._weights
        by_shape = (shapes - 1) * self._failure_logs - self.failures * special.gammaln(shapes)
        by_rate = (self.failures * shapes[:, None] + self.removals) * np.log(rates) - rates * self.exposure
        by_chance = special.xlogy(self.removals, chances) + special.xlog1py(self.failures, -chances)
        return floats(in_service + (by_shape[:, None] + by_rate)[:, :, None] + by_chance)

    def maximum(self, shape: float, rate: float, chance: float) -> tuple[float, float, float] | None:
        """The likelihood estimate, searched from a nearby point. It needs a failure."""
        if not self.failures:
            return None
        steps = floats([-1e-6, 0, 1e-6])
        offset = self(floats([shape]), floats([[rate]]), floats([chance])).item()

        def loss(point: Array) -> tuple[float, Array]:
            cube = self(point[0] + steps, np.tile(rate * np.exp(point[1] + steps), (3, 1)), point[2] + steps)
            cube = (offset - cube) / (self.failures + self.removals)
            slopes = [cube[2, 1, 1] - cube[0, 1, 1], cube[1, 2, 1] - cube[1, 0, 1], cube[1, 1, 2] - cube[1, 1, 0]]
            return float(cube[1, 1, 1]), floats(slopes) / 2e-6

        bounds = [(1, 2), (-20, 20), (2e-6, 1 - 2e-6)]
        best = scipy.optimize.minimize(loss, [shape, 0, chance], jac=True, bounds=bounds, method="SLSQP", tol=1e-10).x
        return float(best[0]), rate * float(np.exp(best[1])), float(best[2])


class WarningPosterior:
    """Gauss nodes in the shape, the log rate (a range for each shape) and the arcsine of the warning chance."""

    def __init__(self, likelihood: WarningLikelihood, prior: WarningPrior) -> None:
        self._likelihood, self._prior = likelihood, prior
        events = prior.rate_shape + 1.5 * likelihood.failures + likelihood.removals
        centre = np.log(events / (prior.rate_rate + likelihood.exposure))
        ranges = self._narrowed(floats([1, 2]), centre + floats([-9, 5]), floats([0, np.pi / 2]))
        shape_range, scout_shapes, log_ranges, angle_range = ranges
        self.shapes, shape_steps = gauss(shape_range[0], shape_range[1], 16)
        low, high = (np.interp(self.shapes, scout_shapes, edge) for edge in log_ranges)
        logs, log_steps = gauss(low, high, 20)
        angles, angle_steps = gauss(angle_range[0], angle_range[1], 18)
        self.rates, self.chances = np.exp(logs), np.sin(angles) ** 2
        self._steps = shape_steps, log_steps * self.rates, angle_steps * np.sin(2 * angles)
        volumes = (shape_steps[:, None] * log_steps)[:, :, None] * angle_steps
        self.weights = normalised(self._log_density(self.shapes, logs, angles) + np.log(volumes))

    def _log_density(self, shapes: Array, logs: Array, angles: Array) -> Array:
        prior, chances = self._prior, np.clip(np.sin(angles) ** 2, 1e-300, 1 - 1e-16)
        by_rate = prior.rate_shape * logs - prior.rate_rate * np.exp(logs)
        by_chance = (prior.warned - 0.5) * np.log(chances) + (prior.unwarned - 0.5) * np.log1p(-chances)
        return floats(self._likelihood(shapes, np.exp(logs), chances) + by_rate[:, :, None] + by_chance)

    def _narrowed(self, shape_range: Array, log_range: Array, angle_range: Array) -> tuple[Array, Array, Array, Array]:
        """Shrink the ranges onto the bulk. Shapes go last, since they compare only once the rest is resolved."""
        shapes, log_ranges = np.linspace(shape_range[0], shape_range[1], 9), np.tile(log_range[:, None], 9)
        for _ in range(60):
            logs, angles = (
                np.linspace(log_ranges[0], log_ranges[1], 19, axis=1),
                np.linspace(angle_range[0], angle_range[1], 19),
            )
            density = self._log_density(shapes, logs, angles)
            kept = density >= density.max(axis=(1, 2), keepdims=True) - _DEPTH
            old_widths = np.r_[np.diff(log_ranges, axis=0)[0], np.diff(angle_range)]
            log_ranges = floats([_span(*pair) for pair in zip(logs, kept.any(axis=2), strict=True)]).T
            angle_range = _span(angles, kept.any(axis=(0, 1)))
            if (np.r_[np.diff(log_ranges, axis=0)[0], np.diff(angle_range)] < 0.5 * old_widths).any():
                continue
            peaks = density.max(axis=(1, 2))
            shape_range = _span(shapes, peaks >= peaks.max() - _DEPTH)
            if np.ptp(shape_range) > 0.55 * np.ptp(shapes):
                break
            near = (shapes >= shape_range[0]) & (shapes <= shape_range[1])
            log_range = floats([log_ranges[0, near].min(), log_ranges[1, near].max()])
            shapes, log_ranges = np.linspace(shape_range[0], shape_range[1], 9), np.tile(log_range[:, None], 9)
        return shape_range, shapes, log_ranges, angle_range

    def draws(self, count: int) -> tuple[Array, Array, Array]:
        """Shapes, rates and warning chances, each drawn given those before it."""
        for_shape, for_rate, for_chance = even_draws(count, 3)
        shape = _pick(np.tile(self.weights.sum(axis=(1, 2)), (count, 1)), for_shape)
        rate = _pick(self.weights.sum(axis=2)[shape], for_rate)
        return (
            self.shapes[shape],
            self.rates[shape, rate],
            self.chances[_pick(self.weights[shape, rate], for_chance)],
        )

    def marginals(self) -> dict[str, tuple[Array, Array]]:
        """Smooth densities of the three parameters, for plotting."""
        shape_steps, rate_steps, chance_steps = self._steps

        def smooth(nodes: Array, densities: Array, points: Array) -> Array:
            spline = scipy.interpolate.CubicSpline(nodes, np.log(np.maximum(densities, 1e-300)), extrapolate=False)
            return floats(np.nan_to_num(np.exp(spline(points))))

        shapes, chances = (np.linspace(nodes[0], nodes[-1], 150) for nodes in (self.shapes, self.chances))
        drawn = self.draws(500)[1]
        rates = np.linspace(0.9 * drawn.min(), 1.1 * drawn.max(), 150)
        by_rate = zip(self.rates, self.weights.sum(axis=2) / rate_steps, strict=True)
        return {
            "shape": (shapes, smooth(self.shapes, self.weights.sum(axis=(1, 2)) / shape_steps, shapes)),
            "rate": (rates, floats(sum(smooth(nodes, densities, rates) for nodes, densities in by_rate))),
            "chance": (chances, smooth(self.chances, self.weights.sum(axis=(0, 1)) / chance_steps, chances)),
        }


def _span(points: Array, kept: NDArray[np.bool_]) -> Array:
    index = np.flatnonzero(kept)
    return points[[max(index[0] - 1, 0), min(index[-1] + 1, len(points) - 1)]]


def _pick(weights: Array, shares: Array) -> NDArray[np.intp]:
    totals = np.cumsum(weights, axis=1)
    return np.asarray((totals < shares[:, None] * totals[:, -1:]).sum(axis=1))
