"""What an analysis holds."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from maintopt.analysis.imported import bare_costs, import_doubts, lacks_number
from maintopt.analysis.plausibility import odd_sum
from maintopt.lifetimes import StatedLife
from maintopt.models import Belief, Certain
from maintopt.notices import Notice
from maintopt.policies import Rule
from maintopt.policies.decision import Decision, Outlook
from maintopt.policies.uncertainty import Uncertainty, uncertainty_of
from maintopt.pooling.informed import informed
from maintopt.pooling.pool import Pooled
from maintopt.study import Calibration, Component, Costs, Event, Model, Study
from maintopt.units import Units

_UNDECIDED = ("needs_information", "limit_unreachable")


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
    life: StatedLife | None
    notices: list[Notice]
    rule: Rule
    costs: Costs

    @cached_property
    def decision(self) -> Decision | None:
        prices = self.rule.prices(self.costs)
        return Outlook(self.rule, Certain(self.life), []).decide(prices) if self.life and prices is not None else None


@dataclass(frozen=True)
class SecondOpinion:
    """The other life model's recommendation."""

    model: Model
    decision: Decision
    disagrees: bool  # no interval is within 5% of the best under both


@dataclass(frozen=True)
class EitherWay:
    """The advice for each answer to "Does it wear out with age?"."""

    wears: Decision
    does_not: Decision


@dataclass(frozen=True)
class Analysis:
    component: Component
    context: Context
    opinions: tuple[Opinion, ...]
    pool: Pooled | None
    belief: Belief | None
    known_anyway: dict[str, Any]  # the figures that can be given with no belief
    decision: Decision | None = None
    downtime_decision: Decision | None = None
    second_opinion: SecondOpinion | None = None
    notices: tuple[Notice, ...] = ()
    modes: tuple["Analysis", ...] = ()  # each up to its belief, which a mode that is left out lacks
    either_way: EitherWay | None = None  # only while `wears` is unstated and would change the advice

    @property
    def interval_units(self) -> Units:
        return replace(self.context.units, shown_in=self.component.interval_unit)

    @cached_property
    def figures(self) -> dict[str, Any]:
        """The model's own results. A plan needs none of them, so they wait until they are asked for."""
        return self.belief.figures if self.belief else self.known_anyway

    @cached_property
    def uncertainty(self) -> Uncertainty | None:
        return uncertainty_of(self.decision) if self.decision else None

    def uncertainty_in(self, decision: Decision) -> Uncertainty | None:
        return self.uncertainty if decision is self.decision else uncertainty_of(decision)

    @property
    def lack(self) -> str:
        """What is still needed for a recommendation."""
        return next((notice.text for notice in self.notices if notice.code in _UNDECIDED), "")

    @property
    def active_modes(self) -> list["Analysis"]:
        """In the order of the rates' rows."""
        return [mode for mode in self.modes if mode.belief]

    def has_notice(self, code: str) -> bool:
        return any(notice.code == code for notice in self.notices)

    def reused_for(self, component: Component, context: Context) -> "Analysis | None":
        """These results under a changed component, if nothing that they rest on has changed."""
        context = context.of_part(component)
        component = informed(component, context.calibration, [])
        if component is self.component and context == self.context:
            return self
        same = _inputs(component, context) == _inputs(self.component, self.context)
        if same and self.decision:
            units, rate = context.units, self.decision.cost_rate
            same = odd_sum(component, units, rate) == odd_sum(self.component, units, rate)
        return replace(self, component=component, context=context) if same else None


def _may_be_explored(component: Component) -> bool:
    """Only then does the advice start from today's interval."""
    return bool(len(component.records) or component.counts) and not component.records.total(Event.FAILURE)


def _inputs(component: Component, context: Context) -> tuple[object, ...]:
    calibration = context.calibration if component.pool.weights == "performance" else None
    answers = [judgment.bare() for judgment in component.judgments]
    return (
        answers,
        component.pool,
        component.modes,
        component.consequence,
        [answer.bare() for answer in component.elicitation.answers],
        component.elicitation.left_out,
        component.model,
        component.policy,
        context.units,
        calibration,
        (*import_doubts(component, context.units), lacks_number(component), bare_costs(component)),
        component.counts,
        component.current_interval if _may_be_explored(component) else None,
        component.records,
        component.readings,
    )
