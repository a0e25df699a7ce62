"""When each running unit's next job falls, in the part's own time from the plan's date."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from maintopt.numerics import Array, floats
from maintopt.planning.lives import Lives
from maintopt.planning.plays import Play
from maintopt.study import Component, Event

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
    chances: Array | None = None  # of failing before that

    @property
    def known(self) -> int:
        return int(self.counts.sum())

    @property
    def overdue(self) -> int:
        return int(self.counts[self.left < 0].sum())

    def with_chances(self, causes: list[Lives]) -> "Due":
        members = max(_MOST_CELLS // max(len(self.ages), 1), 8)
        lasting = np.prod([1 - lives.chance_within(self.ages, self.waits, members) for lives in causes], axis=0)
        return replace(self, chances=1 - lasting.mean(axis=0))


def due_units(
    part: Component, play: Play, interval: float | None, catch_up: float = 0.0, stop: float | None = None
) -> Due:
    """Overdue units are spread over `catch_up`, the worst first. `stop` is a package's next stop for this job."""
    records = part.records
    rows = np.flatnonzero(records.event == Event.RUNNING) if part.units != 0 else np.arange(0)
    if part.origin and part.origin.gone:  # a retired machine's last life is a running record too
        rows = rows[~np.array(part.origin.are_gone(records.unit_names))[records.unit[rows]]]
    rows = rows[np.argsort(-records.time[rows], kind="stable")]
    ages, counts = records.time[rows], records.count[rows]
    left = np.full(len(rows), np.inf)
    if interval:
        # The records do not say when a device was last tested: it is taken to have kept to its interval so far.
        left = interval - (ages if play.renews else ages % (part.current_interval or interval))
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
    return Due(names, tags.astype(np.int32), counts, floats(ages), left, waits)
