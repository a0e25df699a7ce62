"""How well each expert knows: scores, pools, and ranges against the truth."""

import numpy as np

from maintopt.errors import InputError
from maintopt.numerics import floats
from maintopt.pooling.classical import Weighing, weigh
from maintopt.study import Calibration
from maintopt.units import number, percent
from maintopt.views.drawing.chart import Axis, Chart, Series, upright
from maintopt.views.drawing.page import Grid, Panel, shortened
from maintopt.views.evidence.pooling import colour_of

_MEANING = (
    "Calibration near 1 means that the true values fall in an expert's ranges as often as they should; under 0.05 is "
    "poor. Information is higher for narrower ranges."
)


def _calibration_text(score: float) -> str:
    return number(score, 2) if score >= 0.001 else f"under {number(0.001)}"


def scores_panel(calibration: Calibration) -> Panel:
    try:
        weighing: Weighing = weigh(calibration)
    except InputError as error:
        return Panel(note=str(error))
    pools = weighing.pools
    rows = [
        [name, str(score.answered), _calibration_text(score.calibration), number(score.information)]
        + [percent(pool.weights[name]) for pool in pools.values()]
        for name, score in weighing.experts.items()
    ]
    rows += [
        [
            f"{name.capitalize()} pool",
            str(pool.score.answered),
            _calibration_text(pool.score.calibration),
            number(pool.score.information),
            "",
            "",
            "",
        ]
        for name, pool in pools.items()
    ]
    headers = ["", "Answers", "Calibration", "Information", "Equal weight", "Global weight", "Optimised weight"]
    return Panel(note=" ".join([*(notice.text for notice in weighing.notices), _MEANING]), grid=Grid(headers, rows))


def ranges_panel(calibration: Calibration, experts: tuple[str, ...]) -> Panel:
    """Each question is rescaled so that its truth lies in the middle."""
    scored = [each for each in calibration.questions if each.truth is not None and each.answers]
    questions = scored[:25]
    if not questions:
        return Panel(note="Add questions with true values and answers to see the experts' ranges.")
    names = list(dict.fromkeys(name for question in questions for name in question.answers))
    ranges: dict[str, list[tuple[float, ...]]] = {name: [] for name in names}
    for place, question in enumerate(reversed(questions)):
        values = floats([*question.answers.values(), [question.truth] * len(calibration.levels)])
        values = np.log(values) if question.scale == "log" else values
        offsets = (values[:-1] - values[-1]) / np.abs(values - values[-1]).max()
        for name, answer in zip(question.answers, offsets, strict=True):
            height = place + 0.35 - 0.7 * (names.index(name) + 0.5) / len(names)
            ranges[name].append((answer[0], float(np.interp(0.5, calibration.levels, answer)), answer[-1], height))
    x = Axis(
        "A range that crosses the line holds the true value",
        1.05,
        -1.05,
        names=((-0.8, "too low"), (0, "true value"), (0.8, "too high")),
    )
    labels = tuple((place, shortened(each.text, 32)) for place, each in enumerate(reversed(questions)))
    y = Axis("", len(questions) - 0.5, -0.5, names=labels)
    series = [upright("", 0, y, "ink", "solid")]
    for name, found in ranges.items():
        low, middle, high, heights = floats(found).T
        colour = colour_of(name, experts)
        series += [
            Series(name, low, heights, colour, "segments", x2=high),
            Series("", middle, heights, colour, "points"),
        ]
    note = f"These are the first {len(questions)} of {len(scored)} questions." if scored != questions else ""
    return Panel([Chart("The experts' ranges against the truth", x, y, series)], note)
