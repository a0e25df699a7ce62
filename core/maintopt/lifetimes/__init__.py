"""Life distributions."""

from collections.abc import Callable
from typing import Any

from maintopt.lifetimes.base import Curves, Lifetime
from maintopt.lifetimes.histogram import HistogramLife
from maintopt.lifetimes.mixture import Mixture
from maintopt.lifetimes.quantiles import QuantileLife
from maintopt.lifetimes.three_point import ThreePointLife
from maintopt.lifetimes.trapezoid import Trapezoid
from maintopt.lifetimes.weibull import WeibullCurves, WeibullLife
from maintopt.study import Histogram, Judgment, Quantiles, ThreePoint

__all__ = [
    "Curves", "HistogramLife", "Lifetime", "Mixture", "QuantileLife", "StatedLife", "ThreePointLife", "Trapezoid",
    "WeibullCurves", "WeibullLife", "life_of",
]  # fmt: skip

StatedLife = HistogramLife | ThreePointLife | QuantileLife
_LIVES: dict[type[Judgment], Callable[[Any], StatedLife | None]] = {
    Histogram: lambda answer: HistogramLife(answer.width, answer.counts) if answer.implies_a_life else None,
    ThreePoint: ThreePointLife,
    Quantiles: QuantileLife,
}


def life_of(judgment: Judgment) -> StatedLife | None:
    """The distribution that an answer implies; none follows if no part ever fails."""
    return _LIVES[type(judgment)](judgment)
