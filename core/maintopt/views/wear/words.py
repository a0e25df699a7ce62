"""What the readings show, and what is to be done with each unit."""

import math
from collections.abc import Sequence

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models import Belief
from maintopt.models.wear.belief import WearBelief
from maintopt.models.wear.doubts import SURE_ENOUGH, listed_units, unit_name
from maintopt.planning.measured import are_worn_out, next_readings
from maintopt.progress import Watch
from maintopt.study.conversion import calendar_use
from maintopt.units import Units, counted, number, percent, rough
from maintopt.views.drawing.page import Fact, Grid, Panel
from maintopt.views.evidence.lives import life_facts

_MOST_LISTED = 200


def life_left(lives: Sequence[float], units: Units) -> str:
    """From its 10%, 50% and 90%."""
    low, middle, high = (rough(each * units.factor) for each in lives[:3])
    return f"{middle} {units.one_time if middle == '1' else units.times} ({low} to {high})" if lives[2] else "none"


def line_left(life: float, units: Units) -> str:
    return "no end" if math.isinf(life) else units.span(float(f"{life:.2g}")) if life else "none"


def _speed(analysis: Analysis, belief: WearBelief) -> str:
    units, rate = analysis.context.units, belief.figures["rate"]
    if use := calendar_use(units.time):
        span, name = use, "a year"
    else:
        span = 10.0 ** max(math.floor(math.log10(belief.ruler.span / rate)), 0)
        name = f"per {units.span(span) if span > 1 else units.time}"
    return f"about {belief.ruler.with_unit(rough(rate * span))} {name}"


def _trend(belief: WearBelief) -> list[Fact]:
    factor = belief.figures["speed_up"]
    if belief.speed_up_chance >= SURE_ENOUGH:
        return [("Wear is speeding up", f"near the limit it goes about {rough(factor)} times as fast as when new")]
    if belief.speed_up_chance > 0.5:
        return [("Wear may be speeding up", "that is allowed for, and more readings will tell")]
    return [("Wear is slowing down", "that is allowed for")] * bool(np.mean(belief.process.speed_up < 0) >= SURE_ENOUGH)


def wear_facts(analysis: Analysis, belief: Belief) -> list[Fact]:
    assert isinstance(belief, WearBelief)
    return [("A typical unit wears by", _speed(analysis, belief)), *_trend(belief), *life_facts(analysis, belief)]


def wear_details(analysis: Analysis, belief: Belief) -> list[Fact]:
    assert isinstance(belief, WearBelief)
    figures, unit = belief.figures, belief.ruler.unit
    return [
        ("Gauge error (standard deviation)", belief.ruler.with_unit(rough(figures["gauge_error"]))),
        ("Units' own rates differ by", percent(figures["unit_spread"])),
        (
            f"Variance of the wear per {analysis.context.units.time}",
            f"{rough(figures['variance'])} {unit and unit + '²'}",
        ),
        ("Chance that wear speeds up", percent(min(belief.speed_up_chance, 0.99))),
    ]


def worn_out_now(analysis: Analysis) -> str:
    belief = analysis.belief
    if not isinstance(belief, WearBelief) or not (analysis.decision and analysis.decision.interval):
        return ""
    names = [unit.unit for unit, is_due in zip(belief.units, are_worn_out(analysis, belief), strict=True) if is_due]
    return f"By the last readings, replace now: {listed_units(names)}." if names else ""


def wear_lines(analysis: Analysis) -> list[str]:
    return [text] if (text := worn_out_now(analysis)) else []


def units_panel(analysis: Analysis, _: Watch | None = None) -> Panel:
    """The units with the least life left come first."""
    belief, decision, units = analysis.belief, analysis.decision, analysis.interval_units
    assert isinstance(belief, WearBelief)
    if not belief.units:
        return Panel(note="Add readings in the Data tab, and each unit gets its own remaining life.")
    interval = (plan := analysis.component.adopted or decision) and plan.interval
    waits = next_readings(belief, interval) if interval and analysis.component.traits.reads_wear else None
    worn_out, rows = are_worn_out(analysis, belief), []
    for at in np.argsort(belief.remaining[:, 1], kind="stable")[:_MOST_LISTED]:
        unit = belief.units[at]
        is_read = len(unit.tracks[0].ages)
        rows.append(
            [
                unit_name(unit.unit),
                number(unit.age * units.factor),
                belief.ruler.text(belief.ruler.reading(unit.wear)) if is_read else "new",
                life_left(belief.remaining[at], units).replace(f" {units.times}", ""),
                line_left(unit.straight_line_life, units).removesuffix(f" {units.times}") if unit.age else "",
                "Replace now" if worn_out[at] else "" if waits is None else f"Measure in {units.about(waits[at])}",
            ]
        )
    note = (
        f"In {units.times}, from the last reading; 8 lives in 10 end within the range. Inspection codes such as "
        "API 570 allow half the straight line's life until the next reading."
    )
    if more := len(belief.units) - len(rows):
        note += f" The {counted(more, 'unit')} with more life left are not listed."
    return Panel(
        note=note, grid=Grid(["Unit", "Age", "Reading", "Life left", "Straight line", "Next job"], rows, (1, 2, 3, 4))
    )
