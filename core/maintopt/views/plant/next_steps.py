"""What to do next for the plant: safety first, and then by money."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from maintopt.analysis.imported import lacks_number
from maintopt.notices import Topic
from maintopt.planning.adopting.decisions import hazard_of
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import Totals, at_stake
from maintopt.study.adopting import awaits_effect, endangered
from maintopt.units import counted
from maintopt.views.drawing.page import shortened

Kind = Literal[
    "limit", "due", "review", "costs", "downtime", "use", "wears", "check", "ask", "model", "adopt", "effect"
]
# Doubts that have steps of their own.
_HAVE_STEPS = (
    "wear_unstated",
    "limit_missing",
    "limit_unsure",
    "limit_unreachable",
    "prevention_dearer",
    "lost_production_missing",
)
_THIN = ("thin_evidence", "counts_only")  # doubts that an expert settles
_DEPENDS = "up to {money} a year depends on it."
_WORTH_ASKING = 0.1, 0.01  # the shares of the part's cost, and of the plant's, that must depend on it


@dataclass(frozen=True)
class Step:
    kind: Kind
    text: str
    button: str
    positions: tuple[int, ...]  # of its parts, the dearest first
    money: float = 0.0  # a year, that depends on it; infinite where nothing can be ranked without it
    topic: Topic = "plan"  # where the first part's need is met
    is_safety: bool = False


class _Parts:
    """Some of a plan's parts."""

    def __init__(self, totals: Totals, positions: list[int]) -> None:
        self._totals, self.positions = totals, tuple(positions)
        self.rows = [totals.plan.rows[at] for at in positions]

    def __bool__(self) -> bool:
        return bool(self.rows)

    def where(self, holds: Callable[[PlanRow], object]) -> "_Parts":
        return _Parts(self._totals, [at for at, row in zip(self.positions, self.rows, strict=True) if holds(row)])

    def each(self) -> Iterator[tuple["_Parts", PlanRow]]:
        return ((_Parts(self._totals, [at]), row) for at, row in zip(self.positions, self.rows, strict=True))

    @property
    def name(self) -> str:
        return shortened(self.rows[0].component.name, 40) if len(self.rows) == 1 else counted(len(self.rows), "part")

    def step(
        self, kind: Kind, text: str, button: str, money: float = 0.0, topic: Topic = "plan", is_safety: bool = False
    ) -> Step:
        """`text` has a place for the parts, and may have one for the money."""
        amount = self._totals.plan.study.labels.amount(money) if self._totals.step / 2 < money < math.inf else ""
        if not amount and "{money}" in text:
            text = text.rpartition(":")[0] + "."
        return Step(kind, text.format(parts=self.name, money=amount), button, self.positions, money, topic, is_safety)


def _lacks(row: PlanRow) -> set[Topic]:
    return {notice.topic for notice in row.notices if notice.code == "needs_information"}


def _safety(parts: _Parts) -> Iterator[Step]:
    def is_late(row: PlanRow) -> bool:
        is_guarded = row.component.policy.limit or endangered(row.component)
        return bool(is_guarded and row.due and row.every and (row.due.overdue or row.untested))

    wanted: list[tuple[Callable[[PlanRow], object], Kind, str, str]] = [
        (lambda row: row.breaks_limit, "limit", "The limit is broken for {parts}.", "Look"),
        (is_late, "due", "Work that protects a limit or people is due now for {parts}.", "See what is due"),
        (
            lambda row: row.has("limit_missing"),
            "limit",
            "Set a limit for {parts}: more than money is at risk.",
            "Set it",
        ),
        (
            lambda row: row.has("limit_unsure") and row.status == "doubt",
            "limit",
            "The limit is met only on average for {parts}. Ask to be 90% sure.",
            "Look",
        ),
    ]
    for holds, kind, text, button in wanted:
        if some := parts.where(holds):
            yield some.step(kind, text, button, topic="cost", is_safety=True)


