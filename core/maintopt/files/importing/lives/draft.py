"""Records on their way in, and the steps that work on one part's rows together."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.reading import RUNNING
from maintopt.files.importing.cells.table import Rows
from maintopt.numerics import Array
from maintopt.study import Records
from maintopt.study.recorded.imports import RecordKind
from maintopt.study.recorded.records import Labels


@dataclass(frozen=True)
class Draft:
    """Records before their unit is converted. `rows` are the table rows that they came from."""

    rows: Rows
    time: Array
    event: NDArray[np.int8]
    count: Array | None = None
    entry: Array | None = None
    unit: NDArray[Any] | None = None
    unit_names: tuple[str, ...] = ()
    time_unit: str | None = None
    last_good: Array | None = None
    mode: NDArray[np.object_] | None = None
    end: Array | None = None  # of the unit's observation
    kind: RecordKind | None = None

    @property
    def arrays(self) -> dict[str, NDArray[Any]]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: array for name, array in values.items() if isinstance(array, np.ndarray)}

    @property
    def units(self) -> NDArray[Any]:
        return np.zeros(len(self.time), dtype=int) if self.unit is None else self.unit

    def take(self, wanted: NDArray[Any]) -> "Draft":
        taken: dict[str, Any] = {name: values[wanted] for name, values in self.arrays.items()}
        return replace(self, **taken)

    def records(self, factor: float) -> Records:
        def scaled(ages: Array | None) -> Array | None:
            return None if ages is None else ages * factor

        units, names, modes = self.unit, self.unit_names, Labels()
        if units is not None:
            present, units = np.unique(units, return_inverse=True)
            names = tuple(names[code] for code in present.tolist())
        mode = None if self.mode is None else modes.encode(self.mode.tolist())
        return Records.from_codes(
            self.time * factor, self.event, self.count, scaled(self.entry), units, names, scaled(self.last_good), mode,
            modes.names,
        )  # fmt: skip


def joined(drafts: list[Draft], **shared: Any) -> Draft:
    arrays = {name: np.concatenate([draft.arrays[name] for draft in drafts]) for name in drafts[0].arrays}
    return replace(drafts[0], **shared | arrays)


def accumulated(draft: Draft) -> Draft:
    """Gaps between a unit's events, as ages."""
    units = draft.units
    order = np.argsort(units, kind="stable")
    totals = np.cumsum(draft.time[order], dtype=np.longdouble)
    before = (totals - draft.time[order])[np.searchsorted(units[order], units[order])]
    ages = np.empty_like(draft.time)
    ages[order] = totals - before
    last_good = None if draft.last_good is None else draft.last_good + ages - draft.time
    return replace(draft, time=ages, last_good=last_good, kind="histories")


def with_ends(draft: Draft) -> Draft:
    """A running record after the rows of each unit that was watched beyond them."""
    if draft.end is None or not len(draft.time):
        return draft
    units, size = draft.units, draft.units.max() + 1
    latest, ends, last_rows = np.zeros(size), np.full(size, -1.0), np.zeros(size, dtype=np.intp)
    np.maximum.at(latest, units, draft.time)
    np.fmax.at(ends, units, draft.end)
    np.maximum.at(last_rows, units, np.arange(len(units)))
    watched = np.flatnonzero(ends > latest)
    added = draft.take(last_rows[watched])
    plain = {"event": RUNNING, "count": 1, "last_good": np.nan, "mode": ""}
    changes: dict[str, Any] = {
        name: np.full_like(array, plain[name]) for name, array in added.arrays.items() if name in plain
    }
    whole = joined([draft, replace(added, time=ends[watched], **changes)], kind="histories")
    return whole.take(np.argsort(np.r_[np.arange(len(units)), last_rows[watched]], kind="stable"))


def found_since(draft: Draft, failed: NDArray[np.bool_], previous: bool, other_ages: Array) -> Draft:
    """Failures dated by the inspection that found them. The one before is the table's next lower age."""
    ages = np.unique(np.r_[0.0, draft.time, other_ages])
    before = ages[np.maximum(np.searchsorted(ages, draft.time) - 1, 0)] if previous else np.zeros(len(failed))
    earliest = before if draft.entry is None else np.maximum(before, draft.entry)
    return replace(draft, last_good=np.where(failed, earliest, np.nan))
