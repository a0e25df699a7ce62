"""What a model hands to a policy."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from maintopt.lifetimes import Curves, Lifetime
from maintopt.notices import NeedsInformation, Notice
from maintopt.numerics import Array, floats, quietly
from maintopt.numerics.quadrature import in_pieces
from maintopt.pooling.pool import Pooled
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Records
from maintopt.study.recorded.counts import Count
from maintopt.study.recorded.readings import NO_READINGS, Readings
from maintopt.units import Units

DRAWS = 500


@dataclass(frozen=True)
class Evidence:
    records: Records
    pool: Pooled | None = None
    units: Units = field(default_factory=Units)
    watch: Watch = UNWATCHED
    notices: list[Notice] = field(default_factory=list)  # a model adds its own
    detection: float = 1.0  # the chance that an inspection in the records found a defect that was there
    counts: tuple[Count, ...] = ()
    changed_at: float | None = None  # the age at which parts are changed today, if a longer one may simply be tried
    readings: Readings = NO_READINGS

    def require_exact_ages(self) -> None:
        """For a model that would otherwise take a failure found later as exact."""
        if self.records.has_last_good:
            raise NeedsInformation(
                "Some failures were found only at an inspection, and this model needs their exact ages.",
                "Choose the blend in the Model tab: it uses the last age at which each was known to work.",
                "model",
            )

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
        return floats(self.weights.ravel() @ self._flat(values, lead))

    def _flat(self, values: Array, lead: tuple[int, ...] = ()) -> Array:
        """With one axis for all members."""
        shape = (*lead, *self.weights.shape, values.shape[-1])
        full = values if values.shape == shape else np.broadcast_to(values, shape)
        return full.reshape(*lead, self.weights.size, values.shape[-1])

    def tamed(self, failures: Array, ordinary: Array | float = 0.0) -> Array:
        """Each member's count or rate of failures, capped so that a few absurd members cannot decide the mean.

        The cap is 20 times the 95th percentile. Up to an `ordinary` amount, only the outermost 1% is capped.
        """
        flat, weights = self._flat(failures), self.weights.ravel()
        wild = weights @ (flat >= flat.max(axis=0) / 20) <= 0.06
        if not np.count_nonzero(wild):
            return failures
        flat, caps = flat.T[wild], np.full(len(wild), np.inf)
        order, ages = flat.argsort(), np.arange(len(flat))
        reached = weights.take(order).cumsum(axis=1)
        high, highest = (flat[ages, order[ages, (reached >= share).argmax(axis=1)]] for share in (0.95, 0.99))
        with quietly():
            caps[wild] = np.maximum(20 * high, np.minimum(3 * highest, (ordinary + np.zeros(len(wild)))[wild]))
        return floats(np.minimum(failures, caps))


@dataclass(frozen=True)
class Sample:
    """`DRAWS` equally likely lives. A curve that stands for several of them is worked out only once."""

    curves: Curves
    rows: NDArray[np.intp] = field(default_factory=lambda: np.arange(DRAWS))
    spanned: float = 1.0  # the share of the belief that they cover, if its far tails are left out

    def each(self, values: Array) -> Array:
        """Of each life, from those of each curve along the first axis. A single curve stands for all."""
        return values.take(self.rows, axis=0, mode="clip")

    def _at(self, values: Array, shares: Array) -> Array:
        """The values below which these shares of the belief lie. Tails that are left out count as the outermost."""
        ordered = np.sort(values, axis=None)
        places = (len(ordered) - 1) * (0.5 + (shares - 0.5) / self.spanned)
        return ordered.take(places.round().astype(np.intp), mode="clip")

    def whole(self, values: Array) -> Array:
        """As many equally likely values, in rising order, that stand for the whole belief."""
        return self._at(values, floats(np.linspace(0, 1, values.size)))

    def central(self, values: Array, share: float) -> tuple[float, float]:
        """Of the lives' values, the middle range that holds this share of the belief."""
        low, high = self._at(values, np.array([1 - share, 1 + share]) / 2)
        return float(low), float(high)


class Belief(ABC):
    """What is known about a part's life, with its uncertainty."""

    mean: Lifetime  # the posterior mean curve
    estimate: Lifetime | None  # the single curve that the best estimate takes as certain
    certain = False  # nothing measures the uncertainty, so decide on `estimate` alone
    rules_out_action = False
    known_until = np.inf  # nothing can be said of later ages
    reach = np.inf  # beyond this age the curve is a guess, so no renewal is planned for a later one
    proven = 0.0  # where no part has failed yet and no expert has spoken: the age at which they are changed today
    # While nobody has said whether the part wears out, and that would move the curve: the nodes' weights for each.
    weights_either_way: Array | None = None
    mode_costs: tuple[float | None, ...] = ()  # of a failure by each competing mode; None: the part's
    control: tuple[Curves, Curves] | None = None  # where the nodes are sampled: their true and their sampled mean

    @property
    def figures(self) -> dict[str, Any]:
        """The model's own results, by their keys in `maintopt analyze --json`."""
        return {}

    @property
    def own_results(self) -> dict[str, Any]:
        """The same, for those that stand beside the model's."""
        return {}

    @property
    def nodes(self) -> Nodes | None:
        """A quadrature over the posterior; None where only sampling serves."""
        return None

    @property
    def decisive(self) -> "Belief":
        """What a decision rests on: where nothing measures the uncertainty, the estimate alone."""
        return Certain(self.estimate) if self.certain and self.estimate and self.estimate is not self.mean else self

    @abstractmethod
    def draws(self, count: int = DRAWS) -> Curves:
        """Equally likely curves, the same on every call."""

    @cached_property
    def sample(self) -> Sample:
        """For ranges of money and for forecasts, which need the far tails less finely than a limit does."""
        return Sample(self.draws())

    def cautions(self, interval: float | None, evidence: Evidence) -> list[Notice]:
        """Its own doubts about a recommendation."""
        return []

    def supposing(self, wears: bool) -> "Belief":
        """With that answer to whether the part wears out."""
        return self

    def expected_hazard(self, ages: Array) -> Array:
        assert self.nodes is not None
        return self.nodes.average(self.nodes.tamed(self.nodes.curves.cumulative_hazard(ages), 1.0))

    def expected_hazard_by_mode(self, ages: Array) -> list[Array]:
        return self.mean.hazard_by_mode(ages)

    def survival_quartiles(self, ages: Array) -> Array:
        return floats(np.quantile(np.atleast_2d(self.draws().survival(ages)), [0.25, 0.75], axis=0))

    @property
    def typical_span(self) -> float:
        """The ages over which a failure count is averaged when there is no renewal."""
        return min(self.mean.percentile(90), self.known_until)


def beyond_records(interval: float | None, evidence: Evidence) -> list[Notice]:
    """For a smooth curve, which goes on where nothing is known."""
    if not interval or not len(evidence.records):
        return []
    oldest = float(evidence.records.time.max())
    if interval <= 1.5 * oldest or (evidence.pool and evidence.pool.life.cdf(floats([interval / 1.5]))[0] <= 0.9):
        return []
    message = f"The advice lies far beyond the oldest record ({evidence.units.span(oldest)})."
    return [Notice("beyond_records", message, "It rests on the curve's shape: lengthen the interval in steps.", "cost")]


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
