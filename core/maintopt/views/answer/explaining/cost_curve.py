"""The cost of each interval, as a chart."""

import numpy as np

from maintopt.analysis import Analysis
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned
from maintopt.policies.decision import Decision
from maintopt.policies.uncertainty import drawn_costs, quartiles
from maintopt.units import Units
from maintopt.views.answer.tasks import words_of
from maintopt.views.answer.wording import sentence
from maintopt.views.answer.yardstick import Yardstick
from maintopt.views.drawing.chart import Axis, Chart, Series, band, level, point, round_up, upright


def cost_axes(analysis: Analysis, decision: Decision, scale: Yardstick) -> tuple[Axis, Axis]:
    belief, units, curve = decision.outlook.belief, analysis.interval_units, decision.curve
    end = 2 * float(belief.mean.rough_quantile(floats([0.6]))[0])
    if decision.interval:
        end = min(max(2.5 * decision.interval, 1.3 * decision.window[1]), 5 * decision.interval)
        free = decision.unlimited.interval if decision.unlimited else None
        end = max(
            end,
            min(1.3 * (free or 0), 8 * decision.interval),
            *(1.25 * (each.interval or 0) for each in decision.alternatives),
        )
    elif len(cheap := curve.intervals[curve.values < 1.5 * decision.cost_rate]):
        end = max(end, min(2 * float(cheap[0]), 30 * end))
    end = max(min(end, belief.known_until), 1.15 * (analysis.component.current_interval or 0))
    top = min(
        max(2 * decision.cost_rate, 1.12 * curve.never if np.isfinite(curve.never) else 0), 5 * decision.cost_rate
    )
    return Axis(f"Interval ({units.times})", round_up(end * units.factor)), Axis(
        sentence(scale.axis), round_up(top * scale.factor)
    )


def drawn_intervals(decision: Decision, x: Axis, units: Units) -> Array:
    outlook = decision.outlook
    end = min(x.high / units.factor, outlook.belief.known_until)
    corners = outlook.belief.mean.corners
    corners = thinned(corners[(corners > 0) & (corners < end)], 80)
    return np.unique(
        np.r_[
            np.geomspace(end / 400, end / 8, 20),
            np.linspace(end / 8, end, 70),
            corners,
            corners * (1 + 1e-8),
            decision.interval or end,
        ]
    )


def _ruled_out(decision: Decision, x: Axis, y: Axis, units: Units) -> list[Series]:
    bounds = decision.outlook.bounds
    if bounds is None:
        return []
    edges = np.minimum(np.r_[0.0, np.ravel(bounds.stretches) * units.factor, np.inf], x.high).reshape(-1, 2)
    gaps = [gap for gap in edges if gap[1] - gap[0] > 0.002 * x.high]
    return [band("Ruled out by the limit", gap, floats([[0, 0], [y.high, y.high]]), "alert") for gap in gaps]


def cost_chart(analysis: Analysis, decision: Decision, downtime: bool, detailed: bool = False) -> Chart:
    scale, units = Yardstick.of(analysis, decision), analysis.interval_units
    x, y = cost_axes(analysis, decision, scale)
    intervals, series = drawn_intervals(decision, x, units), _ruled_out(decision, x, y, units)
    shown, money = intervals * units.factor, scale.factor
    if decision.interval and not decision.look_again:
        window = np.minimum(floats(decision.window) * units.factor, x.high)
        series.append(band("As good", window, floats([[0, 0], [y.high, y.high]]), "good"))
    if 0 < decision.curve.never * money < y.high:
        series.append(
            level(sentence(words_of(decision).baseline), decision.curve.never * money, x, "alert", "dash-dot")
        )
    if decision.run_to_failure != decision.curve.never and decision.run_to_failure * money < y.high:
        series.append(level("Running to failure", decision.run_to_failure * money, x, "muted", "dotted"))
    if detailed and not decision.outlook.belief.certain:
        series.append(band("Likely range (50%)", shown, money * quartiles(drawn_costs(decision, intervals)[0])))
        if estimate := decision.best_estimate:
            series.append(Series("Best estimate", shown, money * estimate.curve.at(intervals), "warm", dash="dashed"))
            if estimate.interval:
                series.append(point("", estimate.interval * units.factor, money * estimate.cost_rate, "warm", "d"))
    series.append(Series("Expected", shown, money * decision.curve.at(intervals), bold=True))
    series += [
        point("Also as good", (each.interval or 0) * units.factor, money * each.cost_rate, "good")
        for each in decision.alternatives[:1]
    ]
    if decision.interval:
        # Where the answer is in years and the axis in months, the legend links the two.
        is_alike = units.rounded(decision.interval)[1] == units.one_time
        label = "Advice" if is_alike else f"Advice: {units.span(decision.interval)}"
        series.append(point(label, decision.interval * units.factor, money * decision.cost_rate, "ink"))
    return Chart("Downtime for each interval" if downtime else "Cost for each interval", x, y, series)


def with_today(chart: Chart, analysis: Analysis) -> Chart:
    """For a page; in the window, today's interval is a line to drag."""
    today = analysis.component.current_interval
    return (
        chart.with_series(upright("Today", today * analysis.interval_units.factor, chart.y, "ink", "dotted"))
        if today
        else chart
    )
