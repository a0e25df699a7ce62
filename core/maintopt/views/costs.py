"""The cost curve, and how the recommendation moves with its softest inputs."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from maintopt.analysis import Analysis
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned
from maintopt.planning import comparisons
from maintopt.policies.decision import Decision
from maintopt.policies.uncertainty import drawn_costs, quartiles
from maintopt.progress import Watch
from maintopt.study import DelayTime, Dirichlet, PowerLaw, RandomSign, Weibull
from maintopt.units import Units, number
from maintopt.views import fleet, inspection, warning
from maintopt.views.chart import (
    DASHES,
    Axis,
    Chart,
    Colour,
    Series,
    axis_over,
    band,
    level,
    point,
    round_up,
    upright,
)
from maintopt.views.page import Grid, Panel, Sections
from maintopt.views.recommendation import POLICY_NAMES, baseline_name, interval_text, rate_unit, sentence

CURVE = "Cost curve"


def cost_sections(analysis: Analysis, downtime: bool = False) -> Sections:
    _, decision = comparisons.objective(analysis, downtime)
    if decision is None:
        return {CURVE: lambda _: Panel(note=analysis.lack or "Enter the downtimes to see this curve.")}
    model = analysis.component.model
    sections: Sections = {CURVE: lambda _: Panel([cost_chart(analysis, decision, downtime)])}
    if isinstance(model, Dirichlet | Weibull):
        if not (isinstance(model, Weibull) and model.scale):
            sections["Three stages"] = partial(_stages, analysis, decision, downtime)
        sections["Policies"] = partial(_policies, analysis, downtime)
    if isinstance(model, PowerLaw):
        sections["Best interval"] = partial(fleet.best_interval_panel, analysis, decision)
    if isinstance(model, RandomSign):
        sections["Choices"] = partial(warning.choices_panel, analysis, decision, downtime)
    if isinstance(model, DelayTime):
        sections["Three answers"] = partial(inspection.answers_panel, analysis, decision, downtime)
        if not decision.outlook.belief.certain:
            sections["As records came in"] = partial(inspection.narrowing_panel, analysis, downtime)
    sections["Sensitivity"] = partial(_sensitivity, analysis, decision, downtime)
    return sections


def _axes(analysis: Analysis, decision: Decision, downtime: bool) -> tuple[Axis, Axis]:
    belief, units, curve = decision.outlook.belief, analysis.interval_units, decision.curve
    end = 2 * float(belief.mean.rough_quantile(floats([0.6]))[0])
    if decision.interval:
        end = min(max(2.5 * decision.interval, 1.3 * decision.window[1]), 5 * decision.interval)
        if (estimate := decision.best_estimate) and estimate.interval:
            end = max(end, min(1.15 * estimate.interval, 5 * decision.interval))
    elif len(cheap := curve.intervals[curve.values < 1.5 * decision.cost_rate]):
        end = max(end, min(2 * float(cheap[0]), 30 * end))
    end = max(min(end, belief.known_until), 1.15 * (analysis.component.current_interval or 0))
    top = min(
        max(2 * decision.cost_rate, 1.12 * curve.never if np.isfinite(curve.never) else 0), 5 * decision.cost_rate
    )
    label = rate_unit(analysis, downtime)
    return Axis(f"Interval ({units.times})", round_up(end * units.factor)), Axis(sentence(label), round_up(top))


def _intervals(decision: Decision, x: Axis, units: Units) -> Array:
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


def cost_chart(analysis: Analysis, decision: Decision, downtime: bool) -> Chart:
    units, (x, y) = analysis.interval_units, _axes(analysis, decision, downtime)
    intervals, series = _intervals(decision, x, units), []
    shown, uncertain = intervals * units.factor, not decision.outlook.belief.certain
    if decision.interval:
        window = np.minimum(floats(decision.window) * units.factor, x.high)
        series.append(band("Within 5% of the best", window, floats([[0, 0], [y.high, y.high]]), "good"))
    if uncertain:
        series.append(band("Likely range (50%)", shown, quartiles(drawn_costs(decision, intervals)[0])))
    if np.isfinite(decision.curve.never):
        series.append(level(baseline_name(decision).capitalize(), decision.curve.never, x, "alert", "dash-dot"))
    if decision.run_to_failure != decision.curve.never and decision.run_to_failure < y.high:
        series.append(level("Running to failure", decision.run_to_failure, x, "muted", "dotted"))
    if uncertain and (estimate := decision.best_estimate):
        series.append(Series("Best estimate", shown, estimate.curve.at(intervals), "warm", dash="dashed"))
        if estimate.interval:
            series.append(point("", estimate.interval * units.factor, estimate.cost_rate, "warm", "d"))
    series.append(Series("Expected", shown, decision.curve.at(intervals), bold=True))
    if decision.interval:
        series.append(point("Recommended", decision.interval * units.factor, decision.cost_rate, "ink"))
    return Chart("Downtime for each interval" if downtime else "Cost for each interval", x, y, series)


def with_today(chart: Chart, analysis: Analysis) -> Chart:
    """For a page; in the window, today's interval is a line to drag."""
    today = analysis.component.current_interval
    return (
        chart.with_series(upright("Today", today * analysis.interval_units.factor, chart.y, "ink", "dotted"))
        if today
        else chart
    )


