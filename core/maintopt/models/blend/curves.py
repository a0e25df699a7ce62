"""The blend's curves: a family of scaled forms, and the single curves that sum it up."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models.blend.forms import LEVELS, FormTable, Index, along
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import thinned

_LOG_LIMIT = 250.0  # keeps ages finite for the flattest curves
_HIGHEST_LEVEL = 300.0  # and hazards for the steepest
_MARKED_SHARES = -np.expm1(-np.exp([-21, -12, -7, -4.5, -3, -2, -1.2, -0.6, 0, 0.5, 1, 1.5, 2, 2.6, 3.4]))


def _log_ages(ages: Array) -> Array:
    return floats(np.log(np.minimum(np.maximum(ages, 1e-300), 1e300)))


def _hazards(levels: Array, ages: Array) -> Array:
    """In place, since fresh arrays of this size cost more than the arithmetic."""
    hazards = np.exp(levels.clip(-700, _HIGHEST_LEVEL, out=levels), out=levels)
    if not ((ages > 0) & (ages < np.inf)).all():
        return np.where(ages > 0, np.where(ages < np.inf, hazards, np.inf), 0.0)
    return floats(hazards)


def _survivals(hazards: Array) -> Array:
    with quietly():
        return floats(np.exp(np.negative(hazards, out=hazards), out=hazards))


class BlendCurves(Curves):
    """Each member has a form, a log median and a span."""

    _decay_knots = 40

    def __init__(self, table: FormTable, forms: Index, medians: Array, spans: Array) -> None:
        self.table, self.forms, self.medians, self.spans = table, forms, medians, spans

    def cumulative_hazard(self, ages: Array) -> Array:
        places = self.table.locate(self.forms[:, None], _log_ages(ages), self.medians[:, None], self.spans[:, None])
        return _hazards(self.table.level(*places), ages)

    def survival(self, ages: Array) -> Array:
        return _survivals(self.cumulative_hazard(ages))

    def log_ages_at(self, shares: Array) -> Array:
        """ln t by which each share of each member has failed."""
        levels = np.log(-np.log1p(-shares))
        scores = floats([np.interp(levels, LEVELS, row) for row in self.table.scores_at_levels])[self.forms]
        return floats(np.clip(self.medians[:, None] + self.spans[:, None] * scores, -_LOG_LIMIT, _LOG_LIMIT))

    @cached_property
    def landmarks(self) -> Array:
        """Pooled from the members, so that each has some where it falls."""
        marks = self.log_ages_at(_MARKED_SHARES)
        even = np.linspace(marks[:, 3].min(), marks[:, -1].max(), 20)
        logs = np.sort(np.r_[thinned(np.sort(marks, axis=None), 52), even[1:-1]])
        return floats(np.exp(logs[np.diff(logs, append=np.inf) > 1e-9]))

    def _integrated(self, function: Callable[[Array], Array], knots: Array) -> Callable[[Array], Array]:
        return _running_simpson(function, knots)


def _running_simpson(function: Callable[[Array], Array], knots: Array) -> Callable[[Array], Array]:
    """The integral from 0 of a parabola in each cell. Unlike `RunningIntegral`, it calls the function only once."""
    knots = np.r_[0.0, knots]
    widths = np.diff(knots)
    values = function(np.r_[knots, knots[:-1] + widths / 2]).T.copy()
    start, end, middle = values[: len(widths)], values[1 : len(knots)], values[len(knots) :]
    # Within these bounds the parabola falls throughout, and so stays positive where a curve plunges within one cell.
    bend = np.clip(2 * (start + end) - 4 * middle, end - start, start - end)
    square, cube = (end - start - bend) / 2, bend / 3
    cells = (start + square + cube) * widths[:, None]
    before = np.zeros_like(cells)
    np.cumsum(cells[:-1], axis=0, out=before[1:])

    def up_to(ages: Array) -> Array:
        cell = np.clip(np.searchsorted(knots, ages) - 1, 0, len(widths) - 1)
        length = (np.clip(ages, 0, knots[-1]) - knots[cell])[:, None]
        way = length / widths[cell, None]
        return floats(before[cell] + length * (start[cell] + way * (square[cell] + way * cube[cell]))).T

    return up_to


class PaperLife(Lifetime):
    """Straight lines on Weibull paper through many points."""

    def __init__(self, log_ages: Array, levels: Array) -> None:
        rising = np.ones(len(levels), bool)
        for values in (log_ages, levels):
            rising[1:] &= values[1:] > np.maximum.accumulate(values)[:-1] + 1e-10
        self._log_ages, self._levels = log_ages[rising], levels[rising]

    def cumulative_hazard(self, ages: Array) -> Array:
        return _hazards(along(_log_ages(ages), self._log_ages, self._levels), ages)

    def survival(self, ages: Array) -> Array:
        return _survivals(self.cumulative_hazard(ages))

    def quantile(self, shares: Array) -> Array:
        levels = np.log(-np.log1p(-np.clip(shares, 1e-300, 1 - 1e-16)))
        logs = np.clip(along(levels, self._levels, self._log_ages), -_LOG_LIMIT, _LOG_LIMIT)
        return np.where(shares > 0, np.exp(logs), 0.0)

    rough_quantile = quantile


def mean_life(curves: BlendCurves, weights: Array) -> PaperLife:
    """The members' mean survival."""
    marks = np.log(curves.landmarks)
    logs = np.interp(np.arange(0, len(marks) - 0.9, 0.5), np.arange(len(marks)), marks)
    with quietly():
        failed = weights @ -np.expm1(-curves.cumulative_hazard(np.exp(logs)))
    usable = (failed > 1e-100) & (failed < 1 - 1e-10)
    return PaperLife(logs[usable], np.log(-np.log1p(-failed[usable])))


def typical_life(curves: BlendCurves, weights: Array) -> PaperLife:
    """The members' mean log age at each share failed. Unlike their mean survival, it is as steep as they are."""
    spans = np.bincount(curves.forms, weights * curves.spans, len(curves.table.names))
    return PaperLife(weights @ curves.medians + spans @ curves.table.scores_at_levels, LEVELS)
