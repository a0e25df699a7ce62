"""The engineer's choices: how to pool, which model, which policy, what things cost."""

import math
from typing import ClassVar, Literal, NamedTuple

from maintopt.errors import InputError
from maintopt.study.base import LARGEST, Frozen, chances, not_negative, positive, require

PolicyKind = Literal["age", "minimal_repair", "block", "inspection", "test", "measure"]
MAX_FITTED = 20
LEAST_SPREAD = math.sqrt(19 / 27)  # of a random-sign life, as a share of its mean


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


class Moments(Frozen, frozen=True):
    """A belief about a quantity, as its mean and standard deviation."""

    mean: float
    sd: float

    def __post_init__(self) -> None:
        positive(mean=self.mean, sd=self.sd)
        require(1e-4 <= self.sd / self.mean <= 1e4, "'sd' must be 0.0001 to 10,000 times 'mean'. Change it.")


class ModelBase(Frozen, frozen=True, tag_field="kind"):
    policies: ClassVar[tuple[PolicyKind, ...]] = ("age", "minimal_repair", "block", "test")
    is_life: ClassVar[bool] = True  # a plain life curve: it takes any policy, and can describe a failure mode
    holds_histories: ClassVar[bool] = False  # its records are repaired units' histories, not lives

    @property
    def uses_lives(self) -> bool:
        """Whether the experts' answers about whole lives enter it."""
        return self.is_life

    @property
    def kind(self) -> str:
        return str(self.__struct_config__.tag)


class Blend(ModelBase, frozen=True, tag="blend"):
    """Several smooth forms of life, weighed by the evidence."""

    form: Literal["weibull", "lognormal"] | None = None
    wears: bool | None = None  # whether the engineer holds that it wears out with age; None if not known


class Dirichlet(ModelBase, frozen=True, tag="dirichlet"):
    """Lives of any shape."""


class Weibull(ModelBase, frozen=True, tag="weibull"):
    shape: float | None = None
    scale: float | None = None

    def __post_init__(self) -> None:
        positive(shape=self.shape, scale=self.scale)
        if self.shape is not None:
            require(0.05 <= self.shape <= 100, f"'shape' is {self.shape:g}. Enter a value from 0.05 to 100.")

    @property
    def uses_lives(self) -> bool:
        return not self.scale


class PowerLaw(ModelBase, frozen=True, tag="power_law"):
    policies: ClassVar[tuple[PolicyKind, ...]] = ("minimal_repair",)
    is_life: ClassVar[bool] = False
    holds_histories: ClassVar[bool] = True
    prior: Literal["jeffreys", "reference", "gamma", "shifted_gamma"] = "jeffreys"
    wear_out: bool = False
    shape_prior: Moments | None = None
    count_prior: Moments | None = None

    def __post_init__(self) -> None:
        if self.prior == "shifted_gamma" and self.shape_prior:
            require(
                self.shape_prior.mean > 1,
                "The 'shifted_gamma' prior holds that failures speed up. Give 'shape_prior' a mean above 1.",
            )


class RandomSign(ModelBase, frozen=True, tag="random_sign"):
    policies: ClassVar[tuple[PolicyKind, ...]] = ("age",)
    is_life: ClassVar[bool] = False
    mean_life: float | None = None
    sd_life: float | None = None
    from_judgments: bool = False
    warning_prior: tuple[float, float] = (0.5, 0.5)

    def __post_init__(self) -> None:
        positive(mean_life=self.mean_life, sd_life=self.sd_life)
        require(
            all(0.5 <= value <= 1e6 for value in self.warning_prior),
            "'warning_prior' holds the two parameters of a beta distribution. Enter 0.5 to 1,000,000 for each.",
        )
        if self.mean_life and self.sd_life:
            require(
                self.sd_life > LEAST_SPREAD * self.mean_life * (1 + 1e-9),
                f"'sd_life' is {self.sd_life:g}, but in this model lives always scatter by more than 0.8388 of "
                f"'mean_life'. Enter more than {LEAST_SPREAD * self.mean_life:.5g}, or choose another model.",
            )

    @property
    def uses_lives(self) -> bool:
        return self.from_judgments or not (self.mean_life or self.sd_life)


class DelayTime(ModelBase, frozen=True, tag="delay_time"):
    policies: ClassVar[tuple[PolicyKind, ...]] = ("inspection",)
    is_life: ClassVar[bool] = False
    defect_rate: float | None = None
    delay_rate: float | tuple[float, float] | None = None
    horizon: float | None = None
    delay_shape: float = 1.0  # of the Weibull delay; the higher, the more dependable

    def __post_init__(self) -> None:
        positive(defect_rate=self.defect_rate, horizon=self.horizon)
        require(0.5 <= self.delay_shape <= 20, f"'delay_shape' is {self.delay_shape:g}. Enter a value from 0.5 to 20.")
        for rate in self.delay_range or ():
            positive(delay_rate=rate)
        if self.delay_range:
            low, high = self.delay_range
            require(low <= high, f"'delay_rate' runs from {low:g} down to {high:g}. Put the lower rate first.")

    @property
    def delay_range(self) -> tuple[float, float] | None:
        if self.delay_rate is None or isinstance(self.delay_rate, tuple):
            return self.delay_rate
        return self.delay_rate, self.delay_rate


class Wear(ModelBase, frozen=True, tag="wear"):
    """Wear that is measured. All but `unit` are in the unit of the readings."""

    policies: ClassVar[tuple[PolicyKind, ...]] = ("measure", "age", "block")
    is_life: ClassVar[bool] = False
    new: float | None = None
    limit: float | None = None
    rate: float | None = None  # the mean wear in a unit of time
    variance: float | None = None  # of the same
    gauge_error: float | None = None  # a standard deviation
    unit: str = ""

    def __post_init__(self) -> None:
        positive(rate=self.rate, variance=self.variance)
        not_negative(gauge_error=self.gauge_error)
        for name, value in (("new", self.new), ("limit", self.limit)):
            require(abs(value or 0) <= LARGEST, f"'{name}' is too large. Check it, or use another unit.")
        if self.new is not None and self.limit is not None:
            require(
                abs(self.limit - self.new) > max(1e-9 * abs(self.new), 1 / LARGEST),
                f"The limit and the reading when new are both {self.new:g}, which leaves nothing to wear. "
                "Enter the reading at which it is no longer fit for use as the limit.",
            )

    @property
    def uses_lives(self) -> bool:
        return not self.rate

    def spans(self, reading: float | None) -> bool:
        """Whether it lies between new and the limit, as far as the three are known."""
        if reading is None or self.new is None or self.limit is None:
            return True
        return min(self.new, self.limit) < reading < max(self.new, self.limit)


Model = Dirichlet | Weibull | PowerLaw | RandomSign | DelayTime | Blend | Wear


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


# Of a policy: only some kinds take these.
OWN_KEYS = ("discount_rate", "demand_rate", "detection", "group", "action_level")
TRAITS: dict[PolicyKind, Traits] = {
    "age": Traits(("discount_rate",), at_stops="block"),
    "minimal_repair": Traits(),
    "block": Traits(),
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
