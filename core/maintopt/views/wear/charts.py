"""Each unit's readings and its fan of futures, between the action level and the limit."""

import math
from collections.abc import Sequence

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models.wear.belief import PERCENTS, WearBelief
from maintopt.models.wear.doubts import SURE_ENOUGH, unit_name
from maintopt.models.wear.histories import History, new_unit
from maintopt.models.wear.ruler import Ruler
from maintopt.numerics import Array, floats
from maintopt.numerics.binning import thinned
from maintopt.planning.measured import level_in_use
from maintopt.progress import Watch
from maintopt.views.drawing.chart import Axis, Chart, Colour, Series, level, round_up
from maintopt.views.drawing.page import Panel

LIMIT, ACTION = "Limit", "Replace at"
_MOST_FANS, _MOST_DRAWN = 12, 60
_BEYOND = 0.1  # of the way, shown past the limit


def reading_axis(ruler: Ruler) -> Axis:
    low, high = sorted(ruler.reading(floats([-0.03, 1 + _BEYOND])).tolist())
    return Axis(f"Reading ({ruler.unit})" if ruler.unit else "Reading", high, low)


def level_shown(analysis: Analysis) -> float | None:
    """A level that was only found along with "no measuring pays" means nothing."""
    is_advised = analysis.decision and analysis.decision.interval
    return level_in_use(analysis) if is_advised else analysis.component.policy.action_level


def _fan(belief: WearBelief, unit: History) -> tuple[Array, Array]:
    """Wear from its last reading up to the limit, and the `PERCENTS` of the ages at which it gets there."""
    futures = next(belief.futures([unit]))
    wear = unit.wear + (1 - unit.wear) * np.linspace(0, 1, 14) ** 1.5
    ages = unit.age + floats([np.percentile(futures.until(each), PERCENTS) for each in wear]).T
    ages[:, 0] = unit.age
    return wear, ages


def _fan_series(ruler: Ruler, wear: Array, ages: Array, is_named: bool) -> list[Series]:
    grid = np.unique(ages)
    early, late = (ruler.reading(floats(np.interp(grid, ages[row], wear))) for row in (0, 2))
    return [
        Series("Future (8 in 10)" * is_named, grid, np.minimum(early, late), kind="band", y2=np.maximum(early, late)),
        Series("", ages[1], ruler.reading(wear), dash="dashed"),
    ]


def _paths(ruler: Ruler, units: Sequence[History], colour: Colour, every_point: bool = False) -> Series:
    """Pieces of line from each reading to the next."""
    chosen = [track for unit in units for track in unit.tracks[: None if every_point else 1]]
    tracks = [(thinned(track.ages, _MOST_DRAWN), thinned(track.wear, _MOST_DRAWN)) for track in chosen]
    ages, wear = (np.concatenate([np.empty(0), *(np.repeat(each[at], 2)[1:-1] for each in tracks)]) for at in (0, 1))
    readings = ruler.reading(wear)
    return Series("", ages[::2], readings[::2], colour, "segments", x2=ages[1::2], y2=readings[1::2])


def wear_chart(analysis: Analysis, chosen: int | None = None) -> Chart:
    """Of one of the units in service, or else of all. With no readings, it shows a new unit."""
    belief, units = analysis.belief, analysis.context.units
    assert isinstance(belief, WearBelief)
    ruler, histories = belief.ruler, belief.readings.histories
    own = belief.units if chosen is None else [belief.units[chosen]]
    soonest = np.argsort(belief.remaining[:, 1], kind="stable") if chosen is None else [0]
    own = [own[at] for at in soonest[:_MOST_DRAWN]] or [new_unit("")]
    fans = [_fan(belief, unit) for unit in own if unit.wear < 1][:_MOST_FANS]
    others = [each for each in histories[:: math.ceil(len(histories) / _MOST_DRAWN) or 1] if each not in own]
    ends = [unit.age for unit in (*own, *others)] + [min(ages[2, -1], 2 * ages[1, -1]) for _, ages in fans]
    x, y = Axis(units.age_axis, round_up(1.03 * max(ends))), reading_axis(ruler)
    series = [each for place, fan in enumerate(fans) for each in _fan_series(ruler, *fan, not place)]
    series += [
        _paths(ruler, others, "muted"),
        _paths(ruler, own, "ink" if len(own) <= 5 else "muted", every_point=len(own) == 1),
    ]
    if len(own) > 1:
        ages, wear = floats([unit.age for unit in own]), floats([unit.wear for unit in own])
    else:
        ages, wear = own[0].tracks[0].ages, own[0].tracks[0].wear
    name = "Last readings" if len(own) > 1 else "Readings" * bool(len(ages))
    series.append(Series(name, ages, ruler.reading(np.minimum(wear, 1 + _BEYOND)), "ink", "points"))
    series.append(level(f"{LIMIT} {ruler.text(ruler.limit)}", ruler.limit, x, "alert", "solid"))
    if (action := level_shown(analysis)) is not None:
        series.append(level(f"{ACTION} {ruler.text(action)}", action, x, "good"))
    whose = "a new unit" if not belief.units else "each unit" if len(own) > 1 else unit_name(own[0].unit)
    return Chart(f"The wear of {whose}" + " is speeding up" * (belief.speed_up_chance >= SURE_ENOUGH), x, y, series)


def wear_panel(analysis: Analysis, _: Watch | None = None, unit: str | None = None) -> Panel:
    assert isinstance(analysis.belief, WearBelief)
    chosen = next((at for at, each in enumerate(analysis.belief.units) if each.unit == unit), None)
    return Panel([wear_chart(analysis, chosen)])
