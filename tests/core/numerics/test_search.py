import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from maintopt.numerics.search import crossings, root_between


@pytest.mark.parametrize(
    "function", [lambda x: x - 0.3, lambda x: 1e-9 - x**12, lambda x: math.exp(40 * x) - 2, lambda x: x - 1e-6]
)
def test_a_root_agrees_with_scipy(function):
    assert root_between(function, 1e-6, 1) == approx(optimize.brentq(function, 1e-6, 1, xtol=1e-15), abs=1e-12)


def test_crossings_on_both_sides_at_a_jump_and_where_there_is_none():
    def cost(ages):
        return np.where(ages > 20, 9, np.abs(ages - 10) % 10)

    found = crossings(cost, np.array([9.0, 11, 20, 10]), np.array([5.0, 14, 25, 11]), 2.1)
    assert found == approx([7.9, 12.1, 20, 11])
