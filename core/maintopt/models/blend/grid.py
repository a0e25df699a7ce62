"""A grid for each form that moves to where the mass is. Its rows are spans, and each row has its own medians."""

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
    return floats(np.hypot(NARROWEST, 1 / np.hypot(np.exp(-within(log_spans, -30, 30)), 1 / WIDEST)))


def _places(cells: Array, points: int) -> Array:
    """In deviations from the centre: even steps, spread out in the tails."""
    return floats(np.sinh((cells - (points - 1) / 2) * (2 * _REACH * _STRETCH / points)) / _STRETCH)


class _Axis(NamedTuple):
    places: Array
    widths: Array
    squares: Array  # each cell's mean square of the place


@cache
def _axis(points: int) -> _Axis:
    places = _places(floats(range(points)), points)
    widths = np.hypot(1, _STRETCH * places) * (2 * _REACH / points)
    return _Axis(places, widths, places**2 + widths**2 / 12)


@dataclass(frozen=True)
class Frame:
    """Where each form's grid lies."""

    log_span: Array
    log_span_sd: Array
    spans: Array  # rising, for each form: those at which the next two are known
    medians: Array
    log_median_sds: Array

    @classmethod
    def of(cls, prior: Prior) -> "Frame":
        centres, scales = prior.rough_log_spans()
        ones = np.ones((len(centres), 2))
        return cls(centres, scales, ones * [NARROWEST, WIDEST], ones * prior.median, ones * np.log(prior.median_scale))

    def medians_at(self, spans: Array) -> tuple[Array, Array]:
        """The centre and deviation of m. Records fix the share failed by their own ages, so m is nearly linear in s."""
        known = self.spans.shape[1]
        lower = (spans[..., None] > self.spans[:, None, 1:-1]).sum(axis=2) + known * np.arange(len(spans))[:, None]
        start, end = self.spans.take(lower), self.spans.take(lower + 1)
        way = (spans - start) / np.maximum(end - start, 1e-9)

        def between(values: Array, beyond: float) -> Array:
            first = values.take(lower)
            return floats(first + (values.take(lower + 1) - first) * within(way, -beyond, 1 + beyond))

        return between(self.medians, 10), np.exp(between(self.log_median_sds, 0.5))


class Grid:
    """The posterior's mass in each cell. The axes are the form, the span and the median."""

    def __init__(self, prior: Prior, likelihood: LogLikelihood, frame: Frame, rows: int, columns: int) -> None:
        self.frame, self._down, self._across = frame, _axis(rows), _axis(columns)
        forms = np.arange(len(prior.forms.names))[:, None, None]
        log_spans = frame.log_span[:, None] + frame.log_span_sd[:, None] * self._down.places
        self._spans = span_of(log_spans)
        self._centres, self._deviations = frame.medians_at(self._spans)
        medians = self._centres[..., None] + self._deviations[..., None] * self._across.places
        spans = self._spans[..., None]
        logs = prior.log_density(forms, medians, log_spans[..., None], spans) + likelihood(forms, medians, spans)
        logs += np.log(self._across.widths)
        self._in_row, totals = _normalised(logs)
        areas = frame.log_span_sd[:, None] * self._down.widths * self._deviations
        self._rows, self.log_evidence = _normalised(totals + np.log(areas))

    def refitted(self) -> tuple[Frame, float]:
        """The frame with this grid's moments, and how far from it any form's grid lay."""
        shifts, scales = _moments(self._in_row, self._across)
        shift, scale = _moments(self._rows, self._down)
        # Rows that have not found their mass say nothing yet about the span.
        astray = (np.abs(shifts[:, 1:-1]) > _ASTRAY).any(axis=1)
        shift, scale, old = np.where(astray, 0, shift), np.where(astray, 1, scale), self.frame
        frame = Frame(
            old.log_span + old.log_span_sd * shift,
            np.minimum(old.log_span_sd * scale, 2),
            self._spans,
            self._centres + self._deviations * shifts,
            np.log(np.minimum(self._deviations * scales, 50)),
        )
        of_rows = (self._rows * np.maximum(np.abs(shifts) / 2, np.abs(np.log(scales)))).sum(axis=1)
        return frame, np.concatenate([np.abs(shift) / 2, np.abs(np.log(scale)), of_rows, _ASTRAY * astray]).max()

    def quantiles(self, forms: Index, of_span: Array, of_median: Array) -> tuple[Array, Array]:
        """The medians and spans at these shares of the forms' distributions: of the span, and of m at that span."""
        count, columns = self._in_row.shape[1:]
        rows = _inverse(self._rows, forms, of_span)
        spans = span_of(self.frame.log_span[forms] + self.frame.log_span_sd[forms] * _places(rows, count))
        around = forms * count + np.minimum(rows.astype(np.intp), count - 2) + [[0], [1]]
        cells = _inverse(self._in_row.reshape(-1, columns), around.ravel(), np.tile(of_median, 2)).reshape(2, -1)
        below, above = self._centres.take(around) + self._deviations.take(around) * _places(cells, columns)
        start, end = self._spans.take(around)
        return floats(below + (above - below) * (spans - start) / np.maximum(end - start, 1e-9)), spans


def _normalised(logs: Array) -> tuple[Array, Array]:
    """The shares along the last axis, and the log of their total."""
    peaks = logs.max(axis=-1, keepdims=True)
    masses = np.exp(np.maximum(logs - peaks, _LOWEST))
    totals = masses.sum(axis=-1, keepdims=True)
    return masses / totals, floats(peaks + np.log(totals))[..., 0]


def _moments(masses: Array, axis: _Axis) -> tuple[Array, Array]:
    """The mean and deviation. A grid that is too coarse shrinks by a bounded step, and one that must travel grows."""
    mean = masses @ axis.places
    travel = np.maximum(np.abs(mean) - 1.5, 0)
    return mean, np.sqrt(masses @ axis.squares - mean**2 + travel**2 / 2)


def _inverse(masses: Array, rows: Index, shares: Array) -> Array:
    """For each of the rows, the place, counted in cells, below which the share of its trimmed mass lies.

    The density is exponential between two cells' centres, so that none spills into a cell that the records rule out.
    """
    slopes = np.log(masses[:, 1:] / masses[:, :-1])
    slopes[np.abs(slopes) < 1e-6] = 1e-6
    pieces = masses[:, :-1] * np.expm1(slopes) / slopes
    totals = np.cumsum(pieces, axis=1)[rows]
    wanted = (TRIMMED + (1 - 2 * TRIMMED) * within(shares, 0, 1)) * totals[:, -1]
    cell = (totals[:, :-1] < wanted[:, None]).sum(axis=1)
    way = 1 - (totals[np.arange(len(rows)), cell] - wanted) / pieces[rows, cell]
    slope = slopes[rows, cell]
    return floats(cell + np.log1p(within(way, 0, 1 - 1e-12) * np.expm1(slope)) / slope)
