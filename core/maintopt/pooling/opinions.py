"""One expert's answer as a life, and the answers that deserve a second look."""

from collections.abc import Callable, Iterator
from typing import Any

from maintopt.lifetimes import HistogramLife, Lifetime, ThreePointLife
from maintopt.lifetimes.histogram import TAIL_SHAPES
from maintopt.notices import Notice
from maintopt.numerics import floats
from maintopt.study import Histogram, Judgment, Quantiles, ThreePoint

Doubts = Iterator[tuple[str, str, str]]  # a notice's code, message and remedy
_NARROW = "narrow_range", "the range is very narrow.", "Could a part fail much sooner, or last much longer?"


def second_looks(judgment: Judgment, life: Lifetime | None) -> list[Notice]:
    found = _DOUBTS[type(judgment)](judgment, life)
    return [Notice(code, f"{judgment.expert}: {message}", remedy, "judgment") for code, message, remedy in found]


def _histogram_doubts(answer: Histogram, life: Lifetime | None) -> Doubts:
    if not isinstance(life, HistogramLife):
        yield (
            "no_failures_expected",
            "no part fails in these intervals, so no life follows.",
            "Try wider intervals.",
        )
        return
    if max(answer.counts[:-1]) >= 85:
        yield "one_interval", "nearly all parts fail in one interval.", "Narrower intervals would tell more."
    if answer.counts[-1] >= 95:
        yield (
            "nearly_all_survive",
            "nearly all parts outlast the last interval, so their later life is a guess.",
            "Wider or more intervals would tell more.",
        )
    if life.tail and not TAIL_SHAPES[0] * 1.0001 < life.tail.shape < TAIL_SHAPES[1] / 1.0001:
        yield (
            "tail_at_bound",
            "the last intervals say little about how the survivors go on.",
            "Add an interval, or look at the last ones again.",
        )


def _three_point_doubts(answer: ThreePoint, life: Lifetime | None) -> Doubts:
    if answer.high - answer.low < 0.2 * answer.mode:
        yield _NARROW
    if isinstance(life, ThreePointLife) and min(life.m, life.n) < 1:
        early = life.m < 1
        yield (
            "mode_not_peak",
            f"with these values, failures are commonest at the {'shortest' if early else 'longest'} possible life, "
            "not at the most likely value.",
            "Move the low value up." if early else "Move the high value down, or raise the longest possible life.",
        )


def _quantile_doubts(answer: Quantiles, life: Lifetime) -> Doubts:
    early, middle, late, last = life.quantile(floats([0.2, 0.5, 0.8, 0.99]))
    if late - early < 0.2 * middle:
        yield _NARROW
    if last > 50 * answer.values[-1]:
        yield (
            "long_tail",
            "with these ages, 1 part in 100 lasts over 50 times as long as the last of them.",
            "Check the ages, or state the longest possible life.",
        )


_DOUBTS: dict[type[Judgment], Callable[[Any, Any], Doubts]] = {
    Histogram: _histogram_doubts,
    ThreePoint: _three_point_doubts,
    Quantiles: _quantile_doubts,
}
