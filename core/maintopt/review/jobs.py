"""A part's orders in a period, as the jobs and failures that the review counts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from maintopt.numerics import Array, floats
from maintopt.study import Component
from maintopt.study.recorded.imports import Role
from maintopt.study.recorded.order_history import OrderHistory

YEAR = 365
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Period:
    """Both days belong to it. They count as `date.toordinal` does."""

    first: int = 1
    last: int = 10**7


ALL_TIME = Period()


@dataclass(frozen=True)
class Jobs:
    """One value a job, by machine and day. A machine's orders of one day are one job, and a failure if any is."""

    history: OrderHistory
    orders: Indices  # the history's failure orders in the period
    costs: Array  # of those orders
    is_priced: bool  # no order has a cost, so each failure is taken at the part's failure cost
    machine: Indices
    day: NDArray[np.int64]
    failed: NDArray[np.bool_]
    cost: Array  # of the job's failure orders
    start: NDArray[np.int64]  # one value a machine: it is watched after this day, and up to the next
    end: NDArray[np.int64]

    @classmethod
    def of(cls, history: OrderHistory, part: Component, period: Period = ALL_TIME) -> "Jobs":
        inside = (history.day >= period.first) & (history.day <= period.last) & (history.role != Role.OTHER)
        own = np.flatnonzero(inside)
        keys, firsts, job = np.unique(history.machine[own] * np.int64(10**7) + history.day[own], True, True)
        is_failure, is_priced = history.failed[own], not history.cost.any() and bool(part.policy.cost.failure)
        costs = history.cost[own] * is_failure
        if is_priced:
            renewing = np.flatnonzero(is_failure & history.renewed[own])
            costs[renewing[np.unique(job[renewing], return_index=True)[1]]] = part.policy.cost.failure
        start = np.maximum(history.start, period.first - 1)
        return cls(
            history,
            own[is_failure],
            costs[is_failure],
            is_priced,
            history.machine[own[firsts]].astype(np.intp),
            history.day[own[firsts]],
            np.bincount(job, is_failure, len(keys)) > 0,
            floats(np.bincount(job, costs, len(keys))),
            start,
            np.maximum(np.minimum(history.end, period.last), start),
        )

    @cached_property
    def watched(self) -> Array:
        """Each machine's days."""
        return floats(self.end - self.start)

    @cached_property
    def counted(self) -> NDArray[np.bool_]:
        """The failures, but for a machine's very first order: that one only starts its watch."""
        return np.asarray(self.failed & (self.day > self.start[self.machine]))

    @cached_property
    def gaps(self) -> Array:
        """The days since the machine's last job; infinite for its first."""
        return floats(np.where(np.diff(self.machine, prepend=-1) == 0, np.diff(self.day, prepend=0), np.inf))

    @property
    def years(self) -> float:
        """For which any machine was watched."""
        some = self.watched > 0
        return float(self.end[some].max() - self.start[some].min()) / YEAR if some.any() else 0.0

    def by_machine(self, values: NDArray[np.bool_] | Array) -> Array:
        return floats(np.bincount(self.machine, values, len(self.start)))

    def watched_until(self, day: float) -> float:
        """The machine days up to then."""
        return float(np.clip(day - self.start, 0, self.watched).sum())
