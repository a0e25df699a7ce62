"""Each model's own inputs."""

import math
from typing import ClassVar, Literal

from maintopt.study.base import LARGEST, Frozen, not_negative, positive, require

PolicyKind = Literal["age", "minimal_repair", "block", "inspection", "test", "measure"]
LEAST_SPREAD = math.sqrt(19 / 27)  # of a random-sign life, as a share of its mean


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
