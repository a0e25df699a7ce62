"""A study and its components."""

from typing import Any, Literal

from msgspec.structs import force_setattr

from maintopt.study.base import (
    MAX_COMPONENTS,
    MAX_EXPERTS,
    Frozen,
    at_most,
    distinct,
    named,
    not_negative,
    positive,
    require,
)
from maintopt.study.experts.elicitation import Elicitation
from maintopt.study.experts.judgments import Judgment
from maintopt.study.experts.panel import Calibration, Expert, Interview
from maintopt.study.lost_production import with_lost_production
from maintopt.study.models import Blend, Dirichlet, Model, PolicyKind
from maintopt.study.planning import Adopted, PlanSettings, Task
from maintopt.study.recorded.counts import MAX_COUNTS, Count
from maintopt.study.recorded.imports import ImportRecipe, Origin
from maintopt.study.recorded.readings import NO_READINGS, Readings
from maintopt.study.recorded.records import NO_RECORDS, Records
from maintopt.study.settings import NO_COSTS, TRAITS, Costs, Policy, Pool, Shelf, Traits
from maintopt.units import Units

FORMAT = 3
MAX_MODES = 30
MAX_UNITS = 1_000_000_000
_LIFE_MODELS = "blend, dirichlet or weibull"


class Mode(Frozen, frozen=True):
    """One way in which a part fails."""

    name: str
    failure_definition: str = ""
    judgments: tuple[Judgment, ...] = ()
    pool: Pool = Pool()
    model: Model | None = None  # None: the same kind as the part's
    failure_cost: float | None = None  # None: the part's
    elicitation: Elicitation = Elicitation()

    def __post_init__(self) -> None:
        named(name=self.name)
        not_negative(failure_cost=self.failure_cost)
        _check_answers(self.judgments, self.pool)
        if self.model:
            require(
                self.model.is_life,
                f"The mode '{self.name}' cannot have the 'model' '{self.model.kind}'. Use {_LIFE_MODELS}.",
            )


def _check_answers(judgments: tuple[Judgment, ...], pool: Pool) -> None:
    experts, typed = (
        [judgment.expert for judgment in judgments],
        pool.weights if isinstance(pool.weights, dict) else None,
    )
    at_most(MAX_EXPERTS, len(experts), "experts in 'judgments'")
    distinct(experts, "experts of 'judgments'")
    for expert in (*(typed or ()), *pool.left_out):
        require(
            expert in experts,
            f"'pool' names '{expert}' in its 'weights' or 'left_out', who gave no judgment. Correct the name.",
        )
    for expert in experts:
        require(typed is None or expert in typed, f"'pool.weights' lacks '{expert}'. Add a weight, or 0.")


class Component(Frozen, frozen=True):
    """One kind of part, with all that is known about it."""

    name: str
    description: str = ""
    failure_definition: str = ""
    units: int | None = None
    current_interval: float | None = None
    use_per_year: float | None = None
    interval_unit: Literal["hour", "day", "week", "month", "year"] | None = None  # for showing intervals
    judgments: tuple[Judgment, ...] = ()
    pool: Pool = Pool()
    records: Records = NO_RECORDS
    model: Model = Dirichlet()
    policy: Policy = Policy()
    shelf: Shelf = Shelf()
    modes: tuple[Mode, ...] = ()
    time_unit: str | None = None  # None: the study's
    lead_time: float | None = None  # of a spare
    adopted: Adopted | None = None
    consequence: Literal["money", "environment", "people"] | None = None  # what a failure puts at risk
    task: Task = Task()
    elicitation: Elicitation = Elicitation()
    origin: Origin | None = None
    counts: tuple[Count, ...] = ()
    group: str = ""  # the heading under which the part is listed
    readings: Readings = NO_READINGS
    earlier_decisions: tuple[Adopted, ...] = ()  # the oldest first
    lost_production: Costs = NO_COSTS  # how much of the policy's costs is that; the study keeps it up to date

    def __post_init__(self) -> None:
        named(name=self.name)
        positive(current_interval=self.current_interval, use_per_year=self.use_per_year)
        require(0 <= (self.units or 0) <= MAX_UNITS, f"'units' is {self.units}. Enter 0 to {MAX_UNITS:,}.")
        not_negative(lead_time=self.lead_time)
        if self.time_unit is not None:
            named(time_unit=self.time_unit)
        _check_answers(self.judgments, self.pool)
        at_most(MAX_COUNTS, len(self.counts), "'counts'")
        at_most(MAX_MODES, len(self.modes), "'modes'")
        distinct((mode.name for mode in self.modes), "'modes'")
        require(
            self.model.is_life or not self.modes,
            f"A part with 'modes' cannot have the 'model' '{self.model.kind}'. Use {_LIFE_MODELS}.",
        )
        self.policy.check_suits(self.model)

    @property
    def experts(self) -> list[str]:
        return [judgment.expert for judgment in self.judgments]

    @property
    def answered_about(self) -> tuple["Component | Mode", ...]:
        """The part and its modes: each holds judgments."""
        return (self, *self.modes)

    @property
    def policy_kind(self) -> PolicyKind:
        return self.policy.kind or self.model.policies[0]

    @property
    def traits(self) -> Traits:
        return TRAITS[self.policy_kind]

    def judgment_of(self, expert: str) -> Judgment | None:
        return next((judgment for judgment in self.judgments if judgment.expert == expert), None)


def new_part(name: str, **fields: Any) -> Component:
    """As the window and the importer make one. In files and the library, a part with no model stays free-form."""
    return Component(name, **{"model": Blend(), **fields})


class Study(Frozen, frozen=True):
    components: tuple[Component, ...]
    title: str = ""
    notes: str = ""
    time_unit: str = "month"
    currency: str = ""
    downtime_unit: str = "hours"
    experts: tuple[Expert, ...] = ()
    calibration: Calibration = Calibration()
    interviews: tuple[Interview, ...] = ()
    plan: PlanSettings = PlanSettings()
    imports: tuple[ImportRecipe, ...] = ()
    downtime_cost: float | None = None  # of one `downtime_unit`

    def __post_init__(self) -> None:
        named(time_unit=self.time_unit, downtime_unit=self.downtime_unit)
        not_negative(downtime_cost=self.downtime_cost)
        parts = tuple(with_lost_production(part, self.downtime_cost) for part in self.components)
        if any(new is not old for new, old in zip(parts, self.components, strict=True)):
            force_setattr(self, "components", parts)
        at_most(MAX_COMPONENTS, len(self.components), "'components'")
        distinct((expert.name for expert in self.experts), "'experts'")
        at_most(MAX_EXPERTS, len(self.expert_names), "experts in the study")
        if self.plan.packages:
            self.plan.check_parts([part.name for part in self.components])

    @property
    def labels(self) -> Units:
        return Units(self.time_unit, self.currency)

    def units_of(self, component: Component) -> Units:
        return self.labels.of_part(component.time_unit)

    @property
    def expert_names(self) -> list[str]:
        """The roster, then anyone else who has answered."""
        names = [expert.name for expert in self.experts]
        names += [each.expert for part in self.components for owner in part.answered_about for each in owner.judgments]
        names += [
            name for part in self.components for owner in part.answered_about for name in owner.elicitation.experts
        ]
        names += [name for question in self.calibration.questions for name in question.answers]
        return list(dict.fromkeys(names))

    @property
    def roster(self) -> tuple[Expert, ...]:
        listed = {expert.name: expert for expert in self.experts}
        return tuple(listed.get(name) or Expert(name) for name in self.expert_names)
