"""One part's work orders: as columns, merged by day, and cut into lives."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.reading import FAILURE, RUNNING, Mask
from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.lives.draft import Draft
from maintopt.numerics import Array, floats
from maintopt.study import Event
from maintopt.study.recorded.imports import Orders


@dataclass(frozen=True)
class Log:
    row: Rows  # in the table; -1 for an order of an earlier export
    asset: NDArray[Any]
    day: Array  # NaN if only a meter orders the work
    reading: Array  # NaN without a meter
    failed: Mask
    cost: Array  # NaN if it cannot be read
    mode: NDArray[np.object_]
    number: NDArray[np.object_]
    text: NDArray[np.object_]

    def __len__(self) -> int:
        return len(self.row)

    def take(self, wanted: NDArray[Any] | slice) -> "Log":
        return Log(*(getattr(self, each.name)[wanted] for each in fields(self)))

    @staticmethod
    def joined(*logs: "Log") -> "Log":
        return Log(*(np.concatenate([getattr(log, each.name) for log in logs]) for each in fields(Log)))

    @staticmethod
    def recalled(orders: Orders, codes: dict[str, int]) -> "Log":
        size = len(orders.day)
        return Log(
            np.full(size, -1),
            np.array([codes[name.casefold()] for name in orders.asset], dtype=int),
            floats(orders.day),
            floats(orders.reading or np.full(size, np.nan)),
            np.array(orders.failed, dtype=bool),
            np.array(orders.cost or np.zeros(size), dtype=float),
            np.array(orders.mode or [""] * size, dtype=object),
            np.array(orders.number or [""] * size, dtype=object),
            np.array(orders.text or [""] * size, dtype=object),
        )

    @property
    def keys(self) -> list[tuple[Any, ...]]:
        """The same for an order that was entered twice, or that two parts share."""
        return list(
            zip(self.asset.tolist(), self.place.tolist(), self.text.tolist(), self.number.tolist(), strict=True)
        )

    def stored(self, names: NDArray[np.object_]) -> Orders | None:
        if np.isnan(self.day).any():
            return None
        costs = np.where(np.isnan(self.cost), np.array(None), self.cost) if np.isnan(self.cost).any() else self.cost
        return Orders(
            tuple(self.day.astype(int).tolist()),
            tuple(names[self.asset].tolist()),
            tuple(self.failed.astype(int).tolist()),
            tuple(costs.tolist()) if self.cost.any() else (),
            () if np.isnan(self.reading).any() else tuple(self.reading.tolist()),
            tuple(self.mode.tolist()) if any(self.mode) else (),
            tuple(self.number.tolist()) if any(self.number) else (),
            tuple(self.text.tolist()) if any(self.text) else (),
        )

    @property
    def place(self) -> Array:
        """On the clock that measures the lives."""
        return floats(np.where(np.isnan(self.reading), self.day, self.reading))

    @property
    def order(self) -> Rows:
        """By asset and day. A failure sorts first within its day, and so wins the merge."""
        return np.lexsort((self.cost, self.mode == "", ~self.failed, self.place, self.asset))

    @property
    def leads(self) -> Mask:
        """Of a log in order: each asset's first order of a day, or of a reading."""
        return np.asarray((np.diff(self.asset, prepend=-1) != 0) | (np.diff(self.place, prepend=-1) != 0))

    def booked(self) -> dict[str, Array]:
        """The cost of each day's work. An order entered twice counts once; a day with no cost is left out."""
        leads = self.leads
        repeated = ~leads & (np.diff(self.cost, prepend=0) == 0)
        totals = np.bincount(np.cumsum(leads) - 1, np.where(repeated, 0, self.cost))
        return {
            name: totals[(self.failed[leads] == (name == "failure")) & (totals > 0)]
            for name in ("preventive", "failure")
        }

    def lives(self, ends: Array, names: tuple[str, ...]) -> Draft:
        """Each order starts a life, which the asset's next order or its end closes."""
        log = self.take(self.leads)
        is_last, starts = np.diff(log.asset, append=-1) != 0, log.place
        stops = np.where(is_last, ends[log.asset], np.roll(starts, -1))
        closing = np.where(is_last, RUNNING, np.where(np.roll(log.failed, -1), FAILURE, np.int8(Event.PREVENTIVE)))
        modes = np.where(closing == FAILURE, np.roll(log.mode, -1), "") if any(log.mode) else None
        draft = Draft(log.row, np.round(stops - starts, 8), closing, unit=log.asset, unit_names=names, mode=modes)
        return replace(draft.take(stops > starts), kind="sequences")
