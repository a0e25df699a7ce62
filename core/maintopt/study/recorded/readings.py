"""Measurements of wear."""

import datetime
from collections.abc import Iterable
from typing import NamedTuple

from maintopt.errors import InputError
from maintopt.study.base import LARGEST, Frozen, at_most, not_negative, require
from maintopt.units import counted

MAX_READINGS = 200_000


class Renewal(Frozen, frozen=True):
    """A unit was made as new, and the ages of its readings run on."""

    unit: str
    time: float

    def __post_init__(self) -> None:
        not_negative(time=self.time)


class Reading(NamedTuple):
    unit: str
    time: float
    value: float
    point: str = ""
    date: str = ""


class Readings(Frozen, frozen=True):
    """Columns of one length. Those of text may be left out."""

    unit: tuple[str, ...] = ()
    time: tuple[float, ...] = ()  # the unit's age
    value: tuple[float, ...] = ()
    point: tuple[str, ...] = ()  # where on the unit
    date: tuple[str, ...] = ()  # as 2025-03-31, or ""
    renewals: tuple[Renewal, ...] = ()

    def __post_init__(self) -> None:
        rows = len(self.time)
        at_most(MAX_READINGS, rows, "readings")
        for name in Reading._fields:
            count = len(getattr(self, name))
            require(
                count == rows or (not count and name != "value"),
                f"The readings have {rows:,} of 'time' and {count:,} of '{name}'. Give each column one for each row.",
            )
        for row, (time, value) in enumerate(zip(self.time, self.value, strict=True), 1):
            if time < 0:
                raise InputError(f"Reading {row:,} is at the age {time:g}, before the unit was new. Enter 0 or more.")
            if not (time <= LARGEST and abs(value) <= LARGEST):
                raise InputError(f"Reading {row:,} is {value:g} at the age {time:g}. Check it, or use another unit.")
        for date in set(self.date) - {""}:
            try:
                datetime.date.fromisoformat(date)
            except ValueError as error:
                row = self.date.index(date) + 1
                raise InputError(f"The 'date' of reading {row:,} is '{date}'. Write it as 2025-03-31.") from error

    def __len__(self) -> int:
        return len(self.time)

    @property
    def unit_count(self) -> int:
        return len(set(self.unit)) or min(len(self), 1)

    def rows(self) -> list[Reading]:
        blank = ("",) * len(self)
        return list(map(Reading, self.unit or blank, self.time, self.value, self.point or blank, self.date or blank))

    def with_rows(self, rows: Iterable[Reading]) -> "Readings":
        """The renewals stay, of those units that do."""
        unit, time, value, point, date = tuple(zip(*rows, strict=True)) or ((),) * 5
        names = set(unit)
        renewals = tuple(each for each in self.renewals if each.unit in names)
        return Readings(unit, time, value, point if any(point) else (), date if any(date) else (), renewals)

    def merged(self, more: "Readings") -> "Readings":
        """Where both have readings of one point at one age, the newer take their place."""
        new = more.rows()
        again = {(row.unit, row.point, row.time) for row in new}
        kept = [row for row in self.rows() if (row.unit, row.point, row.time) not in again]
        return self.but(renewals=tuple(dict.fromkeys(self.renewals + more.renewals))).with_rows([*kept, *new])

    @property
    def tally(self) -> str:
        points = len(set(zip(self.unit or ("",) * len(self), self.point, strict=False)))
        at = f", at {counted(points, 'point')}" * (points > self.unit_count)
        renewals = f", with {counted(len(self.renewals), 'renewal')}" * bool(self.renewals)
        return f"{counted(len(self), 'reading')} of {counted(self.unit_count, 'unit')}{at}{renewals}."

    def renamed(self, units: dict[str, str], points: dict[str, str]) -> "Readings":
        return self.but(
            unit=tuple(units[each] for each in self.unit),
            point=tuple(points[each] for each in self.point),
            renewals=tuple(each.but(unit=units.get(each.unit, "")) for each in self.renewals),
        )


NO_READINGS = Readings()
