"""The blend's curves: a family of scaled forms, and the single curves that sum it up."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models.blend.forms import LEVELS, FormTable, Index, Placed, along
from maintopt.numerics import Array, floats, quietly, within
from maintopt.numerics.binning import thinned

_LOG_LIMIT = 250.0  # keeps ages finite for the flattest curves
_HIGHEST_LEVEL = 300.0  # and hazards for the steepest
_POWERS = np.arange(4)
_MARKED_SHARES = -np.expm1(-np.exp([-21, -12, -7, -4.5, -3, -2, -1.2, -0.6, 0, 0.5, 1, 1.5, 2, 2.6, 3.4]))


def _log_ages(ages: Array) -> Array:
    return np.log(within(ages, 1e-300, 1e300))


def _hazards(levels: Array, ages: Array) -> Array:
    """In place, since fresh arrays of this size cost more than the arithmetic. The ages are the first axes."""
    hazards = floats(levels)
    np.exp(np.minimum(np.maximum(hazards, -700, out=hazards), _HIGHEST_LEVEL, out=hazards), out=hazards)
    hazards[ages <= 0], hazards[ages == np.inf] = 0, np.inf
    return hazards


def _survivals(hazards: Array) -> Array:
    with quietly():
        return floats(np.exp(np.negative(hazards, out=hazards), out=hazards))


class BlendCurves(Curves):
    """Each member has a form, a log median and a span. Past the age `falls_until`, its failure rate is no lower."""

    _decay_knots = 40

    def __init__(self, table: FormTable, forms: Index, medians: Array, spans: Array, falls_until: float) -> None:
        self.table, self.forms, self.medians, self.spans = table, forms, medians, spans
        self.falls_until, self._placed = falls_until, Placed(table, forms, medians, spans)

    @cached_property
    def _tangents(self) -> tuple[Array, Array]:
        """H and the failure rate at `falls_until`."""
        places = self._placed.at(np.log([self.falls_until]))
        hazards, rates = (np.exp(within(each[0], -300, 300)) for each in (places.levels(), places.log_rates()))
        return hazards[:, None], (rates / self.spans / self.falls_until)[:, None]

    def cumulative_hazard(self, ages: Array) -> Array:
        hazards = _hazards(self._placed.at(_log_ages(ages)).levels(), ages).T
        if self.falls_until < np.inf and (ages > self.falls_until).any():
            start, rate = self._tangents
            with quietly():
                least = start + rate * np.where(ages > self.falls_until, ages - self.falls_until, -np.inf)
            np.maximum(hazards, least, out=hazards)
        return hazards

    def survival(self, ages: Array) -> Array:
        return _survivals(self.cumulative_hazard(ages))

    def log_ages_at(self, shares: Array) -> Array:
        """ln t by which each share of each member has failed."""
        return self.log_ages_at_levels(np.log(-np.log1p(-shares)))

    def log_ages_at_levels(self, levels: Array) -> Array:
        places, known = np.interp(levels, LEVELS, np.arange(len(LEVELS))), self.table.scores_at_levels
        lower = np.minimum(places.astype(np.intp), len(LEVELS) - 2)
        scores = (known[:, lower] + (known[:, lower + 1] - known[:, lower]) * (places - lower))[self.forms]
        logs = self.medians[:, None] + self.spans[:, None] * scores
        if np.isfinite(self.falls_until):
            start, rate = self._tangents
            logs = np.minimum(logs, np.log(self.falls_until + np.maximum(np.exp(levels) - start, 0) / rate))
        return within(logs, -_LOG_LIMIT, _LOG_LIMIT)

    @cached_property
    def landmarks(self) -> Array:
        """Pooled from the members, so that each has some where it falls."""
        marks = self.log_ages_at(_MARKED_SHARES)
        even = np.linspace(marks[:, 3].min(), marks[:, -1].max(), 20)
        logs = np.sort(np.concatenate([thinned(np.sort(marks, axis=None), 52), even[1:-1], [np.inf]]))
        return floats(np.exp(logs[:-1][logs[1:] - logs[:-1] > 1e-9]))

    def _integrated(self, function: Callable[[Array], Array], knots: Array) -> Callable[[Array], Array]:
        return _running_simpson(function, knots)


def _running_simpson(function: Callable[[Array], Array], knots: Array) -> Callable[[Array], Array]:
    """The integral from 0 of a parabola in each cell. Unlike `RunningIntegral`, it calls the function only once."""
    knots = np.concatenate([[0.0], knots])
    widths = knots[1:] - knots[:-1]
    values = function(np.concatenate([knots, knots[:-1] + widths / 2])).T
    start, end, middle = values[: len(widths)], values[1 : len(knots)], values[len(knots) :]
    # Within these bounds the parabola falls throughout, and so stays positive where a curve plunges within one cell.
    fall = start - end
    bend = np.minimum(np.maximum(2 * (start + end) - 4 * middle, -fall), fall)
    terms = np.zeros((len(widths), 4, values.shape[1]))  # of each cell's cubic in the way through it
    terms[:, 1], terms[:, 2], terms[:, 3] = start, (fall + bend) / -2, bend / 3
    terms *= widths[:, None, None]
    terms[:-1].sum(axis=1).cumsum(axis=0, out=terms[1:, 0])

    def up_to(ages: Array) -> Array:
        cell = knots[1:-1].searchsorted(ages)
        way = (within(ages, 0, knots[-1]) - knots[cell]) / widths[cell]
        return floats(way[:, None, None] ** _POWERS @ terms[cell])[:, 0].T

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
    levels = LEVELS[::2]
    return PaperLife(weights @ curves.log_ages_at_levels(levels), levels)
