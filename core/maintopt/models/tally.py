"""Records gathered on a few log ages, so that a likelihood costs the same for any number of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maintopt.models.rounded_ages import Rounding
from maintopt.numerics import Array, floats, joined
from maintopt.numerics.binning import thinned
from maintopt.study import Records

_FINE_KNOTS = 2048
_FROM_NEW = 1e6  # the width in ln t of a gap that starts at age 0
_HIGHEST_LEVEL = 200.0  # keeps sums of H finite


@dataclass(frozen=True)
class Gaps:
    """Failures that fell between two looks."""

    ends: Array  # ln t
    widths: Array  # in ln t
    counts: Array

    def merged(self, most: int) -> "Gaps":
        """Gaps that are alike become one, at their mean."""
        if len(self.ends) <= 1:
            return self
        from_new = self.widths >= _FROM_NEW / 2
        log_widths = np.log(self.widths)
        for bins in (2**20, most, most // 2, most // 4, most // 8):
            width_bins = np.zeros(len(from_new), np.int64)
            width_bins[~from_new] = 1 + _binned(log_widths[~from_new], max(bins // 4, 2))
            groups, index = np.unique(_binned(self.ends, bins) + bins * width_bins, return_inverse=True)
            if len(groups) <= most:
                break
        if len(groups) == len(self.ends):
            return self
        counts = np.bincount(index, self.counts)
        ends, log_widths = (np.bincount(index, self.counts * each) / counts for each in (self.ends, log_widths))
        return Gaps(ends, np.exp(log_widths), floats(counts))


def _binned(values: Array, bins: int) -> np.typing.NDArray[np.int64]:
    if not len(values):
        return np.empty(0, np.int64)
    return np.asarray((values - values.min()) * ((bins - 0.5) / max(float(np.ptp(values)), 1e-9)), np.int64)


@dataclass(frozen=True)
class Tally:
    knots: Array  # rising ln t
    failures: Array  # at each knot, of those whose age is known
    leaving: Array  # parts last known to work at each knot, less those first seen there
    gaps: Gaps

    @classmethod
    def of(cls, records: Records, rounding: Rounding | None = None) -> "Tally":
        counts, entry = floats(records.count), records.entry
        time, last_good = rounding.spread(records) if rounding else (records.time, records.last_good)
        found = ~np.isnan(last_good)
        worked = np.where(found, last_good, time)
        watched = worked > entry
        late = watched & (entry > 0)
        ends, starts = np.log(time[found]), worked[found]
        widths = np.where(starts > 0, np.maximum(ends - np.log(np.maximum(starts, 1e-300)), 1e-8), _FROM_NEW)
        return cls(
            np.log(joined(worked[watched], entry[late])),
            joined((counts * (records.failed & ~found))[watched], np.zeros(late.sum())),
            joined(counts[watched], -counts[late]),
            Gaps(ends, widths, counts[found]),
        ).gathered(_FINE_KNOTS)

    def gathered(self, most: int) -> "Tally":
        """On at most so many knots. A record between two is shared by both, which keeps its mean."""
        if len(self.knots) <= most and (self.knots[1:] > self.knots[:-1]).all():
            return Tally(self.knots, self.failures, self.leaving, self.gaps.merged(2 * most))
        knots = self._chosen_knots(most)
        lower = np.searchsorted(knots, self.knots, side="right") - 1
        upper = np.minimum(lower + 1, len(knots) - 1)
        way = (self.knots - knots[lower]) / np.maximum(knots[upper] - knots[lower], 1e-300)
        failures, leaving = (
            floats(np.bincount(lower, each * (1 - way), len(knots)) + np.bincount(upper, each * way, len(knots)))
            for each in (self.failures, self.leaving)
        )
        return Tally(knots, failures, leaving, self.gaps.merged(2 * most))

    def _chosen_knots(self, most: int) -> Array:
        distinct = np.unique(self.knots)
        if len(distinct) <= most:
            return distinct
        failing = np.unique(self.knots[self.failures > 0]) if self.failures.any() else distinct
        # Crowded at the first failures, which tell the forms apart most.
        ranks = (np.arange(most // 2) / (most // 2 - 1)) ** 2.5 * (len(failing) - 1)
        even = failing[0] + np.arange(most // 4) * ((distinct[-1] - failing[0]) / (most // 4))
        spread = joined(distinct[distinct.searchsorted(even)], thinned(distinct, max(most // 4, 2)))
        return np.union1d(failing[np.ceil(ranks).astype(np.intp)], spread)

    def with_survivor(self, log_age: float) -> "Tally":
        columns = np.r_[self.knots, log_age], np.r_[self.failures, 0.0], np.r_[self.leaving, 1.0]
        return Tally(*columns, self.gaps).gathered(_FINE_KNOTS + 1)

    @cached_property
    def failure_count(self) -> float:
        return float(self.failures.sum() + self.gaps.counts.sum())

    @property
    def oldest(self) -> float:
        return float(self.points.max())

    @property
    def at_risk(self) -> Array:
        """Up to each knot, from the one before."""
        totals = np.cumsum(self.leaving[::-1])[::-1]
        # What is left where entries cancel exits is rounding, which a vast hazard would magnify.
        return np.where(totals > 1e-12 * np.abs(self.leaving).sum(), totals, 0.0)

    @cached_property
    def points(self) -> Array:
        """The log ages at which a likelihood needs the curve: the knots, then the gaps' starts and ends."""
        return joined(self.knots, self.gaps.ends - self.gaps.widths, self.gaps.ends)

    def likelihood(self) -> Callable[[Array, Array], Array]:
        """The log likelihood, from ln H at `points` and ln dH/d ln t at the knots with failures, on the first axis."""
        at_risk, failures, counts = self.at_risk, self.failures[self.failures > 0], self.gaps.counts
        knots, gaps = len(self.knots), len(counts)

        def log_likelihood(levels: Array, log_rates: Array) -> Array:
            hazards = np.zeros((knots + 1, levels.shape[1]))
            np.exp(levels[:knots].clip(-700.0, _HIGHEST_LEVEL, out=hazards[1:]), out=hazards[1:])
            total = failures @ log_rates.clip(-np.inf, _HIGHEST_LEVEL - 50) - at_risk @ (hazards[1:] - hazards[:-1])
            if gaps:
                start, end = levels[knots : knots + gaps], levels[knots + gaps :]
                within = end + np.log(-np.expm1(np.minimum(start - end, -1e-14)))
                rare = np.minimum(within + 30, 0)
                total += counts @ (np.log(-np.expm1(-np.exp(np.clip(within, -30, 30)))) + rare)
            return floats(total)

        return log_likelihood
