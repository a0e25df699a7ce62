"""analyze(component) -> results. The window, the command and the reports all call it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from maintopt.lifetimes import HistogramLife, ThreePointLife, life_of
from maintopt.models import Belief, Certain, Evidence, believe
from maintopt.models.dirichlet import DirichletLife
from maintopt.models.power_likelihood import PowerBelief
from maintopt.notices import NeedsInformation, Notice
from maintopt.policies import life_rule, rule_of
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.optimiser import WINDOW
from maintopt.policies.uncertainty import Uncertainty, uncertainty_of
from maintopt.pooling.opinions import second_looks
from maintopt.pooling.pool import Pooled, pool_of
from maintopt.progress import UNWATCHED, CancelCallback, ProgressCallback, Watch
from maintopt.study import Calibration, Component, Dirichlet, Judgment, Study, Weibull
from maintopt.study.settings import COST_NAMES
from maintopt.units import Units


@dataclass(frozen=True)
class Context:
    """The little that a component's results take from its study."""

    units: Units = field(default_factory=Units)
    calibration: Calibration = field(default_factory=Calibration)
    downtime_unit: str = "hours"
    experts: tuple[str, ...] = ()  # an expert's place here picks their colour

    @classmethod
    def of(cls, study: Study | None) -> "Context":
        return cls(study.labels, study.calibration, study.downtime_unit, tuple(study.expert_names)) if study else cls()

    def of_part(self, component: Component) -> "Context":
        return replace(self, units=self.units.of_part(component.time_unit)) if component.time_unit else self


@dataclass(frozen=True)
class Opinion:
    """What one expert's answer means, taken as certain."""

    expert: str
    life: HistogramLife | ThreePointLife | None
    decision: Decision | None
    notices: list[Notice]


@dataclass(frozen=True)
class SecondOpinion:
    """The other life model's recommendation."""

    model: Dirichlet | Weibull
    decision: Decision
    disagrees: bool  # no interval is within 5% of the best under both


@dataclass(frozen=True)
class Analysis:
    component: Component
    context: Context
    opinions: tuple[Opinion, ...]
    pool: Pooled | None
    belief: Belief | None
    figures: dict[str, Any]
    decision: Decision | None
    downtime_decision: Decision | None
    second_opinion: SecondOpinion | None
    notices: tuple[Notice, ...]

    @property
    def interval_units(self) -> Units:
        return replace(self.context.units, shown_in=self.component.interval_unit)

    @cached_property
    def uncertainty(self) -> Uncertainty | None:
        return uncertainty_of(self.decision) if self.decision else None

    def uncertainty_in(self, decision: Decision) -> Uncertainty | None:
        return self.uncertainty if decision is self.decision else uncertainty_of(decision)

    @property
    def lack(self) -> str:
        """What is still needed for a recommendation."""
        return next((notice.text for notice in self.notices if notice.code == "needs_information"), "")

    def reused_for(self, component: Component, context: Context) -> "Analysis | None":
        """These results under a changed component, if nothing that they rest on has changed."""
        context = context.of_part(component)
        if component is self.component and context == self.context:
            return self
        same = _inputs(component, context) == _inputs(self.component, self.context)
        return replace(self, component=component, context=context) if same else None


def _inputs(component: Component, context: Context) -> tuple[object, ...]:
    calibration = context.calibration if component.pool.weights == "performance" else None
    answers = [judgment.bare() for judgment in component.judgments]
    return (
        answers,
        component.pool,
        component.modes,
        component.elicitation,
        component.model,
        component.policy,
        context.units,
        calibration,
        component.records,
    )


def analyze(
    component: Component,
    study: Study | None = None,
    *,
    progress: ProgressCallback | None = None,
    cancelled: CancelCallback | None = None,
) -> Analysis:
    """Analyse one component. `study` supplies the time unit for messages and the calibration questions."""
    return analyze_in(component, Context.of(study), Watch(progress, cancelled))


def analyze_in(component: Component, context: Context, watch: Watch = UNWATCHED) -> Analysis:
    watch(0.0)
    context = context.of_part(component)
    opinions = []
    for judgment in component.judgments:
        opinions.append(opinion_of(judgment, component))
        watch.check()
    notices = [notice for opinion in opinions for notice in opinion.notices]
    pool = pool_of({each.expert: each.life for each in opinions}, component.pool, context.calibration, notices)
    evidence = Evidence(component.records, pool, context.units, watch, notices)
    belief, decision, downtime, second = None, None, None, None
    try:
        watch(0.1)
        belief = believe(component.model, evidence)
        figures = belief.figures
        watch(0.3)
        decision, downtime = _decide(component, belief, notices, watch.part(0.3, 0.7))
    except NeedsInformation as lack:
        figures = lack.figures
        notices.insert(0, lack.notice)
    if belief and decision:
        second = _second_opinion(component, replace(evidence, notices=[]), decision, watch.part(0.7, 1))
        notices.extend(_cautions(decision, second, evidence))
    watch(1.0)
    return Analysis(component, context, tuple(opinions), pool, belief, figures, decision, downtime, second, (*notices,))