def _inputs(parts: _Parts) -> Iterator[Step]:
    if some := parts.where(lambda row: "cost" in _lacks(row)):
        yield some.step("costs", "Enter costs for {parts}.", "Enter costs", math.inf, "cost")
    if some := parts.where(lambda row: row.has("lost_production_missing") and row.status == "doubt"):
        text = "Give the lost production for {parts}: without it, planned work cannot pay."
        yield some.step("downtime", text, "Enter it", sum(map(at_stake, some.rows)), "cost")
    if some := parts.where(lambda row: row.has("prevention_dearer") and row.status == "doubt"):
        text = "Enter all that a failure costs for {parts}: so far it is no dearer than planned work."
        yield some.step("costs", text, "Enter costs", sum(map(at_stake, some.rows)), "cost")
    if some := parts.where(lambda row: row.has("needs_use")):
        yield some.step("use", "Enter the use a year for {parts}.", "Enter the use", math.inf)
    if some := parts.where(lambda row: row.has("wear_unstated") and row.status == "doubt"):
        verb = "wears" if len(some.rows) == 1 else "wear"
        stake = sum(row.wear_stake or 0 for row in some.rows)
        yield some.step("wears", f"Say whether {{parts}} {verb} out: {_DEPENDS}", "Answer", stake, "model")


def _evidence(parts: _Parts, plant_cost: float) -> Iterator[Step]:
    for one, row in parts.each():
        model, to_check = row.component.model, [each for each in row.doubts if each.code not in _HAVE_STEPS + _THIN]
        if lacks_number(row.component):
            yield one.step("model", "Say how many each machine has of {parts}.", "Open", math.inf, "data")
        elif _lacks(row) - {"cost"}:
            if model.uses_lives:
                yield one.step("ask", f"Ask an expert about {{parts}}: {_DEPENDS}", "Ask", at_stake(row), "judgment")
            else:
                topic = min(_lacks(row) - {"cost"})
                yield one.step("model", f"Complete {{parts}}: {_DEPENDS}", "Open", at_stake(row), topic)
        elif row.status == "doubt" and to_check:
            yield one.step(
                "check", f"Check the evidence on {{parts}}: {_DEPENDS}", "Check", at_stake(row), to_check[0].topic
            )
        elif row.status == "doubt" and any(map(row.has, _THIN)) and not row.has("wear_unstated"):
            yield one.step("ask", f"Ask an expert about {{parts}}: {_DEPENDS}", "Ask", at_stake(row), "judgment")
        elif _wants_an_expert(row, plant_cost):
            yield one.step("ask", f"Ask an expert about {{parts}}: {_DEPENDS}", "Ask", row.regret or 0, "judgment")


def _wants_an_expert(row: PlanRow, plant_cost: float) -> bool:
    """The question about wear is quicker, and comes first."""
    part, least = row.component, max(_WORTH_ASKING[0] * at_stake(row), _WORTH_ASKING[1] * plant_cost)
    is_unasked = part.model.uses_lives and not any(each.judgments for each in part.answered_about)
    return is_unasked and not row.has("wear_unstated") and (row.regret or 0) > least


def _decisions(parts: _Parts) -> Iterator[Step]:
    if some := parts.where(lambda row: row.status == "review"):
        yield some.step("review", f"Review {{parts}}: {_DEPENDS}", "Review", sum(map(at_stake, some.rows)))
    if some := parts.where(lambda row: row.status == "advised"):
        text, saving = "Adopt the advice for {parts}", sum(row.saving or 0 for row in some.rows)
        if is_safety := bool(unsafe := some.where(lambda row: row.breaks_limit_today)):
            which = "" if len(unsafe.rows) == len(some.rows) else f" for {len(unsafe.rows)} of them"
            text += f": today's practice breaks a limit{which}."
        else:
            text += ": it saves about {money} a year."
        yield some.step("adopt", text, "Adopt…", max(saving, 0), is_safety=is_safety)
    elif some := parts.where(lambda row: row.status == "doubt" and not row.component.adopted and not hazard_of(row)):
        yield some.step("adopt", "Adopt the advice for {parts}, once the things to check are settled.", "Adopt…")
    if some := parts.where(lambda row: awaits_effect(row.component) and row.status == "adopted"):
        yield some.step("effect", "Write the task list, and put the changes for {parts} into effect.", "Task list…")


def next_steps(totals: Totals) -> list[Step]:
    """Empty when all is decided and in effect."""
    parts = _Parts(totals, totals.order)
    steps = [*_safety(parts), *_inputs(parts), *_evidence(parts, totals.planned), *_decisions(parts)]
    return sorted(steps, key=lambda step: (False, 0.0) if step.is_safety else (True, -step.money))
