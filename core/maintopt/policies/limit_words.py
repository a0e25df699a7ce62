"""A limit, and the quantities that it bounds, in words."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from maintopt.notices import Notice
from maintopt.policies.decision import Decision
from maintopt.policies.limits import LimitUnreachable
from maintopt.study import Limit
from maintopt.units import Units, percent, rough

USUAL_CONFIDENCE = 0.9  # of a limit that protects people or the environment


def _one_in(chance: float) -> str:
    """A limit that was given as "1 in 5" is said so."""
    if chance > 0 and (chance < 0.1 or (chance < 1 and abs(1 / chance - round(1 / chance)) < 1e-9)):
        return f"1 in {rough(1 / chance, 3)}"
    return f"{rough(100 * chance, 3)} in 100"


def _one_failure_in(rate: float, units: Units) -> str:
    return f"one failure in {Units(units.time).about(1 / rate)}" if rate else "no failure"


_WORDS: dict[str, Callable[[float, Units], str]] = {
    "failure_chance": lambda chance, _: f"{_one_in(chance)} failing before the planned work",
    "failure_rate": lambda rate, units: f"{_one_failure_in(rate, units)} for each unit",
    "unavailability": lambda share, _: f"{rough(100 * share, 3)}% of the time out of action",
}


def in_words(quantities: Mapping[str, float], units: Units) -> str:
    return " and ".join(_WORDS[key](value, units) for key, value in quantities.items())


def limit_in_words(limit: Limit, units: Units) -> str:
    sure = f", {percent(limit.confidence)} sure" if limit.confidence else ""
    return f"at most {in_words(limit.stated, units)}{sure}"


@dataclass(frozen=True)
class Verdict:
    """How an interval stands against its limit. "Met" is never said without its chance."""

    is_met: bool
    chance: float | None  # that the bounds truly hold; None if nothing measures that
    is_on_average: bool = False  # the limit asks for no confidence
    is_too_short: bool = False  # so that failures multiply

    @classmethod
    def of(cls, decision: Decision, interval: float | None) -> "Verdict | None":
        """None where there is no limit."""
        if not (bounds := decision.outlook.bounds):
            return None
        is_too_short = interval is not None and interval < bounds.floor
        return cls(decision.allows(interval), bounds.chance(interval), not bounds.confidence, is_too_short)

    @property
    def is_unsure(self) -> bool:
        return self.is_met and self.is_on_average and self.chance is not None and self.chance < USUAL_CONFIDENCE

    @property
    def _sure(self) -> str:
        """500 draws cannot show more than this."""
        chance = self.chance or 0
        return f"{'over 99%' if chance > 0.99 else percent(chance)} sure"

    @property
    def brief(self) -> str:
        return "broken" if not self.is_met else "met as entered" if self.chance is None else f"met, {self._sure}"

    @property
    def text(self) -> str:
        """It follows "The limit is"."""
        if self.is_too_short:
            return "broken: work this frequent brings more failures"
        if not self.is_met:
            return f"broken: it is only {self._sure} to hold" if (self.chance or 0) >= 0.01 else "broken"
        if self.chance is None:
            return "met if the life is as entered; nothing measures how sure that is"
        return f"met on average, but only {self._sure}" if self.is_unsure else self.brief


def unreachable(error: LimitUnreachable, units: Units) -> Notice:
    sure = f", {percent(error.confidence)} sure," if error.confidence else ""
    why = f"The best that can be had{sure} is {in_words(error.nearest, units)}."
    if error.floor == math.inf:
        why = "A new part is no safer than an old one, so planned work would prevent no failures."
    elif error.floor:
        why = f"{why[:-1]}, at about {units.about(error.floor)}. Sooner than that, new parts bring more failures."
    remedy = f"It needs {'more evidence, ' * bool(sure)}another kind of task, a better design or a backup."
    return Notice("limit_unreachable", f"No interval meets the limit. {why}", remedy, "cost")
