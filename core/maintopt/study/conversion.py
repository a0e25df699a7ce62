"""Changing a time unit, with every time and rate converted."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from maintopt.study.base import Frozen, positive
from maintopt.study.edits import with_component
from maintopt.study.recorded.fingerprints import among, fingerprints, packed, unpacked
from maintopt.study.recorded.records import Records
from maintopt.study.study import Component, Study
from maintopt.units import DAYS_IN

T = TypeVar("T")
# What grows with the unit's count (1), and what shrinks (-1). A test holds that every other number is free of it.
POWERS: dict[str, dict[str, int]] = {
    "Component": {"current_interval": 1, "use_per_year": 1, "lead_time": 1},
    "Histogram": {"width": 1},
    "ThreePoint": {"low": 1, "mode": 1, "high": 1, "minimum": 1, "maximum": 1},
    "Quantiles": {"values": 1, "minimum": 1, "maximum": 1},
    "Defects": {"every": 1, "shortest": 1, "longest": 1},
    "Warnings": {"mean_life": 1},
    "Counted": {"period": 1, "interval": 1},
    "Weibull": {"scale": 1},
    "RandomSign": {"mean_life": 1, "sd_life": 1},
    "DelayTime": {"defect_rate": -1, "delay_rate": -1, "horizon": 1},
    "Policy": {"discount_rate": -1, "demand_rate": -1},
    "Shelf": {"discount_rate": -1, "demand_rate": -1},
    "Limit": {"failure_rate": -1},
    "Origin": {"use_per_year": 1},
    "Count": {"exposure": 1, "interval": 1},
    "Readings": {"time": 1},
    "Renewal": {"time": 1},
    "Wear": {"rate": -1, "variance": -1},
    "Adopted": {"interval": 1},
    "InEffect": {"before": 1},
    "PlanSettings": {"slots": 1},
}
RECORD_TIMES = ("time", "entry", "last_good")
_SIZES = ({**DAYS_IN, "minute": 1 / 1440, "second": 1 / 86_400}, {"km": 1.0, "mile": 1.609344})


def calendar_use(time_unit: str) -> float | None:
    """How many make a year. Hours are not taken for calendar time, since they are often running hours."""
    return 365 / DAYS_IN[time_unit] if time_unit in DAYS_IN and time_unit != "hour" else None


def use_per_year(component: Component, time_unit: str) -> float | None:
    return component.use_per_year or calendar_use(time_unit)


def fixed_factor(old: str, new: str) -> float | None:
    """How many of the new unit make one of the old, where that is the same for every part."""
    return next((sizes[old] / sizes[new] for sizes in _SIZES if old in sizes and new in sizes), None)


def _times(values: Any, factor: float) -> NDArray[np.float64]:
    """Without the arithmetic's last-digit noise, so that converting back gives what was typed."""
    exact = np.asarray(values, dtype=float) * factor
    power = 10.0 ** (11 - np.floor(np.log10(np.where(exact > 0, exact, 1.0))))
    tidy = np.round(exact * power) / power
    return np.where(abs(tidy - exact) <= 1e-15 * exact, tidy, exact)


def _numbers(value: Any, factor: float) -> Any:
    if isinstance(value, tuple):
        return tuple(_numbers(each, factor) for each in value)
    return value and float(_times(value, factor))


def scaled(value: T, factor: float) -> T:
    """Any piece of a study, with each time multiplied by `factor` and each rate divided by it."""
    result: Any = value
    if isinstance(value, Records) and len(value):
        used = value.used_columns()
        result = value.but(**{name: _times(getattr(value, name), factor) for name in RECORD_TIMES if name in used})
    elif isinstance(value, Frozen):
        powers = POWERS.get(type(value).__name__, {})
        fields = {name: getattr(value, name) for name in value.__struct_fields__}
        result = value.but(
            **{
                name: _numbers(field, factor ** powers[name]) if name in powers else scaled(field, factor)
                for name, field in fields.items()
            }
        )
    elif isinstance(value, tuple):
        result = tuple(scaled(each, factor) for each in value)
    elif isinstance(value, dict):
        result = {key: scaled(each, factor) for key, each in value.items()}
    return result  # type: ignore[no-any-return]


def has_times(value: object) -> bool:
    """Whether any piece of a study holds a number that depends on the time unit."""
    if isinstance(value, Records):
        return bool(len(value))
    if isinstance(value, Frozen):
        powers = POWERS.get(type(value).__name__, {})
        fields = ((name, getattr(value, name)) for name in value.__struct_fields__)
        return any(field if name in powers else has_times(field) for name, field in fields)
    return isinstance(value, tuple | dict) and any(map(has_times, value.values() if isinstance(value, dict) else value))


def _converted(part: Component, old: str, new: str, factor: float) -> Component:
    """The use a year goes along, so that the yearly figures stay."""
    positive(factor=factor)
    changed, usual = scaled(part.but(use_per_year=use_per_year(part, old)), factor), calendar_use(new)
    if part.origin and part.origin.rows:
        # The next import must still know its own rows from typed ones.
        imported = among(fingerprints(part.records), unpacked(part.origin.rows))
        changed = changed.but(origin=part.origin.but(rows=packed(fingerprints(changed.records)[imported])))
    is_usual = changed.use_per_year and usual and abs(changed.use_per_year / usual - 1) < 1e-9
    return changed.but(use_per_year=None) if is_usual else changed


def _asked_anew(study: Study) -> Study:
    """An interview's half-typed numbers mix times and shares. They cannot be converted, and must not be misread."""
    return study.but(interviews=tuple(each.but(typed=()) if each.typed_as else each for each in study.interviews))


def with_part_in_unit(study: Study, position: int, part: Component, unit: str, factor: float | None) -> Study:
    """`factor` is how many of `unit` make one of the present unit. With None the numbers stay, and mean the new."""
    if factor is not None:
        study, part = _asked_anew(study), _converted(part, study.units_of(part).time, unit, factor)
    return with_component(study, position, part.but(time_unit=None if unit == study.time_unit else unit))


def study_in_unit(study: Study, unit: str, factor: float | None) -> Study:
    """As `with_part_in_unit`, for the slots and for every part that has no unit of its own."""
    if factor is None:
        return study.but(time_unit=unit)
    old = study.time_unit
    parts = tuple(part if part.time_unit else _converted(part, old, unit, factor) for part in study.components)
    return _asked_anew(study).but(time_unit=unit, components=parts, plan=scaled(study.plan, factor))
