"""The life of a part whose failure modes compete independently."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from maintopt.lifetimes.base import Lifetime
from maintopt.lifetimes.tabulated import TabulatedCurves
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.columns import accumulate, empty_columns

Hazard = Callable[[Array], Array]
_ALL_FAILED = 690.0  # a hazard that leaves nothing alive, but has differences
_PIECE = 8_000  # of one mode's values at once, which stay in the processor's cache


class CompetingCurves(TabulatedCurves):
    def __init__(self, ages: Array, hazards: Sequence[Hazard], members: tuple[int, ...] = ()) -> None:
        """Each mode's cumulative hazard, with their members aligned. They are tabulated only once that is needed."""
        self.ages, self._hazards, self._members = ages, hazards, members

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        """The survival, and the share that is yet to fail by each mode.

        The failures of each step of the grid are shared out by the modes' hazards in it.
        """
        count, step = len(self.ages), _PIECE // math.prod(self._members)
        alive, failing = empty_columns(*self._members, count), empty_columns(len(self._hazards), *self._members, count)
        for row, hazard in zip(failing, self._hazards, strict=True):
            hazard(self.ages).clip(0.0, _ALL_FAILED, out=row)
        with quietly():
            np.exp(-failing.sum(axis=0), out=alive)
        for first in range(0, count - 1, step):
            last = min(first + step, count - 1)
            starts, ends = np.s_[..., first:last], np.s_[..., first + 1 : last + 1]
            rises = (failing[ends] - failing[starts]).clip(1e-200, np.inf)
            np.multiply(rises, (alive[starts] - alive[ends]) / rises.sum(axis=0), out=failing[starts])
        failing[..., -1] = rises[..., -1] * (alive[..., -1] / rises[..., -1].sum(axis=0))
        accumulate(failing[..., ::-1])
        return alive, failing

    @property
    def alive(self) -> Array:  # type: ignore[override]
        return self._tables[0]

    @cached_property
    def by_mode(self) -> TabulatedCurves:
        return TabulatedCurves(self.ages, self._tables[1])

    def hazard_by_mode(self, ages: Array) -> list[Array]:
        return list(np.broadcast_arrays(*(hazard(ages) for hazard in self._hazards)))

    def cumulative_hazard(self, ages: Array) -> Array:
        return floats(np.sum(self.hazard_by_mode(ages), axis=0))


class CompetingLife(CompetingCurves, Lifetime):
    def __init__(self, ages: Array, lives: Sequence[Lifetime]) -> None:
        super().__init__(ages, [life.cumulative_hazard for life in lives])
        self.end = min(life.end for life in lives)
        self.corners = np.intersect1d(np.concatenate([life.corners for life in lives]), ages[1:])
