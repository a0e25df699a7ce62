"""Time units, and numbers as people read them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from maintopt.units import rounding
from maintopt.units.rounding import Said, converted, significant, ways_to_say

DAYS_IN = rounding.DAYS_IN
COMMON_TIME_UNITS = (*DAYS_IN, "km", "mile", "cycle")
_COUNTED_UNITS = {*DAYS_IN, "cycle", "mile", "start", "landing", "minute", "second", "operation"}
_marks = {"decimal": ".", "group": ","}


def set_number_marks(decimal: str, group: str) -> None:
    """Choose the marks of all numbers in sentences. Files are not affected."""
    _marks.update(decimal=decimal, group=group)


def number_marks() -> tuple[str, str]:
    return _marks["decimal"], _marks["group"]


def number(value: float, digits: int = 3) -> str:
    """About `digits` significant digits, and whole numbers up to 9,999 in full."""
    return _number(value, digits, _marks["decimal"], _marks["group"])


@lru_cache(maxsize=512, typed=True)  # a drag shows the same few in every frame
def _number(value: float, digits: int, decimal: str, group: str) -> str:
    if not math.isfinite(value):
        return "unlimited"
    size = abs(value)
    if size == 0:
        return "0"
    if size < 1e-6 or size >= 1e15:
        text = f"{value:.{digits}g}"
    else:
        decimals = digits - 1 - math.floor(math.log10(size))
        text = f"{round(value, decimals if decimals >= 0 else decimals + 1):,.{max(decimals, 0)}f}"
        if "." in text:
            text = text.rstrip("0").rstrip(".")
    return text.translate({ord("."): decimal, ord(","): group})


def rough(value: float, digits: int = 2) -> str:
    """With no false digits, and never an exponent."""
    if not value or not math.isfinite(value):
        return number(value)
    value = significant(value, digits)
    text = f"{Decimal(f'{value:.12g}'):,f}"
    return text.translate({ord("."): _marks["decimal"], ord(","): _marks["group"]})


def percent(share: float) -> str:
    """A share in per cent, never rounded into a false certainty."""
    if 0 < share < 0.001:
        return f"under {number(0.1)}%"
    if 0.999 < share < 1:
        return f"over {number(99.9)}%"
    return f"{number(100 * share, 3 if share > 0.99 else 2)}%"


def only(amount: str) -> str:
    """Such as "only 4%", but "under 0.1%" as it is."""
    return amount if amount.startswith("under") else f"only {amount}"


def counted(count: float, singular: str, plural: str = "") -> str:
    whole = f"{int(count):,}".replace(",", _marks["group"]) if count == int(count) else number(count, 2)
    return f"{whole} {singular if whole == '1' else plural or singular + 's'}"


@dataclass(frozen=True)
class Units:
    """A study's labels for time and money."""

    time: str = "month"
    currency: str = ""
    shown_in: str | None = None  # another calendar unit, in which spans are written

    def of_part(self, time_unit: str | None) -> "Units":
        return replace(self, time=time_unit) if time_unit else self

    @property
    def factor(self) -> float:
        """From the study's unit to the one that is shown."""
        return DAYS_IN[self.time] / DAYS_IN[self.shown_in] if self.time in DAYS_IN and self.shown_in in DAYS_IN else 1.0

    @property
    def one_time(self) -> str:
        return self.shown_in if self.shown_in and self.factor != 1 else self.time

    @property
    def times(self) -> str:
        return f"{self.one_time}s" if self.one_time in _COUNTED_UNITS else self.one_time

    @property
    def age_axis(self) -> str:
        return f"Age ({self.times})"

    @property
    def cost_rate(self) -> str:
        return f"{self.currency or 'cost'} per {self.time}"

    def span(self, value: float) -> str:
        text = number(value * self.factor)
        return f"{text} {self.one_time if text == '1' else self.times}"

    def between(self, low: float, high: float) -> str:
        if not math.isfinite(low):
            return "never"
        if not math.isfinite(high):
            return f"{self.span(low)} or more"
        start, end = number(low * self.factor), number(high * self.factor)
        return self.span(low) if start == end else f"{start} to {end} {self.times}"

    def rounded(self, value: float, suits: Callable[[float], bool] | None = None) -> Said:
        """The roundest way to say an interval: within 15% of it if that `suits`, and otherwise within 5%."""
        count, unit = value * self.factor, self.one_time
        for said in ways_to_say(count, unit, may_convert=self.shown_in is None):
            meant = self.value_of(said)
            if abs(meant - value) <= (0.15 if suits else 0.05) * value and (not suits or suits(meant)):
                return said
        return count, unit

    def value_of(self, said: Said) -> float:
        return converted(*said, self.time)

    def about(self, value: float, suits: Callable[[float], bool] | None = None) -> str:
        """An interval as people would say it, such as "3 weeks" for 0.7 months."""
        count, unit = self.rounded(value, suits)
        return f"{rough(count, 12)} {unit if count == 1 else Units(unit).times}"

    def leeway(self, low: float, high: float, around: Said) -> str:
        """A range in the unit of `around`, rounded inward so that all of it holds. Empty if it is only that value."""
        count, unit = around
        low, high = (converted(edge, self.time, unit) for edge in (low, high))

        def inward(edge: float, how: Callable[[float], int]) -> float:
            whole = significant(edge, 1 if 4 <= edge < 10 else 2, how)
            near = whole if abs(whole - edge) <= 0.1 * edge else significant(edge, 2, how)
            return min(near, count) if how is math.ceil else max(near, count)

        first, times = inward(low, math.ceil), Units(unit).times
        if not math.isfinite(high):
            return f"{rough(first, 12)} {unit if first == 1 else times} up"
        last = inward(high, math.floor)
        return "" if first == last else f"{rough(first, 12)} to {rough(last, 12)} {times}"

    def amount(self, value: float, digits: int = 2) -> str:
        """Money that is only estimated."""
        return f"{rough(value, digits)} {self.currency}".strip()

    def money(self, value: float) -> str:
        return f"{number(value)} {self.currency}".strip()
