"""How each kind of answer is named, put in words and plotted."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from maintopt.lifetimes import Lifetime
from maintopt.pooling.remembered import as_count
from maintopt.study import Histogram, Judgment, Quantiles, ThreePoint
from maintopt.study.experts.judgments import CASES, Counted, Defects, Reply, Topic, Trend, Warnings
from maintopt.units import Units, number, percent
from maintopt.views.drawing.chart import Axis, round_up
from maintopt.views.evidence.counts import count_in_words


@dataclass(frozen=True)
class AnswerKind:
    name: str
    invitation: str  # as the expert is offered it
    in_words: Callable[[Any, Units], str]
    oldest_shown: Callable[[Any, Any], float] = lambda answer, life: 1.0  # for a life's plots


def _histogram_in_words(answer: Histogram, units: Units) -> str:
    failing = ", ".join(number(count) for count in answer.counts[:-1])
    return (
        f"Of 100 parts, {failing} fail in steps of {units.span(answer.width)}; {number(answer.counts[-1])} still work."
    )


def _three_point_in_words(answer: ThreePoint, units: Units) -> str:
    return (
        f"Most likely {units.span(answer.mode)}; "
        f"{percent(answer.low_probability)} fail by {number(answer.low)} and "
        f"{percent(answer.high_probability)} by {number(answer.high)}; "
        f"all within {units.between(answer.minimum, answer.maximum)}."
    )


def _quantiles_in_words(answer: Quantiles, units: Units) -> str:
    (share, age), *later = zip(answer.probabilities, answer.values, strict=True)
    ages = [f"{percent(share)} fail by {units.span(age)}", *(f"{percent(p)} by {number(at)}" for p, at in later)]
    bounds = f"; none before {number(answer.minimum)}" * bool(answer.minimum)
    return ", ".join(ages) + bounds + (f"; all by {number(answer.maximum)}." if answer.maximum else ".")


DEPENDABILITIES = (
    (1.0, "Anything goes: it may fail at once, or last very long"),
    (3.0, "Fairly dependable: seldom under half the usual time"),
    (8.0, "Very dependable: nearly always about the same time"),
)


def dependability_in_words(shape: float) -> str:
    """The nearest of the three, without its explanation."""
    return min(DEPENDABILITIES, key=lambda each: abs(math.log(each[0] / shape)))[1].split(":")[0].lower()


def _defects_in_words(answer: Defects, units: Units) -> str:
    return (
        f"A defect turns up about every {units.span(answer.every)}, and on average lasts "
        f"{units.between(answer.shortest, answer.longest)} ({dependability_in_words(answer.dependability)})."
    )


def _trend_in_words(answer: Trend, units: Units) -> str:
    counts = " to ".join(dict.fromkeys(number(CASES * factor) for factor in (answer.low, answer.high)))
    return f"For every {CASES} breakdowns of a unit, one that has run twice as long has {counts}."


def _warnings_in_words(answer: Warnings, units: Units) -> str:
    return (
        f"With warnings ignored it lasts {units.span(answer.mean_life)} on average; "
        f"{number(answer.warned)} in {CASES} warn in time."
    )


def _counted_in_words(answer: Counted, units: Units) -> str:
    return f"{count_in_words(as_count(answer), units)}."


def _oldest_for_bars(answer: Histogram, life: Lifetime | None) -> float:
    answered = answer.width * (len(answer.counts) - 1)
    needed = life.percentile(90) / answered if life else 1
    return answered * next((times for times in (1, 2, 3, 4, 6) if times >= needed), 8)


def _oldest_for_quantiles(answer: Quantiles, life: Lifetime) -> float:
    last = answer.values[-1]
    return min(round_up(max(1.4 * last, min(life.percentile(98), 4 * last))), life.end)


KINDS: dict[type[Reply], AnswerKind] = {
    Histogram: AnswerKind("histogram", "Counts out of 100", _histogram_in_words, _oldest_for_bars),
    ThreePoint: AnswerKind("three-point", "Low, likely, high", _three_point_in_words, lambda answer, _: answer.maximum),
    Quantiles: AnswerKind("quantiles", "Half, then quarters", _quantiles_in_words, _oldest_for_quantiles),
    Defects: AnswerKind("defects", "Defects", _defects_in_words),
    Trend: AnswerKind("breakdowns", "Breakdowns", _trend_in_words),
    Warnings: AnswerKind("warnings", "Warnings", _warnings_in_words),
    Counted: AnswerKind("counted failures", "Counted failures", _counted_in_words),
}


def answer_in_words(judgment: Reply, units: Units) -> str:
    return KINDS[type(judgment)].in_words(judgment, units)


def age_axis(judgment: Judgment, life: Lifetime | None, units: Units) -> Axis:
    return Axis(units.age_axis, KINDS[type(judgment)].oldest_shown(judgment, life))


def kinds_for(topic: Topic) -> list[type[Reply]]:
    return [kind for kind in KINDS if kind.topic == topic]
