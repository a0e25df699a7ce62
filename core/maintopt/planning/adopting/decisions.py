"""Adopting what a plan says, for one part or for many, and putting it into effect."""

from collections.abc import Iterable
from typing import NamedTuple

from maintopt.planning.pieces import Plan
from maintopt.planning.rows import PlanRow
from maintopt.study import Adopted, Study
from maintopt.study.adopting import awaits_effect, endangered, today, with_decision, with_effect
from maintopt.study.base import LARGEST, require


class HeldBack(NamedTuple):
    position: int
    why: str
    is_doubt: bool = False  # so it can be adopted all the same


class Adoption(NamedTuple):
    study: Study
    adopted: list[int]
    held_back: list[HeldBack]


def hazard_of(row: PlanRow) -> str:
    """Why this choice may be adopted only with a reason. Empty for most."""
    if row.breaks_limit:
        return "It breaks the limit."
    whom = endangered(row.component)
    if whom and row.source and not row.planned and not row.limit:
        return f"It leaves a part that endangers {whom} with no planned work and no limit."
    return ""


def decision_of(row: PlanRow, reason: str = "", date: str = "") -> Adopted:
    """The row's planned interval, with what is expected of it and what was known against it."""
    hazard = hazard_of(row)
    require(bool(reason.strip()) or not hazard, f"{hazard} Give the reason why that is acceptable.")
    return Adopted(
        row.to_adopt,
        reason.strip(),
        date or today(),
        round(min(row.excess or 0, LARGEST), 3),
        row.expected,
        tuple(dict.fromkeys(each.code for each in row.doubts)),
        policy=row.component.policy_kind,
        action_level=row.action_level if row.to_adopt else None,
    )


def _held_back(position: int, row: PlanRow, despite_doubts: bool) -> HeldBack | None:
    if hazard := hazard_of(row):
        why = hazard if row.source else "No interval meets its limit."
        return HeldBack(position, f"{why} Adopt it by itself, with a reason.")
    if row.status == "review":
        return HeldBack(position, "It needs review. An adopted interval is changed only by itself.")
    if row.source is None:
        return HeldBack(position, "It has no advice yet.")
    if row.status == "doubt" and not despite_doubts:
        return HeldBack(position, row.doubts[0].message, is_doubt=True)
    return None


def adopt_several(
    plan: Plan, positions: Iterable[int], reason: str = "", date: str = "", despite_doubts: bool = False
) -> Adoption:
    """In one edit. Decisions that stand are left as they are, and named only if something is wrong with them."""
    parts, adopted, held_back = list(plan.study.components), [], []
    for position in positions:
        row = plan.rows[position]
        if parts[position].adopted and row.status not in ("review", "breaks_limit"):
            continue
        if held := _held_back(position, row, despite_doubts):
            held_back.append(held)
        else:
            parts[position] = with_decision(parts[position], decision_of(row, reason, date))
            adopted.append(position)
    return Adoption(plan.study.but(components=tuple(parts)) if adopted else plan.study, adopted, held_back)


def put_into_effect(study: Study, date: str = "") -> Study:
    """Every adopted interval becomes today's, so that its saving is not counted again."""
    parts = (with_effect(part, date or today()) if awaits_effect(part) else part for part in study.components)
    return study.but(components=tuple(parts))
