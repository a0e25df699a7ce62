"""A grid for each form that moves to where the mass is. Its rows are spans, and each row has its own medians."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from maintopt.models.blend.forms import Index
from maintopt.models.blend.prior import NARROWEST, WIDEST, Prior
from maintopt.numerics import Array, floats, within

LogLikelihood = Callable[[Index, Array, Array], Array]  # of forms, medians and spans, which broadcast
TRIMMED = 0.01  # of each tail of the median and of the span, so that no answer rests on it
_REACH, _STRETCH = 3.6, 0.5
_ASTRAY = 2.5  # deviations; a row whose mass lies farther out has not yet found it
_LOWEST = -200.0


def span_of(log_spans: Array) -> Array:
    """Held softly within limits: failures all at one age would otherwise draw the span to 0."""
    return np.sqrt(NARROWEST**2 + 1 / (np.exp(-2 * within(log_spans, -30, 30)) + WIDEST**-2))


def _places(cells: Array, points: int) -> Array:
    """In deviations from the centre: even steps, spread out in the tails."""
    return floats(np.sinh((cells - (points - 1) / 2) * (2 * _REACH * _STRETCH / points)) / _STRETCH)


class _Axis(NamedTuple):
    places: Array
    widths: Array
    powers: Array  # each cell's mean of the place, and of its square


@cache
def _axis(points: int) -> _Axis:
    places = _places(floats(range(points)), points)
    widths = np.hypot(1, _STRETCH * places) * (2 * _REACH / points)
    return _Axis(places[:, None], widths[:, None], floats([places, places**2 + widths**2 / 12]))


@dataclass(frozen=True)
class Frame:
    """Where each form's grid lies. The form is the last axis."""

    log_span: Array
    log_span_sd: Array
    known: Array  # some rising spans, and at each the centre of m and the log of its deviation

    @classmethod
    def of(cls, prior: Prior) -> "Frame":
        centres, scales = prior.rough_log_spans()
        known = floats([[NARROWEST, WIDEST], [prior.median] * 2, [math.log(prior.median_scale)] * 2])
        return cls(centres, scales, known[..., None].repeat(len(centres), axis=-1))

    def medians_at(self, spans: Array) -> tuple[Array, Array]:
        """The centre and deviation of m. Records fix the share failed by their own ages, so m is nearly linear in s."""
        forms, known = spans.shape[1], self.known.reshape(3, -1)
        lower = (spans > self.known[0, 1:-1, None]).sum(axis=0) * forms + np.arange(forms)
        start = known.take(lower, axis=1)
        steps = known.take(lower + forms, axis=1) - start
        way = (spans - start[0]) / np.maximum(steps[0], 1e-9)
        return start[1] + steps[1] * way.clip(-10.0, 11.0), np.exp(start[2] + steps[2] * way.clip(-0.5, 1.5))


class Grid:
    """The posterior's mass in each cell. The axes are the median, the span and the form, as is quickest for sums."""

    def __init__(self, prior: Prior, likelihood: LogLikelihood, frame: Frame, rows: int, columns: int) -> None:
        self.frame, self._down, self._across = frame, _axis(rows), _axis(columns)
        forms, log_spans = np.arange(len(frame.log_span)), frame.log_span + frame.log_span_sd * self._down.places
        self._spans = spans = span_of(log_spans)
        self._centres, self._deviations = frame.medians_at(spans)
        medians = self._centres + self._deviations * self._across.places[..., None]
        logs = prior.log_density(forms, medians, log_spans, spans) + likelihood(forms, medians, spans)
        self._in_row, totals = _normalised(logs, self._across.widths[..., None])
        areas = frame.log_span_sd * self._down.widths * self._deviations
        self._rows, self.log_evidence = _normalised(totals, areas)

    def refitted(self) -> tuple[Frame, Array]:
        """The frame with this grid's moments, and how far from it each form's grid lay."""
        shifts, scales = _moments(self._in_row, self._across)
        shift, scale = _moments(self._rows, self._down)
        # Rows that have not found their mass say nothing yet about the span.
        astray = np.abs(shifts[1:-1]).max(axis=0) > _ASTRAY
        shift[astray], scale[astray], old = 0, 1, self.frame
        known = (
            self._spans,
            self._centres + self._deviations * shifts,
            np.log(np.minimum(self._deviations * scales, 50)),
        )
        frame = Frame(old.log_span + old.log_span_sd * shift, np.minimum(old.log_span_sd * scale, 2), floats(known))
        of_rows = (self._rows * np.maximum(np.abs(shifts) / 2, np.abs(np.log(scales)))).sum(axis=0)
        return frame, floats([np.abs(shift) / 2, np.abs(np.log(scale)), of_rows, _ASTRAY * astray]).max(axis=0)

    def quantiles(self, forms: Index, of_span: Array, of_median: Array) -> tuple[Array, Array]:
        """The medians and spans at these shares of the forms' distributions: of the span, and of m at that span."""
        columns, count, across = self._in_row.shape
        rows = _inverse(self._rows, forms, of_span)
        spans = span_of(self.frame.log_span[forms] + self.frame.log_span_sd[forms] * _places(rows, count))
        around = forms + across * (np.minimum(rows.astype(np.intp), count - 2) + np.arange(2)[:, None])
        cells = _inverse(self._in_row.reshape(columns, -1), around, of_median)
        below, above = self._centres.take(around) + self._deviations.take(around) * _places(cells, columns)
        start, end = self._spans.take(around)
        return floats(below + (above - below) * (spans - start) / np.maximum(end - start, 1e-9)), spans


def _normalised(log_densities: Array, sizes: Array) -> tuple[Array, Array]:
    """The cells' shares along the first axis, and the log of their total."""
    peaks = log_densities.max(axis=0)
    masses = np.exp(np.maximum(log_densities - peaks, _LOWEST)) * sizes
    totals = masses.sum(axis=0)
    return masses / totals, peaks + np.log(totals)


def _moments(masses: Array, axis: _Axis) -> tuple[Array, Array]:
    """The mean and deviation. A grid that is too coarse shrinks by a bounded step, and one that must travel grows."""
    mean, square = (axis.powers @ masses.reshape(len(masses), -1)).reshape(2, *masses.shape[1:])
    travel = np.maximum(np.abs(mean) - 1.5, 0)
    return mean, np.sqrt(square - mean**2 + travel**2 / 2)


def _inverse(masses: Array, rows: Index, shares: Array) -> Array:
    """For each of the rows, the place, counted in cells, below which the share of its trimmed mass lies.

    The density is exponential between two cells' centres, so that none spills into a cell that the records rule out.
    """
    slopes = np.log(masses[1:] / masses[:-1])
    slopes[np.abs(slopes) < 1e-6] = 1e-6
    pieces = masses[:-1] * np.expm1(slopes) / slopes
    totals = pieces.cumsum(axis=0)
    wanted = (TRIMMED + (1 - 2 * TRIMMED) * within(shares, 0, 1)) * totals[-1].take(rows)
    cell = (totals[:-1].take(rows, axis=1) < wanted).sum(axis=0)
    found = cell * masses.shape[1] + rows
    way, slope = 1 - (totals.take(found) - wanted) / pieces.take(found), slopes.take(found)
    return floats(cell + np.log1p(within(way, 0, 1 - 1e-12) * np.expm1(slope)) / slope)
