"""Every kind of task that a part's inputs allow, side by side."""

import math
from dataclasses import dataclass, replace

from maintopt.analysis import Analysis
from maintopt.analysis.deciding import decided
from maintopt.analysis.learning import learn
from maintopt.policies.decision import Decision
from maintopt.policies.limit_words import Verdict
from maintopt.pooling.informed import informed
from maintopt.progress import Watch
from maintopt.study import Component, DelayTime, Model, PowerLaw, RandomSign, Wear
from maintopt.study.choices import life_model_of, with_model_kind, with_policy_kind
from maintopt.study.models import PolicyKind
from maintopt.study.settings import TRAITS


@dataclass(frozen=True)
class Task:
    """A model and a policy. Its rates are undiscounted, so that they can be compared."""

    key: str  # of its words; "none" for no planned work
    model: type[Model]
    policy: PolicyKind
    decision: Decision | None = None
    interval: float | None = None
    limit: Verdict | None = None  # None: there is none
    lack: str = ""  # what would unlock it

    def chosen_for(self, part: Component) -> Component:
        return with_policy_kind(with_model_kind(part, self.model), self.policy)

    @property
    def meets_limit(self) -> bool | None:
        return self.limit.is_met if self.limit else None

    @property
    def is_a_choice(self) -> bool:
        """A task that does not pay comes to no planned work, which has its own row."""
        return self.decision is not None and (self.interval is not None or self.key == "none")

    @property
    def cost_rate(self) -> float:
        assert self.decision
        return self.decision.curve(self.interval)

    @property
    def failure_rate(self) -> float:
        assert self.decision
        outlook = self.decision.outlook
        if not math.isfinite(self.cost_rate):
            return math.inf
        return float(outlook.mean_rates(self.interval)[outlook.rule.failures_row])


def _kinds(part: Component) -> list[Task]:
    life = life_model_of(part)
    timed = Wear if isinstance(part.model, Wear) else life  # the wear implies a life
    patched = (
        Task("overhaul", PowerLaw, "minimal_repair")
        if part.model.holds_histories
        else Task("minimal_repair", life, "minimal_repair")
    )
    return [
        Task("age", timed, "age"),
        Task("block", timed, "block"),
        patched,
        Task("inspection", DelayTime, "inspection"),
        Task("age_cap", RandomSign, "age"),
        Task("measure", Wear, "measure"),
        Task("test", life, "test"),
    ]


def _obstacle(task: Task, analysis: Analysis) -> str:
    """Why a task does not suit the part as it is described."""
    part = analysis.component
    if TRAITS[task.policy].is_hidden != part.traits.is_hidden:
        return f"Only for a failure that {'someone' if part.traits.is_hidden else 'nobody'} notices: see the Model tab."
    if task.model.holds_histories != part.model.holds_histories:
        return "Needs the lives of parts that are replaced, not the histories of repaired units."
    if task.model is type(part.model):
        return ""
    if part.modes:
        return "Only for a part with no failure modes. Make the mode that shows signs a part of its own."
    if type(part.model) is Wear and task.model.is_life:
        return "A patch does not undo wear."
    if type(part.model) is RandomSign and task.model.is_life:
        return "Needs records of parts that were not removed on warning."
    is_described = informed(task.chosen_for(part), analysis.context.calibration, []).model != task.model()
    return "" if is_described or task.model.is_life else _UNLOCKS[task.key]


_UNLOCKS = {
    "measure": "Needs wear that can be measured, with its readings when new and at the limit: see the Model tab.",
    "inspection": "Needs how often a defect appears, and how long it then lasts: see the Model tab.",
    "age_cap": "Needs the life if warnings were ignored: see the Model tab.",
}


def _priced(task: Task, learnt: Analysis, watch: Watch) -> Task:
    part = with_policy_kind(learnt.component, task.policy, shelve_discount=True)
    part = part.but(policy=part.policy.but(downtime=None))
    found = decided(replace(learnt, component=part), watch)
    if decision := found.decision:
        return replace(
            task, decision=decision, interval=decision.interval, limit=Verdict.of(decision, decision.interval)
        )
    if not found.has_notice("limit_unreachable"):
        return replace(task, lack=found.lack)
    free = decided(replace(learnt, component=part.but(policy=part.policy.but(limit=None))), watch).decision
    return replace(
        task,
        decision=free,
        interval=free.interval if free else None,
        limit=Verdict(False, None),
        lack="" if free else found.lack,
    )


def compare_tasks(analysis: Analysis, watch: Watch) -> list[Task]:
    """No planned work comes first."""
    part, quiet, found = analysis.component, Watch(None, watch.cancelled), []
    kinds = _kinds(part)
    learnt = {type(part.model): replace(analysis, decision=None, notices=() if analysis.belief else analysis.notices)}
    for index, task in enumerate(kinds):
        watch(index / len(kinds))
        if obstacle := _obstacle(task, analysis):
            found.append(replace(task, lack=obstacle))
            continue
        if task.model not in learnt:
            learnt[task.model] = learn(task.chosen_for(part), analysis.context, quiet)
        found.append(_priced(task, learnt[task.model], quiet))
    own = next(task for task in found if task.model is type(part.model) and not _obstacle(task, analysis))
    limit = Verdict.of(own.decision, None) if own.decision and own.meets_limit else own.limit
    return [replace(own, key="none", interval=None, limit=limit), *found]
