"""The round numbers that people use for an interval."""

import math
from collections.abc import Callable, Iterator

DAYS_IN = {"hour": 1 / 24, "day": 1.0, "week": 7.0, "month": 365 / 12, "year": 365.0}
# How many of a unit still sound natural. Hours are left alone, since they are often running hours.
_NATURAL = {"day": (1, 100), "week": (2, 30), "month": (2, 60), "year": (2, math.inf)}
_FROM_DAYS = (("year", 1096), ("month", 60), ("week", 14), ("day", 1), ("hour", 0))
_FINER = {"year": "month", "month": "week", "week": "day", "day": "hour"}

Said = tuple[float, str]  # a count and its unit


def significant(value: float, digits: int, how: Callable[[float], int] = round) -> float:
    if not value or not math.isfinite(value):
        return value
    step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
    return float(f"{how(round(value / step, 6)) * step:.12g}")


def converted(count: float, unit: str, to: str) -> float:
    return count if unit == to else count * DAYS_IN[unit] / DAYS_IN[to]


def ways_to_say(count: float, unit: str, may_convert: bool) -> Iterator[Said]:
    """From the roundest to the exact one."""
    natural = unit
    if may_convert and unit in _NATURAL:
        is_natural = _NATURAL[unit][0] <= count <= _NATURAL[unit][1]
        if count == 1 or (is_natural and count == significant(count, 2)):
            yield count, unit
        if (months := converted(count, unit, "month")) <= 60 and abs(months - round(months)) < 0.004 * months:
            yield round(months), "month"
        if count < 1.1:
            yield 1, unit
        if not is_natural:
            natural = next(name for name, days in _FROM_DAYS if count * DAYS_IN[unit] >= days)
        shown = converted(count, unit, natural)
        if shown < 10:
            yield from ((round(shown), natural), (math.floor(shown), natural))
            if shown >= 3 or natural == "year":
                yield from ((round(2 * shown) / 2, natural), (math.floor(2 * shown) / 2, natural))
            natural = _FINER.get(natural, natural) if shown < 3 or natural == "week" else natural
    shown = converted(count, unit, natural)
    if 2 <= shown < 10:
        yield round(shown), natural
    for digits in range(2, 12):
        yield significant(shown, digits), natural
        yield significant(shown, digits, math.floor), natural
    yield count, unit
