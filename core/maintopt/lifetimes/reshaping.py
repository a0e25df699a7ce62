"""Edits to a histogram that keep its total at 100 and what the expert meant."""

import math
from collections.abc import Sequence

import numpy as np

from maintopt.lifetimes.histogram import HistogramLife
from maintopt.study import Histogram
from maintopt.study.base import MAX_INTERVALS, positive
from maintopt.study.experts.judgments import PARTS


def blank_histogram(expert: str, reach: float) -> Histogram:
    """Five to ten empty intervals of a round width, which go a little beyond the age `reach`."""
    positive(age=reach)
    power = 10.0 ** math.floor(math.log10(reach / 4))
    width = float(f"{power * max(step for step in (1, 2, 3, 5) if step * power <= reach / 4 * (1 + 1e-9)):.12g}")
    return Histogram(expert=expert, width=width, counts=(*[0] * (math.ceil(reach / width - 1e-9) + 1), PARTS))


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


def recut_asked(
    answer: Histogram, unasked: Sequence[int], width: float, intervals: int | None
) -> tuple[Histogram, tuple[int, ...]]:
    """Other intervals, and those of them that must still be asked. No count is made up for ages that were not."""
    if width == answer.width:
        size = intervals or answer.steps
        counts = [*answer.counts[:-1], *[0] * size][:size]
        open_ones = [index for index in range(size) if index in unasked or index >= answer.steps]
    else:
        counts = list(recut(answer, width, intervals).counts[:-1])
        asked_until = answer.width * min(unasked, default=answer.steps) * (1 + 1e-9)
        open_ones = [index for index in range(len(counts)) if width * (index + 1) > asked_until]
        counts = [0 if index in open_ones else count for index, count in enumerate(counts)]
    return answer.but(width=width, counts=(*counts, round(PARTS - sum(counts), 9))), tuple(open_ones)
