"""The base interval and the whole multiples that make a package of jobs cheapest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.numerics.search import lowest_between
from maintopt.progress import UNWATCHED, Watch

FITS = 0.005  # an adopted interval this close to a multiple falls on the stops
_RULED_OUT = 1e250  # finite, so that it can be interpolated
_UNMET = 1e-20 * _RULED_OUT
_MOST_DIPS, _MOST_DIVISORS, _MOST_POLISHED = 8, 40, 4
_NEARBY = np.linspace(-0.024, 0.024, 5)  # the tables place a best base within this share


@dataclass(frozen=True)
class Offer:
    """What one job costs for all its units, per unit of the package's time."""

    cost: Callable[[Array], Array]  # infinite where a limit rules the interval out
    intervals: Array  # the span over which it is worth doing, with corners and a limit's edges; empty if it never is
    never: float
    fixed: float | None = None  # an adopted interval


@dataclass(frozen=True)
class Bundle:
    interval: float | None  # None: there are no stops
    multiples: tuple[int | None, ...]  # None: at no stop, since the job is not done, or keeps an adopted interval
    cost_rate: float


class _Table:
    def __init__(self, offer: Offer) -> None:
        self.offer = offer
        self.x = floats([offer.fixed]) if offer.fixed else offer.intervals
        self.y = self._costs(self.x)

    def _costs(self, intervals: Array) -> Array:
        return np.fmin(self.offer.cost(intervals), _RULED_OUT) if len(intervals) else intervals

    def _add(self, intervals: Array) -> None:
        self.x, order = np.unique(np.r_[self.x, intervals], return_index=True)
        self.y = np.r_[self.y, self._costs(intervals)][order]

    def refine(self, longest: float) -> None:
        """Closely wherever a multiple may fall."""
        if self.offer.fixed or not len(self.x):
            return
        low, high = max(self.best(0) / 2, self.x[0]), min(max(2 * self.best(0), 1.3 * longest), self.x[-1])
        self._add(np.geomspace(low, high, int(np.clip(40 * np.log(high / low), 2, 200))))

    def best(self, setup: float) -> float:
        return float(self.x[np.argmin(self.y + setup / self.x)])

    @property
    def dips(self) -> Array:
        padded = np.r_[np.inf, self.y, np.inf]
        dips = np.flatnonzero((self.y <= padded[:-2]) & (self.y < padded[2:]) & (self.y < _RULED_OUT))
        return self.x[dips[np.argsort(self.y[dips])[:_MOST_DIPS]]]

    def apart(self, setup: float) -> float:
        """The least cost when the job pays the set-up itself."""
        if self.offer.fixed:
            return float(self.y[0] + setup / self.x[0])
        if not len(self.x):
            return self.offer.never
        totals = self.y + setup / self.x
        at = int(np.argmin(totals))
        low, high = self.x[max(at - 2, 0)], self.x[min(at + 2, len(self.x) - 1)]  # a neighbour may all but coincide
        _, zoomed = lowest_between(lambda points: self._costs(points) + setup / points, low, high, rounds=1)
        return min(float(totals[at]), zoomed, self.offer.never)

    def choices(self, bases: Array, setup: float) -> tuple[Array, Array, Array]:
        """For each base interval: the best multiple (0 for none), its cost, and the cost at every stop."""
        if self.offer.fixed:
            multiples = np.round(self.x[0] / bases)
            multiples[abs(multiples * bases / self.x[0] - 1) > FITS] = 0
            costs = np.where(multiples > 0, self.y[0], self.apart(setup))
            return multiples, costs, np.where(multiples == 1, costs, _RULED_OUT)
        never = np.full(len(bases), min(self.offer.never, _RULED_OUT))
        if not len(self.x):
            return np.zeros(len(bases)), never, np.full(len(bases), _RULED_OUT)
        # The best multiple lies next to a dip of the curve.
        below = np.floor(self.dips[:, None] / bases)
        options = np.vstack([np.ones(len(bases)), np.maximum(below, 1), below + 1])
        costs = np.interp(options * bases, self.x, self.y, _RULED_OUT, _RULED_OUT)
        least, cheapest = costs.min(axis=0), options[costs.argmin(axis=0), np.arange(len(bases))]
        return np.where(least < never, cheapest, 0), np.minimum(least, never), costs[0]

    def exact(self, bases: Array, multiples: Array, setup: float) -> Array:
        costs, is_done = np.full(len(bases), self.apart(setup) if self.offer.fixed else self.offer.never), multiples > 0
        costs[is_done] = self.y[0] if self.offer.fixed else self._costs((bases * multiples)[is_done])
        return costs


