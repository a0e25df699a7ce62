"""The stock that covers failures until new spares arrive."""

import math

import numpy as np
from scipy import special

from maintopt.numerics import Array


def stock_for(demands: Array, service_level: float) -> int:
    """The least stock that suffices with that chance, when demand is Poisson with one of these equally likely means."""
    demands = np.minimum(demands, 1e15)
    short, enough = -1, math.ceil(demands.max() + 12 * math.sqrt(demands.max()) + 40)
    while enough - short > 1:
        middle = (short + enough) // 2
        if special.pdtr(middle, demands).mean() >= service_level:
            enough = middle
        else:
            short = middle
    return int(enough)
