"""Stand-ins for very many values, so that a likelihood costs the same for any number of records."""

import numpy as np

from maintopt.numerics import Array, floats


def condensed(values: Array, weights: Array, bins: int, by: Array | None = None) -> tuple[Array, Array]:
    """At most 2 × `bins` weighted points with each bin's weight, mean and variance.

    The bins are even in `by`, by default the values. Sums of a smooth function stay right to third order.
    """
    if len(values) <= 2 * bins:
        return values, weights
    by = values if by is None else by
    low, span = by.min(), float(np.ptp(by))
    if span == 0:
        return values[:1], floats([weights.sum()])
    scaled = by - low
    scaled *= (bins - 0.5) / span
    index = scaled.astype(np.intp)
    total = np.bincount(index, weights)
    weighted = weights * values
    first = np.bincount(index, weighted)
    weighted *= values
    second = np.bincount(index, weighted)
    used = total > 0
    mean = first[used] / total[used]
    spread = np.sqrt(np.maximum(second[used] / total[used] - mean**2, 0))
    return np.concatenate([mean - spread, mean + spread]), np.tile(total[used] / 2, 2)


def condensed_times(times: Array, weights: Array, bins: int) -> tuple[Array, Array]:
    """`condensed` for positive times, exact where few are distinct, and otherwise worked in logarithms."""
    distinct, index = np.unique(times, return_inverse=True)
    totals = floats(np.bincount(index, weights))
    if len(distinct) <= 2 * bins:
        return distinct, totals
    logs, totals = condensed(np.log(distinct), totals, bins)
    return np.exp(logs), totals


def thinned(values: Array, most: int) -> Array:
    """At most `most` of the values, evenly by position, with the first and the last."""
    if len(values) <= most:
        return values
    return floats(values[(np.arange(most) * ((len(values) - 1) / max(most - 1, 1))).round().astype(int)])
