"""The posterior over forms, medians and spans, and curves that stand for it."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from maintopt.models.blend.curves import BlendCurves
from maintopt.models.blend.forms import Index
from maintopt.models.blend.grid import Frame, Grid, LogLikelihood
from maintopt.models.blend.likelihood import Seen
from maintopt.models.blend.prior import Prior
from maintopt.numerics import Array, floats, joined, within
from maintopt.progress import Watch

NODES = 144
MOST_FAILURES = 20_000  # no form is so exactly right that more could tell more
_GOLDEN = (5**0.5 - 1) / 2
_SEARCH_POINTS, _FINAL_POINTS, _FINER_POINTS = 7, (11, 11), (13, 41)
_MOST_ROUNDS = 30
_FIRST_FAILURES = 20
_FAR_BEHIND = 5.0  # in log evidence
_NEAR = 0.9  # a grid too coarse to see the mass shrinks by 1.2 in this measure, so it is never taken to have settled
_FARTHEST = 60.0  # of m from the prior's centre; only absurd records go so far, and ages must stay finite


def _knots_for(failures: float) -> int:
    """So many that rounding the ages matters far less than chance does."""
    return int(min(max(5 * math.sqrt(failures), 32), 450))


@cache
def _scattered(count: int) -> Array:
    """Even shares, in an order that keeps neighbours apart."""
    return floats((np.argsort(np.argsort((np.arange(count) + 0.5) * _GOLDEN % 1)) + 0.5) / count)


def _settled(prior: Prior, likelihood: LogLikelihood, frame: Frame, watch: Watch) -> Frame:
    """A form that lies far behind the best, and has stopped gaining, is not waited for."""
    before = floats(-np.inf)
    for _ in range(_MOST_ROUNDS):
        watch.check()
        grid = Grid(prior, likelihood, frame, _SEARCH_POINTS, _SEARCH_POINTS)
        (frame, distances), evidence = grid.refitted(), grid.log_evidence
        if ((distances < _NEAR) | (evidence < np.minimum(evidence.max() - _FAR_BEHIND, before + 1))).all():
            break
        before = evidence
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
        part = _FIRST_FAILURES / max(failures, 1)
        while part < weight / 1.5:
            frame = _settled(prior, _tempered(rough, part), frame, watch)
            part *= 5
        frame = _settled(prior, _tempered(rough, weight), frame, watch)
        # With few failures the survivors bound the median sharply on one side only, which needs finer steps.
        rows, columns = _FINAL_POINTS if failures >= 3 else _FINER_POINTS
        fine = _tempered(seen.likelihood(prior.forms, knots), weight)
        return cls(prior, Grid(prior, fine, frame, rows, columns))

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
        edges = np.sort(joined(np.arange(NODES + 1) / NODES, np.minimum(self.shares.cumsum(), 1)))
        weights = edges[1:] - edges[:-1]
        kept = weights > 1e-3 / NODES
        places = (edges[:-1] + weights / 2)[kept]
        return self._curves(places, (places * NODES).astype(np.intp)), weights[kept] / weights[kept].sum()

    def _curves(self, places: Array, index: Index) -> BlendCurves:
        """`places` picks the form and then the span, and `index` the median, by their inverse distributions."""
        count, ends, prior = int(index.max()) + 1, np.cumsum(self.shares), self.prior
        forms = np.minimum(np.searchsorted(ends, places), len(ends) - 1)
        of_span, of_median = 1 - (ends[forms] - places) / self.shares[forms], _scattered(count)[index]
        medians, spans = self.grid.quantiles(forms, of_span, of_median)
        medians = within(medians, prior.median - _FARTHEST, prior.median + _FARTHEST)
        return BlendCurves(prior.forms, forms, medians, spans, prior.falls_until)
