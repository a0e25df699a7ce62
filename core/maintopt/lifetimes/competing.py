"""The life of a part whose failure modes compete independently."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from maintopt.lifetimes.base import Lifetime
from maintopt.lifetimes.tabulated import TabulatedCurves
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.columns import accumulate, empty_columns

Hazard = Callable[[Array], Array]
_ALL_FAILED = 690.0  # a hazard that leaves nothing alive, but has differences


class CompetingCurves(TabulatedCurves):
    def __init__(self, ages: Array, hazards: Sequence[Hazard], members: tuple[int, ...] = ()) -> None:
        """Each mode's cumulative hazard, with their members aligned. They are tabulated only once that is needed."""
        self.ages, self._hazards, self._members = ages, hazards, members

    @cached_property
    def _table(self) -> Array:
        table = empty_columns(len(self._hazards), *self._members, len(self.ages))
        for row, hazard in zip(table, self._hazards, strict=True):
            np.minimum(hazard(self.ages), _ALL_FAILED, out=row)
        return table

    @cached_property
    def alive(self) -> Array:  # type: ignore[override]
        with quietly():
            return floats(np.exp(-self._table.sum(axis=0)))

    def hazard_by_mode(self, ages: Array) -> list[Array]:
        return list(np.broadcast_arrays(*(hazard(ages) for hazard in self._hazards)))

    def cumulative_hazard(self, ages: Array) -> Array:
        return floats(np.sum(self.hazard_by_mode(ages), axis=0))

    @cached_property
    def by_mode(self) -> TabulatedCurves:
        """The failures of each step of the grid are shared out by the modes' hazards in it."""
        steps = empty_columns(*self._table.shape)
        np.subtract(self._table[..., 1:], self._table[..., :-1], out=steps[..., :-1])
        steps[..., -1] = steps[..., -2]
        np.maximum(steps, 1e-200, out=steps)
        failing = self.alive.copy(order="K")
        failing[..., :-1] -= self.alive[..., 1:]
        steps *= failing / steps.sum(axis=0)
        accumulate(steps[..., ::-1])
        return TabulatedCurves(self.ages, steps)


class CompetingLife(CompetingCurves, Lifetime):
    def __init__(self, ages: Array, lives: Sequence[Lifetime]) -> None:
        super().__init__(ages, [life.cumulative_hazard for life in lives])
        self.end = min(life.end for life in lives)
        self.corners = np.intersect1d(np.concatenate([life.corners for life in lives]), ages[1:])