def _compared(
    title: str, decisions: Mapping[str, Decision | None], analysis: Analysis, own: Decision, downtime: bool
) -> Panel:
    units, known = analysis.interval_units, [each for each in decisions.values() if each]
    axes = [_axes(analysis, each, downtime) for each in (own, *known)]
    x = max((pair[0] for pair in axes), key=lambda axis: axis.high)
    y = Axis(axes[0][1].label, round_up(2 * max(each.cost_rate for each in (own, *known))))
    colours: tuple[Colour, ...] = ("warm", "good", "main")
    series, rows = [], []
    for index, (name, each) in enumerate(decisions.items()):
        window = units.between(*each.window) if each and each.interval else "–"
        rows.append([name, interval_text(each, units), window, number(each.cost_rate) if each else "–"])
        if each:
            intervals = _intervals(each, x, units)
            series.append(
                Series(
                    name,
                    intervals * units.factor,
                    each.curve.at(intervals),
                    colours[index],
                    dash=DASHES[2 - index],
                )
            )
            if each.interval:
                series.append(point("", each.interval * units.factor, each.cost_rate, colours[index]))
    return Panel([Chart(title, x, y, series)], grid=Grid(["", "Best interval", "Within 5%", y.label], rows))


def _stages(analysis: Analysis, decision: Decision, downtime: bool, watch: Watch) -> Panel:
    return _compared(
        "As the evidence is added", comparisons.stages(analysis, downtime, watch), analysis, decision, downtime
    )


def _policies(analysis: Analysis, downtime: bool, watch: Watch) -> Panel:
    found = comparisons.by_policy(analysis, downtime, watch)
    own = next(each for each in found.values() if each)
    panel = _compared(
        "Each policy", {POLICY_NAMES[kind]: each for kind, each in found.items()}, analysis, own, downtime
    )
    note = "All are undiscounted and use the same two costs, although a patch is often cheaper than a replacement."
    return Panel(panel.charts, note, panel.grid)


def _moving(title: str, label: str, found: dict[float, Decision], now: float, units: Units) -> Chart:
    values = floats(list(found))
    best, low, high = (
        floats([(each.interval, *each.window) if each.interval else (np.nan,) * 3 for each in found.values()]).T
        * units.factor
    )
    timed, x = ~np.isnan(best), Axis(label, float(values.max()) * 1.1, float(values.min()) / 1.1, "log")
    y = axis_over(f"Best interval ({units.times})", best * 1.3, np.minimum(high, 2 * best))
    if not timed.any():
        y = Axis("", names=())
    series = [
        band("Within 5% of the best", values[timed], floats([low[timed], high[timed]]), "good"),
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


def _sensitivity(analysis: Analysis, decision: Decision, downtime: bool, watch: Watch) -> Panel:
    units, ratios = analysis.interval_units, comparisons.by_cost_ratio(decision, watch)
    charts = [
        _moving(
            "If failures cost more or less",
            "A failure ÷ planned work",
            ratios,
            list(ratios)[len(ratios) // 2],
            units,
        )
    ]
    model = analysis.component.model
    if analysis.pool and (isinstance(model, Dirichlet) or (isinstance(model, Weibull) and not model.scale)):
        strengths = comparisons.by_strength(analysis, downtime, watch)
        charts.append(
            _moving(
                "If the experts count for more or less",
                "Their worth (observed lives)",
                strengths,
                analysis.pool.strength,
                units,
            )
        )
    return Panel(charts, "A flat line means that the input hardly matters.")
