"""How sure a decision is, from the cost curves of equally likely lives."""

from dataclasses import dataclass

import numpy as np

from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import thinned
from maintopt.policies.decision import Decision, priced


@dataclass(frozen=True)
class Uncertainty:
    cost_quartiles: tuple[float, float]  # at the recommended interval
    chance_it_pays: float | None  # that it beats doing no planned work
    best_interval_quartiles: tuple[float, float]  # of the interval that the true life would call for
    regret_mean: float
    regret_upper: float  # 95%
    cost_range: tuple[float, float]  # 90%


def drawn_costs(decision: Decision, intervals: Array) -> tuple[Array, Array]:
    """Each drawn life's cost rate at the intervals (one row a life), and with no planned work."""
    outlook = decision.outlook
    rates = outlook.rule.rates(outlook.belief.draws(), outlook.intervals)
    costs, never = priced(decision.prices, rates.at(intervals)), priced(decision.prices, rates.never)
    return np.atleast_2d(costs), never.ravel()


def quartiles(values: Array) -> Array:
    """Along the first axis; infinities are ordinary values."""
    return floats(np.quantile(values, [0.25, 0.75], axis=0, method="nearest"))


def uncertainty_of(decision: Decision) -> Uncertainty | None:
    if decision.outlook.belief.certain:
        return None
    intervals, chosen = thinned(decision.outlook.intervals, 120), decision.interval
    if chosen is not None:
        steps = np.geomspace(1e-3, 0.5, 14)
        near = chosen * np.exp(np.r_[-steps, 0, steps])
        intervals = np.union1d(intervals, near[near <= intervals[-1]])
    costs, never = drawn_costs(decision, intervals)
    has_limit = np.isfinite(never).all()
    if chosen is None and not has_limit:
        never = drawn_costs(decision, floats([decision.outlook.belief.typical_span]))[0][:, 0]
        never = np.maximum(never - decision.prices[0] / decision.outlook.belief.typical_span, 0)
    at_choice = never if chosen is None else costs[:, np.searchsorted(intervals, chosen)]
    lowest, best = costs.min(axis=1), intervals[costs.argmin(axis=1)]
    best = np.where((best == intervals[-1]) | (lowest > 0.999 * never), np.inf, best)
    with quietly():
        regrets = np.nan_to_num(at_choice - np.minimum(lowest, never), nan=np.inf, posinf=np.inf)
    low_cost, high_cost = quartiles(at_choice)
    earliest, latest = quartiles(best)
    return Uncertainty(
        (float(low_cost), float(high_cost)),
        float(np.mean(at_choice < never)) if chosen is not None and has_limit else None,
        (float(earliest), float(latest)),
        float(regrets.mean()),
        float(np.quantile(regrets, 0.95, method="nearest")),
        (float(np.quantile(at_choice, 0.05, method="nearest")), float(np.quantile(at_choice, 0.95, method="nearest"))),
    )
