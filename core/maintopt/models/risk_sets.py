"""Who was at risk when, and the Kaplan–Meier curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from maintopt.numerics import Array, floats
from maintopt.study import Records


@dataclass(frozen=True)
class RiskSets:
    """The age axis cut at every record and entry. Piece k runs from `knots[k]` to `knots[k + 1]`."""

    knots: Array  # from 0
    at_risk: Array  # throughout each piece
    failures: Array  # at each piece's end

    def kaplan_meier(self) -> Array:
        """The survival at each piece's end."""
        return np.cumprod(1 - self.failures / np.maximum(self.at_risk, 1))


def risk_sets(records: Records) -> RiskSets:
    ages, leaving, failing = _sorted_changes(records)
    if not len(ages):
        return RiskSets(np.zeros(1), np.empty(0), np.empty(0))
    distinct = ages[1:] != ages[:-1]
    if not distinct.all():
        starts = np.flatnonzero(np.r_[True, distinct])
        ages, leaving, failing = ages[starts], np.add.reduceat(leaving, starts), np.add.reduceat(failing, starts)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    first = int(ages[0] == 0)
    return RiskSets(np.r_[0.0, ages[first:]], at_risk[first:], failing[first:])


def _sorted_changes(records: Records) -> tuple[Array, Array, Array]:
    """Ages in order, with the parts that leave (or, negative, enter) and that fail at each."""
    if not records.entry.any() and (records.count == 1).all():
        # Positive floats sort as their bits do, and the spare sign bit makes room to carry the event along.
        keys: NDArray[np.uint64] = records.time.view(np.uint64) << np.uint64(1)
        keys |= records.failed
        keys.sort()
        failing = floats(keys & np.uint64(1))
        keys >>= np.uint64(1)
        return keys.view(np.float64), np.ones(len(keys)), failing
    late = records.entry > 0
    ages = np.r_[records.time, records.entry[late]]
    order = np.argsort(ages)
    leaving = floats(np.r_[records.count, -records.count[late]])
    failing = np.r_[records.count * records.failed, np.zeros(late.sum())]
    return ages[order], leaving[order], failing[order]
