"""The review of a whole study."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from maintopt.analysis import Context
from maintopt.progress import UNWATCHED, Watch
from maintopt.review.findings import Finding, Repeats, findings_of
from maintopt.review.jobs import ALL_TIME, Jobs, Period
from maintopt.review.outcomes import Outcome, outcome_of
from maintopt.study import Component, Study
from maintopt.study.recorded.order_history import order_history, recipe_of


@dataclass(frozen=True)
class PartReview:
    position: int  # in the study
    part: Component
    jobs: Jobs
    findings: list[Finding]
    repeats: Repeats
    outcome: Outcome | None


class Spending(NamedTuple):
    """What a part's or a machine's failures and their repairs cost in the period."""

    name: str
    failures: int
    cost: float
    position: int | None = None  # of a part


class Order(NamedTuple):
    day: int
    part: str
    machine: str
    text: str
    cost: float


@dataclass(frozen=True)
class Review:
    study: Study
    period: Period
    parts: list[PartReview]  # those that came from dated orders

    @classmethod
    def empty(cls) -> "Review":
        return cls(Study(()), ALL_TIME, [])

    @cached_property
    def by_part(self) -> list[Spending]:
        return _ranked(
            Spending(each.part.name, int(each.jobs.failed.sum()), float(each.jobs.cost.sum()), each.position)
            for each in self.parts
        )

    @cached_property
    def by_machine(self) -> list[Spending]:
        sums: dict[str, tuple[float, float]] = {}
        for jobs in (each.jobs for each in self.parts):
            counts, costs = jobs.by_machine(jobs.failed).tolist(), jobs.by_machine(jobs.cost).tolist()
            for name, count, cost in zip(jobs.history.machines, counts, costs, strict=True):
                before = sums.get(name, (0, 0))
                sums[name] = before[0] + count, before[1] + cost
        return _ranked(Spending(name, int(count), cost) for name, (count, cost) in sums.items())

    def orders_of(self, spending: Spending) -> list[Order]:
        """The dearest first."""
        found = []
        for each in self.parts:
            jobs, history = each.jobs, each.jobs.history
            own = np.full(len(jobs.orders), each.position == spending.position)
            if spending.position is None and spending.name in history.machines:
                own = history.machine[jobs.orders] == history.machines.index(spending.name)
            found += [
                Order(int(history.day[at]), each.part.name, ", ".join(history.units_of(at)), history.text[at], cost)
                for at, cost in zip(jobs.orders[own].tolist(), jobs.costs[own].tolist(), strict=True)
            ]
        return sorted(found, key=lambda order: (-order.cost, -order.day))

    @cached_property
    def findings(self) -> list[tuple[PartReview, Finding]]:
        """The clear ones first, and then by their money."""
        found = [(each, finding) for each in self.parts for finding in each.findings]
        return sorted(found, key=lambda pair: (not self.is_clear(pair[1]), -pair[1].money, pair[1].chance))

    def is_clear(self, finding: Finding) -> bool:
        return finding.is_clear(len(self.parts))

    @cached_property
    def outcomes(self) -> list[tuple[PartReview, Outcome]]:
        """Those that need review first."""
        found = [(each, each.outcome) for each in self.parts if each.outcome]
        return sorted(
            found, key=lambda pair: (("worse", "better", "as_expected").index(pair[1].verdict), -(pair[1].cost or 0))
        )

    @property
    def saving(self) -> tuple[float, float] | None:
        """Made and expected, by the decisions that changed something."""
        changed = [each for _, each in self.outcomes if each.saving is not None]
        expected = sum((each.cost_before or 0) - (each.expected_cost or 0) for each in changed)
        return (sum(each.saving or 0 for each in changed), expected) if changed else None

    @cached_property
    def extent(self) -> Period | None:
        """Of all the records, whatever the period."""
        histories = [each.jobs.history for each in self.parts]
        if not histories:
            return None
        return Period(min(int(each.start.min()) for each in histories), max(int(each.end.max()) for each in histories))


def _ranked(lines: Iterator[Spending]) -> list[Spending]:
    return sorted((line for line in lines if line.failures), key=lambda line: (-line.cost, -line.failures, line.name))


def review_of(study: Study, period: Period = ALL_TIME, watch: Watch = UNWATCHED) -> Review:
    """The period bounds the money and the findings. A decision is always judged from its own day on."""
    context, parts = Context.of(study), []
    for position, part in enumerate(study.components):
        watch(position / len(study.components))
        if history := order_history(study, part):
            jobs = Jobs.of(history, part, period)
            outcome = outcome_of(part, recipe_of(study, part), context, Watch(None, watch.cancelled), history)
            parts.append(PartReview(position, part, jobs, *findings_of(jobs), outcome))
    return Review(study, period, parts)


def clear_findings(study: Study, part: Component) -> list[tuple[Jobs, Finding]]:
    """Of one part, the dearest first."""
    if not (history := order_history(study, part)):
        return []
    jobs, parts = Jobs.of(history, part), sum(bool(each.origin and each.origin.orders) for each in study.components)
    found = (finding for finding in findings_of(jobs)[0] if finding.is_clear(parts))
    return [(jobs, finding) for finding in sorted(found, key=lambda finding: -finding.money)]
