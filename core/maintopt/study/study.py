"""A study and its components."""

from typing import Literal

from maintopt.study.base import MAX_COMPONENTS, MAX_EXPERTS, Frozen, at_most, distinct, named, positive, require
from maintopt.study.judgments import Judgment
from maintopt.study.panel import Calibration, Expert, Interview
from maintopt.study.records import NO_RECORDS, Records
from maintopt.study.settings import Dirichlet, Model, PlanSettings, Policy, PolicyKind, Pool, Shelf
from maintopt.units import Units

FORMAT = 1
MAX_UNITS = 1_000_000_000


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

    def __post_init__(self) -> None:
        named(name=self.name)
        positive(current_interval=self.current_interval, use_per_year=self.use_per_year)
        require(0 <= (self.units or 0) <= MAX_UNITS, f"'units' is {self.units}. Enter 0 to {MAX_UNITS:,}.")
        at_most(MAX_EXPERTS, len(self.judgments), "experts in 'judgments'")
        distinct(self.experts, "experts of 'judgments'")
        self._check_pool()
        require(
            self.policy_kind in self.model.policies,
            f"The 'policy' kind '{self.policy_kind}' does not go with the model '{self.model.kind}'. "
            f"Use {' or '.join(self.model.policies)}.",
        )
        require(
            not self.policy.discount_rate or self.policy_kind == "age",
            "'discount_rate' applies to the policy 'age' only. Remove it, or change the policy.",
        )

    def _check_pool(self) -> None:
        typed = self.pool.weights if isinstance(self.pool.weights, dict) else None
        for expert in (*(typed or ()), *self.pool.left_out):
            require(
                expert in self.experts,
                f"'pool' names '{expert}' in its 'weights' or 'left_out', who gave no judgment. Correct the name.",
            )
        for expert in self.experts:
            require(typed is None or expert in typed, f"'pool.weights' lacks '{expert}'. Add a weight, or 0.")

    @property
    def experts(self) -> list[str]:
        return [judgment.expert for judgment in self.judgments]

    @property
    def policy_kind(self) -> PolicyKind:
        return self.policy.kind or self.model.policies[0]

    def judgment_of(self, expert: str) -> Judgment | None:
        return next((judgment for judgment in self.judgments if judgment.expert == expert), None)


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

    def __post_init__(self) -> None:
        named(time_unit=self.time_unit, downtime_unit=self.downtime_unit)
        at_most(MAX_COMPONENTS, len(self.components), "'components'")
        distinct((expert.name for expert in self.experts), "'experts'")
        at_most(MAX_EXPERTS, len(self.expert_names), "experts in the study")

    @property
    def labels(self) -> Units:
        return Units(self.time_unit, self.currency)

    @property
    def expert_names(self) -> list[str]:
        """The roster, then anyone else who has answered."""
        names = [expert.name for expert in self.experts]
        names += [judgment.expert for component in self.components for judgment in component.judgments]
        names += [name for question in self.calibration.questions for name in question.answers]
        return list(dict.fromkeys(names))

    @property
    def roster(self) -> tuple[Expert, ...]:
        listed = {expert.name: expert for expert in self.experts}
        return tuple(listed.get(name) or Expert(name) for name in self.expert_names)
