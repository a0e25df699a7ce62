"""How likely each curve makes what was seen: lives on record, and failures that were only counted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from maintopt.models.blend.forms import LEVELS, FormTable, Index, Placed
from maintopt.models.blend.grid import LogLikelihood
from maintopt.models.tally import Tally
from maintopt.numerics import Array, floats, within
from maintopt.study.recorded.counts import Count

_MOST_INTERVALS = 8
_PIECE = 40_000  # values at once; larger arrays cost more to allocate than to fill
# Even steps in ln H, over which a sum stands for an integral over the lives.
_PICKED = np.flatnonzero(LEVELS >= -8)[::6]
_MASSES = np.exp(LEVELS[_PICKED] - np.exp(LEVELS[_PICKED]))
_MASSES /= _MASSES.sum()


@dataclass(frozen=True)
class Counted:
    """The counts' totals for each age at which parts were changed; infinity if they ran to failure."""

    intervals: Array
    failures: Array
    exposures: Array

    @classmethod
    def of(cls, counts: Sequence[Count]) -> "Counted":
        rows = floats([(each.interval or math.inf, each.failures, each.exposure) for each in counts]).reshape(-1, 3)
        ages, failures, exposures = rows.T
        logs, step = np.log(ages / min(ages.min(initial=math.inf), 1e300)), 1e-6
        while len(groups := np.unique(np.round(logs / step))) > _MOST_INTERVALS:
            step *= 2
        index = np.searchsorted(groups, np.round(logs / step))
        totals = floats(np.bincount(index, exposures))
        return cls(np.bincount(index, exposures * ages) / totals, floats(np.bincount(index, failures)), totals)

    def log_rates(self, table: FormTable, forms: Index, medians: Array, spans: Array) -> list[Array]:
        """Of failures in the long run, under each practice: the share that fails over the mean time in service."""
        relative = np.exp(within(spans[..., None] * table.scores_at_levels[:, _PICKED][forms], -250, 250))
        found = []
        for interval in self.intervals:
            if math.isinf(interval):
                found.append(-medians - np.log(relative @ _MASSES))
                continue
            end = np.exp(within(math.log(interval) - medians, -250, 250))
            level = Placed(table, forms, medians, spans).at(np.log([interval])).levels().reshape(medians.shape)
            log_failed = np.log(-np.expm1(-np.exp(within(level, -30, 30)))) + np.minimum(level + 30, 0)
            found.append(log_failed - np.log(np.minimum(relative / end[..., None], 1) @ _MASSES) - math.log(interval))
        return found

    def log_likelihood(self, table: FormTable, forms: Index, medians: Array, spans: Array) -> Array:
        """Each total is Poisson."""
        total = np.zeros(medians.shape)
        for log_rate, failures, exposure in zip(
            self.log_rates(table, forms, medians, spans), self.failures, self.exposures, strict=True
        ):
            log_mean = np.minimum(log_rate + math.log(exposure), 300)
            total += failures * log_mean - np.exp(log_mean)
        return total


@dataclass(frozen=True)
class Seen:
    tally: Tally
    counted: Counted

    def __bool__(self) -> bool:
        return bool(len(self.tally.points) or len(self.counted.intervals))

    @property
    def failure_count(self) -> float:
        return self.tally.failure_count + float(self.counted.failures.sum())

    @property
    def oldest(self) -> float:
        """The log of the greatest age that parts were left to reach. Infinity if counted ones ran to failure."""
        return float(np.r_[self.tally.points, np.log(self.counted.intervals)].max())

    def likelihood(self, table: FormTable, knots: int) -> LogLikelihood:
        """With the records gathered on so many ages."""
        tally = self.tally.gathered(knots)
        points, failing, of_lives = tally.points, np.flatnonzero(tally.failures > 0), tally.likelihood()
        exact = float(tally.failures.sum())

        def log_likelihood(forms: Index, medians: Array, spans: Array) -> Array:
            total = np.zeros(medians.shape)
            if len(points):
                places = Placed(table, forms, medians, spans).at(points)
                total += of_lives(places.levels(), places.log_rates(failing)).reshape(medians.shape)
                total -= exact * np.log(spans)
            if len(self.counted.intervals):
                total += self.counted.log_likelihood(table, forms, medians, spans)
            return total

        def in_pieces(forms: Index, medians: Array, spans: Array) -> Array:
            step = max(_PIECE // (spans.size * max(len(points), 1)), 1)
            pieces = (medians[first : first + step] for first in range(0, len(medians), step))
            return np.concatenate([log_likelihood(forms, each, spans) for each in pieces])

        return in_pieces
