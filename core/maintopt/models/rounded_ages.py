"""Failures that share an age were rounded to it, as lives from dates are to the day. They are no spike of failures."""

from dataclasses import dataclass

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.study import Records

_SAME = 1e-4  # of an age
_STEPS_THAT_MATTER = 30  # at a greater age, a step is too small a share of it
_PILE = 3


@dataclass(frozen=True)
class Rounding:
    step: float  # the least difference between two failures' ages
    youngest: float
    from_new: bool  # the youngest failures' age stands for any age up to it
    upward: bool  # each age is the end of its step, and not the middle

    @classmethod
    def of(cls, records: Records) -> "Rounding | None":
        """None where no two failures share an age, or the steps are too fine to matter."""
        exact = records.failed & np.isnan(records.last_good)
        ages, counts = records.time[exact], records.count[exact]
        distinct = np.unique(ages)
        if counts.sum() == len(distinct):
            return None
        distinct = distinct[np.r_[True, np.diff(distinct) > _SAME * distinct[1:]]]
        piles = np.bincount(np.searchsorted(distinct, ages, "right") - 1, counts)
        youngest, gap = float(distinct[0]), float(np.diff(distinct).min(initial=np.inf))
        others = records.time > youngest * (1 + _SAME)
        far_older = records.count[records.time > 1.99 * youngest].sum() > records.count[others].sum() / 2
        from_new = abs(youngest / gap - 1) < 0.01 or (piles[0] >= _PILE and far_older)
        step = min(gap, youngest) if len(distinct) > 1 else 0.0
        if not (from_new or step * _STEPS_THAT_MATTER > youngest):
            return None
        return cls(step, youngest, bool(from_new), bool(from_new and piles[0] >= max(piles.max() / 2, 2)))

    def spread(self, records: Records) -> tuple[Array, Array]:
        """The records' `time` and `last_good`, with each failure somewhere within its step."""
        exact = records.failed & np.isnan(records.last_good)
        middles = records.time - self.upward * self.step / 2
        first = exact & (records.time <= self.youngest * (1 + _SAME)) & self.from_new
        wide = first | (exact & (records.time < _STEPS_THAT_MATTER * self.step))
        starts = np.maximum(np.where(first, 0, middles - self.step / 2), records.entry)
        exact &= middles > records.entry
        time = np.where(wide, middles + self.step / 2, np.where(exact, middles, records.time))
        return floats(time), floats(np.where(wide, starts, records.last_good))
