"""An expert's answers about one part."""

import math
from itertools import pairwise
from typing import ClassVar, Literal, Self

from maintopt.study.base import MAX_INTERVALS, Frozen, at_most, named, not_negative, positive, require

PARTS = 100
QUARTILES = (0.25, 0.5, 0.75)
MAX_QUANTILES = MAX_INTERVALS
CASES = 10  # out of which warnings and breakdowns are counted
Topic = Literal["life", "defects", "trend", "warnings", "count"]  # an expert has one answer on each


class Revision(Frozen, frozen=True):
    """An answer as it stood at a date."""

    date: str
    answer: "Reply"
    confirmed: bool = False

    def __post_init__(self) -> None:
        require(not self.answer.history, "An answer inside 'history' has a 'history' of its own. Remove that.")


class Answer(Frozen, frozen=True, kw_only=True, tag_field="kind"):
    topic: ClassVar[Topic] = "life"
    expert: str
    rationale: str = ""
    history: tuple[Revision, ...] = ()

    def bare(self) -> Self:
        """The numbers alone, for comparing answers and keeping them in a history."""
        return self.but(rationale="", history=())

    def is_by(self, expert: str, topic: Topic) -> bool:
        return (self.expert, self.topic) == (expert, topic)

    @property
    def implies_a_life(self) -> bool:
        return self.topic == "life"

    @property
    def steps(self) -> int:
        """How many intervals it is given in."""
        return 0

    @property
    def stated_shares(self) -> tuple[float, ...]:
        """Those for which it names the age."""
        return ()

    @property
    def times(self) -> tuple[float, ...]:
        """Those on which experts are compared, where no life curve does that."""
        return ()

    @property
    def is_confirmed(self) -> bool:
        """Whether the expert heard these very numbers read back, and agreed."""
        return any(last.confirmed and last.answer == self.bare() for last in self.history[-1:])


class Histogram(Answer, frozen=True, kw_only=True, tag="histogram"):
    """Of 100 new parts, how many fail in each interval; the last count is the survivors."""

    width: float
    counts: tuple[int | float, ...]

    def __post_init__(self) -> None:
        named(expert=self.expert)
        positive(width=self.width)
        require(len(self.counts) >= 3, "'counts' needs at least two intervals and the survivors. Add an interval.")
        at_most(MAX_INTERVALS, len(self.counts) - 1, "intervals in 'counts'")
        require(
            all(count == 0 or 1e-6 <= count <= PARTS for count in self.counts),
            f"Each of 'counts' is a number of parts. Enter values from 0 to {PARTS}.",
        )
        require(
            math.isclose(sum(self.counts), PARTS, abs_tol=1e-7),
            f"'counts' total {sum(self.counts):g}. Make them total {PARTS}, the last being the survivors.",
        )

    @property
    def implies_a_life(self) -> bool:
        return any(self.counts[:-1])

    @property
    def steps(self) -> int:
        return len(self.counts) - 1


class ThreePoint(Answer, frozen=True, kw_only=True, tag="three_point"):
    """A low, a most likely and a high life."""

    low: float
    mode: float
    high: float
    maximum: float
    minimum: float = 0.0
    low_probability: float = 0.2
    high_probability: float = 0.8

    def __post_init__(self) -> None:
        named(expert=self.expert)
        not_negative(minimum=self.minimum)
        positive(low=self.low, mode=self.mode, high=self.high, maximum=self.maximum)
        order = ("minimum", "low", "mode", "high", "maximum")
        for index, lower in enumerate(order[:-1]):
            upper = order[index + 1]
            below, above = getattr(self, lower), getattr(self, upper)
            require(
                _is_below(below, above),
                f"'{lower}' ({below:g}) must be below '{upper}' ({above:g}). Change one of them.",
            )
        require(
            1e-6 <= self.low_probability < self.high_probability - 1e-6 and self.high_probability <= 1 - 1e-6,
            f"'low_probability' ({self.low_probability:g}) and 'high_probability' ({self.high_probability:g}) "
            "must lie between 0 and 1, the first below the second. Try 0.2 and 0.8.",
        )