def opinion_of(judgment: Judgment, component: Component) -> Opinion:
    life, rule = life_of(judgment), life_rule(component)
    prices = rule.prices(component.policy.cost)
    decision = Outlook(rule, Certain(life), []).decide(prices) if life and prices is not None else None
    return Opinion(judgment.expert, life, decision, second_looks(judgment, life))


def decide_only(component: Component, evidence: Evidence, belief: Belief | None = None) -> Decision | None:
    """Just the cost decision, for comparisons."""
    rule = rule_of(component)
    prices = rule.prices(component.policy.cost)
    try:
        evidence.watch.check()
        belief = belief or believe(component.model, evidence)
    except NeedsInformation:
        return None
    return None if prices is None else Outlook(rule, belief, [prices], evidence.watch).decide(prices)


def _decide(
    component: Component, belief: Belief, notices: list[Notice], watch: Watch
) -> tuple[Decision | None, Decision | None]:
    rule, policy = rule_of(component), component.policy
    cost, downtime = rule.prices(policy.cost), rule.prices(policy.downtime)
    if cost is None:
        wanted = " and ".join(COST_NAMES[event] for event in rule.missing(policy.cost))
        notices.insert(
            0, Notice("needs_information", "Costs are missing.", f"Enter a cost above 0 for {wanted}.", "cost")
        )
    if downtime is None and policy.downtime and any(getattr(policy.downtime, e) is not None for e in rule.events):
        wanted = " and ".join(COST_NAMES[event] for event in rule.missing(policy.downtime))
        notices.append(
            Notice("downtime_incomplete", "A downtime is missing.", f"Enter one above 0 for {wanted}.", "cost")
        )
    stated = [prices for prices in (cost, downtime) if prices is not None]
    if not stated:
        return None, None
    outlook = Outlook(rule, belief, stated, watch)
    by_cost, by_downtime = (None if prices is None else outlook.decide(prices) for prices in (cost, downtime))
    return by_cost, by_downtime


def _second_opinion(component: Component, evidence: Evidence, decision: Decision, watch: Watch) -> SecondOpinion | None:
    model = component.model
    if not isinstance(model, Dirichlet | Weibull) or (isinstance(model, Weibull) and model.scale):
        return None
    other: Dirichlet | Weibull = Dirichlet()
    if isinstance(model, Dirichlet):
        other = next((shelved for shelved in component.shelf.models if isinstance(shelved, Weibull)), Weibull())
    second = decide_only(component.but(model=other), replace(evidence, watch=watch))
    if second is None or second.runs_off_records:
        return None
    intervals = np.union1d(decision.curve.intervals, second.curve.intervals)
    excesses = [
        np.r_[np.interp(intervals, each.curve.intervals, each.curve.values, np.inf, np.inf), each.curve.never]
        / each.cost_rate
        for each in (decision, second)
    ]
    return SecondOpinion(other, second, bool(np.max(excesses, axis=0).min() > 1 + WINDOW))


def _cautions(decision: Decision, second: SecondOpinion | None, evidence: Evidence) -> list[Notice]:
    notices, belief, units = [], decision.outlook.belief, evidence.units
    interval, records = decision.interval, evidence.records
    if interval and isinstance(belief.mean, DirichletLife):
        failures = belief.mean.failure_ages
        if np.isclose(failures, interval, rtol=1e-6, atol=0).any():
            message = (
                f"The best interval sits just before the failure at {units.span(interval)}, so one record decides it."
            )
            notices.append(
                Notice("optimum_at_failure", message, "Check that record; any interval in the window will do.", "cost")
            )
    if interval and isinstance(belief, PowerBelief) and len(records):
        covered = max(float(records.time.max()), evidence.pool.life.percentile(90) if evidence.pool else 0)
        if interval > 1.5 * covered:
            message = f"The recommendation lies far beyond the oldest record ({units.span(float(records.time.max()))})."
            notices.append(
                Notice(
                    "beyond_records",
                    message,
                    "It rests on the curve's shape: lengthen the interval in steps.",
                    "cost",
                )
            )
    if second and second.disagrees:
        message = (
            "The free-form and the smooth (Weibull) life curves really disagree: "
            "no interval is near the best under both."
        )
        notices.append(Notice("models_disagree", message, "Compare both with the records in the Model tab.", "cost"))
    if decision.outlook.rates.standard_error > 0.005:
        message = "So little is known that the cost could not be computed to within 0.5%."
        notices.append(Notice("cost_imprecise", message, "Add records, or state a higher strength.", "cost"))
    return notices
