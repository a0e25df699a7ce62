"""A part's one typed count of failures, from fields or from a text such as "12 of 40 in 3 years"."""

import re

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit, read_number
from maintopt.study import Component, Count, Study
from maintopt.study.base import require
from maintopt.study.conversion import calendar_use
from maintopt.study.study import MAX_UNITS
from maintopt.units import Units, number_marks

_SENTENCE = re.compile(
    r"(?P<failures>[\d.,]+)(?: failed| failures?)?(?: (?:of|among|von) (?P<units>[\d.,]+))?(?: failed)?"
    r" in (?P<period>.+?)(?:,? (?:changed at (?P<interval>.+)|(?P<never>run to failure)))?\.?"
)


def checked_count(units: float, failures: float, period: float, interval: float | None) -> Count:
    """Raises `InputError`, in plain words."""
    require(1 <= units <= MAX_UNITS and not units % 1, "The number in use must be a whole number, from 1 up.")
    require(0 <= failures <= MAX_UNITS and not failures % 1, "The failures must be a whole number, from 0 up.")
    require(period > 0, "The time must be above 0.")
    require(interval is None or interval > 0, "The age at which they were changed must be above 0.")
    return Count(int(failures), units * period, interval, int(units))


def period_of(count: Count) -> float:
    return float(f"{count.exposure / (count.units or 1):.12g}")


def typed_count(part: Component) -> Count | None:
    return next((each for each in part.counts if each.units), None)


def usual_interval(part: Component) -> float | None:
    """What a new count takes as the practice of its time."""
    return part.current_interval if part.traits.ends_lives else None


def with_typed_count(part: Component, count: Count | None) -> Component:
    """In place of the one typed before. Counts from an import stay. A part with no number of units takes this one."""
    counts, earlier = list(part.counts), typed_count(part)
    if earlier:
        counts.remove(earlier)
    follows = part.units is None or (earlier is not None and part.units == earlier.units)
    return part.but(counts=(*filter(None, [count]), *counts), units=count.units if count and follows else part.units)


def with_count_text(part: Component, study: Study, text: str, decimal: str = "") -> Component:
    """For one cell of a table. What the text leaves out is as before, or else the part's units and today's interval."""
    words, earlier = " ".join(text.casefold().split())[:200], typed_count(part)
    if not words:
        return with_typed_count(part, None)
    if not (said := _SENTENCE.fullmatch(words)):
        raise InputError(f"'{text.strip()[:40]}' is not a count of failures. Enter one like '12 of 40 in 3 years'.")
    ages = AgeUnit.of(part, study)
    units = read_number(said["units"], decimal) if said["units"] else earlier.units if earlier else part.units
    if units is None:
        raise InputError(f"Among how many? Enter it like '{said['failures']} of 40 in {said['period']}'.")
    interval = earlier.interval if earlier else usual_interval(part)
    if said["interval"] or said["never"]:
        interval = ages.read(said["interval"] or "", decimal)
    failures, period = read_number(said["failures"], decimal), ages.read(said["period"], decimal)
    return with_typed_count(part, checked_count(units, failures or 0, period or 0, interval))


def count_text(part: Component, study: Study) -> str:
    """What `with_count_text` reads back unchanged."""
    count, time = typed_count(part), study.units_of(part).time
    if count is None:
        return ""

    def span(value: float) -> str:
        years = round(value / (calendar_use(time) or float("inf")), 9)
        amount, unit = (years, "year") if years >= 1 and not years % 1 else (value, time)
        return f"{amount:.12g} {unit if amount == 1 else Units(unit).times}".replace(".", number_marks()[0], 1)

    practice = f", changed at {span(count.interval)}" if count.interval else ", run to failure"
    is_usual = count.interval is None and usual_interval(part) is None
    return f"{count.failures} of {count.units} in {span(period_of(count))}{'' if is_usual else practice}"
