"""How sure a decision is, from the cost curves of equally likely lives."""

from dataclasses import dataclass

import numpy as np

from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import thinned
from maintopt.policies.decision import Decision, priced


@dataclass(frozen=True)
class Uncertainty:
    cost_quartiles: tuple[float, float]  # at the recommended interval
    cost_range: tuple[float, float]  # 9 in 10
    best_interval_quartiles: tuple[float, float]  # of the interval that the true life would call for
    regret_mean: float
    regret_upper: float  # 95%
    chance_limit_met: float | None


def drawn_costs(decision: Decision, intervals: Array) -> tuple[Array, Array]:
    """Each drawn life's cost rate at the intervals (one row a life), and with no planned work."""
    rates = decision.outlook.drawn
    costs, never = priced(decision.prices, rates.at(intervals)), priced(decision.prices, rates.never)
    return np.atleast_2d(costs), never.ravel()


def quartiles(values: Array) -> Array:
    """Along the first axis; infinities are ordinary values."""
    return floats(np.quantile(values, [0.25, 0.75], axis=0, method="nearest"))


def central(values: Array, share: float) -> tuple[float, float]:
    low, high = np.quantile(values, [0.5 - share / 2, 0.5 + share / 2], method="nearest")
    return float(low), float(high)


def saving_range(decision: Decision, instead_of: float | None) -> tuple[float, float] | None:
    """Holds 9 in 10 of the true savings per unit of time."""
    if decision.outlook.belief.certain:
        return None
    with quietly():
        return central(
            np.nan_to_num(
                decision.drawn_costs(instead_of) - decision.drawn_costs(decision.interval),
                posinf=np.inf,
                neginf=-np.inf,
            ),
            0.9,
        )


def uncertainty_of(decision: Decision) -> Uncertainty | None:
    outlook, chosen = decision.outlook, decision.interval
    if outlook.belief.certain:
        return None
    intervals = thinned(outlook.intervals, 120)
    if chosen is not None:
        steps = np.geomspace(1e-3, 0.5, 14)
        near = chosen * np.exp(np.r_[-steps, 0, steps])
        intervals = np.union1d(intervals, near[near <= intervals[-1]])
    costs, never = drawn_costs(decision, intervals)
    at_choice = decision.drawn_costs(chosen)
    if chosen is None:
        never = at_choice
    if outlook.bounds:
        # What more data could save is counted among the choices that the limit leaves.
        costs, never = (
            np.where(decision.allowed(intervals), costs, np.inf),
            never if decision.allows(None) else never + np.inf,
        )
    lowest, best = costs.min(axis=1), intervals[costs.argmin(axis=1)]
    best = np.where((best == intervals[-1]) | (lowest > 0.999 * never), np.inf, best)
    with quietly():
        regrets = np.maximum(np.nan_to_num(at_choice - np.minimum(lowest, never), nan=np.inf, posinf=np.inf), 0)
    cost_range = central(at_choice, 0.9)
    return Uncertainty(
        central(at_choice, 0.5),
        cost_range,
        central(best, 0.5),
        float(np.minimum(regrets, 20 * cost_range[1]).mean()),  # a few absurd lives must not decide it
        central(regrets, 0.9)[1],
        outlook.bounds.chance(chosen) if outlook.bounds else None,
    )
