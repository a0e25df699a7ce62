"""One part's work orders: joined with those of earlier exports, merged by day, and cut into lives."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.files.importing.cells.reading import FAILURE, RUNNING, Mask
from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.lives.draft import Draft
from maintopt.numerics import Array, floats
from maintopt.study import Event
from maintopt.study.imports import Orders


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

    def __len__(self) -> int:
        return len(self.row)

    def take(self, wanted: NDArray[Any]) -> "Log":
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
        )

    @property
    def place(self) -> Array:
        """On the clock that measures the lives."""
        return floats(np.where(np.isnan(self.reading), self.day, self.reading))

    def in_order(self) -> "Log":
        """A failure sorts first within its day, and so wins the merge."""
        return self.take(np.lexsort((self.cost, self.mode == "", ~self.failed, self.place, self.asset)))

    @property
    def leads(self) -> Mask:
        """Of a log in order: each asset's first order of a day, or of a reading."""
        return np.asarray((np.diff(self.asset, prepend=-1) != 0) | (np.diff(self.place, prepend=-1) != 0))

    def mean_costs(self) -> dict[str, float]:
        """Of a day's work. An order entered twice counts once, and days with no readable cost are left out."""
        leads = self.leads
        repeated = ~leads & (np.diff(self.cost, prepend=0) == 0)
        totals = np.bincount(np.cumsum(leads) - 1, np.where(repeated, 0, self.cost))
        booked = {
            name: totals[(self.failed[leads] == (name == "failure")) & (totals > 0)]
            for name in ("preventive", "failure")
        }
        return {name: float(values.mean()) for name, values in booked.items() if len(values)}

    def lives(self, ends: Array, names: tuple[str, ...]) -> Draft:
        """Each order starts a life, which the asset's next order or its end closes."""
        log = self.take(self.leads)
        is_last, starts = np.diff(log.asset, append=-1) != 0, log.place
        stops = np.where(is_last, ends[log.asset], np.roll(starts, -1))
        closing = np.where(is_last, RUNNING, np.where(np.roll(log.failed, -1), FAILURE, np.int8(Event.PREVENTIVE)))
        modes = np.where(closing == FAILURE, np.roll(log.mode, -1), "") if any(log.mode) else None
        draft = Draft(log.row, np.round(stops - starts, 8), closing, unit=log.asset, unit_names=names, mode=modes)
        return replace(draft.take(stops > starts), kind="sequences")


def superseded(earlier: Log, export: Log) -> Mask:
    """Which earlier orders a new export speaks of, whatever their part, type or status has become."""
    if not len(earlier) or not len(export):
        return np.zeros(len(earlier), dtype=bool)
    found = np.isin(earlier.asset * 1e7 + earlier.day, export.asset * 1e7 + export.day)
    if any(earlier.number) and any(export.number):
        found = _same_number(earlier, export, found)
    # An order that is missing amid others that came again was deleted, or has another date now.
    order = np.argsort(earlier.day, kind="stable")
    again, days = found[order], earlier.day[order]
    amid = np.r_[days[0] >= np.nanmin(export.day), again[:-1]] & np.r_[again[1:], days[-1] <= np.nanmax(export.day)]
    if again.mean() >= 0.5:
        found[order] |= amid & np.isin(earlier.asset[order], export.asset)
    return found


def _same_number(earlier: Log, export: Log, same_day: Mask) -> Mask:
    """A number that recurs, as a standing order's does, or that is reused months later, proves nothing."""
    days: dict[str, float] = {}
    for number, day in zip(export.number.tolist(), export.day.tolist(), strict=True):
        days[number] = np.inf if number in days or not number else day
    now = floats([days.get(number, -np.inf) for number in earlier.number.tolist()])
    shares_numbers = (now > -np.inf)[same_day].mean() >= 0.5 if same_day.sum() > 3 else False
    if not shares_numbers:
        return same_day
    return np.asarray((same_day & (now > -np.inf)) | np.isnan(now) | (np.abs(now - earlier.day) <= 180))
