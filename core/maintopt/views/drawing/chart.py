"""A plot as data, so that the window, reports and exports show the same thing."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from maintopt.files.exports import Cell, Sheet
from maintopt.numerics import Array, floats, quietly
from maintopt.units import number

Colour = Literal["main", "ink", "muted", "good", "warm", "alert"] | int  # a number picks an expert's colour
Dash = Literal["solid", "dashed", "dotted", "dash-dot"]
DASHES: tuple[Dash, ...] = ("solid", "dashed", "dotted", "dash-dot")


def round_up(value: float) -> float:
    """To a round number, so that an axis holds still while its data move a little."""
    if not 1e-290 < value < 1e290:
        return 1.0
    power = 10.0 ** math.floor(math.log10(value))
    return power * next(
        step for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10.0) if step * power >= value * (1 - 1e-9)
    )


@dataclass(frozen=True)
class Axis:
    label: str
    high: float = 1.0
    low: float = 0.0
    scale: Literal["linear", "log", "weibull"] = "linear"  # "weibull" takes per cent failed
    names: tuple[tuple[float, str], ...] | None = None  # labels in place of numbers

    def place(self, values: Array | float) -> Array:
        """Where values lie along the axis, from 0 to 1. Far and infinite ones are pulled in to just outside."""
        if self.scale == "linear":
            return floats(np.minimum(np.maximum((values - self.low) / ((self.high - self.low) or 1), -20), 20))
        with quietly():
            low, high, stretched = (self._stretched(floats(each)) for each in (self.low, self.high, values))
            return floats(np.clip((stretched - low) / ((high - low) or 1), -20, 20))

    def _stretched(self, values: Array) -> Array:
        return np.log(values if self.scale == "log" else -np.log1p(-values / 100))

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Places along the axis, with their labels."""
        if self.names is not None:
            every = math.ceil(len(self.names) / most) or 1
            marks = self.names[::every]
        else:
            inside = (self.low * (1 - 1e-9), self.high * (1 + 1e-9))
            marks = tuple(
                (value, number(value, 6)) for value in self._round_values(most) if inside[0] <= value <= inside[1]
            )
        places = self.place(floats([value for value, _ in marks])).tolist()
        return [(place, text) for place, (_, text) in zip(places, marks, strict=True)]

    def _round_values(self, most: int) -> Sequence[float]:
        if self.scale == "weibull":
            return (
                (0.0001, 0.001, 0.01, 0.1, 1, 10, 50, 90, 99)
                if most < 8
                else (0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 50, 90, 99)
            )
        if self.scale == "log" and self.high > 4 * self.low:
            decades = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
            steps = (1, 2, 5) if 3 * math.log10(self.high / self.low) <= most + 1 else (1,)
            return [
                step * 10.0**decade for decade in decades[:: math.ceil(len(decades) / (most + 2))] for step in steps
            ]
        rough = (self.high - self.low) / most or 1.0
        power = 10.0 ** math.floor(math.log10(rough))
        step = power * next(each for each in (1, 2, 5, 10) if each * power >= rough * (1 - 1e-9))
        return [index * step for index in range(math.ceil(self.low / step), math.floor(self.high / step + 1e-9) + 1)]


@dataclass(frozen=True)
class Series:
    """A band runs from y to y2, a segment from x to x2, and a box over both."""

    label: str
    x: Array
    y: Array
    colour: Colour = "main"
    kind: Literal["line", "band", "points", "segments", "boxes"] = "line"
    dash: Dash = "solid"
    symbol: Literal["o", "x", "s", "t", "d"] = "o"
    bold: bool = False
    x2: Array | None = None
    y2: Array | None = None


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series] = ()

    @property
    def legend(self) -> list[Series]:
        return list({series.label: series for series in self.series if series.label}.values())

    def sheet(self) -> Sheet:
        def rows() -> Iterator[list[Cell]]:
            for series in self.series:
                blank = [None] * len(series.x)
                ends = (blank if values is None else values.tolist() for values in (series.x2, series.y2))
                for cells in zip(series.x.tolist(), series.y.tolist(), *ends, strict=True):
                    yield [series.label or self.title, *cells]

        return Sheet("Plot", ["Series", self.x.label, self.y.label, "up to (across)", "up to (upward)"], rows())

    def steadied(self, earlier: "Chart | None") -> "Chart":
        """With the earlier chart's upright axis while that still suits, so that it holds still during a drag."""
        suits = earlier and earlier.y.label == self.y.label and self.y.high <= earlier.y.high <= 2 * self.y.high
        return replace(self, y=earlier.y) if earlier and suits else self

    def with_texts(self, change: Callable[[str], str]) -> "Chart":
        x, y = (
            replace(
                axis,
                label=change(axis.label),
                names=axis.names and tuple((at, change(name)) for at, name in axis.names),
            )
            for axis in (self.x, self.y)
        )
        return Chart(change(self.title), x, y, [replace(each, label=change(each.label)) for each in self.series])

    def with_series(self, *more: Series) -> "Chart":
        return replace(self, series=[*self.series, *more])


def band(label: str, x: Array, limits: Array, colour: Colour = "main") -> Series:
    return Series(label, x, limits[0], colour, "band", y2=limits[1])


def steps(label: str, x: Array, y: Array, colour: Colour = "ink", dash: Dash = "solid") -> Series:
    """A line that holds each y until the next x."""
    return Series(label, np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1], colour, dash=dash)


def point(label: str, x: float, y: float, colour: Colour, symbol: Literal["o", "x", "s", "t", "d"] = "o") -> Series:
    return Series(label, floats([x]), floats([y]), colour, "points", symbol=symbol, bold=True)


def upright(label: str, x: float, axis: Axis, colour: Colour, dash: Dash = "dashed") -> Series:
    return Series(label, floats([x, x]), floats([axis.low, axis.high]), colour, dash=dash)


def level(label: str, y: float, axis: Axis, colour: Colour, dash: Dash = "dashed") -> Series:
    return Series(label, floats([axis.low, axis.high]), floats([y, y]), colour, dash=dash)


def rows_axis(names: Sequence[str]) -> tuple[Axis, Array]:
    """One row a name, from the top down, and each row's height."""
    places = floats(np.arange(len(names))[::-1])
    return Axis("", max(len(names), 1) - 0.5, -0.5, names=tuple(zip(places.tolist(), names, strict=True))), places


def axis_over(label: str, *values: Array, share: float = 1.0) -> Axis:
    """From 0 to a little above the values. A `share` below 1 lets the highest few, such as a spike, run off."""
    finite = np.concatenate([each[np.isfinite(each)] for each in values] or [np.empty(0)])
    if not len(finite):
        return Axis(label)
    finite.sort()
    return Axis(
        label, round_up(1.08 * min(float(finite[-1]), 2 * float(finite[int(share * (len(finite) - 1))]) or np.inf))
    )
