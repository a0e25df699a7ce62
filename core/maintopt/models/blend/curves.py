"""The blend's curves: a family of scaled forms, and the single curves that sum it up."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from maintopt.lifetimes import Curves, Lifetime
from maintopt.models.blend.forms import LEVELS, FormTable, Index, Placed, along
from maintopt.numerics import Array, floats, joined, quietly, within
from maintopt.numerics.binning import thinned

_LOG_LIMIT = 250.0  # keeps ages finite for the flattest curves
_HIGHEST_LEVEL = 300.0  # and hazards for the steepest
_POWERS, _EVENLY = np.arange(4.0), np.linspace(0, 1, 20)[1:-1]
_PLACES = floats(range(len(LEVELS)))
_MARKED_SHARES = -np.expm1(-np.exp([-21, -12, -7, -4.5, -3, -2, -1.2, -0.6, 0, 0.5, 1, 1.5, 2, 2.6, 3.4]))


def _log_ages(ages: Array) -> Array:
    return np.log(within(ages, 1e-300, 1e300))


def _hazards(levels: Array, ages: Array) -> Array:
    """In place, since fresh arrays of this size cost more than the arithmetic. The ages are the first axes."""
    hazards = floats(levels)
    np.exp(hazards.clip(-700.0, _HIGHEST_LEVEL, out=hazards), out=hazards)
    hazards[ages <= 0], hazards[ages == np.inf] = 0, np.inf
    return hazards


def _survivals(hazards: Array) -> Array:
    with quietly():
        return np.exp(np.negative(hazards, out=hazards), out=hazards)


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
        places, known = np.interp(levels, LEVELS, _PLACES), self.table.scores_at_levels
        lower = np.minimum(places.astype(np.intp), len(LEVELS) - 2)
        start, end = known.take(lower, axis=1), known.take(lower + 1, axis=1)
        scores = (start + (end - start) * (places - lower)).take(self.forms, axis=0)
        logs = self.medians[:, None] + self.spans[:, None] * scores
        if np.isfinite(self.falls_until):
            start, rate = self._tangents
            logs = np.minimum(logs, np.log(self.falls_until + np.maximum(np.exp(levels) - start, 0) / rate))
        return floats(logs.clip(-_LOG_LIMIT, _LOG_LIMIT))

    @cached_property
    def landmarks(self) -> Array:
        """Pooled from the members, so that each has some where it falls."""
        marks = self.log_ages_at(_MARKED_SHARES)
        first, last = marks[:, 3].min(), marks[:, -1].max()
        logs = np.sort(joined(thinned(np.sort(marks, axis=None), 52), first + (last - first) * _EVENLY, np.inf))
        return floats(np.exp(logs[:-1][logs[1:] - logs[:-1] > 1e-9]))

    @cached_property
    def tabulated(self) -> tuple[Array, Array]:
        """Ages on and between the landmarks, and the survival at them."""
        return (ages := _halved(self.landmarks)), self.survival(ages)

    @cached_property
    def _plain_integral(self) -> Callable[[Array], Array]:
        return _running_simpson(*self.tabulated)

    def _integrated(self, function: Callable[[Array], Array], knots: Array) -> Callable[[Array], Array]:
        return _running_simpson(ages := _halved(knots), function(ages))


def _halved(knots: Array) -> Array:
    """From 0 on, with the middle of each cell."""
    ages = np.zeros(2 * len(knots) + 1)
    ages[2::2] = knots
    ages[1::2] = (ages[:-1:2] + knots) / 2
    return ages


def _running_simpson(halved: Array, values: Array) -> Callable[[Array], Array]:
    """The integral from 0 of a parabola in each cell. Unlike `RunningIntegral`, it needs no further values."""
    knots, values = halved[::2].copy(), values.T
    widths, start, middle, end = knots[1:] - knots[:-1], values[:-1:2], values[1::2], values[2::2]
    # Within these bounds the parabola falls throughout, and so stays positive where a curve plunges within one cell.
    fall = start - end
    bend = np.minimum(np.maximum(2 * (start + end) - 4 * middle, -fall), fall)
    terms = np.empty((4, *start.shape))  # of each cell's cubic in the way through it
    for row, term, share in ((1, start, 1), (2, fall + bend, -1 / 2), (3, bend, 1 / 3)):
        np.multiply(term, share * widths[:, None], out=terms[row])
    terms[0, 0] = 0
    terms[1:, :-1].sum(axis=0).cumsum(axis=0, out=terms[0, 1:])

    def up_to(ages: Array) -> Array:
        cell = knots[1:-1].searchsorted(ages)
        way = (within(ages, 0, knots[-1]) - knots[cell]) / widths[cell]
        return floats(way[:, None, None] ** _POWERS @ terms.take(cell, axis=1).transpose(1, 0, 2))[:, 0].T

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
        levels = np.log(-np.log1p(-within(shares, 1e-300, 1 - 1e-16)))
        logs = within(along(levels, self._levels, self._log_ages), -_LOG_LIMIT, _LOG_LIMIT)
        return np.where(shares > 0, np.exp(logs), 0.0)

    rough_quantile = quantile


def mean_life(curves: BlendCurves, weights: Array) -> PaperLife:
    """The members' mean survival."""
    ages, alive = curves.tabulated
    failed = weights @ (1 - alive)
    usable = (failed > 1e-12) & (failed < 1 - 1e-10)
    return PaperLife(np.log(ages[usable]), np.log(-np.log1p(-failed[usable])))


def typical_life(curves: BlendCurves, weights: Array) -> PaperLife:
    """The members' mean log age at each share failed. Unlike their mean survival, it is as steep as they are."""
    levels = LEVELS[::2]
    return PaperLife(weights @ curves.log_ages_at_levels(levels), levels)
