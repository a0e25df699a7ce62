"""What the engineer has decided, and how the site plans its work."""

from maintopt.study.base import Frozen, at_most, named, not_negative, positive, require


class Adopted(Frozen, frozen=True):
    """The engineer's decision for one part."""

    interval: float | None = None  # None: no planned work
    reason: str = ""
    date: str = ""

    def __post_init__(self) -> None:
        positive(interval=self.interval)


class Task(Frozen, frozen=True):
    """What the maintenance system calls a part's planned job."""

    code: str = ""
    text: str = ""


class Package(Frozen, frozen=True):
    """Jobs that share a stop or a journey."""

    name: str
    parts: tuple[str, ...] = ()
    setup_cost: float = 0.0

    def __post_init__(self) -> None:
        named(name=self.name)
        not_negative(setup_cost=self.setup_cost)


class PlanSettings(Frozen, frozen=True):
    slots: tuple[float, ...] = ()  # the intervals that the site can schedule
    horizon_years: float = 1.0
    service_level: float = 0.95
    packages: tuple[Package, ...] = ()

    def __post_init__(self) -> None:
        at_most(100, len(self.slots), "'slots'")
        positive(horizon_years=self.horizon_years)
        require(self.horizon_years <= 100, "'horizon_years' is too far to forecast. Enter at most 100.")
        for slot in self.slots:
            positive(slots=slot)
