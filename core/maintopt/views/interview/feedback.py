"""What one expert's answer means, read back to them."""

from dataclasses import dataclass
from itertools import zip_longest
from typing import cast

import numpy as np

from maintopt.analysis import Opinion, opinion_of
from maintopt.lifetimes import HistogramLife, Lifetime
from maintopt.notices import Notice
from maintopt.numerics import Array, floats, quietly
from maintopt.study import Component, Judgment
from maintopt.study.experts.judgments import Reply
from maintopt.units import Units
from maintopt.views.answer.wording import interval_text, sentence
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, axis_over, point, round_up
from maintopt.views.evidence.answer_kinds import age_axis, answer_in_words
from maintopt.views.interview.model_feedback import MEANINGS

_POINTS = 70
_TITLES = {
    "failed": "Failed by each age",
    "density": "When they fail",
    "rate": "Failure rate",
    "cost": "Cost",
}


@dataclass(frozen=True)
class Feedback:
    sentences: list[str]
    notices: list[Notice]
    charts: dict[str, Chart]  # "failed", "density", "rate" and "cost"


def history_in_words(judgment: Reply, units: Units) -> str:
    """An answer that was given and then confirmed as it was stands once."""
    steps = zip_longest(judgment.history, judgment.history[1:])
    return "\n".join(
        f"{each.date}, {'confirmed' if each.confirmed else 'given'}: {answer_in_words(each.answer, units)}"
        for each, later in steps
        if later is None or later.answer != each.answer
    )


def consequences(life: Lifetime, units: Units) -> list[str]:
    early, middle, late = (units.span(age) for age in life.quantile(floats([0.1, 0.5, 0.9])).tolist())
    return [
        f"1 in 10 fails by {early}.",
        f"Half last beyond {middle}.",
        f"1 in 10 lasts beyond {late}.",
        f"The average life is {units.span(life.mean)}.",
    ]


def no_feedback(units: Units) -> Feedback:
    """Empty plots with no numbers on them, since even an axis would anchor the expert."""
    x = Axis(units.age_axis, names=())
    return Feedback([], [], {key: Chart(title, x, Axis("", names=())) for key, title in _TITLES.items()})


def feedback(answer: Reply, component: Component, units: Units, colour: Colour) -> Feedback:
    if meaning := MEANINGS.get(type(answer)):
        return Feedback(*meaning(answer, units, colour))
    return _life_feedback(cast("Judgment", answer), component, units, colour)


def _life_feedback(judgment: Judgment, component: Component, units: Units, colour: Colour) -> Feedback:
    opinion = opinion_of(judgment, component)
    life, x = opinion.life, age_axis(judgment, opinion.life, units)
    charts = {
        "failed": Chart(_TITLES["failed"], x, Axis("Parts of 100", 100)),
        "density": Chart(_TITLES["density"], x, Axis(f"% per {units.time}")),
        "rate": Chart(_TITLES["rate"], x, Axis(f"% per {units.time}")),
        "cost": _cost_chart(opinion, x, units, colour),
    }
    if life is None:
        return Feedback([], opinion.notices, charts)
    ages, step = _ages(life, x.high), x.high * 1e-7
    alive, later = life.survival(ages), life.survival(ages + step)
    tail_start = life.corners[-1] if isinstance(life, HistogramLife) and life.tail else np.inf
    for key, values in (
        ("failed", 1 - alive),
        ("density", (alive - later) / step),
        ("rate", life.failure_rate(ages, step)),
    ):
        chart, scaled = charts[key], 100 * values
        y = chart.y if key == "failed" else axis_over(chart.y.label, scaled[alive > 0.01], share=0.9)
        said, fitted = ages <= tail_start, ages >= tail_start - 2 * step
        series = [Series("", ages[said], scaled[said], colour)]
        if fitted.any():
            series.append(Series("", ages[fitted], scaled[fitted], colour, dash="dashed"))
        charts[key] = Chart(chart.title, x, y, series)
    sentences = consequences(life, units)
    if decision := opinion.decision:
        sentences.append(
            f"The cheapest interval is {interval_text(decision, units)}."
            if decision.interval
            else "No planned work would pay."
        )
    return Feedback(sentences, opinion.notices, charts)


def _ages(life: Lifetime, end: float) -> Array:
    """Even steps, quantiles for a narrow peak, and both sides of each corner."""
    around = life.corners[:, None] + floats([-2e-7, 1e-9]) * end
    ages = np.unique(
        np.r_[np.linspace(0, end, _POINTS // 2), life.quantile(np.linspace(0.01, 0.99, _POINTS // 3)), around.ravel()]
    )
    return floats(ages[(ages >= 0) & (ages <= end)])


def _cost_chart(opinion: Opinion, x: Axis, units: Units, colour: Colour) -> Chart:
    decision, x = opinion.decision, Axis(f"Interval ({units.times})", x.high)
    label = sentence(units.cost_rate)
    if decision is None:
        return Chart("Cost: enter costs to see it" if opinion.life else "Cost", x, Axis(label))
    curve = decision.curve
    with quietly():
        y = Axis(
            label,
            round_up(
                min(
                    max(2.5 * decision.cost_rate, 1.15 * curve.never if curve.never < np.inf else 0),
                    8 * decision.cost_rate,
                )
            ),
        )
    # Points far above the plot would only slow its drawing.
    near = np.convolve(curve.values < 2 * y.high, [1, 1, 1], "same") > 0
    series = [Series("", curve.intervals[near], curve.values[near], colour)]
    if decision.interval:
        series.append(point("", decision.interval, decision.cost_rate, "ink"))
    return Chart("Cost", x, y, series)
