"""The next job of each unit whose wear is read: its next reading, or its replacement."""

import datetime

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models.wear import ruler_of
from maintopt.models.wear.belief import WearBelief
from maintopt.numerics import Array, floats
from maintopt.planning.due import Due
from maintopt.policies.figures import action_level
from maintopt.study import Component, Wear
from maintopt.study.conversion import use_per_year


def replace_at(part: Component, level: float | None) -> str:
    """Such as "replace at 7.5 mm or less"."""
    ruler = ruler_of(part.model) if isinstance(part.model, Wear) else None
    return f"replace at {ruler.or_worse(level)}" if ruler and level is not None else ""


def level_in_use(analysis: Analysis) -> float | None:
    """The action level, as a reading."""
    return action_level(analysis.decision) if analysis.decision else analysis.component.policy.action_level


def are_worn_out(analysis: Analysis, belief: WearBelief) -> Array:
    """Of the units in service: whether the last reading calls for a replacement."""
    level, is_planned = level_in_use(analysis), not analysis.decision or analysis.decision.interval
    most = belief.ruler.wear(level) if level is not None and (is_planned or analysis.component.adopted) else 1.0
    return np.array([unit.wear >= most - 1e-9 for unit in belief.units])


def next_readings(belief: WearBelief, interval: float) -> Array:
    """From each unit's last one. A unit that wears fast is read again before it has 1 chance in 10 of failing."""
    return np.minimum(belief.remaining[:, 0], interval)


def _since_read(analysis: Analysis, belief: WearBelief, date: datetime.date) -> Array:
    """With no dates, the last readings are taken to be fresh."""
    part = analysis.component
    use, clocks = use_per_year(part, analysis.context.units.time), {}
    for unit, time, _, _, day in sorted(part.readings.rows(), key=lambda row: row.time):
        if day and use:
            clocks[unit] = time + (date - datetime.date.fromisoformat(day)).days / 365 * use
    since = (max(clocks.get(unit.unit, 0) - unit.start - unit.age, 0) for unit in belief.units)
    return floats([float(f"{each:.9g}") for each in since])  # so that units that were read together fall due together


def measured_due(
    analysis: Analysis, interval: float | None, date: datetime.date, stop: float | None = None
) -> Due | None:
    """None for a part with no readings. The tags count the belief's units, the most worn out first."""
    belief, part = analysis.belief, analysis.component
    if not isinstance(belief, WearBelief) or not belief.units or part.units == 0:
        return None
    since, replaces = _since_read(analysis, belief, date), are_worn_out(analysis, belief)
    ages = floats([unit.age for unit in belief.units]) + since
    if not interval:
        left = np.full(len(ages), np.inf)
    else:
        left = next_readings(belief, interval) - since if part.traits.reads_wear else interval - ages
        left = np.where(replaces, np.minimum(left, -since), left)
    waits = np.maximum(left, 0) if stop is None else np.where(replaces, 0, stop)
    futures = zip(belief.futures(belief.units), since + waits, strict=True)
    lives = np.c_[belief.remaining, [unit.straight_line_life for unit in belief.units]]
    chances = floats([np.mean(future.until() <= until) for future, until in futures])
    order = np.argsort(lives[:, 1] - since, kind="stable")
    return Due(
        tuple(unit.unit for unit in belief.units),
        order.astype(np.int32),
        np.ones(len(ages), dtype=np.int64),
        ages[order],
        left[order],
        waits[order],
        since[order],
        chances=chances[order],
        lives_left=np.maximum(lives - since[:, None], 0)[order],
        replaces=replaces[order],
    )
