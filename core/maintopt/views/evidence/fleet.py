"""Repaired units: the trend, its diagnostics, and the unknown best interval."""

from functools import partial

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.models.power_law import FleetBelief
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned
from maintopt.policies.decision import Decision
from maintopt.policies.fleet_optimum import best_interval_confidence, best_interval_posterior
from maintopt.policies.uncertainty import quartiles
from maintopt.progress import Watch
from maintopt.units import number, percent
from maintopt.views.drawing.chart import Axis, Chart, Series, axis_over, band, round_up, steps, upright
from maintopt.views.drawing.page import Fact, Grid, Panel, Sections
from maintopt.views.evidence.lives import shape_facts
from maintopt.views.evidence.records import timeline


def trend_in_words(laplace: float | None) -> str:
    if laplace is None:
        return "too few failures to test"
    verdict = "the records could come from a steady failure rate"
    if abs(laplace) > 1.645:
        verdict = (
            f"failures {'clearly' if abs(laplace) > 1.96 else 'probably'} come "
            f"{'faster' if laplace > 0 else 'more slowly'} with age"
        )
    return verdict


def fleet_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    figures, units = analysis.figures, analysis.context.units
    return [
        ("Trend", trend_in_words(figures["laplace"])),
        ("Chance of wear", percent(min(max(figures["wear_probability"], 1e-4), 1 - 1e-4))),
        (
            "Failures now",
            f"at the oldest age, {units.span(belief.typical_span)}, "
            f"one failure every {units.span(1 / figures['current_intensity'])}",
        ),
    ]


def fleet_details(analysis: Analysis, belief: Belief) -> list[Fact]:
    laplace = analysis.figures["laplace"]
    return [("Laplace's trend statistic", "–" if laplace is None else number(laplace)), *shape_facts(analysis, belief)]


def fleet_sections(analysis: Analysis) -> Sections:
    return {
        "Failures so far": partial(_cumulative, analysis),
        "Histories": lambda _: Panel([timeline(analysis.component, analysis.context.units)]),
        "Duane plot": partial(_duane, analysis),
    }


def _observed(analysis: Analysis) -> tuple[FleetBelief, Array, Array]:
    assert isinstance(analysis.belief, FleetBelief)
    ages, counts = analysis.belief.fleet.mean_cumulative_failures()
    return analysis.belief, thinned(ages, 300), thinned(counts, 300)


def _cumulative(analysis: Analysis, watch: Watch) -> Panel:
    belief, failure_ages, counts = _observed(analysis)
    ages = np.linspace(0, belief.typical_span, 80)
    limits = quartiles(belief.draws().cumulative_hazard(ages))
    series = [
        band("Likely range (50%)", ages, limits),
        Series("Fitted", ages, belief.estimate.cumulative_hazard(ages), bold=True),
        steps("Records", np.r_[0, failure_ages, ages[-1]], np.r_[0, counts, counts[-1]]),
    ]
    x, y = (
        Axis(analysis.context.units.age_axis, round_up(ages[-1])),
        axis_over("Failures per unit", counts, limits[1]),
    )
    return Panel([Chart("Mean failures per unit since new", x, y, series)], "A curve that bends upward means wear.")


def _duane(analysis: Analysis, watch: Watch) -> Panel:
    belief, ages, counts = _observed(analysis)
    units, ends = analysis.context.units, floats([ages[0] / 1.3, ages[-1] * 1.3])
    fitted, observed = ends / np.maximum(belief.estimate.cumulative_hazard(ends), 1e-200), ages / counts
    x = Axis(units.age_axis, float(ends[1]), float(ends[0]), "log")
    y = Axis(f"Mean gap so far ({units.times})", float(observed.max()) * 1.6, float(observed.min()) / 1.6, "log")
    series = [Series("Fitted", ends, fitted, bold=True), Series("Records", ages, observed, "ink", "points")]
    return Panel(
        [Chart("Duane plot", x, y, series)],
        "Points near a straight line suit this model; a falling line means wear.",
    )


def best_interval_panel(analysis: Analysis, decision: Decision, downtime: bool, watch: Watch) -> Panel:
    belief, units = decision.outlook.belief, analysis.interval_units
    assert isinstance(belief, FleetBelief)
    ratio = float(decision.prices[0] / decision.prices[1])
    posterior, confidence = best_interval_posterior(belief, ratio), best_interval_confidence(belief, ratio)
    low, high = posterior.shortest_95
    x = Axis(f"Best interval ({units.times})", round_up(units.factor * min(1.4 * high, 6 * posterior.mode)))
    intervals, densities = posterior.intervals[::3] * units.factor, 100 * posterior.densities[::3] / units.factor
    inside = (posterior.intervals[::3] >= low) & (posterior.intervals[::3] <= high)
    y = axis_over(f"Chance (% per {units.one_time})", densities)
    series = [
        band("Shortest 95% range", intervals[inside], floats([0 * densities[inside], densities[inside]])),
        Series("", intervals, densities, bold=True),
    ]
    if decision.interval:
        series.append(upright("Advice", decision.interval * units.factor, y, "ink"))
    rows = [
        [
            "By likelihood",
            units.span(estimate)
            if (estimate := decision.best_estimate and decision.best_estimate.interval)
            else "no overhaul",
            units.between(*confidence) if confidence else "–",
        ],
        ["Most probable (Bayes)", units.span(posterior.mode), units.between(low, high)],
    ]
    return Panel(
        [Chart("Where the true best interval lies", x, y, series)],
        grid=Grid(["", "Best interval", "95% range"], rows),
    )
