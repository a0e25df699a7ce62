"""A policy's event rates, averaged over what is not known."""

from collections.abc import Callable, Sequence

import numpy as np

from maintopt.lifetimes.tabulated import TabulatedCurves
from maintopt.models import Belief
from maintopt.models.belief import Nodes
from maintopt.models.dirichlet import DirichletBelief
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.quadrature import in_pieces
from maintopt.policies.base import FOREVER, Rates, Rule
from maintopt.progress import Watch

TARGET_ERROR = 0.004
_FIRST_BATCH, _BATCH, _MOST_CURVES = 256, 1024, 200_000
_WHOLE, _LEAST_CHANCE = 4096, 0.03  # beyond so many curves, only some are costed
_NUDGE = 1e-4


def expected_rates(rule: Rule, belief: Belief, intervals: Array, prices: Sequence[Array], watch: Watch) -> Rates:
    """`prices` only tell where a sampled curve must be precise."""
    if belief.certain:
        return rule.rates(belief.mean, intervals)
    if exact := rule.exact_mean_rates(belief):
        return exact
    if belief.nodes:
        rates = _by_quadrature(rule, belief.nodes, intervals)
        return (
            _controlled(rates, *(rule.rates(each, intervals) for each in belief.control)) if belief.control else rates
        )
    assert isinstance(belief, DirichletBelief)
    return _by_sampling(rule, belief, intervals, prices, watch)


def _by_quadrature(rule: Rule, nodes: Nodes, intervals: Array) -> Rates:
    each = rule.rates(nodes.curves, intervals).remembering(intervals)
    piece = max(40_000 // nodes.weights.size, 8)  # small enough to stay in the processor's cache

    def tamed_mean(rates: Array, ages: Array) -> Array:
        failures = nodes.tamed(plain := rates[1], 1 / ages)  # one failure an interval is nothing absurd
        means = nodes.average(rates)
        if failures is plain:
            return means
        means[1] = nodes.average(failures)
        if len(by_mode := rates[rule.mode_rows]):
            means[rule.mode_rows] = nodes.average(by_mode * (failures / np.maximum(plain, 1e-300)))
        return means

    def at(mean: Callable[[Array, Array], Array]) -> Callable[[Array], Array]:
        return lambda ages: in_pieces(lambda some: mean(each.at(some), some), ages, piece)

    untamed = Rates(at(lambda rates, _: nodes.average(rates)), nodes.average(each.never))
    return Rates(at(tamed_mean), tamed_mean(each.never, FOREVER), untamed=untamed, members=each).remembering(intervals)


def _controlled(rates: Rates, true: Rates, sampled: Rates) -> Rates:
    """Takes out the first-order effect of the gap between a sample's mean curve and the true one."""
    return Rates(
        lambda ages: np.maximum(rates.at(ages) + true.at(ages) - sampled.at(ages), 0),
        np.maximum(rates.never + true.never - sampled.never, 0),
        untamed=rates.untamed and _controlled(rates.untamed, true, sampled),
        members=rates.members,
    )


def _by_sampling(rule: Rule, belief: DirichletBelief, intervals: Array, prices: Sequence[Array], watch: Watch) -> Rates:
    """The exact rates of the mean curve, plus a sampled correction for the curves' scatter around it.

    The control variate is each curve's first-order effect on the rates, whose mean is exactly 0.
    """
    exact = rule.rates(belief.mean, intervals)
    grid, random = belief.sampling_ages, np.random.default_rng(1)
    ages = grid[1 : np.searchsorted(grid, intervals[-1], "right")]
    centre = belief.mean.survival_before(grid)

    def table(alive: Array) -> Array:
        rates = rule.rates(TabulatedCurves(grid, alive), intervals)
        return np.concatenate([rates.at(ages), rates.never], axis=-1)

    at_centre = table(centre)[:, None]
    slopes = (table(centre + _NUDGE * np.eye(len(centre))) - at_centre) / _NUDGE
    baseline = np.concatenate([exact.at(ages), exact.never], axis=-1)
    priced = floats(prices)
    total, squares, count = np.zeros_like(baseline), np.zeros((len(priced), len(ages) + 1)), 0
    decisive = FOREVER
    while True:
        curves, weights = belief.weighted_draws(
            min(max(count, _FIRST_BATCH), _BATCH) if count < _WHOLE else _WHOLE, random
        )
        alive = curves.alive
        if count >= _WHOLE:
            chances = _chances(alive, weights, centre, grid, decisive)
            kept = random.random(len(chances)) < chances
            alive, weights = alive[kept], weights[kept] / chances[kept]
        rest = (table(alive) - at_centre - (alive - centre) @ slopes) * weights[:, None]
        total += rest.sum(axis=1)
        count += len(curves.alive)
        costs = priced @ (baseline + total / count)
        with quietly():  # the shortest intervals can have rates whose squares overflow, far from any optimum
            squares += (np.einsum("pe,emn->pmn", priced, rest) ** 2).sum(axis=1)
            errors = np.sqrt(np.maximum(squares / count - (priced @ total / count) ** 2, 0) / count) / np.abs(costs)
        errors[costs == 0] = 0
        error = float(errors[np.arange(len(costs)), costs.argmin(axis=1)].max())
        decisive = np.r_[ages, np.inf][np.r_[costs.argmin(axis=1), -1]]
        # A small sample must show a smaller error before it is believed.
        shortfall = max(error, errors[:, -1].max() / 2.5) / TARGET_ERROR * max(1024 / count, 1) ** 0.5
        if shortfall <= 1 or count >= _MOST_CURVES:
            break
        watch(max(1 / shortfall**2, count / _MOST_CURVES))
    correction = total / count

    def at(points: Array) -> Array:
        per_cycle = [np.interp(points, np.r_[0.0, ages], np.r_[0.0, row * ages]) for row in correction[:, :-1]]
        return floats(exact.at(points) + floats(per_cycle) / np.minimum(points, ages[-1]))

    return Rates(at, exact.never + correction[:, -1:], error)


def _chances(alive: Array, weights: Array, centre: Array, grid: Array, intervals: Array) -> Array:
    """With which each curve is costed: surely, if it falls so early that it weighs on the cost at those intervals."""
    spans = np.diff(np.minimum(grid, intervals[:, None]), append=0).clip(0).T
    ratios = (centre @ spans) / np.maximum(alive @ spans, 1e-200)
    effects = weights[:, None] * (ratios + 1 / ratios - 2)
    typical = np.maximum(np.quantile(effects, 0.97, axis=0), 1e-200)
    return floats(np.clip((effects / typical).max(axis=1), _LEAST_CHANCE, 1))
