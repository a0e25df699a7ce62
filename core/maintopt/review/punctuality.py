"""Whether the planned work of a decision was done when it fell due."""

from typing import NamedTuple

import numpy as np

from maintopt.study import Component
from maintopt.study.recorded.imports import Role
from maintopt.study.recorded.order_history import OrderHistory

_GRACE, _LEAST_GRACE = 0.1, 7  # of the interval; days


class Punctuality(NamedTuple):
    on_time: int
    late: int
    not_done: int  # still overdue when the records end
    failed_overdue: int  # the part failed while its job was overdue

    @property
    def due(self) -> int:
        return sum(self)


def punctuality(history: OrderHistory, part: Component, since: int, interval: float) -> Punctuality | None:
    """`interval` is in days. None if the orders do not say which unit they were for.

    A job that was overdue already falls due on the day of the decision. A unit with no earlier job is not judged.
    """
    if part.origin and part.origin.fitted != 1 and not history.positions:
        return None
    # What starts the interval again: only replacement by age counts from a failure.
    restarts = history.renewed if part.traits.renews else (history.role != Role.OTHER) | ~history.failed
    restarts = restarts & (~history.failed | (part.policy_kind == "age"))
    units: dict[str, dict[int, bool]] = {}
    ends: dict[str, int] = {}
    for order in np.flatnonzero(restarts).tolist():
        for unit in history.units_of(order):
            days, day = units.setdefault(unit, {}), int(history.day[order])
            days[day] = days.get(day, False) or bool(history.failed[order])
            ends[unit] = int(history.end[history.machine[order]])
    counts, grace = [0, 0, 0, 0], max(_GRACE * interval, _LEAST_GRACE)
    for unit, failed in units.items():
        starts = sorted(failed)
        for start, stop in zip(starts, [*starts[1:], None], strict=True):
            is_over = (stop or ends[unit]) > max(start + interval, since) + grace
            if stop is None:
                counts[2] += is_over
            elif stop > since and (is_over or not failed[stop]):
                counts[3 if failed[stop] else int(is_over)] += 1
    return Punctuality(*counts)
