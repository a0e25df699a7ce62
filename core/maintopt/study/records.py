"""Failure and maintenance records, as read-only columns."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from maintopt.errors import InputError
from maintopt.study.base import LARGEST, MAX_RECORDS, SMALLEST, at_most, require

MAX_COUNT = 1_000_000_000


class Event(IntEnum):
    FAILURE = 0
    PREVENTIVE = 1
    RUNNING = 2
    DEFECT = 3
    INTACT = 4


EVENTS = tuple(event.name.lower() for event in Event)


class Labels:
    """Numbers texts in order of first appearance, so that a long column is stored as integers."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._codes = {label: code for code, label in enumerate(known)}

    def encode(self, texts: Iterable[str]) -> NDArray[np.int32]:
        codes = self._codes
        return np.array([codes.setdefault(text, len(codes)) for text in texts], dtype=np.int32)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._codes)


def event_codes(events: Sequence[str], first_row: int = 1) -> NDArray[np.int32]:
    codes = Labels(EVENTS).encode(events)
    for row in np.flatnonzero(codes >= len(EVENTS))[:1]:
        raise InputError(f"'event' of record {row + first_row} is '{events[row]}'. Use one of {', '.join(EVENTS)}.")
    return codes


class Records:
    """One row a life, or under the power law one row an event in a unit's history.

    `event` takes the words of `EVENTS`, and `unit` takes texts. The attributes hold both as codes,
    which index `EVENTS` and `unit_names`.
    """

    __slots__ = ("_totals", "count", "entry", "event", "time", "unit", "unit_names")
    time: NDArray[np.float64]
    event: NDArray[np.uint8]
    count: NDArray[np.int64]
    entry: NDArray[np.float64]
    unit: NDArray[np.int32]
    unit_names: tuple[str, ...]
    _totals: list[int]

    def __init__(
        self,
        time: ArrayLike = (),
        event: Sequence[str] = (),
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        unit: Sequence[str] | None = None,
    ) -> None:
        labels = Labels()
        codes = None if unit is None else labels.encode(map(str, unit))
        self._fill(time, event_codes(event), count, entry, codes, labels.names)

    @classmethod
    def from_codes(
        cls,
        time: ArrayLike,
        event: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        unit: ArrayLike | None = None,
        unit_names: tuple[str, ...] = (),
    ) -> "Records":
        records = cls.__new__(cls)
        records._fill(time, event, count, entry, unit, unit_names)
        return records

    def _fill(
        self,
        time: ArrayLike,
        event: ArrayLike,
        count: ArrayLike | None,
        entry: ArrayLike | None,
        unit: ArrayLike | None,
        unit_names: tuple[str, ...],
    ) -> None:
        rows = np.size(time)
        at_most(MAX_RECORDS, rows, "records")
        if count is not None:
            counts = np.asarray(count)
            whole = (counts >= 1) & (counts <= MAX_COUNT) & (counts == np.floor(counts))
            _check("count", counts, whole, f"Enter a whole number from 1 to {MAX_COUNT:,}.")
        for name, values, default, kind in (
            ("time", time, 0, np.float64),
            ("event", event, 0, np.uint8),
            ("count", count, 1, np.int64),
            ("entry", entry, 0, np.float64),
            ("unit", unit, 0, np.int32),
        ):
            # Read-only columns are shared, so an undo step keeps only what changed.
            shared = isinstance(values, np.ndarray) and not values.flags.writeable
            column = np.array(
                np.broadcast_to(kind(default), rows) if values is None else values,
                kind,
                copy=None if shared or values is None else True,
            )
            require(
                column.shape == (rows,),
                f"'{name}' has {column.size} values and 'time' has {rows}. Give every column one value a record.",
            )
            column.flags.writeable = False
            object.__setattr__(self, name, column)
        object.__setattr__(self, "unit_names", unit_names if unit is not None and unit_names else ("",))
        self._validate()

    def _validate(self) -> None:
        time, entry, failed = self.time, self.entry, self.failed
        _check("time", time, time >= 0, "An age cannot be negative: enter 0 or more.")
        _check("time", time, (time > 0) | ~failed, "A part cannot fail at age 0: enter its age, or remove the row.")
        in_range = (time == 0) | ((time >= SMALLEST) & (time <= LARGEST))
        _check("time", time, in_range, f"Enter an age from {SMALLEST:g} to {LARGEST:g}.")
        watched = ((entry == 0) | (entry >= SMALLEST)) & ((entry < time) | ((entry == time) & ~failed))
        _check("entry", entry, watched, "It is the age at which observation began: enter 0 or more, below 'time'.")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("Records are read-only")

    def __len__(self) -> int:
        return len(self.time)

    def __repr__(self) -> str:
        return f"<Records: {len(self)} rows>"

    def __hash__(self) -> int:
        return len(self)

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, Records):
            return NotImplemented
        columns = ("time", "event", "count", "entry")
        if not all(np.array_equal(getattr(self, name), getattr(other, name)) for name in columns):
            return False
        recoded = Labels(self.unit_names).encode(other.unit_names)
        return bool(np.array_equal(self.unit, recoded[other.unit]))

    @property
    def failed(self) -> NDArray[np.bool_]:
        return np.equal(self.event, np.uint8(Event.FAILURE))

    @property
    def has_units(self) -> bool:
        return self.unit_names != ("",)

    def total(self, *events: Event) -> int:
        """How many parts the rows stand for: all, or those with the given events."""
        if not hasattr(self, "_totals"):
            totals = [int((self.count * (self.event == np.uint8(event))).sum()) for event in Event]
            object.__setattr__(self, "_totals", totals)
        return sum(self._totals[event] for event in events or Event)

    def take(self, rows: NDArray[Any] | slice) -> "Records":
        return Records.from_codes(
            self.time[rows], self.event[rows], self.count[rows], self.entry[rows], self.unit[rows], self.unit_names
        )

    def spliced(self, start: int, stop: int, rows: "Records") -> "Records":
        """A copy in which `rows` stand in place of rows `start` to `stop`."""
        names, units = self.unit_names, rows.unit
        if rows.unit_names != names:
            labels = Labels(names)
            units = labels.encode(rows.unit_names)[rows.unit]
            names = labels.names
        old: tuple[NDArray[Any], ...] = (self.time, self.event, self.count, self.entry, self.unit)
        new: tuple[NDArray[Any], ...] = (rows.time, rows.event, rows.count, rows.entry, units)
        time, event, count, entry, unit = (
            np.concatenate([column[:start], middle, column[stop:]]) for column, middle in zip(old, new, strict=True)
        )
        return Records.from_codes(time, event, count, entry, unit, names)

    def with_cell(self, row: int, column: str, value: float | str) -> "Records":
        columns = {name: getattr(self, name) for name in ("time", "event", "count", "entry", "unit")}
        names = self.unit_names
        if column == "unit":
            names = names if value in names else (*names, str(value))
            value = names.index(str(value))
        columns[column] = columns[column].astype(float if column == "count" else columns[column].dtype)
        columns[column][row] = value
        return Records.from_codes(**columns, unit_names=names)

    def appended(self, rows: "Records") -> "Records":
        return self.spliced(len(self), len(self), rows) if len(self) else rows

    def used_columns(self) -> list[str]:
        """The columns that hold more than their defaults."""
        optional = {"count": (self.count != 1).any(), "entry": self.entry.any(), "unit": self.has_units}
        return ["time", "event", *(name for name, used in optional.items() if used)]

    def values(self, column: str, rows: slice = slice(None)) -> list[Any]:
        """A column as plain numbers or texts."""
        values: list[Any] = getattr(self, column)[rows].tolist()
        names = {"event": EVENTS, "unit": self.unit_names}.get(column)
        return values if names is None else [names[code] for code in values]

    def to_dict(self) -> dict[str, list[Any]]:
        return {column: self.values(column) for column in self.used_columns()}


def _check(name: str, values: NDArray[Any], good: NDArray[np.bool_], remedy: str) -> None:
    if not good.all():
        row = int(np.argmin(good))
        raise InputError(f"'{name}' of record {row + 1} is {values[row]:g}. {remedy}")


NO_RECORDS = Records()
