"""The table of tasks, in words."""

import math
from dataclasses import dataclass

from maintopt.analysis import Analysis
from maintopt.planning.what_if.task_choice import Task, compare_tasks
from maintopt.progress import Watch
from maintopt.study import Component
from maintopt.units import rough
from maintopt.views.answer.tasks import TASKS, words_for
from maintopt.views.answer.wording import interval_text, said_interval, sentence
from maintopt.views.answer.yardstick import Yardstick
from maintopt.views.drawing.page import Grid


@dataclass(frozen=True)
class TaskLine:
    name: str
    cells: list[str]  # empty while it is locked
    task: Task
    interval: float | None = None  # as it is said
    is_best: bool = False

    def is_adopted_for(self, part: Component) -> bool:
        is_own = isinstance(part.model, self.task.model) and (
            self.task.key == "none" or part.policy_kind == self.task.policy
        )
        adopted = part.adopted if self.task.is_a_choice and is_own else None
        if adopted and adopted.interval and self.interval:
            return math.isclose(adopted.interval, self.interval, rel_tol=1e-6)
        return adopted is not None and adopted.interval == self.interval


@dataclass(frozen=True)
class TaskTable:
    headers: list[str]
    lines: list[TaskLine]
    note: str

    @property
    def locked(self) -> list[str]:
        """What the other tasks need, each reason once."""
        names: dict[str, list[str]] = {}
        for line in self.lines:
            if not line.cells:
                names.setdefault(line.task.lack, []).append(line.name)
        return [f"{'; '.join(tasks)}. {lack}" for lack, tasks in names.items()]

    def grid(self) -> Grid:
        """For a page: only the tasks that could be priced."""
        return Grid(self.headers, [[line.name, *line.cells] for line in self.lines if line.cells])


def task_table(analysis: Analysis, watch: Watch) -> TaskTable:
    tasks, units = compare_tasks(analysis, watch), analysis.interval_units
    priced = [task for task in tasks if task.decision]
    scale = Yardstick.of(analysis, analysis.decision or next((task.decision for task in priced), None))
    best = min(
        (task for task in priced if task.is_a_choice and task.meets_limit is not False),
        key=lambda task: task.cost_rate,
        default=None,
    )
    has_limit, lines = any(task.meets_limit is not None for task in priced), []
    for task in tasks:
        decision = task.decision
        name = words_for(task.chosen_for(analysis.component)).idle if task.key == "none" else TASKS[task.key].name
        if decision is None:
            lines.append(TaskLine(name, [], task))
            continue
        interval = interval_text(decision, units) if task.interval else "–" if task.key == "none" else "does not pay"
        stays_dead = analysis.component.traits.is_hidden and not task.interval
        failures = "stay unseen" if stays_dead else rough(task.failure_rate * scale.factor)
        cells = [interval, scale.number(task.cost_rate, 3), failures]
        cells[1:] = cells[1:] if math.isfinite(task.cost_rate) else ["keeps rising"] * 2
        cells += [task.limit.brief if task.limit else ""] * has_limit
        lines.append(TaskLine(name, cells, task, task.interval and said_interval(decision, units), task is best))
    notes = [
        "A patch is priced like any other failure, although it is often cheaper."
        * any(task.key == "minimal_repair" for task in priced),
        "Rows that rest on different models can differ for that reason alone."
        * (len({task.model for task in priced}) > 1),
        "Nothing here is discounted." * bool(analysis.component.policy.discount_rate),
    ]
    kind = "Hidden failures" if analysis.component.traits.is_hidden else "Failures"
    headers = ["Task", "Interval", sentence(scale.label), f"{kind} {scale.period}", *["Limit"] * has_limit]
    return TaskTable(headers, lines, " ".join(filter(None, notes)))
