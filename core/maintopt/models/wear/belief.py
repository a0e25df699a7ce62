"""What is known of a fleet's wear, and of each unit in service."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from maintopt.lifetimes import Curves
from maintopt.models.belief import DRAWS, Belief, Nodes, Predictive
from maintopt.models.wear.curves import WearCurves, WearLife, passage
from maintopt.models.wear.filtering import Process, Tracks
from maintopt.models.wear.histories import History, Sorted
from maintopt.models.wear.posterior import typical_of
from maintopt.models.wear.ruler import Ruler, evened
from maintopt.numerics import Array, floats

PERCENTS = (10, 50, 90)
_TRACKS_AT_ONCE, _MANY_TRACKS = 50, 300


@cache
def _scores(place: int, repeats: int) -> Array:
    """Normal scores for a point's rate, its wear and its future: stratified, and the same for every unit."""
    even = special.ndtri((np.arange(repeats * DRAWS) + 0.5) / (repeats * DRAWS))
    random = np.random.default_rng(place)
    return floats([random.permutation(even) for _ in range(3)]).reshape(3, repeats, DRAWS)


@dataclass(frozen=True)
class Futures:
    """Equally likely states of one unit. The axes are its points, repeats, and the fleet's guesses."""

    process: Process
    rates: Array
    wear: Array  # evened, at each point's last reading
    luck: Array  # normal scores
    since: Array  # from each point's last reading to the unit's

    def until(self, wear: float = 1.0) -> Array:
        """The times from the unit's last reading until its first point reaches that wear."""
        gaps = evened(floats(wear), self.process.speed_up)[0] - self.wear
        times = passage(gaps, self.process.dispersion, self.luck) / self.rates - self.since
        return floats(np.maximum(times.min(axis=0), 0).ravel())

    def pick(self, members: NDArray[np.intp]) -> "Futures":
        """One state under each of these guesses. They stand on the last axis alone."""
        rates, wear, luck = (each[:, 0, members] for each in (self.rates, self.wear, self.luck))
        return Futures(self.process.take(members), rates, wear, luck, self.since[:, 0])

    @classmethod
    def of_new(cls, process: Process, random: np.random.Generator) -> "Futures":
        """One new unit under each guess."""
        fast, luck = random.standard_normal((2, 1, len(process.rate)))
        return cls(process, process.rate * np.exp(process.spread * fast), np.zeros(1), luck, np.zeros(1))

    def crossings(self, level: float, random: np.random.Generator) -> Array:
        """Draws the times until a reading would show the action level, and until the limit."""
        process, shape = self.process, self.rates.shape
        shown = level + process.gauge * random.standard_normal(shape)
        target = np.minimum(evened(shown, process.speed_up)[0], 1)
        first = passage(target - self.wear, process.dispersion, random.standard_normal(shape))
        # The step that crosses the level goes beyond it, in the long run by a uniform share of an exponential step.
        beyond = process.dispersion * random.random(shape) * random.standard_exponential(shape)
        then = np.where(target > self.wear, target + beyond, self.wear)
        second = first + passage(1 - then, process.dispersion, random.standard_normal(shape))
        return floats((floats([first, second]) / self.rates - self.since).min(axis=1))


class WearBelief(Belief):
    def __init__(self, process: Process, ruler: Ruler, readings: Sorted, certain: bool) -> None:
        self.process, self.ruler, self.readings, self.certain = process, ruler, readings, certain
        self.typical = typical_of(process)
        self.estimate = self.mean = WearLife(self.typical, ruler)
        self._nodes = None if certain else Nodes(WearCurves(process, ruler), np.full(DRAWS, 1 / DRAWS))
        if self._nodes:
            self.mean = Predictive(self._nodes, self._nodes.curves)
        self.units = [history for history in readings.histories if history.in_service]

    @property
    def nodes(self) -> Nodes | None:
        return self._nodes

    def draws(self, count: int = DRAWS) -> Curves:
        return self._nodes.curves if self._nodes else self.mean

    def expected_hazard(self, ages: Array) -> Array:
        return super().expected_hazard(ages) if self._nodes else self.mean.cumulative_hazard(ages)

    def futures(self, units: Sequence[History]) -> Iterator[Futures]:
        repeats = 4 if sum(len(unit.tracks) for unit in self.units) <= _MANY_TRACKS else 1
        batch = max(_TRACKS_AT_ONCE // max((len(unit.tracks) for unit in units), default=1), 1)
        for first in range(0, len(units), batch):
            tracks, row = Tracks(some := units[first : first + batch]), 0
            found = np.array(tracks.filtered(self.process))[:, :, None]
            for unit in some:
                rows = slice(row, row := row + len(unit.tracks))
                _, log_rate, log_rate_sd, wear, per_rate, wear_sd = found[:, rows]
                fast, worn, luck = np.stack([_scores(place, repeats) for place in range(len(unit.tracks))], axis=1)
                rates = np.exp(log_rate + log_rate_sd * fast)
                wear = wear + per_rate * rates + wear_sd * worn
                if unit.wear >= 1:  # whatever the gauge's error, a reading at the limit is taken at its word
                    wear = np.maximum(wear, 1.001)
                yield Futures(self.process, rates, wear, luck, unit.age - tracks.last_ages[rows, :, None])

    @cached_property
    def remaining(self) -> Array:
        """For each unit in service, the `PERCENTS` of its life from its last reading."""
        found = [np.percentile(each.until(), PERCENTS) for each in self.futures(self.units)]
        return floats(found).reshape(-1, len(PERCENTS))

    @property
    def speed_up_chance(self) -> float:
        return float(np.mean(self.process.speed_up > 0))

    @property
    def figures(self) -> dict[str, Any]:
        typical, span = Process(*(column[0] for column in self.typical)), self.ruler.span
        return {
            "rate": float(typical.rate * span),
            "variance": float(typical.dispersion * typical.rate * span**2),
            "gauge_error": float(typical.gauge * span),
            "unit_spread": float(typical.spread),
            "speed_up": float(np.exp(typical.speed_up)),
            "speed_up_chance": self.speed_up_chance,
        }

    @property
    def own_results(self) -> dict[str, Any]:
        return {
            "units": [
                {
                    "name": unit.unit,
                    "remaining_life": dict(zip(map(str, PERCENTS), lives.tolist(), strict=True)),
                    "straight_line_life": unit.straight_line_life,
                }
                for unit, lives in zip(self.units, self.remaining, strict=True)
            ]
        }
