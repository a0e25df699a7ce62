"""From a belief, a policy and prices to a recommendation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from maintopt.models import Belief, Certain
from maintopt.numerics import Array, floats, quietly
from maintopt.policies.base import Rates, Rule
from maintopt.policies.expectation import expected_rates
from maintopt.policies.exploration import explored, plans_an_age
from maintopt.policies.limits import Bounds, LimitUnreachable
from maintopt.policies.optimiser import CostCurve, Optimum, optimise, other_dips, window
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Limit

# Planned work is not advised if it is this unlikely to pay, unless it is expected to save this much.
_UNLIKELY, _WORTH_A_RISK = 1 / 3, 0.1


def priced(prices: Array, rates: Array) -> Array:
    with quietly():
        return floats(np.einsum("e,e...->...", prices, rates))


class Outlook:
    """A policy's expected event rates under a belief. Any prices turn it into a decision."""

    def __init__(
        self, rule: Rule, belief: Belief, prices: Sequence[Array], watch: Watch = UNWATCHED, limit: Limit | None = None
    ) -> None:
        self.rule, self.belief = rule, belief.decisive
        self.limit = limit if limit and limit.stated else None
        self.intervals = rule.intervals(self.belief)
        self.rates: Rates = expected_rates(rule, self.belief, self.intervals, prices, watch)
        self._table, self._prices = self.rates.at(self.intervals), prices

    @property
    def undiscounted(self) -> "Outlook":
        """Whose rates count real events."""
        return self._without_discount or self

    @cached_property
    def _without_discount(self) -> "Outlook | None":
        """Never itself: that cycle would keep each part's tables until the next collection."""
        rule = self.rule.undiscounted()
        return None if rule == self.rule else Outlook(rule, self.belief, self._prices)

    @cached_property
    def bounds(self) -> Bounds | None:
        if self.limit is None:
            return None
        return Bounds(self.limit, self.undiscounted.rule, self.belief, self.undiscounted.rates, self.intervals)

    @cached_property
    def drawn(self) -> Rates:
        """The rates of the curves in the belief's sample."""
        curves, nodes = self.belief.sample.curves, self.belief.nodes
        if self.rates.members and nodes and nodes.curves is curves:
            return self.rates.members
        return self.rule.rates(curves, self.intervals)

    def drawn_rates(self, interval: float | None, span: float | None = None) -> Array:
        """One column a life of the sample. A part that is never renewed has its failures averaged over `span`."""
        if interval is None and np.isfinite(self.drawn.never).all():
            rates = self.drawn.never
        else:
            rates = self.drawn.at(floats([interval or span or self.belief.typical_span])).copy()
            rates[0] *= interval is not None
        return self.belief.sample.each(rates.reshape(len(rates), -1).T).T

    def failure_range(self, interval: float | None) -> tuple[float, float]:
        """Holds 9 in 10 of the true rates of failures, as records would show them."""
        return self.belief.sample.central(np.fmax(self.drawn_rates(interval)[self.rule.failures_row], 0), 0.9)

    def mean_rates(self, interval: float | None) -> Array:
        if interval is not None:
            return self.rates.at(floats([interval]))[:, 0]
        unchecked = self.rule.rates_unchecked(self.belief)
        return self.rates.never[:, 0] if unchecked is None else unchecked

    @cached_property
    def if_estimate_holds(self) -> "Outlook | None":
        if self.belief.certain or self.belief.estimate is None:
            return self if self.belief.certain else None
        estimate = Certain(self.belief.estimate, known_until=self.belief.known_until)
        estimate.reach, estimate.proven = self.belief.reach, self.belief.proven
        return Outlook(self.rule, estimate, [], limit=self.limit)

    def decide(self, prices: Array) -> "Decision":
        """Raises `LimitUnreachable`."""
        if (tuned := self._tuned(prices, self.limit)) is not self:
            return tuned.decide(prices)
        free = self._decide_freely(prices)
        if self.bounds is None:
            return free
        curve = free.curve
        if self.bounds.allows_never and not math.isfinite(curve.never) and not free.allows(free.interval):
            curve = self._unchecked(curve, prices)
        best = self.bounds.cheapest(curve, free)
        if (loose := self._tuned(prices, None)) is not self:
            free = loose._decide_freely(prices)
        if best.interval == free.interval:
            return Decision(best.interval, best.cost_rate, self, prices, curve, free, free.look_again)
        reach = self.belief.reach
        if plans_an_age(self.rule) and (best.interval or 0) > reach and self.bounds.allows(floats([reach]))[0]:
            return Decision(reach, curve(reach), self, prices, curve, free, reach)
        return Decision(best.interval, best.cost_rate, self, prices, curve, free)

    def _tuned(self, prices: Array, limit: Limit | None) -> "Outlook":
        rule = self.rule.tuned(self.belief, prices, limit)
        return self if rule == self.rule else Outlook(rule, self.belief, [prices], limit=self.limit)

    def _decide_freely(self, prices: Array) -> "Decision":
        never = float(priced(prices, self.rates.never)[0])
        curve = CostCurve(
            lambda ages: priced(prices, self.rates.at(ages)), self.intervals, priced(prices, self._table), never
        )
        interval = look_again = None
        if not self.belief.rules_out_action and not self.rule.prevention_is_dearer(prices):
            best = optimise(curve)
            decision = Decision(best.interval, best.cost_rate, self, prices, curve)
            cheapest = None if decision.is_long_shot else best.interval
            interval, look_again = explored(self.rule, self.belief, cheapest)
            if interval and not look_again:
                return decision
        curve = curve if interval else self._unchecked(curve, prices)
        return Decision(interval, curve(interval), self, prices, curve, look_again=look_again)

    def _unchecked(self, curve: CostCurve, prices: Array) -> CostCurve:
        return replace(curve, never=float(prices @ self.mean_rates(None)))


