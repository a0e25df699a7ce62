"""The posterior over forms, medians and spans, on a grid for each form that moves to where its mass is."""

import math
from dataclasses import dataclass

import numpy as np

from maintopt.models.blend.curves import BlendCurves
from maintopt.models.blend.forms import Index
from maintopt.models.blend.prior import NARROWEST, WIDEST, Prior
from maintopt.models.blend.tally import Tally
from maintopt.numerics import Array, floats
from maintopt.progress import Watch

NODES = 144
MOST_FAILURES = 20_000  # no form is so exactly right that more could tell more
TRIMMED = 0.01  # of each tail of the median and of the span, so that no answer rests on it
_GOLDEN = (5**0.5 - 1) / 2
_REACH, _STRETCH = 3.6, 0.5
_SEARCH_POINTS, _FINAL_POINTS = 7, 13
_MOST_ROUNDS = 12
_FARTHEST = 60.0  # of m from the prior's centre; only absurd records go so far, and ages must stay finite


def span_of(log_spans: Array) -> Array:
    """Held softly within limits: failures all at one age would otherwise draw the span to 0."""
    return floats(np.hypot(NARROWEST, 1 / np.hypot(np.exp(-np.clip(log_spans, -30, 30)), 1 / WIDEST)))


def _stretched(steps: Array) -> Array:
    """Even steps, spread out in the tails."""
    return floats(np.sinh(_STRETCH * steps) / _STRETCH)


@dataclass(frozen=True)
class _Frame:
    """Where each form's grid lies. Records fix the share failed by their own ages, so m follows a line in s."""

    log_span: Array
    log_span_sd: Array
    median: Array  # at the central span
    slope: Array  # of m against s
    median_sd: Array  # at the central span
    flare: Array  # the power of s with which that grows: 0 where the prior decides, 1 where the records do

    def place(self, forms: Index, rows: Array, columns: Array) -> tuple[Array, Array, Array]:
        """The m, the ln s and the local deviation of m, at steps from the centre."""
        log_spans = self.log_span[forms] + self.log_span_sd[forms] * _stretched(rows)
        spans, central = span_of(log_spans), span_of(self.log_span)[forms]
        deviations = self.median_sd[forms] * (spans / central) ** self.flare[forms]
        medians = self.median[forms] + self.slope[forms] * (spans - central) + deviations * _stretched(columns)
        return medians, log_spans, deviations


class _Grid:
    """The posterior's mass in each cell. The axes are the form, the span and the median."""

    def __init__(self, prior: Prior, tally: Tally, frame: _Frame, points: int) -> None:
        self.prior, self.frame = prior, frame
        self.step = 2 * _REACH / points
        steps = (np.arange(points) - (points - 1) / 2) * self.step
        forms = np.arange(len(prior.forms.names))[:, None, None]
        self.medians, self.log_spans, self.deviations = frame.place(forms, steps[:, None], steps)
        widths = np.cosh(_STRETCH * steps)
        areas = frame.log_span_sd[forms] * widths[:, None] * self.deviations * widths
        spans = span_of(self.log_spans)
        logs = prior.log_density(forms, self.medians, self.log_spans, spans) + np.log(areas)
        if len(tally.points):
            logs += _log_likelihood(prior, tally, forms, self.medians, spans)
        peaks = logs.max(axis=(1, 2))
        masses = np.exp(np.maximum(logs - peaks[forms], -200))
        totals = masses.sum(axis=(1, 2))
        self.masses = masses / totals[forms]
        shares = prior.forms.shares * totals * np.exp(peaks - peaks.max())
        self.shares = shares / shares.sum()

    def refitted(self) -> _Frame:
        """The frame with this grid's moments. A grid too coarse for its posterior shrinks by a bounded step."""
        old, rows = self.frame, self.masses.sum(axis=2)
        log_spans, blur = self.log_spans[..., 0], self.step**2 / 12
        centre = (rows * log_spans).sum(axis=1)
        variance = (rows * (log_spans - centre[:, None]) ** 2).sum(axis=1) + blur * old.log_span_sd**2
        spans, central = span_of(log_spans), span_of(centre)
        offsets, scales = spans - central[:, None], (spans / central[:, None]) ** old.flare[:, None]
        row_medians = (self.masses * self.medians).sum(axis=2) / rows
        weights = rows / scales**2
        weights /= weights.sum(axis=1, keepdims=True)
        mean_offset, mean_median = (weights * offsets).sum(axis=1), (weights * row_medians).sum(axis=1)
        apart = offsets - mean_offset[:, None]
        inertia = 0.1 * blur * (central * old.log_span_sd) ** 2
        slope = ((weights * apart * row_medians).sum(axis=1) + inertia * old.slope) / (
            (weights * apart**2).sum(axis=1) + inertia
        )
        median = mean_median - slope * mean_offset
        misses = (self.medians - (median[:, None] + slope[:, None] * offsets)[..., None]) ** 2
        misses += blur * self.deviations**2
        deviation = np.sqrt(((self.masses * misses).sum(axis=2) / scales**2).sum(axis=1))
        flare = np.clip(1 - (deviation / self.prior.median_scale) ** 2, 0, 1)
        return _Frame(centre, np.minimum(np.sqrt(variance), 2), median, slope, deviation, flare)

    def distance_to(self, frame: _Frame) -> float:
        """How far this grid lay from where `frame` says that it should."""
        old = self.frame
        expected = old.median + old.slope * (span_of(frame.log_span) - span_of(old.log_span))
        moves = [
            (frame.log_span - old.log_span) / old.log_span_sd / 2,
            (frame.median - expected) / old.median_sd / 2,
            np.log(frame.log_span_sd / old.log_span_sd),
            np.log(frame.median_sd / old.median_sd),
        ]
        return float(np.abs(moves).max())


