"""Inspection intervals under all four priors, and what a wrong interval loses."""

import math
from dataclasses import dataclass

import numpy as np

from maintopt.lifetimes.delay import DelayLife
from maintopt.models import Certain
from maintopt.models.delay_time import DelayBelief
from maintopt.numerics import Array, floats
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.optimiser import CostCurve, optimise
from maintopt.study import DelayTime


@dataclass(frozen=True)
class ImpreciseAnswer:
    by_prior: dict[str, Decision]
    span: tuple[float, float]  # of the best intervals; infinite means never inspect
    safest_interval: float | None  # with the least worst regret
    worst_regret: float


def imprecise_answer(decision: Decision) -> ImpreciseAnswer:
    """It leaves any limit aside."""
    decision = decision.unlimited or decision
    belief, prices = decision.outlook.belief, decision.prices
    by_prior = {"Known rate": decision}
    if isinstance(belief, DelayBelief):
        by_prior = {
            name: decision if other is belief else Outlook(decision.outlook.rule, other, [prices]).decide(prices)
            for name, other in belief.by_prior.items()
        }
    decisions = list(by_prior.values())
    best = [each.interval or math.inf for each in decisions]

    def worst(intervals: Array) -> Array:
        return floats(np.max([each.curve.at(intervals) - each.cost_rate for each in decisions], axis=0))

    if min(best) == max(best):
        return ImpreciseAnswer(by_prior, (best[0], best[0]), decision.interval, 0.0)
    # The offset keeps the optimiser's relative tolerances those of a cost curve.
    offset, intervals = decision.cost_rate, decision.outlook.intervals
    never = max(each.curve.never - each.cost_rate for each in decisions)
    curve = CostCurve(lambda ages: offset + worst(ages), intervals, offset + worst(intervals), offset + never)
    safest = optimise(curve, rounds=2)  # within 0.2%; more would shift the figures of saved studies
    return ImpreciseAnswer(by_prior, (min(best), max(best)), safest.interval, max(safest.cost_rate - offset, 0.0))


def known_best(decision: Decision, model: DelayTime, delay_rate: float) -> Decision:
    """The decision if the delay rate were known."""
    assert model.defect_rate
    life = DelayLife(model.defect_rate, delay_rate, model.delay_shape)
    return Outlook(decision.outlook.rule, Certain(life), []).decide(decision.prices)


def loss_rate(decision: Decision, model: DelayTime, true_delay_rate: float, interval: float | None) -> float:
    """What inspecting at `interval` costs a part per unit of time, above the best for the true rate."""
    best = known_best(decision, model, true_delay_rate)
    return max(best.curve(interval) - best.cost_rate, 0.0)
