"""Life distributions."""

from maintopt.lifetimes.base import Curves, Lifetime
from maintopt.lifetimes.histogram import HistogramLife
from maintopt.lifetimes.mixture import Mixture
from maintopt.lifetimes.three_point import ThreePointLife
from maintopt.lifetimes.trapezoid import Trapezoid
from maintopt.lifetimes.weibull import WeibullCurves, WeibullLife
from maintopt.study import Histogram, Judgment

__all__ = [
    "Curves", "HistogramLife", "Lifetime", "Mixture", "ThreePointLife", "Trapezoid", "WeibullCurves",
    "WeibullLife", "life_of",
]  # fmt: skip


def life_of(judgment: Judgment) -> HistogramLife | ThreePointLife | None:
    """The distribution that an answer implies; none follows if no part ever fails."""
    if isinstance(judgment, Histogram):
        return HistogramLife(judgment.width, judgment.counts) if any(judgment.counts[:-1]) else None
    return ThreePointLife(judgment)
