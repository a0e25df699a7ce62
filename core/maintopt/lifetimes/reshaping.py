"""Edits to a histogram that keep its total at 100 and what the expert meant."""

import math
from collections.abc import Sequence

import numpy as np

from maintopt.lifetimes.histogram import HistogramLife
from maintopt.study import Histogram
from maintopt.study.base import MAX_INTERVALS
from maintopt.study.judgments import PARTS


def with_count(counts: Sequence[float], index: int, wanted: float) -> tuple[float, ...]:
    """Set one interval. The survivors make up the difference, and other answers never change."""
    available = counts[index] + counts[-1]
    changed = list(counts)
    changed[index] = min(max(wanted, 0), available)
    changed[-1] = round(available - changed[index], 9)
    return tuple(changed)


def recut(answer: Histogram, width: float, intervals: int | None = None) -> Histogram:
    """The same life curve over other intervals; by default, enough of them to cover the same ages."""
    present = len(answer.counts) - 1
    if not any(answer.counts[:-1]):
        return answer.but(width=width, counts=(*[0] * (intervals or present), PARTS))
    if intervals is None:
        intervals = min(max(math.ceil(present * answer.width / width - 1e-9), 2), MAX_INTERVALS)
    failed = PARTS * HistogramLife(answer.width, answer.counts).cdf(width * np.arange(intervals + 1.0))
    whole = all(count == int(count) for count in answer.counts)
    counts = np.diff(np.r_[np.round(failed, 0 if whole else 3), PARTS])
    return answer.but(width=width, counts=tuple(int(n) if whole else round(float(n), 3) for n in counts))
