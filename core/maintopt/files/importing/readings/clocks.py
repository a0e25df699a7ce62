"""Putting readings on each unit's running clock: from ages that may start again, or from dates."""

import datetime
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from maintopt.files.importing.cells.dates import date_text
from maintopt.study import Readings, Renewal
from maintopt.study.recorded.readings import Reading


class Entry(NamedTuple):
    """A reading as its table has it. What it lacks is NaN."""

    row: int
    unit: str
    point: str
    age: float
    day: float
    value: float
    born: float = np.nan  # the day on which its unit was new
    is_renewal: bool = False


def _series(entries: Iterable[Entry]) -> list[list[Entry]]:
    found: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        found.setdefault((entry.unit, entry.point), []).append(entry)
    return list(found.values())


def restarts(entries: list[Entry]) -> tuple[list[Entry], bool]:
    """The readings at which a unit's ages start again, and whether dates or a mark prove all of them."""
    is_dated = not np.isnan([entry.day for entry in entries]).any()
    series = [sorted(each, key=lambda entry: entry.day) if is_dated else each for each in _series(entries)]
    steps = [step for each in series for step in pairwise(each) if step[0].age != step[1].age]
    falls = [after for before, after in steps if after.age < before.age and after.day != before.day]
    if not is_dated and 3 * len(falls) > len(steps):  # the rows are in no order, or the newest come first
        return [], True
    return falls, is_dated or all(entry.is_renewal for entry in falls)


def run_on(entries: list[Entry], starts: list[Entry]) -> list[Entry]:
    """With each life's ages added to those before it, and a renewal where it starts."""
    marked, lives, lengths = set(map(id, starts)), {}, dict[str, dict[int, float]]()
    is_dated = not np.isnan([entry.day for entry in entries]).any()
    for series in _series(entries):
        life = 0
        for entry in sorted(series, key=lambda entry: entry.day) if is_dated else series:
            lives[id(entry)] = life = life + (id(entry) in marked)
            own = lengths.setdefault(entry.unit, {})
            own[life] = max(own.get(life, 0), entry.age)
    offsets = {unit: np.cumsum([0, *own.values()]).tolist() for unit, own in lengths.items()}
    moved = [entry._replace(age=entry.age + offsets[entry.unit][lives[id(entry)]]) for entry in entries]
    renewals = (
        Entry(-1, unit, "", age, np.nan, np.nan, is_renewal=True)
        for unit, ages in offsets.items()
        for age in ages[1:-1]
    )
    # A row that marks the renewal at which its ages start again says nothing more.
    kept = (
        new._replace(is_renewal=old.is_renewal and id(old) not in marked)
        for old, new in zip(entries, moved, strict=True)
    )
    return [*kept, *renewals]


def known_births(readings: Readings, per_day: float) -> dict[str, float]:
    """The day on which each unit's clock began, as its latest dated reading shows."""
    rows = sorted((row for row in readings.rows() if row.date), key=lambda row: row.date)
    return {row.unit: datetime.date.fromisoformat(row.date).toordinal() - row.time / per_day for row in rows}


def aged(entries: list[Entry], births: dict[str, float], per_day: float) -> list[Entry]:
    """With ages from the dates. A later date of being new is a renewal."""
    later = {(entry.unit, entry.born) for entry in entries if entry.born > births[entry.unit] + 0.5}
    renewals = (Entry(-1, unit, "", np.nan, day, np.nan, is_renewal=True) for unit, day in sorted(later))
    return [each._replace(age=(each.day - births[each.unit]) * per_day) for each in (*entries, *renewals)]


def tidy(age: float) -> float:
    return float(f"{age:.9g}") if age > 1e-6 else max(round(age, 15), 0.0)


def as_readings(entries: list[Entry]) -> Readings:
    rows = [
        Reading(each.unit, tidy(each.age), each.value, each.point, "" if np.isnan(each.day) else date_text(each.day))
        for each in entries
        if not np.isnan(each.value)
    ]
    renewals = dict.fromkeys(Renewal(each.unit, tidy(each.age)) for each in entries if each.is_renewal and each.age > 0)
    return Readings(renewals=tuple(renewals)).with_rows(rows)
