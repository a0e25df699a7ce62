"""Readings as shares of the way from new to the limit, and a scale on which wear grows evenly."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from maintopt.numerics import Array, floats, within
from maintopt.units import number

Values = TypeVar("Values", float, Array)


@dataclass(frozen=True)
class Ruler:
    new: float
    limit: float
    unit: str = ""

    @property
    def span(self) -> float:
        return abs(self.limit - self.new)

    @property
    def rises(self) -> bool:
        return self.limit > self.new

    def wear(self, reading: Values) -> Values:
        """0 when new and 1 at the limit, whichever way the readings go."""
        return (reading - self.new) / (self.limit - self.new)

    def reading(self, wear: Values) -> Values:
        return self.new + wear * (self.limit - self.new)

    def round_readings(self, least: int) -> Array:
        """At least about so many, evenly from new to the limit and strictly between them."""
        power = math.floor(math.log10(self.span / least))
        step = next(each for each in (5, 2, 1) if each * 10.0**power <= self.span / least * (1 + 1e-9)) * 10.0**power
        low, high = sorted((self.new, self.limit))
        readings = np.round(step * np.arange(math.floor(low / step), math.ceil(high / step) + 1.0), -power)
        inside = readings[abs(self.wear(readings) - 0.5) < 0.499]
        return floats(inside if self.rises else inside[::-1])

    def or_worse(self, reading: float) -> str:
        return f"{self.text(reading)} or {'more' if self.rises else 'less'}"

    def text(self, reading: float) -> str:
        """With the digits that tell one hundredth of the way."""
        digits = 3 + max(math.floor(math.log10(abs(reading) or self.span)) - math.floor(math.log10(self.span / 2)), 0)
        return self.with_unit(number(reading, digits))

    def with_unit(self, amount: str) -> str:
        return f"{amount}{' ' * (self.unit != '%')}{self.unit}".strip()


def evened(wear: Array, speed_up: Array) -> tuple[Array, Array]:
    """The share of a typical life that each wear takes, and its slope.

    The speed of wear is a straight line in the wear itself, and e^`speed_up` times as high at the limit as when new.
    """
    if not speed_up.any():
        return wear, np.ones(1)
    speed_up = np.where(speed_up == 0, 1e-9, speed_up)
    gain, inside = np.expm1(speed_up), within(wear, 0, 1)
    slope = gain / speed_up / (1 + gain * inside)
    return np.log1p(gain * inside) / speed_up + slope * (wear - inside), slope


def unevened(share: Array, speed_up: Array) -> Array:
    """The wear at a share of a typical life, from 0 to 1."""
    speed_up = np.where(speed_up == 0, 1e-9, speed_up)
    return floats(np.expm1(speed_up * share) / np.expm1(speed_up))
