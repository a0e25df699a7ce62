"""The engineer's choices: how to pool, which policy, what things cost."""

from typing import Literal, NamedTuple

from maintopt.errors import InputError
from maintopt.study.base import Frozen, chances, not_negative, positive, require
from maintopt.study.models import Model, PolicyKind, Wear

MAX_FITTED = 20


class Pool(Frozen, frozen=True):
    weights: Literal["equal", "performance"] | dict[str, float] = "equal"
    smoothing: Literal["trapezoid"] | None = None
    strength: float | None = None
    left_out: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        positive(strength=self.strength)
        if self.strength is not None:
            require(0.01 <= self.strength <= 1e6, "'strength' is a number of lives. Enter 0.01 to 1,000,000.")
        if isinstance(self.weights, dict):
            not_negative(**{f"weights.{expert}": weight for expert, weight in self.weights.items()})


class Costs(Frozen, frozen=True):
    """What each event costs, in money or in downtime."""

    preventive: float | None = None
    failure: float | None = None
    inspection: float | None = None

    def __post_init__(self) -> None:
        not_negative(preventive=self.preventive, failure=self.failure, inspection=self.inspection)


NO_COSTS = Costs()
COST_NAMES = {"preventive": "planned work", "failure": "a failure", "inspection": "an inspection"}


class Limit(Frozen, frozen=True):
    """What an interval must meet, whatever it costs."""

    failure_chance: float | None = None  # that a unit fails before its planned work
    failure_rate: float | None = None  # a unit's failures per unit of time
    unavailability: float | None = None  # the share of time that a hidden failure is present
    confidence: float | None = None  # the least chance with which the bounds must hold; None: on average

    def __post_init__(self) -> None:
        positive(**self.stated)
        chances(failure_chance=self.failure_chance, unavailability=self.unavailability)
        if self.confidence is not None:
            require(
                0 < self.confidence < 1,
                f"'confidence' is {self.confidence:g}, but it is a chance, and nothing is certain. "
                "Enter above 0 and below 1; 0.9 is 90%.",
            )

    @property
    def stated(self) -> dict[str, float]:
        """The bounds that are given."""
        keys = ("failure_chance", "failure_rate", "unavailability")
        return {key: value for key in keys if (value := getattr(self, key)) is not None}


class Redundancy(Frozen, frozen=True):
    """Like devices with hidden failures, which back each other up."""

    fitted: int = 1
    needed: int = 1
    common_cause: float | None = None  # the share of failures that take them all
    standby: bool = False  # it is needed when the equipment on duty fails; this changes only the words

    def __post_init__(self) -> None:
        require(1 <= self.fitted <= MAX_FITTED, f"'fitted' is {self.fitted}. Enter 1 to {MAX_FITTED} devices.")
        require(
            1 <= self.needed <= self.fitted,
            f"'needed' is {self.needed}, of {self.fitted} fitted. Enter at least 1, and no more than are fitted.",
        )
        require(
            0 <= (self.common_cause or 0) <= 1,
            f"'common_cause' is {self.common_cause or 0:g}, but it is a share. Enter 0 to 1; 0.1 is 1 in 10.",
        )

    @property
    def spare(self) -> int:
        return self.fitted - self.needed


class Traits(NamedTuple):
    """What shared code may ask of a kind of policy."""

    keys: tuple[str, ...] = ()  # of the `OWN_KEYS`, those that it takes
    limits: tuple[str, ...] = ("failure_chance", "failure_rate")
    is_hidden: bool = False  # nobody notices a failure
    reads_wear: bool = False  # its job is to take a reading
    at_stops: PolicyKind | None = None  # what it turns into when its work must wait for fixed dates
    renews: bool = False  # its job renews the unit, and does not only look at it
    ends_lives: bool = False  # its interval is an age at which parts are changed


# Of a policy: only some kinds take these.
OWN_KEYS = ("discount_rate", "demand_rate", "detection", "group", "action_level")
TRAITS: dict[PolicyKind, Traits] = {
    "age": Traits(("discount_rate",), at_stops="block", renews=True, ends_lives=True),
    "minimal_repair": Traits(renews=True),
    "block": Traits(renews=True, ends_lives=True),
    "inspection": Traits(("detection",)),
    "test": Traits(("demand_rate", "detection", "group"), ("unavailability",), is_hidden=True),
    "measure": Traits(("action_level",), reads_wear=True),
}


class Policy(Frozen, frozen=True):
    kind: PolicyKind | None = None  # None: the model's usual one
    cost: Costs = NO_COSTS
    downtime: Costs | None = None
    discount_rate: float = 0.0
    limit: Limit | None = None
    demand_rate: float | None = None  # how often a device with hidden failures is needed
    detection: float = 1.0  # the chance that a test or an inspection finds what is there
    group: Redundancy | None = None
    action_level: float | None = None  # the reading at which a unit is replaced; None: the cheapest

    def __post_init__(self) -> None:
        not_negative(discount_rate=self.discount_rate, demand_rate=self.demand_rate)
        chances(detection=self.detection)
        require(self.detection >= 0.01, "'detection' is below 0.01, so hardly anything is found. Enter 0.01 to 1.")

    def check_suits(self, model: Model) -> None:
        kind, unset = self.kind or model.policies[0], Policy()
        require(
            kind in model.policies,
            f"The 'policy' kind '{kind}' does not go with the model '{model.kind}'. Use {' or '.join(model.policies)}.",
        )
        for key in OWN_KEYS:
            if key not in TRAITS[kind].keys and getattr(self, key) != getattr(unset, key):
                takers = " or ".join(f"'{name}'" for name, traits in TRAITS.items() if key in traits.keys)
                raise InputError(f"'{key}' applies to the policy {takers} only. Remove it, or change the policy.")
        for key in self.limit.stated if self.limit else ():
            require(
                key in TRAITS[kind].limits,
                f"The 'limit' '{key}' does not go with the policy '{kind}'. Use {' or '.join(TRAITS[kind].limits)}.",
            )
        if isinstance(model, Wear) and not model.spans(self.action_level):
            raise InputError(
                f"The action level of {self.action_level:g} must lie between the reading when new and the limit, "
                f"{model.new:g} and {model.limit:g}. Change it, or clear it."
            )


class Shelf(Frozen, frozen=True):
    """Inputs of choices that are not in use, kept so that switching back restores them."""

    models: tuple[Model, ...] = ()
    policy: PolicyKind | None = None
    discount_rate: float = 0.0
    limit: Limit | None = None
    demand_rate: float | None = None
    detection: float = 1.0
    group: Redundancy | None = None
    action_level: float | None = None

    def __post_init__(self) -> None:
        Policy(**{key: getattr(self, key) for key in OWN_KEYS})
