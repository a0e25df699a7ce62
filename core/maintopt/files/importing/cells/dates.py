"""Dates as people type them, as days since the year 1."""

import datetime as dt
import math
import re
from functools import lru_cache
from typing import Literal

from maintopt.files.importing.cells.vocabulary import MONTHS

ORDERS: tuple[Literal["day", "month", "year"], ...] = ("day", "month", "year")  # what comes first
_MONTHS = {form: month for name, month in MONTHS.items() for form in (name, name[:3]) if form != "jui"}
_CLOCK = re.compile(r"[t\s,]+(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?\s*(?:z|utc|[-+]\d\d:?(?:\d\d)?)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_PARTS = re.compile(r"(\w+?)(?:st|nd|rd|th)?([-/.,\s]+)(\w+?)(?:st|nd|rd|th)?[-/.,\s]+(\d{1,4})\.?")
_EXCEL_EPOCH = dt.date(1899, 12, 30).toordinal()
_EMPTY = re.compile(r"|-+|null|nat|0{8}|00\W00\W0000|(0000-00-00|9999-12-31).*|31\W12\W9999|99991231", re.IGNORECASE)
_NO_DATE = (math.nan,) * 3


def _day(year: str, month: str, day: str) -> float:
    try:
        full_year = int(year)
        if len(year) == 2:
            full_year += 2000 if full_year < 70 else 1900
        if len(day) > 2 or not 1900 <= full_year <= 2200:
            return math.nan
        return dt.date(full_year, _MONTHS.get(month) or int(month), int(day)).toordinal()
    except (ValueError, OverflowError):
        return math.nan


@lru_cache(maxsize=50_000)
def _calendar_readings(text: str) -> tuple[float, float, float]:
    if re.fullmatch(r"\d{8}", text):
        return (_day(text[:4], text[4:6], text[6:]),) * 3
    parts = _PARTS.fullmatch(_WEEKDAY.sub("", text))
    if not parts:
        return _NO_DATE
    first, mark, second, third = parts.groups()
    if len(first) == 4 and first.isdigit():
        return (_day(first, second, third),) * 3
    if first in _MONTHS:
        return (_day(third, first, second),) * 3
    if second in _MONTHS:
        return (_day(third, second, first),) * 3
    year_first = _day(first, second, third) if mark == "-" and len(first) == 2 else math.nan
    return _day(third, second, first), _day(third, first, second), year_first


def date_readings(text: str, serials: bool = False, shift: int = 0) -> tuple[float, float, float]:
    """The date if the day, the month or the year comes first; NaN where that is impossible.

    With `serials`, a number from 1954 to 2119 in Excel's day count is a date.
    """
    if serials and re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        return (_EXCEL_EPOCH + shift + float(text.replace(",", ".")),) * 3
    text, fraction = text[:60].casefold(), 0.0
    if ":" in text and (clock := _CLOCK.search(text)):
        hours, minutes, seconds, half = clock.groups()
        hour = int(hours) % 12 + 12 * (half == "pm") if half else int(hours)
        if hour > 24 or int(minutes) > 59:
            return _NO_DATE
        # The zone is ignored: an hour is nothing to a life, and the local day decides which orders merge.
        fraction = (hour * 3600 + int(minutes) * 60 + float((seconds or "0").replace(",", "."))) / 86400
        text = text[: clock.start()]
    day, month, year = _calendar_readings(text)
    return day + fraction, month + fraction, year + fraction


def is_empty_date(text: str) -> bool:
    """As databases write "none"."""
    return bool(_EMPTY.fullmatch(text))


def date_text(day: float) -> str:
    return dt.date.fromordinal(int(day)).isoformat()


def is_date(text: str) -> bool:
    return not text.isdigit() and not all(map(math.isnan, date_readings(text)))
