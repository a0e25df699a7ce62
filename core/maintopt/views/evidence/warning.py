"""Removal on warning: what was learnt, whether the model suits, and the choices compared."""

from functools import partial

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.models.random_sign import WarningBelief, conditional_survivals
from maintopt.numerics import Array, floats
from maintopt.planning.what_if.comparisons import as_ordinary_censoring
from maintopt.policies.decision import Decision
from maintopt.policies.rules.warning import AgeCap
from maintopt.policies.uncertainty import drawn_costs, quartiles
from maintopt.progress import Watch
from maintopt.units import number, percent
from maintopt.views.answer.wording import interval_text, rate_unit
from maintopt.views.drawing.chart import Axis, Chart, Series, axis_over, band, rows_axis, steps
from maintopt.views.drawing.page import Fact, Grid, Panel, Sections
from maintopt.views.evidence.lives import life_curves, life_facts


def warning_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    assert isinstance(belief, WarningBelief)
    low, high = quartiles(belief.draws().warned[:, 0])
    caught = (
        f"{percent(analysis.figures['warning_probability'])} of failures (even odds of {percent(low)} to "
        f"{percent(high)})"
    )
    return [
        ("Today's practice catches", caught),
        *life_facts(analysis, belief),
        ("Mean life", analysis.context.units.span(belief.mean.mean)),
        ("Life thrown away", f"{analysis.context.units.span(analysis.figures['life_lost_mean'])} at each removal"),
    ]


def warning_sections(analysis: Analysis) -> Sections:
    return {
        "Predicted life": partial(_predicted_life, analysis),
        "What was learnt": partial(_posteriors, analysis),
        "Does the model suit?": partial(_diagnostic, analysis),
    }


def _predicted_life(analysis: Analysis, watch: Watch) -> Panel:
    note = "The life if warnings were ignored. The records alone flatter it: removed parts count as healthy."
    return Panel(life_curves(analysis, watch).charts, note)


def _posteriors(analysis: Analysis, watch: Watch) -> Panel:
    assert isinstance(analysis.belief, WarningBelief)
    found, units = analysis.belief.posterior.marginals(), analysis.context.units

    def chart(title: str, x: Axis, values: Array, densities: Array) -> Chart:
        heights = densities / densities.max()
        series = [band("", values, floats([0 * heights, heights])), Series("", values, heights)]
        return Chart(title, x, Axis("Relative chance", 1.1, names=()), series)

    return Panel([
        chart("Failures that give warning", Axis("Share (%)", 100), 100 * found["chance"][0], found["chance"][1]),
        chart("Regularity of the life", Axis("Shape (1 is pure chance)", 2, 1), *found["shape"]),
        chart("Pace of warnings", axis_over(f"Rate (per {units.time})", found["rate"][0]), *found["rate"]),
    ])  # fmt: skip


def _diagnostic(analysis: Analysis, watch: Watch) -> Panel:
    curves = conditional_survivals(analysis.component.records)
    if curves is None:
        return Panel(note="This check needs both failures and removals among the records.")
    ages, failures, removals = curves
    series = [
        steps("Failures", ages, 100 * failures, "alert"),
        steps("Removals", ages, 100 * removals, "main", "dashed"),
    ]
    chart = Chart(
        "Share that came later than each age",
        axis_over(analysis.context.units.age_axis, ages),
        Axis("Per cent", 100),
        series,
    )
    return Panel([chart], "The model suits only if the failures' line lies above the removals' line.")


def choices_panel(analysis: Analysis, decision: Decision, downtime: bool, watch: Watch) -> Panel:
    outlook, units, unit = decision.outlook, analysis.interval_units, rate_unit(analysis, downtime)
    assert isinstance(outlook.rule, AgeCap)
    capped, today = drawn_costs(decision, floats([decision.interval or 1.0]))
    ignoring = decision.prices[1] * outlook.rule.ignoring_warnings(outlook.belief.draws()).ravel()
    choices = {
        "Run to failure": (decision.run_to_failure, ignoring),
        "On warning, as today": (decision.curve.never, today),
    }
    if decision.interval:
        choices[f"With a cap at {units.span(decision.interval)}"] = (decision.cost_rate, capped[:, 0])
    means = floats([mean for mean, _ in choices.values()])
    low, high = floats([np.quantile(sample, [0.05, 0.95]) for _, sample in choices.values()]).T
    y, places = rows_axis(list(choices))
    series = [
        Series("9 chances in 10", low, places, "main", "segments", x2=high, bold=True),
        Series("Expected", means, places, "ink", "points", bold=True),
    ]
    rows = [
        [name, number(mean), f"{number(a)} to {number(b)}"]
        for name, mean, a, b in zip(choices, means, low, high, strict=True)
    ]
    note = ""
    if (naive := as_ordinary_censoring(analysis, downtime, watch)) and naive.outlook.belief.estimate:
        note = (
            f"Treating the removals as ordinary censoring (a Weibull fit) would have given a mean life of "
            f"{units.span(naive.outlook.belief.estimate.mean)} instead of {units.span(outlook.belief.mean.mean)}, "
            f"and advised: {interval_text(naive, units)}."
        )
    return Panel(
        [Chart("The three choices", axis_over(unit, high), y, series)],
        note,
        Grid(["Choice", f"Expected ({unit})", "9 chances in 10"], rows),
    )
