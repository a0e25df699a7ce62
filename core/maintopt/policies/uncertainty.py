"""How sure a decision is, from the cost curves of equally likely lives."""

from dataclasses import dataclass

import numpy as np

from maintopt.numerics import Array, floats, joined, quietly
from maintopt.numerics.binning import thinned
from maintopt.policies.decision import Decision, priced

_STEPS = np.geomspace(1e-3, 0.5, 14)
_NEAR = np.exp(np.r_[-_STEPS, 0, _STEPS])  # times the chosen interval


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
    rates, each = decision.outlook.drawn, decision.outlook.belief.sample.each
    return each(_curve_costs(decision, intervals)), each(priced(decision.prices, rates.never).ravel())


def _curve_costs(decision: Decision, intervals: Array) -> Array:
    return np.atleast_2d(priced(decision.prices, decision.outlook.drawn.at(intervals)))


def quartiles(values: Array) -> Array:
    """Along the first axis; infinities are ordinary values."""
    return floats(np.quantile(values, [0.25, 0.75], axis=0, method="nearest"))


def saving_range(decision: Decision, instead_of: float | None) -> tuple[float, float] | None:
    """Holds 9 in 10 of the true savings per unit of time."""
    if decision.outlook.belief.certain:
        return None
    with quietly():
        return decision.outlook.belief.sample.central(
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
    intervals, last = thinned(outlook.intervals, 120), outlook.intervals[-1]
    costs, each = _curve_costs(decision, intervals), outlook.belief.sample.each
    never = at_choice = decision.drawn_costs(chosen)
    if chosen is not None:
        near = chosen * _NEAR[chosen * _NEAR <= last]
        intervals, costs = joined(intervals, near), np.hstack([costs, _curve_costs(decision, near)])
        never = each(priced(decision.prices, outlook.drawn.never).ravel())
    if outlook.bounds:
        # What more data could save is counted among the choices that the limit leaves.
        costs, never = (
            np.where(decision.allowed(intervals), costs, np.inf),
            never if decision.allows(None) else never + np.inf,
        )
    cheapest = costs.argmin(axis=1)
    lowest, best = each(costs[np.arange(len(costs)), cheapest]), each(intervals[cheapest])
    best = np.where((best == last) | (lowest > 0.999 * never), np.inf, best)
    with quietly():
        regrets = np.fmin(np.maximum(at_choice - np.minimum(lowest, never), 0), np.inf)  # no number: infinite
    central = outlook.belief.sample.central
    cost_range = central(at_choice, 0.9)
    return Uncertainty(
        central(at_choice, 0.5),
        cost_range,
        central(best, 0.5),
        float(np.minimum(regrets, 20 * cost_range[1]).mean()),  # a few absurd lives must not decide it
        central(regrets, 0.9)[1],
        outlook.bounds.chance(chosen) if outlook.bounds else None,
    )
