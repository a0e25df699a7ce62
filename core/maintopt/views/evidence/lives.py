"""Life curves before and after the records, and the Weibull plot."""

from functools import partial

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models import Belief, Evidence, believe
from maintopt.models.risk_sets import risk_sets
from maintopt.notices import NeedsInformation
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import thinned
from maintopt.progress import Watch
from maintopt.study import Event
from maintopt.study.recorded.records import NO_RECORDS
from maintopt.units import number, percent
from maintopt.views.drawing.chart import Axis, Chart, Series, band, round_up, steps
from maintopt.views.drawing.page import Fact, Panel, Sections


def life_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    units, life = analysis.context.units, belief.mean
    cut_short = np.isfinite(belief.known_until) and life.survival(floats([belief.known_until]))[0] > 0

    def age_at(share: int) -> str:
        age = life.percentile(share)
        return (
            f"beyond {units.span(belief.known_until)}"
            if age >= belief.known_until and cut_short
            else f"about {units.about(age)}"
        )

    return [("1 in 10 fails by", age_at(10)), ("Half fail by", age_at(50))]


def dirichlet_details(analysis: Analysis, belief: Belief) -> list[Fact]:
    weight, at_least = analysis.figures["prior_weight"], "at least " * bool(np.isfinite(belief.known_until))
    return [
        ("Mean life", f"{at_least}{analysis.context.units.span(belief.mean.mean)}"),
        ("Weight of evidence", f"experts {percent(weight)}, records {percent(1 - weight)}"),
    ]


def shape_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    figures, units = analysis.figures, analysis.context.units
    shape, scale = number(figures["shape"]), units.span(figures["scale"])
    if "shape_bounds" in figures:
        low, high = figures["shape_bounds"]
        shape += f" (95%: {number(low)} to {number(high)})" if low < high else " (stated)"
        scale += f" (95%: {units.between(*figures['scale_bounds'])})"
    return [("Shape; above 1 is wear", shape), ("Scale", scale)]


def weibull_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    # The posterior mean of a Weibull's mean life is ruled by absurd flat shapes, so the fitted curve's is given.
    return [
        *life_facts(analysis, belief),
        ("Mean life", analysis.context.units.span((belief.estimate or belief.mean).mean)),
    ]


def chance_of_reaching(analysis: Analysis, age: float, present_age: float) -> str:
    belief, units = analysis.belief, analysis.context.units
    if belief is None:
        return ""
    if age < present_age:
        return "The age to reach must not be below the present age."
    if age > belief.known_until:
        return f"The records say nothing past {units.span(belief.known_until)}."
    now, then = belief.mean.survival(floats([present_age, age]))
    if now <= 0:
        return f"No part is expected to reach {units.span(present_age)}."
    part = f"A part now {units.span(present_age)} old" if present_age else "A new part"
    return f"{part} has a chance of {percent(float(then / now))} of reaching {units.span(age)} without failing."


def life_sections(analysis: Analysis) -> Sections:
    return {"Life curve": partial(life_curves, analysis)}


def weibull_sections(analysis: Analysis) -> Sections:
    return life_sections(analysis) | {"Weibull plot": partial(_probability_plot, analysis)}


def life_curves(analysis: Analysis, watch: Watch) -> Panel:
    belief, records, units, model = (
        analysis.belief,
        analysis.component.records,
        analysis.context.units,
        analysis.component.model,
    )
    assert belief is not None
    oldest = float(records.time.max(initial=0))
    likely_end = float(belief.mean.rough_quantile(floats([0.96]))[0])
    end = round_up(max(min(likely_end, 4 * oldest if oldest and not analysis.pool else np.inf), 1.05 * oldest))
    jumps = thinned(belief.mean.corners[belief.mean.corners < end], 80)
    ages = np.unique(np.r_[np.linspace(0, end, 110), jumps, jumps * (1 - 1e-9)])
    series = []
    if analysis.pool and len(records) and model.is_life and not belief.certain:
        try:
            prior = believe(model, Evidence(NO_RECORDS, analysis.pool))
            series += [
                band("", ages, 100 * prior.survival_quartiles(ages), "warm"),
                Series("Experts alone", ages, 100 * prior.mean.survival(ages), "warm", dash="dashed"),
            ]
        except NeedsInformation:
            pass
    watch(0.4)
    ages = ages[ages <= belief.known_until]
    if not belief.certain:
        series.append(band("Likely range (50%)", ages, 100 * belief.survival_quartiles(ages)))
    label = "With the records" if len(records) and not belief.certain else "Life curve"
    series.append(Series(label, ages, 100 * belief.mean.survival(ages), bold=True))
    if len(records) and not records.has_last_good:
        times, alive = _kaplan_meier(analysis)
        series.append(steps("Records alone", np.r_[0, times], 100 * np.r_[1, alive]))
    return Panel(
        [Chart("Parts still working at each age", Axis(units.age_axis, end), Axis("Parts of 100", 100), series)]
    )


def _kaplan_meier(analysis: Analysis) -> tuple[Array, Array]:
    """At the failures and the last record."""
    pieces = risk_sets(analysis.component.records)
    shown = thinned(
        floats(np.flatnonzero(np.r_[pieces.failures[:-1], np.ones(len(pieces.failures[-1:]))])), 300
    ).astype(np.intp)
    return pieces.knots[1:][shown], pieces.kaplan_meier()[shown]


def _probability_plot(analysis: Analysis, watch: Watch) -> Panel:
    belief, records = analysis.belief, analysis.component.records
    assert belief is not None and belief.estimate is not None
    times, shares = floats([]), floats([])
    if records.total(Event.FAILURE):
        pieces = risk_sets(records)
        after = pieces.kaplan_meier()
        shown = thinned(floats(np.flatnonzero(pieces.failures)), 300).astype(np.intp)
        # The middle of each Kaplan–Meier step, which allows for censoring and late entry.
        times, shares = pieces.knots[1:][shown], (100 - 50 * (after + np.r_[1, after[:-1]]))[shown]
    lowest = float(np.clip(shares.min(initial=2) / 2, 1e-4, 1))
    first, last = belief.estimate.quantile(floats([lowest / 100, 0.99]))
    span = np.r_[times, np.clip([first, last], times.min(initial=first) / 30, times.max(initial=0) * 30 or last)]
    x = Axis(analysis.context.units.age_axis, float(span.max()) * 1.2, max(float(span.min()) / 1.2, 1e-30), "log")
    ages, series = np.geomspace(x.low, x.high, 60), []
    with quietly():
        if belief.nodes:
            failed = np.clip(100 * (1 - belief.draws().survival(ages)), 1e-12, 100 - 1e-9)
            series.append(band("90% bounds", ages, floats(np.quantile(failed, [0.05, 0.95], axis=0))))
        series.append(Series("Fitted Weibull", ages, 100 * belief.estimate.cdf(ages), bold=True))
    series.append(Series("Failures" if len(times) else "", times, shares, "ink", "points"))
    note = "If the failures lie near a straight line, a Weibull curve suits them."
    return Panel([Chart("Weibull probability plot", x, Axis("Failed (%)", 99, lowest, "weibull"), series)], note)
