"""Inspection: the four priors, the three answers side by side, and the what-if."""

from functools import partial

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.models.delay_time import DelayBelief
from maintopt.numerics import floats
from maintopt.numerics.quadrature import PositivePosterior
from maintopt.planning.what_if.comparisons import narrowing
from maintopt.policies.decision import Decision
from maintopt.policies.imprecise import imprecise_answer, known_best, loss_rate
from maintopt.progress import Watch
from maintopt.study import DelayTime
from maintopt.units import Units, counted, number
from maintopt.views.answer.wording import rate_unit
from maintopt.views.drawing.chart import DASHES, Axis, Chart, Colour, Series, axis_over, point, round_up, rows_axis
from maintopt.views.drawing.page import Fact, Grid, Panel, Sections
from maintopt.views.evidence.lives import life_facts, life_sections

_PRIOR_COLOURS: tuple[Colour, ...] = ("main", "warm", "good", "alert")


def inspection_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    units = analysis.context.units
    return [
        ("From first sign to failure", f"about {units.about(1 / analysis.figures['delay_rate_mean'])}"),
        ("Mean life, never inspected", units.span(belief.mean.mean)),
        life_facts(analysis, belief)[0],
    ]


def inspection_details(analysis: Analysis, belief: Belief) -> list[Fact]:
    if belief.certain:
        return []
    figures, units = analysis.figures, analysis.context.units
    slowest, fastest = figures["delay_rate_mean_range"]
    return [
        (
            "Defect to failure, by likelihood",
            units.span(1 / figures["delay_rate"]) if figures["delay_rate"] else "needs records",
        ),
        ("By Bayes", f"{units.span(1 / figures['delay_rate_mean'])} (a rate of {number(figures['delay_rate_mean'])})"),
        ("Over four starting beliefs", units.between(1 / fastest, 1 / slowest)),
    ]


def inspection_sections(analysis: Analysis) -> Sections:
    is_known = analysis.belief is not None and analysis.belief.certain
    return life_sections(analysis) | ({} if is_known else {"Four starting beliefs": partial(_priors, analysis)})


def _priors(analysis: Analysis, watch: Watch) -> Panel:
    belief = analysis.belief
    assert isinstance(belief, DelayBelief)
    x = Axis(f"Rate from defect to failure (per {analysis.context.units.time})", belief.limits[1], belief.limits[0])

    def chart(title: str, densities: list[PositivePosterior]) -> Chart:
        series = [
            Series(name, each.points[::2], each.densities[::2], _PRIOR_COLOURS[index], dash=DASHES[index])
            for index, (name, each) in enumerate(zip(belief.by_prior, densities, strict=True))
        ]
        return Chart(title, x, axis_over("Probability density", *(each.y for each in series), share=0.95), series)

    priors = [PositivePosterior(each.log_prior, *belief.limits) for each in belief.by_prior.values()]
    charts = [
        chart("Before the records", priors),
        chart("After the records", [each.posterior for each in belief.by_prior.values()]),
    ]
    return Panel(charts, "All four fit the stated range. The more records there are, the less the choice matters.")


def _exact(decision: Decision, units: Units) -> str:
    return units.span(decision.interval) if decision.interval else "never inspect"


def _span_text(low: float, high: float, units: Units) -> str:
    return f"{units.span(low)} to never" if np.isfinite(low) and not np.isfinite(high) else units.between(low, high)


def answers_panel(analysis: Analysis, decision: Decision, downtime: bool, watch: Watch) -> Panel:
    units, rows, shown = analysis.interval_units, [], imprecise_answer(decision)
    for name, each in (("Cost", analysis.decision), ("Downtime", analysis.downtime_decision)):
        if each:
            answer = shown if each is decision else imprecise_answer(each)
            safest = units.span(answer.safest_interval) if answer.safest_interval else "never inspect"
            likelihood = _exact(each.best_estimate, units) if each.best_estimate else "needs records"
            rows.append([name, likelihood, _exact(each, units), _span_text(*answer.span, units), safest])
    best = [each.interval for each in shown.by_prior.values() if each.interval]
    end = round_up(3 * max(best, default=decision.outlook.belief.mean.mean / 2) * units.factor)
    intervals, series = np.linspace(end / 200, end, 120), []
    for index, (name, each) in enumerate(shown.by_prior.items()):
        series.append(
            Series(name, intervals, each.curve.at(intervals / units.factor), _PRIOR_COLOURS[index], dash=DASHES[index])
        )
        if each.interval:
            series.append(point("", each.interval * units.factor, each.cost_rate, _PRIOR_COLOURS[index]))
    y = Axis(rate_unit(analysis, downtime), round_up(1.4 * max(each.cost_rate for each in shown.by_prior.values())))
    headers = ["Least", "Likelihood", "Bayes (the advice)", "Range over the four", "Least worst regret"]
    return Panel(
        [Chart("Under each starting belief", Axis(f"Interval ({units.times})", end), y, series)],
        grid=Grid(headers, rows),
    )


def narrowing_panel(analysis: Analysis, decision: Decision, downtime: bool, watch: Watch) -> Panel:
    units, spans = analysis.interval_units, narrowing(analysis, downtime, watch)
    low, high = floats(list(spans.values())).T * units.factor
    x = axis_over(f"Best interval ({units.times})", low * 2, high * 1.1)
    y, places = rows_axis([counted(size, "record") for size in spans])
    endless = ~np.isfinite(high)
    series = [
        Series(
            "Range over the four starting beliefs",
            np.minimum(low, x.high),
            places,
            "main",
            "segments",
            x2=np.minimum(high, x.high),
            bold=True,
        ),
        Series(
            "Reaches “never inspect”" if endless.any() else "",
            np.full(endless.sum(), x.high * 0.99),
            places[endless],
            "alert",
            "points",
            symbol="t",
            bold=True,
        ),
    ]
    return Panel(
        [Chart("The range as the records came in", x, y, series)],
        "The records are taken in the order of the table.",
    )


def what_if(
    analysis: Analysis,
    planned_rate: float | None,
    interval: float | None,
    true_rate: float,
    fleet: float,
    period: float,
) -> str:
    """The loss from a chosen interval, or from planning with a wrong delay rate."""
    model, units, lines = analysis.component.model, analysis.interval_units, []
    assert isinstance(model, DelayTime)
    for decision, unit in (
        (analysis.decision, units.currency or "in cost"),
        (analysis.downtime_decision, f"{analysis.context.downtime_unit} of downtime"),
    ):
        if decision:
            chosen = interval or (known_best(decision, model, planned_rate) if planned_rate else decision).interval
            loss = loss_rate(decision, model, true_rate, chosen) * fleet * period
            lines.append(
                f"{f'Inspecting every {units.span(chosen)}' if chosen else 'Never inspecting'} loses {number(loss)} "
                f"{unit}."
            )
    return " ".join(lines)