def _log_likelihood(prior: Prior, tally: Tally, forms: Index, medians: Array, spans: Array) -> Array:
    points, failing = tally.points, np.flatnonzero(tally.failures > 0)
    cell, way = prior.forms.locate(forms, points[:, None, None, None], medians, spans)
    levels = prior.forms.level(cell, way).reshape(len(points), medians.size)
    log_rates = prior.forms.log_rate(cell[failing], way[failing]).reshape(len(failing), medians.size)
    values = tally.likelihood()(levels, log_rates).reshape(medians.shape)
    return floats(values - tally.failures.sum() * np.log(spans))


def _knots_for(failures: float) -> int:
    """So many that rounding the ages matters far less than chance does."""
    return int(min(max(5 * math.sqrt(failures), 32), 450))


def _settled(prior: Prior, tally: Tally, frame: _Frame, tolerance: float, watch: Watch) -> _Frame:
    for _ in range(_MOST_ROUNDS):
        watch.check()
        grid = _Grid(prior, tally, frame, _SEARCH_POINTS)
        frame = grid.refitted()
        if grid.distance_to(frame) < tolerance:
            break
    return frame


class Posterior:
    def __init__(self, prior: Prior, tally: Tally, watch: Watch) -> None:
        self.forms = prior.forms
        failures = tally.failure_count
        weight = 1 / math.hypot(1, failures / MOST_FAILURES)
        ones = np.ones(len(self.forms.names))
        frame = _Frame(*prior.rough_log_spans(), prior.median * ones, 0 * ones, prior.median_scale * ones, 0 * ones)
        rough = tally.gathered(_knots_for(failures) // 3)
        # The records are let in by degrees, so that each grid can see where the next must lie.
        part = 6 / max(failures, 1)
        while part < weight / 1.5:
            frame = _settled(prior, rough.weighed(part), frame, 1.1, watch)
            part *= 5
        frame = _settled(prior, rough.weighed(weight), frame, 0.6, watch)
        self._grid = _Grid(prior, tally.gathered(_knots_for(failures)).weighed(weight), frame, _FINAL_POINTS)
        self.shares = self._grid.shares

    def draws(self, count: int) -> BlendCurves:
        """Equally likely curves, spread evenly over the posterior."""
        index = np.arange(count)
        return self._curves((index + 0.5) / count, index)

    def nodes(self, count: int = NODES) -> tuple[BlendCurves, Array]:
        """Like the draws, but one that two forms share is split, so that the family changes smoothly with the input."""
        edges = np.union1d(np.linspace(0, 1, count + 1), np.minimum(np.cumsum(self.shares), 1))
        weights = np.diff(edges)
        kept = weights > 1e-3 / count
        places = (edges[:-1] + weights / 2)[kept]
        return self._curves(places, (places * count).astype(np.intp)), weights[kept] / weights[kept].sum()

    def _curves(self, places: Array, index: Index) -> BlendCurves:
        """`places` picks the form and then the span, and `index` the median, by their inverse distributions."""
        grid, count = self._grid, int(index.max()) + 1
        ends = np.cumsum(self.shares)
        forms = np.minimum(np.searchsorted(ends, places), len(ends) - 1)
        within = 1 - (ends[forms] - places) / self.shares[forms]
        ranks = np.argsort(np.argsort((np.arange(count) + 0.5) * _GOLDEN % 1))
        rows = _inverse(grid.masses.sum(axis=2)[forms], within)
        lower = np.clip(rows - 0.5, 0, _FINAL_POINTS - 1.001)
        row, way = lower.astype(np.intp), (lower % 1)[:, None]
        masses = grid.masses[forms, row] * (1 - way) + grid.masses[forms, row + 1] * way
        columns = _inverse(masses, (ranks[index] + 0.5) / count)
        medians, log_spans, _ = grid.frame.place(forms, rows * grid.step - _REACH, columns * grid.step - _REACH)
        medians = medians.clip(grid.prior.median - _FARTHEST, grid.prior.median + _FARTHEST)
        return BlendCurves(self.forms, forms, medians, span_of(log_spans))


def _inverse(masses: Array, shares: Array) -> Array:
    """For each row of cells, the place, counted in cells, below which the share of its trimmed mass lies."""
    totals = np.cumsum(masses, axis=1)
    wanted = (TRIMMED + (1 - 2 * TRIMMED) * np.clip(shares, 0, 1)) * totals[:, -1]
    return floats(np.clip((wanted[:, None] - totals + masses) / masses, 0, 1).sum(axis=1))
