"""Turnbull's estimate of the survival, which assumes no form. With exact ages only, it is Kaplan and Meier's."""

from dataclasses import dataclass

import numpy as np

from maintopt.models.risk_sets import risk_sets
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Records

_MOST_KNOTS = 120  # beyond this many distinct ages, inspected lives are rounded to them
_MOST_ROUNDS = 3000


@dataclass(frozen=True)
class Estimate:
    """Of the parts that work at age `start`, the share that still does at each later age."""

    start: float
    ages: Array
    alive: Array


def turnbull(records: Records, watch: Watch = UNWATCHED) -> Estimate:
    if records.has_last_good:
        knots, at_risk, failures = _expected_counts(records, watch)
    else:
        pieces = risk_sets(records)
        knots, at_risk, failures = pieces.knots, pieces.at_risk, pieces.failures
    if not at_risk.any():
        return Estimate(0.0, np.empty(0), np.empty(0))
    # With late entry the youngest ages have few parts, and one failure there would sink the whole curve.
    first = int(np.argmax(at_risk >= min(10, at_risk.max() / 4)))
    hazards = np.minimum(failures / np.maximum(at_risk, 1e-9), 1)
    return Estimate(float(knots[first]), knots[first + 1 :], np.cumprod(1 - hazards[first:]))


def _expected_counts(records: Records, watch: Watch) -> tuple[Array, Array, Array]:
    """The knots, and the parts at risk and failing between each two, by the EM algorithm on the hazards."""
    failed, found = records.failed, ~np.isnan(records.last_good)
    knots = thinned(np.unique(np.r_[0.0, records.time, records.entry, records.last_good[found]]), _MOST_KNOTS)
    size, counts, middles = len(knots), floats(records.count), (knots[1:] + knots[:-1]) / 2
    ends = np.where(failed, np.searchsorted(knots, records.time), np.searchsorted(middles, records.time))
    starts = np.where(found, np.minimum(np.searchsorted(middles, records.last_good), ends - 1), ends - failed)
    entries = np.minimum(np.searchsorted(middles, records.entry), starts)
    # Row a, column b: the failures between knots a and b + 1.
    gaps = np.bincount(starts[failed] * size + ends[failed] - 1, counts[failed], size**2).reshape(size, size)[:-1, :-1]
    entering, surviving = np.bincount(entries, counts, size), np.bincount(ends[~failed], counts[~failed], size)
    present = np.cumsum(entering - surviving)[:-1]
    # The likelihood peaks with failures only just before a look that found one, or before an entry.
    hazards = np.where((gaps.sum(axis=0) > 0) | (entering[1:] > 0), 1 / size, 0.0)
    for round_ in range(_MOST_ROUNDS):
        if round_ % 50 == 0:
            watch.check()
        totals = np.r_[0.0, np.cumsum(-np.log1p(-np.minimum(hazards, 1 - 1e-12)))]
        spent = np.maximum(totals - totals[:-1, None], 0)
        weights = gaps / np.maximum(-np.expm1(-spent[:, 1:]), 1e-200)
        covering = np.triu(np.cumsum(weights[:, ::-1], axis=1)[:, ::-1])
        failures = hazards * (covering * np.exp(-np.minimum(spent[:, :-1], 600))).sum(axis=0)
        at_risk = np.maximum(present - np.cumsum(failures) + failures, failures)
        before, hazards = hazards, failures / np.maximum(at_risk, 1e-200)
        if np.abs(hazards - before).max() < 1e-7:
            break
    return knots, floats(at_risk), floats(failures)
