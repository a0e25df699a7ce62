"""Readings sorted into each unit's lives and points, apart from those that make no sense."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from maintopt.models.wear.ruler import Ruler
from maintopt.numerics import Array, floats
from maintopt.study.recorded.readings import Readings, Renewal

_LEAST_JUMP = 0.2  # of the way from new to the limit
_NEARLY_NEW = 0.25
_SENSIBLE = (-0.5, 1.5)
_MOST_STEPS = 100  # of one track; closer readings add little


class Row(NamedTuple):
    time: float
    wear: float
    row: int  # of the readings, from 0


@dataclass(frozen=True, eq=False)
class Track:
    """One point's readings in one life, by age."""

    point: str
    ages: Array
    wear: Array

    @cached_property
    def usable(self) -> tuple[Array, Array]:
        """Exactly new at the age of 0 is mostly written down unmeasured, and would make the gauge seem perfect."""
        is_nominal = (self.ages == 0) & (self.wear == 0)
        rows = np.flatnonzero((self.wear > _SENSIBLE[0]) & (self.wear < _SENSIBLE[1]) & ~is_nominal)
        if len(rows) > _MOST_STEPS:
            rows = rows[np.linspace(0, len(rows) - 1, _MOST_STEPS).round().astype(int)]
        return self.ages[rows], self.wear[rows]

    @property
    def last(self) -> tuple[float, float]:
        """Its age and wear."""
        return (float(self.ages[-1]), float(self.wear[-1])) if len(self.ages) else (0.0, 0.0)


@dataclass(frozen=True, eq=False)
class History:
    """One unit from new up to its last reading."""

    unit: str
    start: float  # on the clock of the readings' ages
    tracks: tuple[Track, ...]  # the fastest first
    in_service: bool  # it was not renewed since

    @cached_property
    def age(self) -> float:
        return max(track.last[0] for track in self.tracks)

    @cached_property
    def wear(self) -> float:
        """The worst of its points' last readings."""
        return max(track.last[1] for track in self.tracks)

    @property
    def straight_line_life(self) -> float:
        """What is left if each point goes on along the line from new through its last reading."""
        ends = (age / wear if wear > 0 and age else np.inf for age, wear in (track.last for track in self.tracks))
        return 0.0 if self.wear >= 1 else max(min(ends) - self.age, 0.0)


def new_unit(name: str) -> History:
    return History(name, 0.0, (Track("", np.empty(0), np.empty(0)),), True)


class Jump(NamedTuple):
    """A reading that is far less worn than the one before it."""

    renewal: Renewal  # that would explain it
    before: int  # the two rows
    after: int


@dataclass(frozen=True)
class Sorted:
    histories: list[History]  # the units in the order of their first readings
    jumps: list[Jump]  # until one is explained, the readings that follow it are left out
    wild: list[int]  # rows far outside the range from new to the limit
    backward: int  # steps that go the wrong way
    runs_backward: bool  # they start near the limit, and most steps lead away from it


def sort_readings(readings: Readings, ruler: Ruler) -> Sorted:
    renewals: dict[str, list[float]] = {}
    for renewal in sorted(readings.renewals, key=lambda each: each.time):
        renewals.setdefault(renewal.unit, []).append(renewal.time)
    lives: dict[str, dict[int, dict[str, list[Row]]]] = {}
    wild = []
    for index, (unit, time, value, point, _) in enumerate(readings.rows()):
        wear, own = ruler.wear(value), lives.setdefault(unit, {})
        if wear <= _SENSIBLE[0] or wear > 10:
            wild.append(index)
            continue
        # On the day of a renewal, a unit may be read both before and after it.
        life = (bisect_right if wear < _NEARLY_NEW else bisect_left)(renewals.get(unit, ()), time)
        own.setdefault(life, {}).setdefault(point, []).append(Row(time, wear, index))
    series = [rows for own in lives.values() for points in own.values() for rows in points.values()]
    for rows in series:
        rows.sort(key=lambda each: (each.time, -each.wear))
    falls = floats([one.wear - other.wear for rows in series for one, other in pairwise(rows) if one.wear > other.wear])
    small = falls[falls < _LEAST_JUMP]
    least_jump = max(_LEAST_JUMP, 8 * float(np.median(small)) if len(small) >= 5 else 0)
    histories, jumps = [], []
    for unit, own in lives.items():
        starts = [0.0, *renewals.get(unit, ())]
        for life in sorted({*own, len(starts) - 1}):
            points = own.get(life, {"": []})
            found = _jumps(unit, starts[life], points, least_jump)
            jumps += found
            histories.append(_history(unit, starts[life], points, found, life == len(starts) - 1))
    steps = sum(len(rows) - 1 for rows in series)
    starts_worn = bool(steps) and np.median([rows[0].wear for rows in series]) > (0.6 if steps > 2 else 0.85)
    return Sorted(histories, jumps, wild, len(falls), bool(starts_worn and len(falls) > 0.6 * steps))


def _jumps(unit: str, start: float, points: dict[str, list[Row]], least: float) -> list[Jump]:
    """Points that fall back in the same gap between readings share one."""
    steps = [step for rows in points.values() for step in pairwise(rows) if step[0].wear - step[1].wear > least]
    jumps, until = [], -1.0
    for worn, fresh in sorted(steps, key=lambda step: (step[1].time, -step[0].wear)):
        if worn.time >= until and fresh.time > until:
            since = max(fresh.wear, 0) / max(worn.wear, least) * (worn.time - start)
            time = max(fresh.time - since, worn.time + (fresh.time - worn.time) / 100)
            if fresh.wear >= _NEARLY_NEW:
                time = min(time, fresh.time - (fresh.time - worn.time) / 100)
            jumps.append(Jump(Renewal(unit, float(f"{time:.12g}")), worn.row, fresh.row))
            start, until = time, fresh.time
    return jumps


def _history(unit: str, start: float, points: dict[str, list[Row]], jumps: list[Jump], in_service: bool) -> History:
    tracks = []
    for point, rows in points.items():
        if jumps:
            first, cut = jumps[0], jumps[0].renewal.time
            kept = [row for row in rows if row.time < cut or row.row == first.before]
            # A later reading that is as worn as ever counts in any case, since that is the safe side.
            worst = max((row.wear for row in kept), default=np.inf)
            rows = kept + [row for row in rows[len(kept) :] if row.wear >= worst]
        tracks.append(Track(point, floats([row.time - start for row in rows]), floats([row.wear for row in rows])))
    tracks = [track for track in tracks if len(track.ages)] or tracks[:1]
    tracks.sort(key=lambda track: (-_pace(track), track.point))
    return History(unit, start, tuple(tracks), in_service)


def _pace(track: Track) -> float:
    """The slope of a line from new. Later readings count for more."""
    weights = track.ages**2
    return float(weights @ track.wear / (weights @ track.ages)) if weights.any() else 0.0
