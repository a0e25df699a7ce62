"""Readings as someone types them, cell by cell. Lines count through the readings, and then the renewals."""

import math
from collections.abc import Collection
from typing import Any

from maintopt.files.importing.cells.dates import date_readings, date_text, is_date
from maintopt.files.importing.readings.clocks import known_births, tidy
from maintopt.files.importing.readings.columns import RENEWED
from maintopt.files.typed import AgeUnit, read_number
from maintopt.study import Readings, Renewal
from maintopt.study.base import require
from maintopt.study.conversion import calendar_use
from maintopt.study.recorded.readings import Reading

RENEWAL = "renewed"  # in place of a reading
TypedRow = dict[str, Any]  # by the readings' columns; what has not been typed is absent


def _day(text: str) -> float:
    days = {day for day in date_readings(text)[:2] if not math.isnan(day)}
    require(len(days) == 1, f"'{text[:40]}' is not one clear date. Write it like 2025-03-24.")
    return days.pop()


def _age_on(readings: Readings, unit: str, day: float, ages: AgeUnit) -> float | None:
    per_day = (ages.use_per_year or calendar_use(ages.time) or 0) / 365
    if not per_day or (born := known_births(readings, per_day).get(unit)) is None:
        return None
    require(day > born - 0.5, f"That is before the unit was new, on {date_text(born + 0.5)}. Enter a later date.")
    return tidy((day - born) * per_day)


def read_cell(readings: Readings, line: TypedRow, name: str, text: str, ages: AgeUnit, decimal: str) -> TypedRow:
    """The line with that cell. A date gives the age too, where that is still open and the unit's dates tell it."""
    text, line = text.strip(), dict(line)
    if name in ("unit", "point"):
        return line | {name: text}
    if not text:
        line.pop(name, None)
    elif name == "value":
        line[name] = RENEWAL if RENEWED.fullmatch(text) else read_number(text, decimal)
    elif name == "date" or is_date(text):
        line["date"] = date_text(day := _day(text))
        is_wanted = name == "time" or "time" not in line or line.get("value") == RENEWAL
        if is_wanted and (age := _age_on(readings, line["unit"], day, ages)) is not None:
            line["time"] = age
        else:
            remedy = "Enter this reading's age, and its date beside it; later ones then need only the date."
            require(name == "date", f"Nothing says yet when this unit was new. {remedy}")
    else:
        require(not text.startswith(("-", "−")), "That age is before the unit was new. Enter 0 or more.")
        line[name] = ages.read(text, decimal)
    return line


def without_lines(readings: Readings, lines: Collection[int]) -> Readings:
    renewals = tuple(each for at, each in enumerate(readings.renewals, len(readings)) if at not in lines)
    return readings.but(renewals=renewals).with_rows(row for at, row in enumerate(readings.rows()) if at not in lines)


def with_new_line(readings: Readings, line: TypedRow) -> Readings:
    if line["value"] != RENEWAL:
        return readings.with_rows([*readings.rows(), Reading(**line)])
    require(line["unit"] in (readings.unit or ("",) * len(readings)), "That unit has no readings. Check its name.")
    return readings.but(renewals=(*readings.renewals, Renewal(line["unit"], line["time"])))


def with_line(readings: Readings, at: int, line: TypedRow) -> Readings:
    require({"time", "value"} <= line.keys(), "It needs an age and a reading. Enter it, or delete the row.")
    if at >= len(readings) or line["value"] == RENEWAL:
        return with_new_line(without_lines(readings, {at}), line)
    rows = readings.rows()
    rows[at] = Reading(**line)
    return readings.with_rows(rows)
