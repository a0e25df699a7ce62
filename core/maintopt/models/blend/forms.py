"""The forms that a life may take, each as one table, so that all share two parameters and one likelihood.

A form is a curve of the score z = (ln t − m) / s, where m is the log median and s the span of ln t from 20% to 80%
failed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from maintopt.numerics import Array, floats, joined

REACH, _CELLS_A_UNIT = 10, 48
_CELLS = 2 * REACH * _CELLS_A_UNIT
SCORES = np.linspace(-REACH, REACH, _CELLS + 1)
ANCHORS = floats([0.2, 0.5, 0.8])  # the shares failed that fix m and s
_ANCHOR_LEVELS = np.log(-np.log1p(-ANCHORS))
WEIBULL_SPAN = float(_ANCHOR_LEVELS[2] - _ANCHOR_LEVELS[0])  # s times the shape
# Levels of ln H, from one failure in a billion parts to no survivor at all.
LEVELS = np.r_[np.linspace(-21, -8.25, 52), np.linspace(-8, 4, 301)]

Index = NDArray[np.intp]
Lines = NDArray[np.complex128]  # a slope and an intercept as one number, so that one look-up fetches both


@dataclass(frozen=True)
class Form:
    name: str
    share: float  # before any evidence
    span: float  # the usual s of such lives
    spread: float  # of ln s about that
    levels: Array  # ln H at each of SCORES
    wears: bool = True

    @cached_property
    def lines(self) -> Lines:
        """Of each cell, against the place counted in cells: one row for ln H, and one for ln dH/dz."""
        rises = self.levels[1:] - self.levels[:-1]
        slopes = (joined(rises[0], rises) + joined(rises, rises[-1])) * (_CELLS_A_UNIT / 2)
        values = floats([self.levels, self.levels + np.log(slopes)])
        lines = np.empty((2, _CELLS), complex)
        lines.real = values[:, 1:] - values[:, :-1]
        lines.imag = values[:, :-1] - lines.real * np.arange(_CELLS)
        return lines

    @cached_property
    def scores_at_levels(self) -> Array:
        return along(LEVELS, self.levels, SCORES)


class FormTable:
    """Several forms, looked up together. Each goes on as a straight line on Weibull paper beyond the table."""

    def __init__(self, forms: Sequence[Form]) -> None:
        self.names = [form.name for form in forms]
        self.shares, spans, self.spreads, wears = floats([(f.share, f.span, f.spread, f.wears) for f in forms]).T
        self.wearless, self.log_spans = wears == 0, np.log(spans)
        self.level_lines, self.log_rate_lines = np.concatenate([form.lines for form in forms], axis=-1)
        self.scores_at_levels = floats([form.scores_at_levels for form in forms])


class Placed:
    """Curves, each as a straight line from ln t to its place in the table. The arguments broadcast."""

    def __init__(self, table: FormTable, forms: Index, medians: Array, spans: Array) -> None:
        lines, starts = np.empty((2, *medians.shape)), np.empty(medians.shape, np.intp)
        np.divide(_CELLS_A_UNIT, spans, out=lines[0])
        np.subtract(_CELLS / 2, medians * lines[0], out=lines[1])
        np.multiply(forms, _CELLS, out=starts)
        self._table, self._lines, self._starts = table, lines.reshape(2, -1), starts.ravel()

    def at(self, log_ages: Array) -> "Places":
        """One row an age, and one column a curve."""
        terms = np.ones((log_ages.size, 2))
        terms[:, 0] = log_ages
        places = terms @ self._lines
        cells = places.clip(0.0, _CELLS - 1.0).astype(np.intp)
        cells += self._starts
        return Places(self._table, cells, places)


class Places(NamedTuple):
    table: FormTable
    cells: Index
    places: Array

    def levels(self) -> Array:
        """ln H."""
        return _read(self.table.level_lines, self.cells, self.places)

    def log_rates(self, rows: Index | slice = slice(None)) -> Array:
        """ln dH/dz."""
        return _read(self.table.log_rate_lines, self.cells[rows], self.places[rows])


def _read(lines: Lines, cells: Index, places: Array) -> Array:
    found = lines.take(cells, mode="clip")
    values: Array = found.real * places
    values += found.imag
    return values


def along(points: Array, known: Array, values: Array) -> Array:
    """Straight lines through the known points, of which the outer ones go on."""
    first, last = ((values[a] - values[b]) / (known[a] - known[b]) for a, b in ((1, 0), (-1, -2)))
    beyond = first * np.minimum(points - known[0], 0) + last * np.maximum(points - known[-1], 0)
    return floats(np.interp(points, known, values) + beyond)


def _standardised(level: Callable[[Array], Array]) -> Array:
    places = np.linspace(-12, 12, 4801)
    early, middle, late = np.interp(_ANCHOR_LEVELS, level(places), places)
    return level(middle + (late - early) * SCORES)


def _weibull(u: Array) -> Array:
    return u


def lognormal_level(u: Array) -> Array:
    # Far to the left, H is the share failed, which would underflow.
    return floats(np.where(u < -8, special.log_ndtr(u), np.log(-special.log_ndtr(-np.maximum(u, -8)))))


def _loglogistic(u: Array) -> Array:
    # A trace of wear keeps the mean life finite.
    return floats(np.log(np.logaddexp(0, u) + 0.01 * np.exp(u / 2) * special.expit(u)))


def _gamma(u: Array) -> Array:
    x = np.exp(u)
    return floats(np.log(np.where(x < 0.01, x**3 / 6 * (1 - 0.75 * x + 0.6 * x**2), x - np.log1p(x + x**2 / 2))))


def _with_background(amount: float, slope: float) -> Callable[[Array], Array]:
    return lambda u: floats(np.logaddexp(u, np.log(amount) + slope * u))


def _safe_at_first(start: float, power: float) -> Callable[[Array], Array]:
    # The last term keeps an early failure from being impossible.
    return lambda u: floats(np.log(np.maximum(np.exp(u / 3) - start, 0) ** power + 1e-8 * np.exp(u)))


def _with_weak_batch(share: float, lead: float, slope: float) -> Callable[[Array], Array]:
    def level(u: Array) -> Array:
        weak, sound = np.exp(slope * (u + lead)), np.exp(u)
        failed = -share * np.expm1(-weak) - (1 - share) * np.expm1(-sound)
        late = -np.logaddexp(np.log(share) - weak, np.log1p(-share) - sound)
        return floats(np.log(np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), late)))

    return level


# The share, the usual span and its spread, and ln H against any linear function of ln t.
_CATALOGUE: dict[str, tuple[float, float, float, Callable[[Array], Array]]] = {
    "weibull": (0.3, 0.9, 0.6, _weibull),
    "random": (0.11, WEIBULL_SPAN, 0.12, _weibull),
    "falling": (0.1, 2.7, 0.25, _weibull),
    "scattered": (0.03, 2.3, 0.2, lognormal_level),
    "gamma": (0.06, 0.8, 0.45, _gamma),
    "lognormal": (0.09, 0.7, 0.45, lognormal_level),
    "loglogistic": (0.05, 0.7, 0.45, _loglogistic),
    "safe_at_first": (0.05, 0.6, 0.4, _safe_at_first(0.45, 2)),
    "safe_then_sudden": (0.05, 0.6, 0.35, _safe_at_first(0.8, 1.5)),
    "some_random": (0.07, 0.55, 0.45, _with_background(0.1, 1 / 4)),
    "many_random": (0.07, 0.7, 0.45, _with_background(0.3, 1 / 5)),
    "mostly_random": (0.04, 0.9, 0.5, _with_background(0.8, 1 / 4)),
    "falling_then_wear": (0.04, 2.0, 0.3, _with_background(0.7, 1 / 6.5)),
    "early_failures": (0.07, 0.7, 0.4, _with_background(0.1, 1 / 10)),
    "bad_from_new": (0.09, 0.75, 0.35, _with_weak_batch(0.12, 6, 0.28)),
    "weak_batch": (0.08, 1.0, 0.35, _with_weak_batch(0.3, 3.5, 1)),
}
_WEARLESS = ("random", "falling", "scattered")


@cache
def standard_forms() -> dict[str, Form]:
    return {
        name: Form(name, *row[:3], _standardised(row[3]), name not in _WEARLESS) for name, row in _CATALOGUE.items()
    }
