"""One number or one age as someone types it: "1,5", "5 years", "1 year 6 months" or "6000 h at 2000 a year"."""

import math
import re
from dataclasses import dataclass

from maintopt.errors import InputError
from maintopt.files.importing.cells.numbers import readings
from maintopt.files.importing.cells.vocabulary import TIME_UNITS
from maintopt.study import Component, Study
from maintopt.study.conversion import calendar_use, fixed_factor
from maintopt.units import DAYS_IN, Units, number_marks

# Beside those that tables use. "m" is left out: it could be months, minutes, metres or miles.
_SHORT_WORDS = {
    "hour": "stunde|bh|running hours|operating hours",
    "day": "tag|tagen",
    "week": "w|woche",
    "month": "mon|mos|monat|monaten",
    "year": "y|a|j|jahr|jahren",
}
_WORDS = TIME_UNITS | {word: unit for unit, words in _SHORT_WORDS.items() for word in words.split("|")}
_TERM = re.compile(r"(\d[\d.,'’\s]*?|[.,]\d+)\s*([^\W\d]+(?: (?!and\b|und\b)[^\W\d]+)?)\.?(?:\s+(?:and|und)\b)?\s*")
_AT_A_USE = re.compile(r"(.+?)\s+(?:at|bei)\s+(\d[\d.,'’\s]*?)\s*(?:[^\W\d]+\s*)?(?:/|\b(?:a|per|pro|im) )\s*(\w+)")
_CLOCK_HOURS = 96  # nobody counts more than these by the clock


def read_number(text: str, decimal: str = "") -> float | None:
    """None for an empty text. Either decimal mark is taken, and the user's own settles "1,234"."""
    if not text.strip():
        return None
    decimal = decimal or number_marks()[0]
    point, comma = readings(text.strip())
    for value in (comma, point) if decimal == "," else (point, comma):
        if math.isfinite(value):
            return value
    raise InputError(f"'{text.strip()[:40]}' is not a number. Enter one like 12{decimal}5.")


@dataclass(frozen=True)
class AgeUnit:
    """What a typed age is measured in."""

    time: str  # the part's own unit
    use_per_year: float | None = None  # how many of it make a year
    shown_in: str | None = None  # another calendar unit, which the field shows

    @classmethod
    def of(cls, part: Component, study: Study, as_intervals: bool = False) -> "AgeUnit":
        """`as_intervals` is for a field that shows the unit chosen for the part's intervals."""
        time = study.units_of(part).time
        if as_intervals and Units(time, shown_in=part.interval_unit).factor != 1:
            return cls(time, None, part.interval_unit)  # intervals are shown by the clock
        return cls(time, part.use_per_year)

    @property
    def units(self) -> Units:
        """Those of the field."""
        return Units(self.shown_in or self.time)

    @property
    def factor(self) -> float:
        """From the part's own unit to the one that is shown."""
        if self.shown_in in (None, self.time):
            return 1.0
        if self.use_per_year and not calendar_use(self.time):
            return (calendar_use(self.units.time) or 1.0) / self.use_per_year
        return Units(self.time, shown_in=self.shown_in).factor

    @property
    def choices(self) -> list[str]:
        """The units in which the part's ages can be shown, its own among them."""
        calendar = [unit for unit in DAYS_IN if calendar_use(unit)]
        if self.time in calendar:
            return calendar
        return [self.time, *(calendar if self.use_per_year else ())]

    def named_in(self, text: str) -> str:
        """The one unit of an age such as "5 years", or else nothing."""
        term = _TERM.fullmatch(" ".join(text.casefold().split())[:200])
        return self._unit_named(term[2]) if term else ""

    def read(self, text: str, decimal: str = "") -> float | None:
        """In the unit that the field shows, which a bare number also means. None for an empty text."""
        words = " ".join(text.casefold().split())[:200]
        try:
            return read_number(words, decimal)
        except InputError:
            pass
        use = None
        if (stated := _AT_A_USE.fullmatch(words)) and _WORDS.get(stated[3]) == "year":
            words, use = stated[1], read_number(stated[2], decimal)
        terms = _TERM.findall(words)
        named = [self._unit_named(word) for _, word in terms]
        if not terms or _TERM.sub("", words) or not all(named) or len(set(named)) < len(named):
            other = ", or one with its unit, like 5 years" * bool(self.use_per_year or calendar_use(self.time))
            raise InputError(f"'{text.strip()[:40]}' is not an age. Enter a number of {self.units.times}{other}.")
        counts = [read_number(count, decimal) or 0.0 for count, _ in terms]
        return float(f"{sum(self._converted(*term, use) for term in zip(counts, named, strict=True)):.12g}")

    def _unit_named(self, word: str) -> str:
        own = self.time.casefold()
        return self.time if word.removesuffix("s") == own.removesuffix("s") else _WORDS.get(word, "")

    def _converted(self, count: float, unit: str, stated_use: float | None) -> float:
        """Hours may be running hours, so they become calendar time only by a yearly use, as distance does."""
        if unit == self.units.time:
            return count
        own_calendar, typed_calendar = calendar_use(self.time), calendar_use(unit)
        fixed, use = fixed_factor(unit, self.time), stated_use or self.use_per_year
        if unit == self.time:
            own = count
        elif typed_calendar and not own_calendar and use:
            own = count / typed_calendar * use
        elif own_calendar and not typed_calendar and stated_use:
            own = count / stated_use * own_calendar
        elif fixed and (bool(own_calendar) == bool(typed_calendar) or self._is_by_the_clock(count, unit)):
            own = count * fixed
        else:
            raise InputError(self._lacking_use(count, unit))
        return own * self.factor

    def _is_by_the_clock(self, count: float, unit: str) -> bool:
        """A few hours are, and so are those of a part whose hours are shown as days or months."""
        if calendar_use(unit):
            return self.factor != 1
        return count * (fixed_factor(unit, "hour") or math.inf) <= _CLOCK_HOURS

    def _lacking_use(self, count: float, unit: str) -> str:
        own, typed = Units(self.time).times, Units(unit).times
        if not calendar_use(unit) and not calendar_use(self.time):
            return f"This part's ages are in {own}, and {typed} cannot be turned into those. Enter {own}."
        used = own if calendar_use(unit) else typed
        return (
            f"This part's ages are in {own}. How many {used} does it run a year? "
            f"Enter it like '{count:.10g} {typed} at 2000 {used} a year', or enter {own}."
        )
