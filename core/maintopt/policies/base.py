"""What every policy provides: how often each kind of event happens, for any interval."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from maintopt.lifetimes import Curves
from maintopt.models import Belief
from maintopt.numerics import Array, floats
from maintopt.study import Costs

FOREVER = floats([np.inf])
_SHARES = np.r_[np.geomspace(1e-9, 0.004, 14), np.geomspace(0.006, 0.1, 10), np.linspace(0.13, 0.94, 20)]
_SHARES = np.r_[_SHARES, 1 - np.geomspace(0.04, 1e-9, 14)]


@dataclass(frozen=True)
class Rates:
    """Events per unit of time. The first axis is the kind of event, and the last the interval."""

    at: Callable[[Array], Array]
    never: Array  # with no planned work at all
    standard_error: float = 0.0  # relative, where sampled


class Rule(ABC):
    """A maintenance policy. Costs enter only as prices of its events, so one set of rates serves any costs."""

    name: ClassVar[str]
    events: ClassVar[tuple[str, ...]] = ("preventive", "failure")
    must_cost: ClassVar[tuple[str, ...]] = ("preventive", "failure")  # if these are free, no interval is best

    def prices(self, costs: Costs | None) -> Array | None:
        """None until the costs suffice."""
        if costs is None or self.missing(costs):
            return None
        return floats([getattr(costs, event) for event in self.events])

    def missing(self, costs: Costs) -> list[str]:
        stated = {event: getattr(costs, event) for event in self.events}
        return [event for event, cost in stated.items() if cost is None or (cost == 0 and event in self.must_cost)]

    @abstractmethod
    def rates(self, curves: Curves, intervals: Array) -> Rates:
        """For each of the curves, valid over the span of `intervals`."""

    def exact_mean_rates(self, belief: Belief) -> Rates | None:
        """The posterior mean of the rates, where a closed form gives it."""
        return None

    def failures_unchecked(self, belief: Belief) -> float | None:
        """Failures per unit of time to report when no interval is best, where the limit `never` says nothing."""
        return None

    def intervals(self, belief: Belief) -> Array:
        """Where to look: by quantiles, so that no result depends on the time unit, and on every corner."""
        life = belief.mean
        ages = life.rough_quantile(_SHARES)
        low, middle, high = float(ages[ages > 0][0]), float(ages[-15]), float(ages[-1])
        fill = np.r_[low * 10.0 ** np.arange(-6, 0, 1.5), np.geomspace(low, high, 10), np.linspace(0, middle, 9)]
        if np.isfinite(life.end):
            # Records can leave a long stretch with few failures, and so with no quantile in it.
            fill = np.r_[fill, np.linspace(0, high, 24)]
        ages = np.unique(np.r_[ages, fill])
        ages = np.union1d(ages[np.diff(ages, append=np.inf) > 1e-7 * ages], life.corners)
        if np.isfinite(belief.known_until):
            return floats(np.r_[ages[(ages > 0) & (ages < belief.known_until)], belief.known_until])
        return floats(np.r_[ages[ages > 0], ages[-1] * 1.001])


def per_time(length: Array, *counts: Array) -> Array:
    """Events in a cycle over the cycle's length."""
    return np.stack(np.broadcast_arrays(*counts, length)[:-1]) / np.maximum(length, 1e-290)
