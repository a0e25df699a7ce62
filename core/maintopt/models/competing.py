"""The belief about a part with several failure modes, from the beliefs about each."""

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes import Curves, Lifetime
from maintopt.lifetimes.competing import CompetingCurves, CompetingLife, Hazard
from maintopt.models.belief import DRAWS, Belief, Nodes
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.binning import thinned

_PAST_A_CORNER = 1 + 2e-9
_LOGITS = np.r_[np.linspace(-21, -7.3, 28), np.linspace(-7, 4, 150), np.linspace(4.4, 24, 22)]


def _grid(lives: Sequence[Lifetime], fineness: int) -> Array:
    """Even in the logit of the share failed, with no long gap, and on both sides of each corner."""
    marks = np.concatenate([thinned(life.landmarks, 120 // len(lives) + 20) for life in lives])
    scouts = np.unique(np.r_[marks, _around_corners(lives, np.inf, fineness)])
    alive = np.clip(np.prod([life.survival_before(scouts) for life in lives], axis=0), 1e-15, 1 - 1e-15)
    logits = np.maximum.accumulate(np.log((1 - alive) / alive)) + 1e-9 * np.arange(len(scouts))
    wanted = np.interp(np.linspace(0, 1, fineness * len(_LOGITS)), np.linspace(0, 1, len(_LOGITS)), _LOGITS)
    ages = np.exp(np.interp(wanted, logits, np.log(scouts)))
    early, middle, late = np.exp(np.interp([-7, 2, 7], logits, np.log(scouts)))
    fill = np.r_[np.geomspace(early, late, 20 * fineness), np.linspace(0, middle, 30 * fineness)]
    return np.unique(np.r_[ages, fill, _around_corners(lives, ages[-1] * 1.01, fineness)])


def _around_corners(lives: Sequence[Lifetime], end: float, fineness: int) -> Array:
    corners = np.concatenate([thinned(life.corners[life.corners <= end], 40 * fineness) for life in lives])
    return floats(np.outer(corners[corners > 0], [1, _PAST_A_CORNER]).ravel())


def _hazard(curves: Curves, rows: NDArray[np.intp], ages: Array) -> Array:
    return np.atleast_2d(curves.cumulative_hazard(ages)).T.take(rows, axis=1, mode="clip").T


def _of_mean_survival(hazard: Hazard, ages: Array) -> Array:
    with quietly():
        return floats(-np.log(np.exp(-hazard(ages)).mean(axis=0)))


class CompetingBelief(Belief):
    """The modes' posteriors are independent, so their draws are paired at random."""

    mean: CompetingLife

    def __init__(self, modes: Sequence[Belief], costs: Sequence[float | None]) -> None:
        self.modes, self.mode_costs = [mode.decisive for mode in modes], tuple(costs)
        self.certain = all(mode.certain for mode in self.modes)
        self.known_until = min(mode.known_until for mode in self.modes)
        self.reach = max(mode.reach for mode in self.modes)
        means = [mode.mean for mode in self.modes]
        self._ages = _grid(means, 8 if self.certain else 1)
        self.mean = self.estimate = CompetingLife(self._ages, means)
        if self.certain:
            return
        estimates = [mode.estimate or mode.mean for mode in self.modes]
        self.estimate = CompetingLife(_grid(estimates, 8), estimates)
        self._hazards = [
            partial(_hazard, mode.sample.curves, mode.sample.rows[np.random.default_rng(index).permutation(DRAWS)])
            for index, mode in enumerate(self.modes)
        ]
        is_random = [not mode.certain and mode.nodes is None for mode in self.modes]
        if any(is_random):
            sampled = [
                partial(_of_mean_survival, hazard) if drawn else life.cumulative_hazard
                for hazard, drawn, life in zip(self._hazards, is_random, means, strict=True)
            ]
            self.control = (
                CompetingCurves(self._ages, [life.cumulative_hazard for life in means]),
                CompetingCurves(self._ages, sampled),
            )

    @cached_property
    def nodes(self) -> Nodes | None:
        if self.certain:
            return None
        return Nodes(CompetingCurves(self._ages, self._hazards, (DRAWS,)), np.full(DRAWS, 1 / DRAWS))

    def draws(self, count: int = DRAWS) -> Curves:
        assert count == DRAWS
        return self.nodes.curves if self.nodes else self.mean

    @property
    def typical_span(self) -> float:
        """Short of a jump that it falls on, as for a single life."""
        return min(self.mean.percentile(90) / _PAST_A_CORNER, self.known_until)

    def expected_hazard_by_mode(self, ages: Array) -> list[Array]:
        return [mode.expected_hazard(ages) for mode in self.modes]

    def expected_hazard(self, ages: Array) -> Array:
        return floats(np.sum(self.expected_hazard_by_mode(ages), axis=0))
