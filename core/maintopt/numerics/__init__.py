"""Numerical tools that know nothing of maintenance."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]


def floats(values: Any) -> Array:
    return np.asarray(values, dtype=np.float64)


def within(values: Array, low: float, high: float) -> Array:
    """`np.clip`, whose own overhead outweighs the work on short arrays."""
    return np.minimum(np.maximum(values, low), high)


def quietly() -> np.errstate:
    """For formulas whose overflow or log of zero is the right limit. Unlike warning filters, it is thread-safe."""
    return np.errstate(divide="ignore", over="ignore", under="ignore", invalid="ignore")
