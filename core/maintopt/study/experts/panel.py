"""The experts, their calibration questions and their unfinished interviews."""

import math
from itertools import pairwise
from typing import Literal

from msgspec import field

from maintopt.study.base import MAX_EXPERTS, MAX_QUESTIONS, Frozen, at_most, distinct, named, require


class Expert(Frozen, frozen=True):
    name: str
    role: str = ""
    key: str = ""  # stays when the name changes
    exported_key: str = ""  # in exported questions: who this is in the study that they came from

    def __post_init__(self) -> None:
        named(name=self.name)


class Question(Frozen, frozen=True):
    """A question whose answer the facilitator knows, with each expert's quantiles."""

    text: str
    truth: float | None = None
    scale: Literal["linear", "log"] = "linear"
    answers: dict[str, tuple[float, ...]] = field(default_factory=dict)
    about: str = ""  # the part whose records hold the answer; an interview about that part does not ask this

    def __post_init__(self) -> None:
        named(text=self.text)
        at_most(MAX_EXPERTS, len(self.answers), "'answers'")
        if self.truth is not None:
            self._check("'truth'", (self.truth,))
        for expert, quantiles in self.answers.items():
            named(expert=expert)
            self._check(f"The answer of '{expert}'", quantiles)

    def _check(self, whose: str, values: tuple[float, ...]) -> None:
        place = f"{whose} to '{self.text}'"
        require(
            all(math.isfinite(value) and abs(value) < 1e100 for value in values),
            f"{place} is too large. Check it.",
        )
        require(all(a < b for a, b in pairwise(values)), f"{place} must rise from low to high. Change a value.")
        require(
            self.scale == "linear" or all(value > 0 for value in values),
            f"{place} must be above 0 on a log scale. Change it, or use the linear scale.",
        )


class Calibration(Frozen, frozen=True):
    levels: tuple[float, ...] = (0.05, 0.5, 0.95)
    questions: tuple[Question, ...] = ()

    def __post_init__(self) -> None:
        at_most(MAX_QUESTIONS, len(self.questions), "'questions'")
        require(
            2 <= len(self.levels) <= 20 and all(a < b for a, b in pairwise((0, *self.levels, 1))),
            "'levels' must be 2 to 20 rising probabilities between 0 and 1. Try 0.05, 0.5 and 0.95.",
        )
        distinct((question.text for question in self.questions), "calibration questions")
        for question in self.questions:
            for expert, quantiles in question.answers.items():
                require(
                    len(quantiles) == len(self.levels),
                    f"'{expert}' gave {len(quantiles)} values for '{question.text}'. Give {len(self.levels)}.",
                )


class Interview(Frozen, frozen=True):
    """Where an interview stopped, so that it can go on."""

    expert: str
    components: tuple[str, ...] = ()
    calibration: bool = False
    step: int = 0
    second_round: bool = False
    subject: str = ""  # of the step, by which it is found again after parts were added or removed
    running: bool = False  # not paused, so the expert may be at the screen when the study opens
    typed: tuple[float | None, ...] = ()  # at this step, and too few to be an answer yet
    typed_as: str = ""  # the kind of answer that they begin, and its time unit
    asked_in: str = ""  # the time unit that this expert last chose

    def __post_init__(self) -> None:
        named(expert=self.expert)
        require(self.step >= 0, "'step' cannot be negative. Enter 0 to start again.")
