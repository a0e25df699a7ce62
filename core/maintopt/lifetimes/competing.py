"""The life of a part whose failure modes compete independently."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from maintopt.lifetimes.base import Lifetime
from maintopt.lifetimes.tabulated import TabulatedCurves
from maintopt.numerics import Array, floats

Hazard = Callable[[Array], Array]


class CompetingCurves(TabulatedCurves):
    def __init__(self, ages: Array, survivals: Sequence[Array], hazards: Sequence[Hazard]) -> None:
        """Each mode's survival at `ages`, and its cumulative hazard at any age, with their members aligned."""
        self._survivals, self._hazards = survivals, hazards
        super().__init__(ages, floats(np.prod(np.broadcast_arrays(*survivals), axis=0)))

    def hazard_by_mode(self, ages: Array) -> list[Array]:
        return list(np.broadcast_arrays(*(hazard(ages) for hazard in self._hazards)))

    def cumulative_hazard(self, ages: Array) -> Array:
        return floats(np.sum(self.hazard_by_mode(ages), axis=0))

    @cached_property
    def by_mode(self) -> TabulatedCurves:
        """The failures of each step of the grid are shared out by the modes' hazards in it."""
        hazards = (-np.diff(np.log(np.maximum(each, 1e-300)), axis=-1) for each in self._survivals)
        steps = np.maximum(np.stack(np.broadcast_arrays(*hazards)), 1e-200)
        steps /= steps.sum(axis=0)
        failing = np.concatenate([steps, steps[..., -1:]], axis=-1) * -np.diff(self.alive, axis=-1, append=0.0)
        return TabulatedCurves(self.ages, np.cumsum(failing[..., ::-1], axis=-1)[..., ::-1])


class CompetingLife(CompetingCurves, Lifetime):
    def __init__(self, ages: Array, lives: Sequence[Lifetime]) -> None:
        super().__init__(
            ages, [life.survival_before(ages) for life in lives], [life.cumulative_hazard for life in lives]
        )
        self.end = min(life.end for life in lives)
        self.corners = np.intersect1d(np.concatenate([life.corners for life in lives]), ages[1:])
