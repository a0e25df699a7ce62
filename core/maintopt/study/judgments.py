"""An expert's answers about one part."""

import math

from maintopt.study.base import MAX_INTERVALS, Frozen, at_most, named, not_negative, positive, require

PARTS = 100


class Revision(Frozen, frozen=True):
    """An answer as it stood at a date."""

    date: str
    answer: "Judgment"
    confirmed: bool = False

    def __post_init__(self) -> None:
        require(not self.answer.history, "An answer inside 'history' has a 'history' of its own. Remove that.")


class Answer(Frozen, frozen=True, kw_only=True, tag_field="kind"):
    expert: str
    rationale: str = ""
    history: tuple[Revision, ...] = ()

    def bare(self) -> "Judgment":
        """The numbers alone, for comparing answers and keeping them in a history."""
        assert isinstance(self, Histogram | ThreePoint)
        return self.but(rationale="", history=())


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
                above - below > 1e-9 * above,
                f"'{lower}' ({below:g}) must be below '{upper}' ({above:g}). Change one of them.",
            )
        require(
            1e-6 <= self.low_probability < self.high_probability - 1e-6 and self.high_probability <= 1 - 1e-6,
            f"'low_probability' ({self.low_probability:g}) and 'high_probability' ({self.high_probability:g}) "
            "must lie between 0 and 1, the first below the second. Try 0.2 and 0.8.",
        )


Judgment = Histogram | ThreePoint
