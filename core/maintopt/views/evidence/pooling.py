"""The experts beside their pool."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from maintopt.analysis import Analysis
from maintopt.lifetimes import Trapezoid
from maintopt.numerics import Array
from maintopt.planning.what_if.comparisons import without_each_expert
from maintopt.pooling.informed import pooled_settings, settings_of
from maintopt.pooling.pool import Pooled, uses_strength
from maintopt.pooling.usage import lives_are_used
from maintopt.progress import Watch
from maintopt.study import DelayTime, PowerLaw, RandomSign
from maintopt.units import Units, counted, number, percent
from maintopt.views.answer.wording import interval_text, percent_more
from maintopt.views.drawing.chart import DASHES, Axis, Chart, Series, axis_over, round_up
from maintopt.views.drawing.page import Fact, Grid, Panel, Sections
from maintopt.views.evidence.answer_kinds import dependability_in_words
from maintopt.views.evidence.answers import judgments_grid
from maintopt.views.interview.rounds import rounds_grid

_NO_ANSWERS = "No answers yet. Ask an expert, or type one in the Answers tab."


def colour_of(expert: str, experts: tuple[str, ...]) -> int:
    return experts.index(expert) if expert in experts else len(experts)


def pool_facts(analysis: Analysis) -> list[Fact]:
    part, pool, units = analysis.component, analysis.pool, analysis.context.units
    if not pool or not lives_are_used(part):
        return _setting_facts(analysis)
    facts = [
        (
            "All together",
            f"1 in 10 fails by {units.span(pool.life.percentile(10))}; on average {units.span(pool.life.mean)}",
        )
    ]
    worth = counted(float(f"{pool.strength:.2g}"), "observed life", "observed lives")
    if uses_strength(part.model):
        how = (
            "as stated"
            if pool.strength_is_stated
            else "assumed"
            if pool.strength_is_assumed
            else "judging by how well they agree"
        )
        facts.insert(0, ("Strength", f"together worth {worth}, {how}"))
    elif pool.strength_is_stated:
        facts.append(("Trust", f"stated as {worth}"))
    if isinstance(life := pool.life, Trapezoid):
        facts.append(("Trapezoid", f"ratio {number(life.ratio)}, m {number(life.m)}, n {number(life.n)}"))
    return facts


def _defect_facts(model: DelayTime, units: Units) -> list[str]:
    slowest, fastest = model.delay_range or (1, 1)
    lasts = f"{units.between(1 / fastest, 1 / slowest)} on average; {dependability_in_words(model.delay_shape)}"
    return [f"about every {units.span(1 / (model.defect_rate or 1))}", lasts]


def _trend_facts(model: PowerLaw, units: Units) -> list[str]:
    shape = model.shape_prior.mean if model.shape_prior else 1
    return [f"about {number(2 ** (shape - 1), 2)} times as often at twice the age, before the records are counted"]


def _warning_facts(model: RandomSign, units: Units) -> list[str]:
    warned, unwarned = (cases - 0.5 for cases in model.warning_prior)
    return [
        f"{units.span(model.mean_life or 0)} on average",
        f"in {percent(warned / (warned + unwarned or 1))} of cases",
    ]


# A sentence for each of the model's settings, in their order.
_SETTING_FACTS: dict[str, Callable[[Any, Units], list[str]]] = {
    "delay_time": _defect_facts,
    "power_law": _trend_facts,
    "random_sign": _warning_facts,
}


def _setting_facts(analysis: Analysis) -> list[Fact]:
    found = pooled_settings(analysis.component, analysis.context.calibration, [])
    if not found.taken:
        return []
    words = _SETTING_FACTS[found.model.kind](found.model, analysis.context.units)
    named = zip((each.name for each in settings_of(found.model)[1]), words, strict=True)
    return [(name.capitalize(), text) for name, text in named if name in found.taken]


def pool_sections(analysis: Analysis) -> Sections:
    part = analysis.component
    if lives_are_used(part) and part.judgments:
        sections: Sections = {"Experts and their pool": partial(_overlay, analysis)}
        if analysis.pool and len(analysis.pool.mixture.lives) > 1:
            sections["Disagreement"] = partial(_disagreement, analysis, analysis.pool)
        sections["Leave one out"] = partial(_leave_one_out, analysis)
    else:
        sections = {"The answers": partial(_listed, analysis)}
    if part.elicitation.first_round:
        sections["Rounds"] = lambda _: Panel(grid=rounds_grid(part, analysis.context.units))
    return sections


def _listed(analysis: Analysis, watch: Watch) -> Panel:
    grid = judgments_grid(analysis, {})
    if grid.rows:
        return Panel(grid=Grid(grid.headers[:3], [row[:3] for row in grid.rows]))
    return Panel(
        note="Each failure mode has its own pool. Choose one in the list." if analysis.component.modes else _NO_ANSWERS
    )


def _ages(analysis: Analysis) -> Array:
    lives = [opinion.life for opinion in analysis.opinions if opinion.life]
    end = round_up(max(life.percentile(95) for life in lives))
    corners = np.concatenate([life.corners for life in lives])[:60]
    return np.union1d(np.linspace(0, end, 140), corners[corners < end])


def _overlay(analysis: Analysis, watch: Watch) -> Panel:
    if not any(opinion.life for opinion in analysis.opinions):
        return Panel(note=_NO_ANSWERS)
    ages, pool, units = _ages(analysis), analysis.pool, analysis.context.units
    x, series = Axis(units.age_axis, float(ages[-1])), []
    for index, opinion in enumerate(analysis.opinions):
        weight = pool.weights[opinion.expert] if pool else 0
        if opinion.life:
            label = f"{opinion.expert} ({percent(weight) if weight else 'left out'})"
            colour = colour_of(opinion.expert, analysis.context.experts)
            series.append(
                Series(
                    label,
                    ages,
                    100 * opinion.life.cdf(ages),
                    colour if weight else "muted",
                    dash=DASHES[1 + index % 3],
                )
            )
    if not pool:
        return Panel([Chart("Failed by each age", x, Axis("Parts of 100", 100), series)])
    smoothed = pool.life is not pool.mixture
    if smoothed:
        series.append(Series("Pool, unsmoothed", ages, 100 * pool.mixture.cdf(ages), "muted"))
    series.append(Series("Pool", ages, 100 * pool.life.cdf(ages), "ink", bold=True))
    return Panel([Chart("Failed by each age", x, Axis("Parts of 100", 100), series)])


def _disagreement(analysis: Analysis, pool: Pooled, watch: Watch) -> Panel:
    ages = _ages(analysis)
    spread, x = 100 * np.sqrt(pool.disagreement(ages)), Axis(analysis.context.units.age_axis, float(ages[-1]))
    y = axis_over("Typical gap (parts of 100)", spread)
    return Panel(
        [Chart("How far the experts differ on how many have failed", x, y, [Series("", ages, spread, "warm")])]
    )


def _leave_one_out(analysis: Analysis, watch: Watch) -> Panel:
    decision, units = analysis.decision, analysis.interval_units
    if not decision or not analysis.pool:
        return Panel(note="This needs an expert's answer and advice. Enter the costs first.")
    others = without_each_expert(analysis, watch)
    rows = [["Nobody", interval_text(decision, units), "–"]]
    for expert, other in others.items():
        excess = decision.curve(other.interval) / decision.cost_rate - 1 if other else None
        rows.append(
            [
                expert,
                interval_text(other, units),
                "–" if excess is None else f"{percent_more(round(max(excess, 0), 3))} more",
            ]
        )
    decisions = {"Nobody left out": decision} | {f"Without {expert}": other for expert, other in others.items()}
    timed = [(place, each) for place, each in enumerate(reversed(decisions.values())) if each and each.interval]
    places = np.array([place for place, _ in timed], dtype=float)
    best, low, high = np.reshape([(each.interval or 0, *each.window) for _, each in timed], (-1, 3)).T * units.factor
    x = axis_over(f"Interval ({units.times})", best * 1.2, high)
    y = Axis("", len(decisions) - 0.5, -0.5, names=tuple(enumerate(reversed(decisions))))
    series = [
        Series("As good", low, places, "main", "segments", x2=high, bold=True),
        Series("Best interval", best, places, "ink", "points", bold=True),
    ]
    grid = Grid(["Left out", "Advice", "Its cost, judged by everyone"], rows)
    return Panel([Chart("The advice without each expert", x, y, series)], grid=grid)