class Quantiles(Answer, frozen=True, kw_only=True, tag="quantiles"):
    """Ages, and the share that has failed by each."""

    values: tuple[float, ...]
    probabilities: tuple[float, ...] = QUARTILES
    minimum: float = 0.0
    maximum: float | None = None

    def __post_init__(self) -> None:
        named(expert=self.expert)
        not_negative(minimum=self.minimum)
        positive(maximum=self.maximum)
        require(len(self.values) >= 2, "'values' needs at least two ages. Add one.")
        at_most(MAX_QUANTILES, len(self.values), "ages in 'values'")
        require(
            len(self.values) == len(self.probabilities),
            f"There are {len(self.values)} 'values' and {len(self.probabilities)} 'probabilities' (the quartiles, "
            "unless stated). Give the share that has failed by each age.",
        )
        require(
            all(above - below >= 1e-6 for below, above in pairwise((0, *self.probabilities, 1))),
            "'probabilities' must rise, and lie between 0 and 1. Try 0.25, 0.5 and 0.75.",
        )
        for value in self.values:
            positive(values=value)
        for below, above in pairwise(self.values):
            require(_is_below(below, above), f"'values' must rise, but {above:g} follows {below:g}. Put them in order.")
        require(
            _is_below(self.minimum, self.values[0]),
            f"'minimum' ({self.minimum:g}) must be below the first of 'values' ({self.values[0]:g}). Change one.",
        )
        if self.maximum is not None:
            require(
                _is_below(self.values[-1], self.maximum),
                f"'maximum' ({self.maximum:g}) must be above the last of 'values' ({self.values[-1]:g}). Change one.",
            )

    @property
    def stated_shares(self) -> tuple[float, ...]:
        return self.probabilities


class Defects(Answer, frozen=True, kw_only=True, tag="defects"):
    """For inspections: how often a defect turns up on one part, and how long it then lasts on average."""

    topic: ClassVar[Topic] = "defects"
    every: float
    shortest: float
    longest: float
    dependability: float = 1.0  # the delay's Weibull shape

    def __post_init__(self) -> None:
        named(expert=self.expert)
        positive(every=self.every, shortest=self.shortest, longest=self.longest)
        require(self.shortest <= self.longest, "'shortest' is above 'longest'. Swap them.")
        require(0.5 <= self.dependability <= 20, "'dependability' is a Weibull shape. Enter 0.5 to 20, such as 3.")

    @property
    def times(self) -> tuple[float, ...]:
        return self.every, math.sqrt(self.shortest * self.longest)


class Trend(Answer, frozen=True, kw_only=True, tag="trend"):
    """For repaired units: how many times as often one breaks down at twice the age."""

    topic: ClassVar[Topic] = "trend"
    low: float
    high: float

    def __post_init__(self) -> None:
        named(expert=self.expert)
        require(self.low <= self.high, "'low' is above 'high'. Swap them.")
        require(
            self.low >= 0.55 and self.high <= 1000, "'low' and 'high' are factors. Enter 0.55 to 1,000; 1 is no wear."
        )


class Warnings(Answer, frozen=True, kw_only=True, tag="warnings"):
    """For parts that warn: their life if warnings were ignored, and how many of 10 warn in time."""

    topic: ClassVar[Topic] = "warnings"
    mean_life: float
    warned: float

    def __post_init__(self) -> None:
        named(expert=self.expert)
        positive(mean_life=self.mean_life)
        require(0 <= self.warned <= CASES, f"'warned' is {self.warned:g}, out of {CASES}. Enter 0 to {CASES}.")

    @property
    def times(self) -> tuple[float, ...]:
        return (self.mean_life,)


class Counted(Answer, frozen=True, kw_only=True, tag="counted"):
    """From memory: how many failed among some units in some time."""

    topic: ClassVar[Topic] = "count"
    units: int
    period: float  # for which each was in use
    failures: int
    interval: float | None = None  # the age at which parts were changed then; None if they ran to failure

    def __post_init__(self) -> None:
        named(expert=self.expert)
        positive(units=self.units, period=self.period, interval=self.interval, exposure=self.units * self.period)
        not_negative(failures=self.failures)


def _is_below(below: float, above: float) -> bool:
    return above - below > 1e-9 * above


Judgment = Histogram | ThreePoint | Quantiles
ModelAnswer = Defects | Trend | Warnings | Counted
Reply = Judgment | ModelAnswer
