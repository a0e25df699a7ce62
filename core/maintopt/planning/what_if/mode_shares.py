"""What each failure mode adds to a part's failures and cost, and what removing it would be worth."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models.competing import CompetingBelief
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.limits import LimitUnreachable
from maintopt.progress import Watch


@dataclass(frozen=True)
class ModeShare:
    """At the recommended interval."""

    name: str
    of_failures: float
    of_cost: float  # of the whole cost, planned work included
    worth_removing: float  # per unit of time, with the interval chosen anew
    without: Decision | None  # None: it is the only mode


def mode_shares(analysis: Analysis, decision: Decision, watch: Watch) -> list[ModeShare]:
    outlook, modes, prices = decision.outlook, analysis.active_modes, decision.prices
    rule, first = outlook.rule, decision.outlook.rule.mode_rows.start
    failures = outlook.undiscounted.mean_rates(decision.interval)[first:]
    if not failures.any() and (eventual := outlook.belief.mean.by_mode):  # as for a device that is never needed
        failures = eventual.survival(np.zeros(1))[:, 0]
    costs = outlook.mean_rates(decision.interval)[first:] * (prices[1] + prices[first:])
    found = []
    for index, mode in enumerate(modes):
        watch(index / len(modes))
        others, without = [each.belief for each in modes if each is not mode and each.belief], None
        if others:
            left = np.delete(prices, first + index)
            with suppress(LimitUnreachable):
                without = Outlook(
                    rule, CompetingBelief(others, [None] * len(others)), [left], limit=outlook.limit
                ).decide(left)
        worth = decision.cost_rate - (without.cost_rate if without else decision.cost_rate if others else 0)
        shares = float(failures[index] / (failures.sum() or 1)), float(costs[index] / (decision.cost_rate or 1))
        found.append(ModeShare(mode.component.name, *shares, max(worth, 0), without))
    return found
