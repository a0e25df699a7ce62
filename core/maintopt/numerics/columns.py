"""Sums over a table's columns, its last axis. They are quickest where each column lies together in memory."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from maintopt.numerics import Array

_LONG_COLUMN = 400


def empty_columns(*shape: int) -> Array:
    return np.empty((shape[-1], *shape[:-1])).transpose(*range(1, len(shape)), 0)


def weighted_columns(*terms: tuple[Array, NDArray[np.intp], Array]) -> Array:
    """The sum of each term: a table, the columns to take from it, and their weights."""
    (table, columns, weights), *others = terms
    total = table[..., columns]
    total *= weights
    for table, columns, weights in others:
        taken = table[..., columns]
        taken *= weights
        total += taken
    return total


def accumulate(table: Array) -> Array:
    """Running totals, in place. NumPy's own go along one row at a time, which is slow for many rows."""
    if table[..., 0].size < _LONG_COLUMN:
        return np.cumsum(table, axis=-1, out=table)
    for before, column in pairwise(np.moveaxis(table, -1, 0)):
        column += before
    return table
