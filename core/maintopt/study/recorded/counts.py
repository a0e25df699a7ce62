"""Failures that were only counted."""

from maintopt.study.base import Frozen, not_negative, positive

MAX_COUNTS = 1_000


class Count(Frozen, frozen=True):
    failures: int
    exposure: float  # the units times the time for which they were watched
    interval: float | None = None  # the age at which parts were changed then; None if they ran to failure
    units: int | None = None  # of one that was typed in, only so that it can be said as it was given

    def __post_init__(self) -> None:
        not_negative(failures=self.failures)
        positive(exposure=self.exposure, interval=self.interval, units=self.units)
