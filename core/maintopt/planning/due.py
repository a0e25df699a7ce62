"""When each running unit's next job falls, in the part's own time from the plan's date."""

import datetime
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from maintopt.numerics import Array, floats
from maintopt.planning.forecasting.lives import Indices, Lives
from maintopt.planning.forecasting.plays import Play
from maintopt.study import Component, Event
from maintopt.study.adopting import interval_until

_MOST_CELLS = 400_000


@dataclass(frozen=True)
class Due:
    """One entry a running record, the oldest first."""

    tag_names: tuple[str, ...]
    tags: NDArray[np.int32]
    counts: NDArray[np.int64]
    ages: Array
    left: Array  # until the interval is up; negative for an overdue unit
    waits: Array  # until the job is planned
    unseen: Array  # for how long a hidden failure may have been there already
    is_untested: bool = False  # they are devices that have never had a test
    chances: Array | None = None  # of having failed by the planned job
    lives_left: Array | None = None  # where wear is read: the 10%, 50% and 90%, and by the straight line
    replaces: Array | None = None  # there, whether the last reading calls for a replacement

    @property
    def known(self) -> int:
        return int(self.counts.sum())

    @property
    def overdue(self) -> int:
        return int(self.counts[self.left < 0].sum())

    def with_chances(self, causes: list[Lives], members: Indices) -> "Due":
        if self.chances is not None:
            return self
        members = members[:: max(len(members) // max(_MOST_CELLS // max(len(self.ages), 1), 8), 1)]
        since, until = self.ages - self.unseen, self.waits + self.unseen
        lasting = reduce(np.multiply, (1 - lives.chance_within(since, until, members) for lives in causes))
        return replace(self, chances=1 - lasting.mean(axis=0))


def due_units(
    part: Component,
    play: Play,
    interval: float | None,
    date: datetime.date,
    catch_up: float = 0.0,
    stop: float | None = None,
) -> Due:
    """Overdue units are spread over `catch_up`, the worst first. `stop` is a package's next stop for this job."""
    records = part.records
    rows = np.flatnonzero(records.event == Event.RUNNING) if part.units != 0 else np.arange(0)
    if part.origin and part.origin.gone:  # a retired machine's last life is a running record too
        rows = rows[~np.array(part.origin.are_gone(records.unit_names))[records.unit[rows]]]
    rows = rows[np.argsort(-records.time[rows], kind="stable")]
    ages, counts = records.time[rows], records.count[rows]
    left = np.full(len(rows), np.inf)
    # The records do not say when a device was last tested: it is taken to have kept to today's interval, if any.
    kept = interval_until(part, date)
    since = floats(ages % kept if kept and not play.renews else ages)
    if interval:
        left = interval - since
        left[abs(left) < 1e-9 * interval] = 0
    waits = np.maximum(left, 0) if stop is None else np.full(len(rows), stop)
    # A limit leaves no room to put a job off, and no job is put off beyond its successor.
    if interval and catch_up and stop is None and not part.policy.limit:
        late = np.flatnonzero(left < 0)
        late = late[np.argsort(left[late], kind="stable")]
        waits[late] = (
            (np.cumsum(counts[late]) - counts[late] / 2) / max(counts[late].sum(), 1) * min(catch_up, interval)
        )
    used, tags = np.unique(records.unit[rows], return_inverse=True)
    names = tuple(records.unit_names[code] for code in used.tolist())
    is_hidden = part.traits.is_hidden
    return Due(
        names, tags.astype(np.int32), counts, floats(ages), left, waits, since * is_hidden, is_hidden and not kept
    )
