"""A part's own time against the calendar, and intervals as a maintenance system takes them."""

import datetime
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import chain
from operator import attrgetter

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.study import Component, PlanSettings, Study
from maintopt.study.conversion import calendar_use, use_per_year
from maintopt.study.planning import YEARS, date_of
from maintopt.units import Units, rough
from maintopt.units.rounding import Said, converted, ways_to_say

_NEAR, _CLOSE = 0.15, 0.006  # by which an advised interval, and a chosen one, may move to become a whole number
_MOST_PERIODS = 40


@dataclass(frozen=True)
class Frequency:
    count: float
    unit: str
    length: float  # in the part's own time

    @property
    def text(self) -> str:
        unit = self.unit if self.count == 1 else Units(self.unit).times
        return f"{rough(self.count, 12 if self.count >= 1 else 3)} {unit}"

    def times(self, multiple: float, factor: float = 1.0) -> "Frequency":
        """`factor` is another part's time in one unit of this one's."""
        return Frequency(self.count * multiple, self.unit, self.length * multiple * factor)


def frequency(interval: float, units: Units, suits: Callable[[float], bool], is_chosen: bool = False) -> Frequency:
    """The roundest whole number of some unit that `suits` accepts. A chosen interval is kept as closely as can be."""
    options = partial(_whole_ways, interval, units)
    for option in options() if is_chosen else ():
        if math.isclose(option.length, interval, rel_tol=1e-9):
            return Frequency(option.count, option.unit, interval)
    for option in options():
        if abs(option.length / interval - 1) <= (_CLOSE if is_chosen else _NEAR) and suits(option.length):
            return option
    shorter = [option for option in options() if interval / 2 < option.length <= interval]
    return max(shorter, key=attrgetter("length"), default=Frequency(interval, units.time, interval))


def _whole_ways(interval: float, units: Units) -> Iterator[Frequency]:
    ways = list[Said]()
    for unit in ("month", "week", "day") if calendar_use(units.time) else (units.time,):
        count = converted(interval, units.time, unit)
        ways += [(round(count), unit), (math.floor(count), unit)]
    if calendar_use(units.time) and (hours := converted(interval, units.time, "hour")) < 240:
        ways += [(round(hours), "hour"), (math.floor(hours), "hour")]
    usual = ways_to_say(interval * units.factor, units.one_time, may_convert=units.shown_in is None)
    for count, unit in chain(usual, ways):
        if count >= 1 and count % 1 == 0:
            yield Frequency(count, unit, units.value_of((count, unit)))


def slot_factor(part: Component, part_unit: str, slot_unit: str) -> float | None:
    """The part's time in one unit of the slots; None where nothing links the two."""
    if part_unit == slot_unit:
        return 1.0
    use, in_a_year = use_per_year(part, part_unit), calendar_use(slot_unit)
    return use / in_a_year if use and in_a_year else None


def plan_date(settings: PlanSettings) -> datetime.date:
    return date_of(settings.date) or datetime.date.today()


def implied_date(study: Study) -> datetime.date:
    """When the running units had their ages, if nobody says: where the imported records end, or else today."""
    ends = []
    for recipe in study.imports:
        end = recipe.latest and datetime.date.fromordinal(recipe.latest)
        with suppress(ValueError):
            end = datetime.date.fromisoformat(recipe.mapping.until)
        ends += [end] if end else []
    return max((end for end in ends if end.year in YEARS), default=datetime.date.today())


def study_date(study: Study) -> datetime.date:
    return date_of(study.plan.date) or implied_date(study)


def date_after(start: datetime.date, years: float) -> datetime.date | None:
    """None beyond any calendar."""
    return start + datetime.timedelta(math.floor(years * 365 + 1e-6)) if abs(years) < 1000 else None


@dataclass(frozen=True)
class Periods:
    """The horizon in calendar months; in quarters or years if it is long. The first and the last may be partial."""

    name: str
    starts: tuple[datetime.date, ...]
    edges: Array  # in years from the plan's date

    @classmethod
    def of(cls, settings: PlanSettings) -> "Periods":
        return cls._between(plan_date(settings), settings.horizon_years)

    @classmethod
    @lru_cache(1)
    def _between(cls, date: datetime.date, years: float) -> "Periods":
        steps = (("month", 1), ("quarter", 3))
        name, step = next((each for each in steps if 12 * years / each[1] < _MOST_PERIODS), ("year", 12))
        first = (date.year * 12 + date.month - 1) // step * step
        months = range(first + step, first + math.ceil(12 * years) + 2 * step, step)
        later = (datetime.date(month // 12, month % 12 + 1, 1) for month in months)
        starts = (date, *(each for each in later if (each - date).days < 365 * years))
        return cls(name, starts, floats(np.r_[[(each - date).days / 365 for each in starts], years]))
