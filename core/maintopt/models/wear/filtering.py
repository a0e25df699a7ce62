"""What readings say of each point's own rate and true wear, for many guesses about the fleet at once.

The steps of the gamma process are taken as normal here, so that a Kalman filter can take out the gauge error.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from maintopt.models.wear.histories import History
from maintopt.models.wear.ruler import evened
from maintopt.numerics import Array, floats, within

_FINEST = 1e-6  # a gauge error below this share of the way is none
_WORTH_OF_OTHERS = 2.0  # points of one unit share their ups and downs, so all but the worst count as this many


class Process(NamedTuple):
    """Equally long columns, with one entry for each guess. Wear is evened, and 1 at the limit."""

    rate: Array  # of the typical unit's worst point
    dispersion: Array  # the variance of a step over its mean
    spread: Array  # of the units' log rates
    speed_up: Array
    gauge: Array  # standard deviations, in plain wear: of a reading,
    start: Array  # and of new units
    lag: Array  # by which the log rates of a unit's other points trail its worst, and scatter

    def take(self, rows: object) -> "Process":
        return Process(*(column[rows] for column in self))  # type: ignore[call-overload]


class Filtered(NamedTuple):
    """One row a track, and one column a guess."""

    log_likelihood: Array
    log_rate: Array
    log_rate_sd: Array
    wear: Array  # at the last reading, it is `wear` + `per_rate` × the rate
    per_rate: Array
    wear_sd: Array


class Tracks:
    """The tracks of some histories, laid out so that all take their n-th step together."""

    def __init__(self, histories: Sequence[History]) -> None:
        usable = [track.usable for history in histories for track in history.tracks]
        sizes = [len(history.tracks) for history in histories]
        self.is_other = floats([place > 0 for size in sizes for place in range(size)])[:, None]
        self.weights = floats(
            [min(_WORTH_OF_OTHERS / (size - 1), 1) if place else 1 for size in sizes for place in range(size)]
        )
        self.last_ages, self.last_wear = (
            floats([pair[column][-1] if len(pair[0]) else 0 for pair in usable])[:, None] for column in (0, 1)
        )
        lengths = np.array([len(ages) for ages, _ in usable], dtype=int)
        self._order = np.argsort(-lengths, kind="stable")
        gaps, wear = np.zeros((2, lengths.max(initial=0), len(usable), 1))
        for place, index in enumerate(self._order):
            ages, wear[: lengths[index], place, 0] = usable[index]
            gaps[: len(ages), place, 0] = np.diff(ages, prepend=0)
        counts = (lengths > np.arange(len(gaps))[:, None]).sum(axis=1)
        self._steps = [(gaps[step, :count], wear[step, :count]) for step, count in enumerate(counts)]

    def filtered(self, process: Process) -> Filtered:
        shape, is_even = (len(self._order), len(process.rate)), not process.speed_up.any()
        centre = np.log(process.rate) - self.is_other * process.lag
        scatter = np.maximum(process.spread**2 + self.is_other * process.lag**2, 1e-12)
        # A faster point also scatters more. A rough rate serves for that, which keeps the filter linear.
        doubt = (process.dispersion + 2 * process.gauge + 0.01) / (4 * scatter + 1e-6) + 0.01
        reached = np.maximum(evened(self.last_wear, process.speed_up)[0], 0)
        growth = (process.dispersion * (reached + doubt) / (self.last_ages + doubt * np.exp(-centre)))[self._order]
        state = np.zeros((6, *shape))
        state[2] = (process.start * evened(np.zeros(1), process.speed_up)[1]) ** 2
        noise = np.maximum(process.gauge, _FINEST) ** 2
        for gaps, readings in self._steps:
            wear, per_rate, variance, precision, pull, misfit = state[:, : len(gaps)]
            read, slope = evened(readings, process.speed_up)
            error = noise if is_even else noise * slope**2
            per_rate += gaps
            variance += growth[: len(gaps)] * gaps
            total, surprise = variance + error, read - wear
            weighed, gain = per_rate / total, variance / total
            precision += weighed * per_rate
            pull += weighed * surprise
            misfit += surprise**2 / total + np.log(total if is_even else total / slope**2)
            wear += gain * surprise
            per_rate *= error / total
            np.multiply(gain, error, out=variance)
        wear, per_rate, variance, precision, pull, misfit = state[:, np.argsort(self._order)]
        log_rate, curvature = _own_rates(precision, pull, centre, scatter)
        rate = np.exp(log_rate)
        misfit += (
            (precision * rate - 2 * pull) * rate + (log_rate - centre) ** 2 / scatter + np.log(curvature * scatter)
        )
        return Filtered(-misfit / 2, log_rate, curvature**-0.5, wear, per_rate, np.sqrt(variance))

    def log_likelihood(self, process: Process) -> Array:
        return floats(self.weights @ self.filtered(process).log_likelihood)


def _own_rates(precision: Array, pull: Array, centre: Array, scatter: Array) -> tuple[Array, Array]:
    """The peak and curvature of each log rate's posterior: its prior is normal, and so is the rate's likelihood."""
    alone = np.maximum(pull, 1e-150) / np.maximum(precision, 1e-150)
    weight = np.maximum(pull, 0) * alone
    log_rate = (weight * np.log(alone) + centre / scatter) / (weight + 1 / scatter)
    for _ in range(4):
        rate = np.exp(log_rate)
        excess = (precision * rate - pull) * rate
        curvature = precision * rate**2 + np.maximum(excess, 0) + 1 / scatter
        log_rate -= within((excess + (log_rate - centre) / scatter) / curvature, -1, 0.5)
    return log_rate, curvature
