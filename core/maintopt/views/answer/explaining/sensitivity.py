"""How the recommendation moves with the evidence, and with its softest inputs."""

import numpy as np

from maintopt.analysis import Analysis
from maintopt.numerics import floats
from maintopt.planning.what_if import comparisons
from maintopt.policies.decision import Decision
from maintopt.progress import Watch
from maintopt.units import Units
from maintopt.views.answer.explaining.cost_curve import cost_axes, drawn_intervals
from maintopt.views.answer.wording import interval_text, sentence
from maintopt.views.answer.yardstick import Yardstick
from maintopt.views.drawing.chart import DASHES, Axis, Chart, Colour, Series, axis_over, band, point, round_up, upright
from maintopt.views.drawing.page import Grid, Panel

_STAGE_COLOURS: tuple[Colour, ...] = ("warm", "good", "main")


def stages_panel(analysis: Analysis, decision: Decision, downtime: bool, watch: Watch) -> Panel:
    stages, scale = comparisons.stages(analysis, downtime, watch), Yardstick.of(analysis, decision)
    units, known = analysis.interval_units, [decision, *filter(None, stages.values())]
    x = max((cost_axes(analysis, each, scale)[0] for each in known), key=lambda axis: axis.high)
    y = Axis(sentence(scale.label), round_up(2 * scale.factor * max(each.cost_rate for each in known)))
    series, rows = [], []
    for (name, each), colour, dash in zip(stages.items(), _STAGE_COLOURS, DASHES[2::-1], strict=True):
        window = units.between(*each.window) if each and each.interval else "–"
        rows.append([name, interval_text(each, units), window, scale.number(each.cost_rate, 3) if each else "–"])
        if each:
            intervals = drawn_intervals(each, x, units)
            series.append(
                Series(name, intervals * units.factor, scale.factor * each.curve.at(intervals), colour, dash=dash)
            )
            if each.interval:
                series.append(point("", each.interval * units.factor, scale.factor * each.cost_rate, colour))
    grid = Grid(["", "Best interval", "As good", y.label], rows)
    return Panel([Chart("As the evidence is added", x, y, series)], grid=grid)


def _moving(title: str, label: str, found: dict[float, Decision], now: float, units: Units) -> Chart | None:
    """None if no planned work pays anywhere."""
    values = floats(list(found))
    best, low, high = (
        floats([(each.interval, *each.window) if each.interval else (np.nan,) * 3 for each in found.values()]).T
        * units.factor
    )
    timed, x = ~np.isnan(best), Axis(label, float(values.max()) * 1.1, float(values.min()) / 1.1, "log")
    y = axis_over(f"Best interval ({units.times})", best * 1.3, np.minimum(high, 2 * best))
    if not timed.any():
        return None
    series = [
        band("As good", values[timed], floats([low[timed], high[timed]]), "good"),
        Series("Best interval", values[timed], best[timed], bold=True),
        Series("", values[timed], best[timed], "main", "points"),
        upright("Now", now, y, "ink", "dotted"),
    ]
    if not timed.all():
        series.append(
            Series(
                "No planned work",
                values[~timed],
                np.full((~timed).sum(), 0.97 * y.high),
                "alert",
                "points",
                symbol="x",
                bold=True,
            )
        )
    return Chart(title, x, y, series)


def sensitivity_panel(
    analysis: Analysis, decision: Decision, downtime: bool, strength: float | None, watch: Watch
) -> Panel:
    """`strength` is what the experts are now worth, where the model asks that."""
    units, charts = analysis.interval_units, []
    if decision.prices[1]:
        ratios = comparisons.by_cost_ratio(decision, watch)
        now = list(ratios)[len(ratios) // 2]
        charts.append(_moving("If failures cost more or less", "Failure cost ÷ planned cost", ratios, now, units))
    if strength and (found := comparisons.by_strength(analysis, strength, downtime, watch)):
        title = "If the experts count for more or less"
        charts.append(_moving(title, "Their worth (observed lives)", found, strength, units))
    if shown := list(filter(None, charts)):
        return Panel(shown, "A flat line means that the input hardly matters.")
    return Panel(
        note="No planned work pays even if failures cost four times as much." if charts else "The limit alone decides."
    )
