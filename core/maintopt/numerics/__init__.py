"""Numerical tools that know nothing of maintenance."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]


def floats(values: Any) -> Array:
    return np.asarray(values, dtype=np.float64)


def joined(*parts: Any) -> Array:
    """`np.r_` of arrays and numbers, without its overhead."""
    return np.concatenate(parts, axis=None, dtype=np.float64)


def steps(values: Array) -> Array:
    """From 0 to the first value along the last axis, and on from each to the next."""
    found = values.copy()
    found[..., 1:] -= values[..., :-1]
    return found


def within(values: Array, low: float, high: float) -> Array:
    """`np.clip`, whose own overhead outweighs the work on short arrays."""
    return np.minimum(np.maximum(values, low), high)


def quietly() -> np.errstate:
    """For formulas whose overflow or log of zero is the right limit. Unlike warning filters, it is thread-safe."""
    return np.errstate(divide="ignore", over="ignore", under="ignore", invalid="ignore")