class Bundler:
    def __init__(self, offers: Sequence[Offer], setup: float, watch: Watch = UNWATCHED) -> None:
        self._setup, self._watch = setup, watch
        self._tables = [_Table(offer) for offer in offers]
        self._worked = [table for table in self._tables if len(table.x)]
        self._longest = max((table.best(setup) for table in self._worked), default=0.0)
        for table in self._worked:
            watch.check()
            table.refine(self._longest)

    @property
    def separate_cost_rate(self) -> float:
        return sum(table.apart(self._setup) for table in self._tables)

    def _bases(self, slots: Sequence[float]) -> Array:
        fixed = [table.offer.fixed for table in self._tables if table.offer.fixed]
        if slots:
            return np.unique([*slots, *fixed])
        divisors = np.arange(1, _MOST_DIVISORS + 1)[:, None]
        if fixed:
            return np.unique(floats(fixed) / divisors)
        low = min(table.best(0) for table in self._worked) / 4
        # A best base often puts a job just on a limit or a corner.
        touching = np.concatenate([table.dips for table in self._worked]) / divisors * (1 - 1e-13)
        return np.union1d(np.geomspace(low, 2 * self._longest, 1500), touching[touching > low])

    def solve(self, slots: Sequence[float] = ()) -> Bundle | None:
        """None if the limits rule out every slot."""
        tables, setup = self._tables, self._setup
        without = sum(table.apart(setup) if table.offer.fixed else table.offer.never for table in tables)
        best = Bundle(None, (None,) * len(tables), without)
        if not self._worked:
            return best
        bases = self._bases(slots)
        multiples, costs, at_each_stop = floats([table.choices(bases, setup) for table in tables]).transpose(1, 0, 2)
        # Some job is done at every stop: the one for which that costs least.
        extra = np.where(at_each_stop < _RULED_OUT, at_each_stop - costs, _RULED_OUT)
        multiples[extra.argmin(axis=0), np.arange(len(bases))] = 1
        totals = setup / bases + costs.sum(axis=0) + extra.min(axis=0)
        is_free = not slots and not any(table.offer.fixed for table in tables)
        tried: dict[tuple[float, ...], float] = {}
        for at in np.argsort(totals, kind="stable"):
            if totals[at] > min(totals.min() * 1.0005, _UNMET) or len(tried) == _MOST_POLISHED:
                break
            tried.setdefault(tuple(multiples[:, at]), bases[at])
        found = self._polished(floats(list(tried.values())), floats(list(tried)).T, is_free) if tried else best
        # With one adopted job, stops cost the same as none, and say more.
        best = found if found.cost_rate <= best.cost_rate * (1 + 1e-12) else best
        return best if best.cost_rate < _UNMET else None

    def cost_rate(self, base: float, multiples: Sequence[int | None]) -> float:
        return float(self._cost_rates(floats([base]), floats([[each or 0] for each in multiples]))[0])

    def _cost_rates(self, bases: Array, multiples: Array) -> Array:
        """From the curves themselves, with one column of multiples a base."""
        total = self._setup / bases
        for table, own in zip(self._tables, multiples, strict=True):
            self._watch.check()
            total = total + table.exact(bases, own, self._setup)
        return floats(total)

    def _polished(self, bases: Array, multiples: Array, is_free: bool) -> Bundle:
        shifts = _NEARBY if is_free else np.zeros(1)
        bases, multiples = np.outer(bases, 1 + shifts).ravel(), np.repeat(multiples, len(shifts), axis=1)
        costs = self._cost_rates(bases, multiples)
        at = int(costs.argmin())
        bundle = Bundle(float(bases[at]), tuple(int(each) or None for each in multiples[:, at]), float(costs[at]))
        if 0 < at % len(shifts) < len(shifts) - 1 and 0 < (bend := np.diff(costs[at - 1 : at + 2], 2)[0]) < _UNMET:
            vertex = float(bases[at] + (bases[at + 1] - bases[at]) * (costs[at - 1] - costs[at + 1]) / (2 * bend))
            if (cost := self.cost_rate(vertex, bundle.multiples)) < bundle.cost_rate:
                return replace(bundle, interval=vertex, cost_rate=cost)
        return bundle
