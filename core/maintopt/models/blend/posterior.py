"""The posterior over forms, medians and spans, and curves that stand for it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from maintopt.models.blend.curves import BlendCurves
from maintopt.models.blend.forms import Index
from maintopt.models.blend.grid import Frame, Grid, LogLikelihood
from maintopt.models.blend.likelihood import Seen
from maintopt.models.blend.prior import Prior
from maintopt.numerics import Array, floats
from maintopt.progress import Watch

NODES = 144
MOST_FAILURES = 20_000  # no form is so exactly right that more could tell more
_GOLDEN = (5**0.5 - 1) / 2
_SEARCH_POINTS, _FINAL_POINTS = 7, 13
_MOST_ROUNDS = 30
_FARTHEST = 60.0  # of m from the prior's centre; only absurd records go so far, and ages must stay finite


def _knots_for(failures: float) -> int:
    """So many that rounding the ages matters far less than chance does."""
    return int(min(max(5 * math.sqrt(failures), 32), 450))


def _settled(prior: Prior, likelihood: LogLikelihood, frame: Frame, tolerance: float, watch: Watch) -> Frame:
    for _ in range(_MOST_ROUNDS):
        watch.check()
        frame, distance = Grid(prior, likelihood, frame, _SEARCH_POINTS, _SEARCH_POINTS).refitted()
        if distance < tolerance:
            break
    return frame


def _tempered(likelihood: LogLikelihood, weight: float) -> LogLikelihood:
    return lambda forms, medians, spans: weight * likelihood(forms, medians, spans)


@dataclass(frozen=True)
class Posterior:
    prior: Prior
    grid: Grid

    @classmethod
    def of(cls, prior: Prior, seen: Seen, watch: Watch) -> "Posterior":
        failures, knots = seen.failure_count, _knots_for(seen.tally.failure_count)
        weight = 1 / math.hypot(1, failures / MOST_FAILURES)
        frame, rough = Frame.of(prior), seen.likelihood(prior.forms, knots // 3)
        # Many failures are let in by degrees, so that each grid can see where the next must lie.
        part = 6 / max(failures, 1)
        while part < weight / 1.5:
            frame = _settled(prior, _tempered(rough, part), frame, 1.1, watch)
            part *= 5
        frame = _settled(prior, _tempered(rough, weight), frame, 0.6, watch)
        # With few failures the survivors bound the median sharply on one side only, which needs finer steps.
        columns = _FINAL_POINTS if failures >= 3 else 2 * _FINAL_POINTS
        fine = _tempered(seen.likelihood(prior.forms, knots), weight)
        return cls(prior, Grid(prior, fine, frame, _FINAL_POINTS, columns))

    @cached_property
    def shares(self) -> Array:
        evidence = self.grid.log_evidence
        shares = self.prior.shares * np.exp(np.maximum(evidence - evidence.max(), -600))
        return floats(shares / shares.sum())

    def supposing(self, wears: bool) -> "Posterior":
        """That answer changes only the forms' shares, so the grid serves again."""
        return Posterior(replace(self.prior, wears=wears), self.grid)

    def draws(self, count: int) -> BlendCurves:
        """Equally likely curves, spread evenly over the posterior."""
        index = np.arange(count)
        return self._curves((index + 0.5) / count, index)

    @cached_property
    def nodes(self) -> tuple[BlendCurves, Array]:
        """Like the draws, but one that two forms share is split, so that the family changes smoothly with the input."""
        edges = np.union1d(np.linspace(0, 1, NODES + 1), np.minimum(np.cumsum(self.shares), 1))
        weights = np.diff(edges)
        kept = weights > 1e-3 / NODES
        places = (edges[:-1] + weights / 2)[kept]
        return self._curves(places, (places * NODES).astype(np.intp)), weights[kept] / weights[kept].sum()

    def _curves(self, places: Array, index: Index) -> BlendCurves:
        """`places` picks the form and then the span, and `index` the median, by their inverse distributions."""
        count, ends, prior = int(index.max()) + 1, np.cumsum(self.shares), self.prior
        forms = np.minimum(np.searchsorted(ends, places), len(ends) - 1)
        ranks = np.argsort(np.argsort((np.arange(count) + 0.5) * _GOLDEN % 1))
        of_span, of_median = 1 - (ends[forms] - places) / self.shares[forms], (ranks[index] + 0.5) / count
        medians, spans = self.grid.quantiles(forms, of_span, of_median)
        medians = medians.clip(prior.median - _FARTHEST, prior.median + _FARTHEST)
        return BlendCurves(prior.forms, forms, medians, spans, prior.falls_until)
