"""The questions behind each answer that is a handful of numbers. The screens and the paper sheets share them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Generic, TypeVar

from maintopt.files.typed_counts import checked_count
from maintopt.study import Quantiles, ThreePoint
from maintopt.study.base import require
from maintopt.study.conversion import calendar_use
from maintopt.study.experts.judgments import CASES, QUARTILES, Answer, Counted, Defects, Topic, Trend, Warnings
from maintopt.units import Units, number
from maintopt.views.drawing.chart import round_up
from maintopt.views.evidence.answer_kinds import DEPENDABILITIES

A = TypeVar("A", bound=Answer)
Given = Sequence[float | None]


@dataclass(frozen=True)
class Ask:
    caption: str
    prompt: str
    unit: str = ""
    choices: tuple[tuple[float, str], ...] = ()  # in place of a typed number
    is_age: bool = False  # so it may be typed with any time unit


class Questions(Generic[A]):
    kind: type[A]

    def asks(self, units: Units, things: str = "parts", given: Given = ()) -> list[Ask]:
        """A prompt may repeat a value that is `given`, and offers no other."""
        raise NotImplementedError

    def values(self, answer: A) -> tuple[float, ...]:
        raise NotImplementedError

    def answer(self, expert: str, values: Sequence[float], earlier: A | None = None) -> A:
        """Raises `InputError`, in words for the expert."""
        raise NotImplementedError

    def like(self, answer: A) -> "Questions[A]":
        """Those that this answer replied to."""
        return self

    @property
    def order(self) -> list[int]:
        """Of asking."""
        return list(range(len(self.asks(Units()))))


@dataclass(frozen=True)
class AgeQuestions(Questions[A]):
    """For a life that is given as rising ages."""

    shares: tuple[float, ...]  # failed by those that are quantiles

    @property
    def captions(self) -> list[str]:
        raise NotImplementedError


def _rising(captions: Sequence[str], values: Sequence[float]) -> None:
    _above_zero(values)
    for (earlier, below), (later, above) in pairwise(zip(captions, values, strict=True)):
        require(
            below < above,
            f"“{later}” ({number(above, 6)}) must be later than “{earlier}” ({number(below, 6)}). Change one of them.",
        )


def _above_zero(times: Sequence[float]) -> None:
    require(min(times) > 0, "A time must be above 0. Use a fraction, such as 0.5, for a short one.")


def _by_share(share: float, units: Units, things: str) -> str:
    return f"Of 100 new {things}, after how many {units.times} have {number(100 * share)} failed?"


@dataclass(frozen=True)
class QuantileQuestions(AgeQuestions[Quantiles]):
    shares: tuple[float, ...] = QUARTILES
    kind = Quantiles

    @property
    def captions(self) -> list[str]:
        return [f"{number(100 * share)}%" for share in self.shares]

    @property
    def order(self) -> list[int]:
        return sorted(range(len(self.shares)), key=lambda index: self.shares[index] != 0.5)

    def asks(self, units: Units, things: str = "parts", given: Given = ()) -> list[Ask]:
        median = dict(zip(self.shares, given, strict=False)).get(0.5)
        middle, halves = units.span(median) if median else "your first answer", f"After how many {units.times}"
        prompts = {0.5: f"Think of new {things}. {halves} is it as likely that one has failed as that it still works?"}
        if 0.5 in self.shares:
            prompts[0.25] = f"Take only those that fail before {middle}. {halves} have half of those failed?"
            prompts[0.75] = f"Take only those that outlast {middle}. {halves} from new have half of those failed?"
        return [
            Ask(f"{caption} fail by", prompts.get(share) or _by_share(share, units, things), units.times, is_age=True)
            for caption, share in zip(self.captions, self.shares, strict=True)
        ]

    def values(self, answer: Quantiles) -> tuple[float, ...]:
        return answer.values

    def answer(self, expert: str, values: Sequence[float], earlier: Quantiles | None = None) -> Quantiles:
        _rising(self.captions, values)
        answer = Quantiles(expert=expert, values=tuple(values), probabilities=self.shares)
        if earlier is None:
            return answer
        # A limit gives way where it must.
        return answer.but(
            minimum=earlier.minimum if earlier.minimum < values[0] else 0.0,
            maximum=earlier.maximum if (earlier.maximum or 0) > values[-1] else None,
        )

    def like(self, answer: Quantiles) -> "QuantileQuestions":
        return replace(self, shares=answer.probabilities)


@dataclass(frozen=True)
class ThreePointQuestions(AgeQuestions[ThreePoint]):
    shares: tuple[float, ...] = (0.2, 0.8)
    kind = ThreePoint

    @property
    def captions(self) -> list[str]:
        return ["Low", "Most likely", "High"]

    def asks(self, units: Units, things: str = "parts", given: Given = ()) -> list[Ask]:
        low, high = (_by_share(share, units, things) for share in self.shares)
        prompts = low, f"After how many {units.times} is a failure most likely?", high
        return [
            Ask(caption, prompt, units.times, is_age=True)
            for caption, prompt in zip(self.captions, prompts, strict=True)
        ]

    def values(self, answer: ThreePoint) -> tuple[float, ...]:
        return answer.low, answer.mode, answer.high

    def answer(self, expert: str, values: Sequence[float], earlier: ThreePoint | None = None) -> ThreePoint:
        _rising(self.captions, values)
        low, mode, high = values
        return ThreePoint(
            expert=expert,
            low=low,
            mode=mode,
            high=high,
            minimum=earlier.minimum if earlier and earlier.minimum < low else 0.0,
            maximum=earlier.maximum if earlier and high < earlier.maximum else round_up(2.5 * high),
            low_probability=self.shares[0],
            high_probability=self.shares[1],
        )

    def like(self, answer: ThreePoint) -> "ThreePointQuestions":
        return replace(self, shares=(answer.low_probability, answer.high_probability))


def _in_order(least: float, most: float) -> None:
    require(least <= most, f"“At least” ({number(least, 6)}) is above “at most” ({number(most, 6)}). Swap them.")


class DefectQuestions(Questions[Defects]):
    kind = Defects

    def asks(self, units: Units, things: str = "parts", given: Given = ()) -> list[Ask]:
        times = units.times
        return [
            Ask(
                "A defect turns up about every",
                f"Take one sound part. After how many {times}, on average, does it show a first sign of a defect?",
                times,
                is_age=True,
            ),
            Ask(
                "It then usually lasts at least",
                f"Nobody acts on that sign. At least how many {times} does the part usually still run?",
                times,
                is_age=True,
            ),
            Ask("and at most", f"And at most how many {times} does it usually still run?", times, is_age=True),
            Ask(
                "That time is",
                "How dependable is the time from the first sign to the failure?",
                choices=DEPENDABILITIES,
            ),
        ]

    def values(self, answer: Defects) -> tuple[float, ...]:
        return answer.every, answer.shortest, answer.longest, answer.dependability

    def answer(self, expert: str, values: Sequence[float], earlier: Defects | None = None) -> Defects:
        every, shortest, longest, dependability = values
        _above_zero(values)
        _in_order(shortest, longest)
        return Defects(expert=expert, every=every, shortest=shortest, longest=longest, dependability=dependability)


class TrendQuestions(Questions[Trend]):
    kind = Trend

    def asks(self, units: Units, things: str = "parts", given: Given = ()) -> list[Ask]:
        return [
            Ask(
                f"For every {CASES}, the older has at least",
                "One unit has run twice as long since its overhaul as another. "
                f"While the fresher breaks down {CASES} times, how often at least does the older?",
                "breakdowns",
            ),
            Ask("and at most", f"And how often at most, for every {CASES} breakdowns of the fresher?", "breakdowns"),
        ]

    def values(self, answer: Trend) -> tuple[float, ...]:
        return round(CASES * answer.low, 9), round(CASES * answer.high, 9)

    def answer(self, expert: str, values: Sequence[float], earlier: Trend | None = None) -> Trend:
        least, most = values
        _in_order(least, most)
        require(
            least >= 5.5 and most <= 10_000,
            f"Enter 6 to 10,000 breakdowns. {CASES} would mean that age makes no difference.",
        )
        return Trend(expert=expert, low=least / CASES, high=most / CASES)


class WarningQuestions(Questions[Warnings]):
    kind = Warnings

    def asks(self, units: Units, things: str = "parts", given: Given = ()) -> list[Ask]:
        return [
            Ask(
                "With warnings ignored, it lasts",
                f"If nobody acted on any warning, how many {units.times} would a new one last, on average?",
                units.times,
                is_age=True,
            ),
            Ask(
                f"Of {CASES}, this many warn in time",
                f"Of {CASES} that wear out, how many give a warning in time to be replaced?",
                f"of {CASES}",
            ),
        ]

    def values(self, answer: Warnings) -> tuple[float, ...]:
        return answer.mean_life, answer.warned

    def answer(self, expert: str, values: Sequence[float], earlier: Warnings | None = None) -> Warnings:
        life, warned = values
        _above_zero([life])
        require(0 <= warned <= CASES, f"Of {CASES} parts, {number(warned)} cannot warn. Enter 0 to {CASES}.")
        return Warnings(expert=expert, mean_life=life, warned=warned)


class CountQuestions(Questions[Counted]):
    kind = Counted

    def asks(self, units: Units, things: str = "parts", given: Given = ()) -> list[Ask]:
        times = units.times
        how_long = "is that" if calendar_use(units.time) else "has each run in that time"
        return [
            Ask("We have", f"How many of these {things} are in use here at one time?", things),
            Ask(
                "In the last",
                f"Think back as far as you remember well. How many {times} {how_long}?",
                times,
                is_age=True,
            ),
            Ask(
                "There were", "How many failed in that time, all together? Leave out those changed in time.", "failures"
            ),
            Ask(
                "Sound ones were changed at",
                f"After how many {times} were they changed if they had not failed? Put 0 if never.",
                times,
                is_age=True,
            ),
        ]

    def values(self, answer: Counted) -> tuple[float, ...]:
        return answer.units, answer.period, answer.failures, answer.interval or 0

    def answer(self, expert: str, values: Sequence[float], earlier: Counted | None = None) -> Counted:
        units, period, failures, interval = values
        checked_count(units, failures, period, interval or None)
        return Counted(
            expert=expert, units=int(units), period=period, failures=int(failures), interval=interval or None
        )


# Those that go on paper, and are put on screen where there is no choice.
QUESTIONS: dict[Topic, Questions[Any]] = {
    "life": QuantileQuestions(),
    "defects": DefectQuestions(),
    "trend": TrendQuestions(),
    "warnings": WarningQuestions(),
    "count": CountQuestions(),
}
SETTINGS: dict[Topic, str] = {
    "life": "Imagine new parts in normal use, each left in until it fails.",
    "defects": "Imagine parts in normal use, and the first sign of trouble that an inspection could find.",
    "trend": "Imagine units that are repaired when they break down, and now and then overhauled.",
    "warnings": "Imagine new parts in normal use. Some give a warning before they fail.",
    "count": "Now think of what really happened here. Leave this out if you do not remember.",
}