@dataclass(frozen=True)
class Decision(Optimum):
    """The interval with the least posterior expected cost rate, among those that meet the limit."""

    outlook: Outlook
    prices: Array
    curve: CostCurve
    unlimited: "Decision | None" = None  # where there is a limit, the decision without it
    look_again: float | None = None  # where the advice holds only for now: the age that parts must reach to tell more

    def allows(self, interval: float | None) -> bool:
        return not self.outlook.bounds or bool(self.allowed(floats([interval or math.inf]))[0])

    def allowed(self, intervals: Array) -> NDArray[np.bool_]:
        """Which of them meet the limit. Infinity stands for no planned work."""
        bounds = self.outlook.bounds
        return bounds.allows(intervals) if bounds else np.ones(len(intervals), dtype=bool)

    @property
    def limit_binds(self) -> bool:
        return self.unlimited is not None and self.unlimited.interval != self.interval

    @cached_property
    def window(self) -> tuple[float, float]:
        low, high = window(self.curve, self)
        bounds, centre = self.outlook.bounds, self.interval or math.inf
        if bounds is None or self.unlimited is None:
            return low, high
        first, last = next((each for each in bounds.stretches if each[0] <= centre <= each[1]), (centre, centre))
        return max(low, first), min(high, last)

    @cached_property
    def alternatives(self) -> list[Optimum]:
        """Intervals outside the window that cost as little."""
        dips = other_dips(self.curve, self, self.window) if self.interval else []
        return [each for each in dips if self.allows(each.interval)]

    def drawn_costs(self, interval: float | None, span: float | None = None) -> Array:
        return priced(self.prices, self.outlook.drawn_rates(interval, span))

    def cost_range(self) -> tuple[float, float]:
        """Holds 9 in 10 of the true cost rates."""
        return self.outlook.belief.sample.central(self.drawn_costs(self.interval), 0.9)

    @cached_property
    def chance_it_pays(self) -> float | None:
        """That it beats doing no planned work."""
        belief = self.outlook.belief
        if self.interval is None or belief.certain:
            return None
        is_renewed = np.isfinite(self.outlook.drawn.never).all()
        long_run = None if is_renewed else 100 * max(self.interval, belief.typical_span)
        return float(np.mean(self.drawn_costs(self.interval) < self.drawn_costs(None, long_run)))

    @property
    def is_long_shot(self) -> bool:
        if (self.saving or 0) >= _WORTH_A_RISK:
            return False
        return self.chance_it_pays is not None and self.chance_it_pays < _UNLIKELY

    @cached_property
    def best_estimate(self) -> "Decision | None":
        outlook = self.outlook.if_estimate_holds
        try:
            return self if outlook is self.outlook else outlook.decide(self.prices) if outlook else None
        except LimitUnreachable:
            return None

    @cached_property
    def run_to_failure(self) -> float:
        failures = self.outlook.rule.run_to_failure(self.outlook.belief)
        return self.curve.never if failures is None else float(self.prices[1] * failures)

    @property
    def saving(self) -> float | None:
        """The share saved against doing no planned work, where that has a finite cost."""
        return 1 - self.cost_rate / self.curve.never if 0 < self.curve.never < np.inf else None

    @property
    def runs_off_records(self) -> bool:
        """The cost still falls where the records end, so "no interval" only means none within them."""
        belief = self.outlook.belief
        if self.interval is not None or not np.isfinite(belief.known_until):
            return False
        return bool(
            self.curve.values[-1] < self.curve.never or belief.mean.survival(self.outlook.intervals[-1:])[0] > 0.02
        )
