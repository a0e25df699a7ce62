"""What an answer to a model's own questions means, read back to the expert."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from maintopt.lifetimes import WeibullLife
from maintopt.notices import Notice
from maintopt.pooling.remembered import as_count
from maintopt.study.experts.judgments import CASES, Counted, Defects, Reply, Trend, Warnings
from maintopt.units import Units, number
from maintopt.units.rounding import significant
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, round_up
from maintopt.views.evidence.counts import rate_in_words

Meaning = tuple[list[str], list[Notice], dict[str, Chart]]


def _defects(answer: Defects, units: Units, colour: Colour) -> Meaning:
    shape = answer.dependability
    quick, slow = (WeibullLife(shape, mean / math.gamma(1 + 1 / shape)) for mean in (answer.shortest, answer.longest))

    def within(percent: float) -> str:
        return units.between(*(significant(life.percentile(percent), 2) for life in (quick, slow)))

    sentences = [
        f"Each part shows a defect about every {units.span(answer.every)}.",
        f"Left alone, half of these end in failure within {within(50)}.",
        f"1 in 10 does so within {within(10)}.",
    ]
    times = np.linspace(0, round_up(slow.percentile(95)), 120)
    series = [
        Series("", times, 100 * slow.cdf(times), colour, "band", y2=100 * quick.cdf(times)),
        *(Series("", times, 100 * life.cdf(times), colour) for life in (quick, slow)),
    ]
    x = Axis(f"After the sign ({units.times})", float(times[-1]))
    doubts = []
    if answer.shortest == answer.longest:
        message = f"{answer.expert}: the usual time is given as exactly known, so records cannot correct it."
        doubts.append(Notice("narrow_range", message, "Could it be shorter, or longer?", "judgment"))
    return sentences, doubts, {"failed": Chart("Defects that have become failures", x, Axis("Of 100", 100), series)}


def _trend(answer: Trend, units: Units, colour: Colour) -> Meaning:
    def often(power: int) -> str:
        return " to ".join(dict.fromkeys(number(factor**power, 2) for factor in (answer.low, answer.high)))

    verdict = (
        "Units wear, so an overhaul may pay."
        if answer.low > 1
        else "Age may make no difference."
        if answer.high > 1
        else "Units do not wear, so an overhaul does not help."
    )
    sentences = [
        f"At twice the age, a unit breaks down {often(1)} times as often.",
        f"At four times the age, {often(2)} times as often.",
        verdict,
    ]
    return sentences, [], {}


def _warnings(answer: Warnings, units: Units, colour: Colour) -> Meaning:
    sentences = [
        f"With warnings ignored, it lasts {units.span(answer.mean_life)} on average.",
        f"Of {CASES}, {number(answer.warned)} warn in time, and {number(CASES - answer.warned)} just fail.",
    ]
    return sentences, [], {}


def _counted(answer: Counted, units: Units, colour: Colour) -> Meaning:
    return [rate_in_words(as_count(answer), units)], [], {}


MEANINGS: dict[type[Reply], Callable[[Any, Units, Colour], Meaning]] = {
    Defects: _defects,
    Trend: _trend,
    Warnings: _warnings,
    Counted: _counted,
}
