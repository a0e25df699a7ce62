"""How a recommendation moves when its inputs or its policy change."""

from dataclasses import replace

import numpy as np

from maintopt.analysis import Analysis, decide_only
from maintopt.analysis.learning import evidence_of
from maintopt.models import Evidence
from maintopt.policies.decision import Decision
from maintopt.policies.imprecise import imprecise_answer
from maintopt.pooling.pool import pool_of
from maintopt.progress import Watch
from maintopt.study import Component, Event, Weibull
from maintopt.study.recorded.records import NO_RECORDS


def _evidence(analysis: Analysis, watch: Watch) -> Evidence:
    return evidence_of(analysis, Watch(None, watch.cancelled))


def objective(analysis: Analysis, downtime: bool) -> tuple[Component, Decision | None]:
    """The component priced for the chosen objective, and its decision."""
    component = analysis.component
    if downtime and component.policy.downtime:
        return component.but(policy=component.policy.but(cost=component.policy.downtime)), analysis.downtime_decision
    return component, None if downtime else analysis.decision


def stages(analysis: Analysis, downtime: bool, watch: Watch) -> dict[str, Decision | None]:
    component, final = objective(analysis, downtime)
    records, evidence = component.records, _evidence(analysis, watch)
    alone = (
        decide_only(component, replace(evidence, records=NO_RECORDS, counts=()))
        if len(records) or component.counts
        else final
    )
    watch(0.5)
    failures = replace(evidence, records=records.take(records.failed))
    with_failures = final if records.failed.all() else decide_only(component, failures)
    return {"Experts alone": alone, "With failures": with_failures, "With removals too": final}


def without_each_expert(analysis: Analysis, watch: Watch) -> dict[str, Decision | None]:
    component, found = analysis.component, {}
    included = [expert for expert, weight in analysis.pool.weights.items() if weight] if analysis.pool else []
    lives = {opinion.expert: opinion.life for opinion in analysis.opinions}
    for index, expert in enumerate(included):
        watch(index / len(included))
        settings = component.pool.but(left_out=(*component.pool.left_out, expert))
        pool = pool_of(lives, settings, analysis.context.calibration, [])
        found[expert] = decide_only(component, replace(_evidence(analysis, watch), pool=pool))
    return found


def by_strength(analysis: Analysis, now: float, downtime: bool, watch: Watch) -> dict[float, Decision]:
    if not analysis.pool:
        return {}
    component, _ = objective(analysis, downtime)
    strengths, found = sorted({1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0, now}), {}
    for index, strength in enumerate(strengths):
        watch(index / len(strengths))
        pool = analysis.pool.trusted(strength)
        if decision := decide_only(component, replace(_evidence(analysis, watch), pool=pool)):
            found[strength] = decision
    return found


def by_cost_ratio(decision: Decision, watch: Watch) -> dict[float, Decision]:
    """With failures from a quarter to four times as dear; the keys are their cost over that of planned work."""
    rule, found = decision.outlook.rule, {}
    planned = float(decision.prices[: len(rule.events)].sum() - decision.prices[1])
    for factor in 2 ** np.linspace(-2, 2, 13):
        watch.check()
        prices = decision.prices.copy()
        prices[1] *= factor
        prices[rule.mode_rows] *= factor
        found[float(prices[1]) / planned] = decision.outlook.decide(prices)
    return found


def narrowing(analysis: Analysis, downtime: bool, watch: Watch) -> dict[int, tuple[float, float]]:
    """The range of best inspection intervals after the first few records, more of them, and all."""
    component, _ = objective(analysis, downtime)
    records, found = component.records, {}
    sizes = np.unique(np.r_[0, np.geomspace(1, max(len(records), 1), 8).round()].clip(0, len(records))).astype(int)
    for index, size in enumerate(sizes):
        watch(index / len(sizes))
        first = records.take(slice(size))
        if decision := decide_only(component, replace(_evidence(analysis, watch), records=first)):
            found[first.total()] = imprecise_answer(decision).span
    return found


def as_ordinary_censoring(analysis: Analysis, downtime: bool, watch: Watch) -> Decision | None:
    """What a Weibull fit says when it takes removals for healthy parts that were merely taken out."""
    component, _ = objective(analysis, downtime)
    if not component.records.total(Event.PREVENTIVE):
        return None
    return decide_only(component.but(model=Weibull()), replace(_evidence(analysis, watch), pool=None))
