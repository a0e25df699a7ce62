"""What is thought of the wear before any reading: from stated values, the experts, and lives on record."""

from dataclasses import dataclass

import numpy as np

from maintopt.models.wear.filtering import Process
from maintopt.models.wear.ruler import Ruler, evened
from maintopt.numerics import Array, floats, within
from maintopt.numerics.binning import condensed_times
from maintopt.pooling.pool import Pooled
from maintopt.study import Records
from maintopt.study.models import Wear

# The median of each quantity, and the standard deviation of its logarithm.
_USUAL = {
    "dispersion": (0.01, 1.6),
    "spread": (0.2, 0.8),
    "gauge": (0.01, 1.5),
    "start": (0.005, 1.5),
    "lag": (0.3, 1.0),
    "speed_up": (1.8, 0.9),  # how many times as fast it wears at the limit as when new, if not evenly
}
EVEN_CHANCE = 0.65  # that wear keeps its speed
_EXPERTS_ERROR, _UNKNOWN_LIFE = 0.5, 3.0  # of the log of the typical life
_TAILS = 6  # degrees of freedom: the experts may be far out
MOST_DISPERSION, _MOST_SPREAD = 10.0, 1.2


@dataclass(frozen=True)
class Prior:
    """A guess is a column of standard scores, one for each of the `free` quantities."""

    free: tuple[str, ...]
    usual: dict[str, tuple[float, float]]
    stated: dict[str, float]
    seen: float  # the typical wear so far. The rate up to there is known best, so that is what is guessed.

    def process(self, scores: Array) -> Process:
        logs = {name: np.full(scores.shape[1], np.log(median)) for name, (median, _) in self.usual.items()}
        for name, row in zip(self.free, scores, strict=True):
            logs[name] += within(self.usual[name][1] * row, -12, 12)
        values = {name: np.exp(each) for name, each in logs.items()}
        values |= {name: np.full(scores.shape[1], value) for name, value in self.stated.items()}
        speed_up = within(logs["speed_up"], -2, 5) * ("speed_up" in self.free)
        rate = values.get("rate", evened(floats(self.seen), speed_up)[0] / self.seen / values["life"])
        dispersion = values["variance"] / rate if "variance" in values else values["dispersion"]
        return Process(
            rate,
            within(dispersion, 1e-7, MOST_DISPERSION),
            np.minimum(values["spread"], _MOST_SPREAD),
            speed_up,
            *(np.minimum(values[name], 2) for name in ("gauge", "start", "lag")),
        )

    def log_density(self, scores: Array, process: Process) -> Array:
        """Up to a constant that is the same with and without a speed-up."""
        densities = -(scores**2 + np.log(2 * np.pi)) / 2
        if "life" in self.free:
            median, error = self.usual["life"]
            score = np.log(typical_life(process) / median) / error
            densities[self.free.index("life")] = -(_TAILS + 1) / 2 * np.log1p(score**2 / _TAILS)
        return floats(densities.sum(axis=0))


def typical_life(process: Process) -> Array:
    """The median, very nearly."""
    return (1 + process.dispersion / 3) / process.rate


def prior_of(model: Wear, ruler: Ruler, pool: Pooled | None, rough_life: float, seen: float, has_points: bool) -> Prior:
    """For wear that keeps its speed."""
    usual = _USUAL | {"life": (rough_life, _UNKNOWN_LIFE)}
    stated: dict[str, float] = {}
    if pool:
        early, median, late = np.maximum(pool.life.quantile(floats([0.15, 0.5, 0.85])), 1e-100).tolist()
        scatter = min(max(np.log(late / early) / 2.07, 0.05), 1.2)
        error = scatter / np.sqrt(pool.strength) if pool.strength_is_stated else _EXPERTS_ERROR
        # The experts' scatter of lives is put down half to the units, and half to chance on the way.
        usual |= {"life": (median, error), "dispersion": (scatter**2 / 2.5, 1.2), "spread": (scatter / 1.5, 0.5)}
    if model.rate:
        stated |= {"rate": model.rate / ruler.span, "life": 1.0, "spread": 0.0, "lag": 0.0}
    if model.variance:
        stated |= {"variance": model.variance / ruler.span**2, "dispersion": 1.0}
    if model.gauge_error is not None:
        stated["gauge"] = model.gauge_error / ruler.span
    if not has_points:
        stated["lag"] = 0.0
    free = tuple(name for name in ("life", "dispersion", "spread", "gauge", "start", "lag") if name not in stated)
    return Prior(free, usual, stated, seen)


class RecordedLives:
    """Lives on record, taken to end at the limit. A log-logistic curve of the same spread stands in for theirs."""

    def __init__(self, records: Records) -> None:
        failed, counts = records.failed, floats(records.count)
        ends = np.where(np.isnan(records.last_good), records.time, (records.last_good + records.time) / 2)
        self._failures, self._ends, self._entries = (
            condensed_times(ages[rows], counts[rows], 20)
            for ages, rows in ((ends, failed), (ends, ends > 0), (records.entry, records.entry > 0))
        )

    def log_likelihood(self, process: Process) -> Array:
        centre, width = np.log(typical_life(process)), 0.58 * np.sqrt(np.log1p(process.dispersion) + process.spread**2)

        def total(pair: tuple[Array, Array], sign: int) -> Array:
            return floats(-pair[1] @ np.logaddexp(0, sign * (np.log(pair[0])[:, None] - centre) / width))

        hazards = total(self._failures, -1) - self._failures[1].sum() * np.log(width)
        return floats(hazards + total(self._ends, 1) - total(self._entries, 1))
