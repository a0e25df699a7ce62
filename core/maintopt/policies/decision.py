"""From a belief, a policy and prices to a recommendation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from maintopt.models import Belief, Certain
from maintopt.numerics import Array, floats, quietly
from maintopt.policies.base import Rates, Rule
from maintopt.policies.expectation import expected_rates
from maintopt.policies.optimiser import CostCurve, Optimum, optimise, window
from maintopt.policies.warning import AgeCap
from maintopt.progress import UNWATCHED, Watch


def priced(prices: Array, rates: Array) -> Array:
    with quietly():
        return floats(np.einsum("e,e...->...", prices, rates))


class Outlook:
    """A policy's expected event rates under a belief. Any prices turn it into a decision."""

    def __init__(self, rule: Rule, belief: Belief, prices: Sequence[Array], watch: Watch = UNWATCHED) -> None:
        if belief.certain and belief.estimate and belief.estimate is not belief.mean:
            belief = Certain(belief.estimate)
        self.rule, self.belief = rule, belief
        self.intervals = rule.intervals(belief)
        self.rates: Rates = expected_rates(rule, belief, self.intervals, prices, watch)
        self._table = self.rates.at(self.intervals)

    @cached_property
    def if_estimate_holds(self) -> "Outlook | None":
        if self.belief.certain or self.belief.estimate is None:
            return self if self.belief.certain else None
        return Outlook(self.rule, Certain(self.belief.estimate, known_until=self.belief.known_until), [])

    def decide(self, prices: Array) -> "Decision":
        never = float(priced(prices, self.rates.never)[0])
        curve = CostCurve(
            lambda ages: priced(prices, self.rates.at(ages)), self.intervals, priced(prices, self._table), never
        )
        best = Optimum(None, never) if self.belief.rules_out_action else optimise(curve)
        if best.interval is None and (failures := self.rule.failures_unchecked(self.belief)) is not None:
            curve = replace(curve, never=float(prices[1]) * failures)
            best = Optimum(None, curve.never)
        return Decision(best.interval, best.cost_rate, self, prices, curve)


@dataclass(frozen=True)
class Decision(Optimum):
    """The interval with the least posterior expected cost rate."""

    outlook: Outlook
    prices: Array
    curve: CostCurve

    @cached_property
    def window(self) -> tuple[float, float]:
        return window(self.curve, self)

    @cached_property
    def best_estimate(self) -> "Decision | None":
        outlook = self.outlook.if_estimate_holds
        return self if outlook is self.outlook else outlook.decide(self.prices) if outlook else None

    @cached_property
    def run_to_failure(self) -> float:
        rule, nodes = self.outlook.rule, self.outlook.belief.nodes
        if isinstance(rule, AgeCap) and nodes:
            return float(self.prices[1] * nodes.average(rule.ignoring_warnings(nodes.curves))[0])
        return self.curve.never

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
