"""What a model hands to a policy."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from maintopt.lifetimes import Curves, Lifetime
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.numerics.quadrature import in_pieces
from maintopt.pooling.pool import Pooled
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Records
from maintopt.units import Units

DRAWS = 500


@dataclass(frozen=True)
class Evidence:
    records: Records
    pool: Pooled | None = None
    units: Units = field(default_factory=Units)
    watch: Watch = UNWATCHED
    notices: list[Notice] = field(default_factory=list)  # a model adds its own

    @property
    def measures_uncertainty(self) -> bool:
        return bool(len(self.records)) or self.pool is None or not self.pool.strength_is_assumed


@dataclass(frozen=True)
class Nodes:
    """A family of curves with quadrature weights."""

    curves: Curves
    weights: Array

    def average(self, values: Array) -> Array:
        """Over the members, whose axes stand just before the last."""
        lead = values.shape[: values.ndim - self.weights.ndim - 1]
        full = np.broadcast_to(values, (*lead, *self.weights.shape, values.shape[-1]))
        return floats(self.weights.ravel() @ full.reshape(*lead, self.weights.size, values.shape[-1]))


class Belief(ABC):
    """What is known about a part's life, with its uncertainty."""

    mean: Lifetime  # the posterior mean curve
    estimate: Lifetime | None  # the single curve that the best estimate takes as certain
    certain = False  # nothing measures the uncertainty, so decide on `estimate` alone
    rules_out_action = False
    known_until = np.inf  # nothing can be said of later ages

    @property
    def figures(self) -> dict[str, Any]:
        """The model's own results, by their keys in `maintopt analyze --json`."""
        return {}

    @property
    def nodes(self) -> Nodes | None:
        """A quadrature over the posterior; None where only sampling serves."""
        return None

    @abstractmethod
    def draws(self, count: int = DRAWS) -> Curves:
        """Equally likely curves, the same on every call."""

    def expected_hazard(self, ages: Array) -> Array:
        assert self.nodes is not None
        return self.nodes.average(self.nodes.curves.cumulative_hazard(ages))

    def survival_quartiles(self, ages: Array) -> Array:
        return floats(np.quantile(np.atleast_2d(self.draws().survival(ages)), [0.25, 0.75], axis=0))

    @property
    def typical_span(self) -> float:
        """The ages over which a failure count is averaged when there is no renewal."""
        return min(self.mean.percentile(90), self.known_until)


class Certain(Belief):
    certain = True

    def __init__(self, life: Lifetime, figures: dict[str, Any] | None = None, known_until: float = np.inf) -> None:
        self.mean = self.estimate = life
        self.known_until = known_until
        self._figures = figures or {}

    @property
    def figures(self) -> dict[str, Any]:
        return self._figures

    def draws(self, count: int = DRAWS) -> Curves:
        return self.mean

    def expected_hazard(self, ages: Array) -> Array:
        return self.mean.cumulative_hazard(ages)


class Predictive(Lifetime):
    """The mean of a family's curves."""

    def __init__(self, nodes: Nodes, typical: Curves) -> None:
        self._nodes, self._typical = nodes, typical

    def survival(self, ages: Array) -> Array:
        means = in_pieces(lambda piece: self._nodes.average(self._nodes.curves.survival(piece)), ages, 512)
        return np.minimum(means, 1.0)

    @cached_property
    def landmarks(self) -> Array:
        return self._typical.landmarks

    @cached_property
    def mean(self) -> float:
        return float(self._nodes.average(self._nodes.curves.time_alive()(floats([np.inf])))[0])
