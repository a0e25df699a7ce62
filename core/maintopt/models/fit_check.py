"""Whether a fitted life agrees with its own records: failures expected against failures seen, overall and by age."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from maintopt.lifetimes import Lifetime
from maintopt.models.tally import Tally
from maintopt.notices import Notice
from maintopt.numerics import Array, floats, joined, quietly, steps
from maintopt.study.recorded.counts import Count
from maintopt.units import Units, counted, rough

_KNOTS = 256
_SHARES = floats([0.1, 0.3, 0.5, 0.7, 0.9, 1])  # of the failures, at which the bands of age end
_CHANCE = 1e-4
_FACTOR_OVERALL, _FACTOR_BY_AGE = 1.3, 1.6  # no curve is exactly right, so less than this is no fault


def failures_by(log_ages: Array, tally: Tally, life: Lifetime) -> tuple[Array, Array]:
    """Those seen up to each age, and those that the life expects of the parts that were at risk.

    A failure between two looks is shared out over its gap as the life would have it.
    """
    knots, gaps = tally.knots, tally.gaps
    with quietly():
        hazards = np.minimum(life.cumulative_hazard(np.exp(joined(log_ages, tally.points))), 50)
    edges, at_points = hazards[: len(log_ages)], hazards[len(log_ages) :]
    at_knots, (starts, ends) = at_points[: len(knots)], at_points[len(knots) :].reshape(2, -1)
    seen = (knots <= log_ages[:, None]) @ tally.failures
    expected = np.minimum(at_knots, edges[:, None]) @ tally.leaving
    if not len(ends):
        return seen, expected
    whole = np.maximum(ends - starts, 1e-12)
    so_far = np.where(gaps.ends <= log_ages[:, None], whole, np.clip(edges[:, None] - starts, 0, whole))
    failed, weights = -np.expm1(-so_far), gaps.counts / -np.expm1(-whole)
    return seen + failed @ weights, expected + (failed - so_far * np.exp(-whole)) @ weights


def misfit(life: Lifetime, tally: Tally, counts: Sequence[Count], units: Units, remedy: str) -> list[Notice]:
    for where, seen, expected, factor in (*_bands(life, tally, units), *_totals(life, counts)):
        if _is_far(seen, expected, factor):
            failures = counted(float(f"{expected:.2g}"), "failure") if expected >= 0.1 else "next to no failure"
            message = (
                f"The life curve does not fit its own records: it expects {failures} {where}, "
                f"and they show {rough(round(seen), 3) if seen >= 0.5 else 'none'}."
            )
            return [Notice("poor_fit", message, remedy, "data")]
    return []


def _bands(life: Lifetime, tally: Tally, units: Units) -> list[tuple[str, float, float, float]]:
    if not len(tally.points):
        return []
    tally = tally.gathered(_KNOTS)
    ages, failures = joined(tally.knots, tally.gaps.ends), joined(tally.failures, tally.gaps.counts)
    order = np.argsort(ages)
    reached = np.cumsum(failures[order])
    edges = np.unique(joined(ages[order][reached.searchsorted(_SHARES * reached[-1] * (1 - 1e-9))], tally.oldest))
    seen, expected = failures_by(edges, tally, life)
    found = [("in all", seen[-1], expected[-1], _FACTOR_OVERALL)]
    in_bands = zip(steps(seen).tolist(), steps(expected).tolist(), strict=True)
    for band, (here, due) in enumerate(in_bands):
        if _is_far(here, due, _FACTOR_BY_AGE):
            end = float(np.exp(edges[band]))
            where = f"at ages of {units.between(np.exp(edges[band - 1]), end)}" if band else f"by {units.span(end)}"
            found.append((where, here, due, _FACTOR_BY_AGE))
    return found


def _totals(life: Lifetime, counts: Sequence[Count]) -> list[tuple[str, float, float, float]]:
    if not counts:
        return []
    ages = floats([each.interval or np.inf for each in counts])
    expected = floats([each.exposure for each in counts]) @ (life.cdf(ages) / life.time_alive()(ages))
    return [("in the counts", float(sum(each.failures for each in counts)), float(expected), _FACTOR_BY_AGE)]


def _is_far(seen: float, expected: float, factor: float) -> bool:
    """Both by more than the factor, and by more than Poisson's chance."""
    expected = max(expected, 0.0)
    if seen > factor * expected:
        return seen > 1.5 and bool(special.gammainc(seen, expected) < _CHANCE)
    return expected > factor * seen and bool(special.gammaincc(seen + 1, expected) < _CHANCE)
