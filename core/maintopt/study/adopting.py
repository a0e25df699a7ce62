"""Recording the engineer's decision."""

import datetime

from maintopt.study.base import LARGEST
from maintopt.study.planning import Adopted
from maintopt.study.study import Component


def with_adopted(
    part: Component, interval: float | None, reason: str = "", date: str = "", excess: float = 0.0
) -> Component:
    """An interval of None is "no planned work", and the date is today unless given.

    `excess` is the share by which the interval is known to cost more than the best. Only a later rise beyond that
    marks the part for review.
    """
    accepted = round(min(max(excess, 0.0), LARGEST), 3)
    return part.but(adopted=Adopted(interval, reason.strip(), date or datetime.date.today().isoformat(), accepted))
