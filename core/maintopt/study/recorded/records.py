"""Failure and maintenance records, as read-only columns."""

import math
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
# Each column's default and type.
_COLUMNS: dict[str, tuple[float, Any]] = {
    "time": (0, np.float64),
    "event": (0, np.uint8),
    "count": (1, np.int64),
    "entry": (0, np.float64),
    "unit": (0, np.int32),
    "last_good": (np.nan, np.float64),
    "mode": (0, np.int32),
}
_NAMED = ("unit", "mode")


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

    `event` takes the words of `EVENTS`, and `unit` and `mode` take texts. The attributes hold them as codes,
    which index `EVENTS`, `unit_names` and `mode_names`. `last_good` is None, or NaN, where the age is exact.
    """

    __slots__ = ("_totals", "count", "entry", "event", "last_good", "mode", "mode_names", "time", "unit", "unit_names")
    time: NDArray[np.float64]
    event: NDArray[np.uint8]
    count: NDArray[np.int64]
    entry: NDArray[np.float64]
    unit: NDArray[np.int32]
    unit_names: tuple[str, ...]
    last_good: NDArray[np.float64]
    mode: NDArray[np.int32]
    mode_names: tuple[str, ...]
    _totals: list[int]

    def __init__(
        self,
        time: ArrayLike = (),
        event: Sequence[str] = (),
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        unit: Sequence[str] | None = None,
        last_good: Sequence[float | None] | NDArray[Any] | None = None,
        mode: Sequence[str] | None = None,
    ) -> None:
        units, modes = Labels(), Labels()
        unit_codes = None if unit is None else units.encode(map(str, unit))
        mode_codes = None if mode is None else modes.encode(map(str, mode))
        self._fill(
            (time, event_codes(event), count, entry, unit_codes, last_good, mode_codes), units.names, modes.names
        )

    @classmethod
    def from_codes(
        cls,
        time: ArrayLike,
        event: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        unit: ArrayLike | None = None,
        unit_names: tuple[str, ...] = (),
        last_good: ArrayLike | None = None,
        mode: ArrayLike | None = None,
        mode_names: tuple[str, ...] = (),
    ) -> "Records":
        records = cls.__new__(cls)
        records._fill((time, event, count, entry, unit, last_good, mode), unit_names, mode_names)
        return records

    def _fill(self, given: tuple[Any, ...], unit_names: tuple[str, ...], mode_names: tuple[str, ...]) -> None:
        columns = dict(zip(_COLUMNS, given, strict=True))
        rows = np.size(columns["time"])
        at_most(MAX_RECORDS, rows, "records")
        if columns["count"] is not None:
            counts = np.asarray(columns["count"])
            counts = counts if counts.ndim != 1 or _is_stored(counts) else counts[:1]
            whole = (counts >= 1) & (counts <= MAX_COUNT) & (counts == np.floor(counts))
            _check("count", counts, whole, f"Enter a whole number from 1 to {MAX_COUNT:,}.")
        for name, (default, kind) in _COLUMNS.items():
            values = columns[name]
            # Read-only columns are shared, so an undo step keeps only what changed.
            shared = isinstance(values, np.ndarray) and not values.flags.writeable
            if shared and not _is_stored(values):
                shared = name != "time" and np.array_equal(values[0], default, equal_nan=True)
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
        for name, names in zip(_NAMED, (unit_names, mode_names), strict=True):
            object.__setattr__(self, f"{name}_names", names if columns[name] is not None and names else ("",))
        self._validate()

    def _validate(self) -> None:
        time, entry, failed = self.time, self.entry, self.failed
        _check("time", time, time >= 0, "An age cannot be negative: enter 0 or more.")
        _check("time", time, (time > 0) | ~failed, "A part cannot fail at age 0: enter its age, or remove the row.")
        in_range = (time == 0) | ((time >= SMALLEST) & (time <= LARGEST))
        _check("time", time, in_range, f"Enter an age from {SMALLEST:g} to {LARGEST:g}.")
        if _is_stored(entry):
            watched = ((entry == 0) | (entry >= SMALLEST)) & ((entry < time) | ((entry == time) & ~failed))
            _check("entry", entry, watched, "It is the age at which observation began: enter 0 or more, below 'time'.")
        if self.has_last_good:
            good, exact = self.last_good, np.isnan(self.last_good)
            _check("last_good", good, exact | failed, "Only a failure can be found later: leave it empty.")
            earlier = (good >= entry) & (good < time) & ((good == 0) | (good >= SMALLEST))
            remedy = "It is the last age at which the part was known to work: enter one from 'entry' to below 'time'."
            _check("last_good", good, exact | earlier, remedy)

    def __reduce__(self) -> tuple[Any, ...]:
        """For other processes. Unused columns stay behind."""
        time, event, count, entry, unit, last_good, mode = (
            getattr(self, name) if _is_stored(getattr(self, name)) else None for name in _COLUMNS
        )
        return Records.from_codes, (time, event, count, entry, unit, self.unit_names, last_good, mode, self.mode_names)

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
        return len(other) == len(self) and all(self._same_column(name, other) for name in _COLUMNS)

    def _same_column(self, name: str, other: "Records") -> bool:
        ours, theirs = getattr(self, name), getattr(other, name)
        if not (_is_stored(ours) or _is_stored(theirs)):
            ours, theirs = ours[:1], theirs[:1]
        if name in _NAMED and self._names(name) != other._names(name):
            theirs = Labels(self._names(name)).encode(other._names(name))[theirs]
        return ours is theirs or np.array_equal(ours, theirs, equal_nan=name == "last_good")

    def _names(self, column: str) -> tuple[str, ...]:
        return self.unit_names if column == "unit" else self.mode_names

    @property
    def failed(self) -> NDArray[np.bool_]:
        return np.equal(self.event, np.uint8(Event.FAILURE))

    @property
    def has_units(self) -> bool:
        return self.unit_names != ("",)

    @property
    def has_modes(self) -> bool:
        return self.mode_names != ("",)

    @property
    def has_last_good(self) -> bool:
        """Whether any failure was found only later."""
        return _is_stored(self.last_good) and not np.isnan(self.last_good).all()

    def total(self, *events: Event) -> int:
        """How many parts the rows stand for: all, or those with the given events."""
        if not hasattr(self, "_totals"):
            totals = [self._count_of(self.event == np.uint8(event)) for event in Event]
            object.__setattr__(self, "_totals", totals)
        return sum(self._totals[event] for event in events or Event)

    def _count_of(self, rows: NDArray[np.bool_]) -> int:
        return int(self.count @ rows if _is_stored(self.count) else np.count_nonzero(rows))

    def but(self, **changes: Any) -> "Records":
        """A copy with other values for some arguments of `from_codes`."""
        names = {f"{name}_names": self._names(name) for name in _NAMED}
        return Records.from_codes(**{name: getattr(self, name) for name in _COLUMNS} | names | changes)

    def take(self, rows: NDArray[Any] | slice) -> "Records":
        columns = {name: getattr(self, name) for name in _COLUMNS}
        return self.but(**{name: column[rows] if _is_stored(column) else None for name, column in columns.items()})

    def spliced(self, start: int, stop: int, rows: "Records") -> "Records":
        """A copy in which `rows` stand in place of rows `start` to `stop`."""
        changes: dict[str, Any] = {}
        for name in _COLUMNS:
            column, middle = getattr(self, name), getattr(rows, name)
            if name in _NAMED and rows._names(name) != self._names(name):
                labels = Labels(self._names(name))
                middle = labels.encode(rows._names(name))[middle]
                changes[f"{name}_names"] = labels.names
            is_used = _is_stored(column) or _is_stored(middle)
            changes[name] = np.concatenate([column[:start], middle, column[stop:]]) if is_used else None
        return self.but(**changes)

    def with_cell(self, row: int, column: str, value: float | str) -> "Records":
        changes: dict[str, Any] = {}
        if column in _NAMED:
            labels = Labels(self._names(column))
            value = int(labels.encode([str(value)])[0])
            changes[f"{column}_names"] = labels.names
        changes[column] = np.array(getattr(self, column), float if column == "count" else None)
        changes[column][row] = value
        changes[column].flags.writeable = False  # so that it is not copied again
        return self.but(**changes)

    def appended(self, rows: "Records") -> "Records":
        return self.spliced(len(self), len(self), rows) if len(self) else rows

    def used_columns(self) -> list[str]:
        """The columns that hold more than their defaults."""
        optional = {
            "count": (self.count != 1).any(),
            "entry": self.entry.any(),
            "unit": self.has_units,
            "last_good": self.has_last_good,
            "mode": self.has_modes and np.array([bool(name) for name in self.mode_names])[self.mode].any(),
        }
        return ["time", "event", *(name for name, used in optional.items() if used)]

    def values(self, column: str, rows: slice = slice(None)) -> list[Any]:
        """A column as plain numbers or texts."""
        values: list[Any] = getattr(self, column)[rows].tolist()
        if column == "last_good":
            return [None if math.isnan(age) else age for age in values]
        names = {"event": EVENTS, "unit": self.unit_names, "mode": self.mode_names}.get(column)
        return values if names is None else [names[code] for code in values]

    def to_dict(self) -> dict[str, list[Any]]:
        return {column: self.values(column) for column in self.used_columns()}


def _is_stored(column: NDArray[Any]) -> bool:
    """A long column that was never given repeats one value, and takes no memory."""
    return len(column) < 2 or column.strides != (0,)


def _check(name: str, values: NDArray[Any], good: NDArray[np.bool_], remedy: str) -> None:
    if not good.all():
        row = int(np.argmin(good))
        raise InputError(f"'{name}' of record {row + 1} is {values[row]:g}. {remedy}")


NO_RECORDS = Records()
