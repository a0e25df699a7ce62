"""What the engineer has decided, and how the site plans its work."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from msgspec import field

from maintopt.errors import InputError
from maintopt.study.base import Frozen, at_most, distinct, named, not_negative, positive, require
from maintopt.study.models import PolicyKind

MAX_JOBS = 200  # in one package
YEARS = range(1900, 3000)
TaskColumn = Literal[
    "part", "tag", "units", "code", "text", "frequency", "unit", "basis", "due", "package", "remark", "change", "today"
]


def date_of(text: str, key: str = "date") -> datetime.date | None:
    """None for an empty text."""
    if not text:
        return None
    try:
        date = datetime.date.fromisoformat(text)
    except ValueError:
        raise InputError(f"'{key}' is '{text[:40]}'. Write the year, month and day, like 2030-03-31.") from None
    require(date.year in YEARS, f"'{key}' is in the year {date.year}. Enter one from 1900 to 2999.")
    return date


class Expected(Frozen, frozen=True):
    """What was expected of a decision when it was made: a year, for all its units, in the long run."""

    units: int
    failures: float
    failures_range: tuple[float, float]  # holds 9 in 10 of what that mean may truly be; chance comes on top
    cost: float
    cost_before: float | None = None  # of the practice that it was to replace

    def __post_init__(self) -> None:
        low, high = self.failures_range
        not_negative(units=self.units, failures=self.failures, cost=self.cost, cost_before=self.cost_before)
        for end in (low, high):
            not_negative(failures_range=end)
        require(low <= high, f"'failures_range' runs from {low:g} down to {high:g}. Put the lower number first.")


class InEffect(Frozen, frozen=True):
    """When a decision became the site's practice."""

    date: str
    before: float | None = None  # the interval until then; None: no planned work

    def __post_init__(self) -> None:
        positive(before=self.before)
        named(date=self.date)
        date_of(self.date)


class Adopted(Frozen, frozen=True):
    """The engineer's decision for one part."""

    interval: float | None = None  # None: no planned work
    reason: str = ""
    date: str = ""
    accepted_excess: float = 0.0  # the share by which it was known to cost more than the best
    expected: Expected | None = None
    accepted_doubts: tuple[str, ...] = ()  # the codes of the notices that were known
    in_effect: InEffect | None = None
    policy: PolicyKind | None = None  # the kind of task that the interval was for
    action_level: float | None = None  # that goes with it, for measured wear

    def __post_init__(self) -> None:
        positive(interval=self.interval)
        not_negative(accepted_excess=self.accepted_excess)


class Task(Frozen, frozen=True):
    """What the maintenance system calls a part's planned job."""

    code: str = ""
    text: str = ""


class Package(Frozen, frozen=True):
    """Jobs that share a stop or a journey."""

    name: str
    parts: tuple[str, ...] = ()
    setup_cost: float = 0.0
    first_stop: str = ""  # a date; if empty, when the first job falls due

    def __post_init__(self) -> None:
        named(name=self.name)
        not_negative(setup_cost=self.setup_cost)
        at_most(MAX_JOBS, len(self.parts), f"'parts' in the package '{self.name}'")
        distinct(self.parts, f"'parts' of the package '{self.name}'")
        date_of(self.first_stop, "first_stop")


class PlanSettings(Frozen, frozen=True):
    slots: tuple[float, ...] = ()  # the intervals that the site can schedule
    horizon_years: float = 1.0
    service_level: float = 0.95
    packages: tuple[Package, ...] = ()
    date: str = ""  # on which the running units had their recorded ages; if empty, today
    catch_up_months: float = 0.0  # over which overdue jobs are spread
    headers: dict[TaskColumn, str] = field(default_factory=dict)  # the site's own, for the task list
    prepared_by: str = ""
    approved_by: str = ""

    def __post_init__(self) -> None:
        at_most(100, len(self.slots), "'slots'")
        positive(horizon_years=self.horizon_years)
        require(self.horizon_years <= 100, "'horizon_years' is too far to forecast. Enter at most 100.")
        for slot in self.slots:
            positive(slots=slot)
        require(
            0 < self.service_level < 1,
            f"'service_level' is {self.service_level:g}, but it is the chance that stock suffices, and no stock "
            "always does. Enter above 0 and below 1; 0.95 is 95%.",
        )
        date_of(self.date)
        require(0 <= self.catch_up_months <= 120, f"'catch_up_months' is {self.catch_up_months:g}. Enter 0 to 120.")
        named(**{f"headers.{column}": header for column, header in self.headers.items()})
        distinct(self.headers.values(), "'headers'")
        distinct((package.name for package in self.packages), "'packages'")
        homes: dict[str, str] = {}
        for package in self.packages:
            for part in package.parts:
                require(
                    homes.setdefault(part, package.name) == package.name,
                    f"'{part}' is in the packages '{homes[part]}' and '{package.name}'. Take it out of one.",
                )

    def check_parts(self, names: Sequence[str]) -> None:
        """Against the names of the study's parts."""
        for package in self.packages:
            for part in package.parts:
                count, place = names.count(part), f"The package '{package.name}' names '{part}' among its 'parts'"
                require(count > 0, f"{place}, but the study has no such part. Correct the name, or remove it.")
                require(count == 1, f"{place}, but {count} parts have that name. Rename all but one.")

    def with_part_names(self, names: Mapping[str, str | None]) -> "PlanSettings":
        """For renamed parts; a new name of None takes the part out of its package."""
        packages = tuple(
            each.but(parts=tuple(new for part in each.parts if (new := names.get(part, part)) is not None))
            for each in self.packages
        )
        return self.but(packages=packages)
