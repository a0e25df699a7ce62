"""One part's line of the plan, as small data that can pass between processes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from maintopt.doubts import doubts
from maintopt.models.belief import DRAWS
from maintopt.notices import Notice
from maintopt.numerics import Array
from maintopt.planning.clocks import Frequency
from maintopt.planning.due import Due
from maintopt.planning.prospects import Remedies
from maintopt.policies.limit_words import Verdict
from maintopt.study import Component, Event, Wear
from maintopt.study.conversion import use_per_year
from maintopt.study.planning import Expected
from maintopt.units import Units

Source = Literal["advice", "slot", "package", "adopted"]
Status = Literal["breaks_limit", "review", "needs_input", "doubt", "advised", "adopted"]  # the most urgent first
Change = Literal["start", "stop", "shorten", "lengthen", "same"]
_PLAN_DOUBTS = ("limit_unsure", "stop_too_late", "no_slot_meets_limit", "adopted_beyond_records")
_SAME = 0.01  # intervals this close are one and the same to a planner


@dataclass(frozen=True)
class Spread:
    mean: float
    sample: Array  # of equally likely values

    @classmethod
    def of(cls, values: Array) -> "Spread":
        return cls(float(values.sum()) / len(values), values[:DRAWS].clip(-1e38, 1e38).astype(np.float32))

    @classmethod
    def total(cls, spreads: Sequence["Spread"]) -> "Spread":
        """Parts fail independently, so their samples add."""
        return cls(sum(each.mean for each in spreads), np.sum([each.sample for each in spreads], axis=0, dtype=float))

    @property
    def range(self) -> tuple[float, float]:
        """Holds 9 outcomes in 10."""
        ordered = np.sort(self.sample)
        return float(ordered[round(0.05 * (len(ordered) - 1))]), float(ordered[round(0.95 * (len(ordered) - 1))])


@dataclass(frozen=True)
class PlanRow:
    """Money is for all units and one year; the forecasts are for the horizon. None is "not known"."""

    component: Component
    units: Units
    notices: tuple[Notice, ...]
    fleet_size: int
    decided: bool = False  # there is advice
    interval: float | None = None  # the advice
    advised: Frequency | None = None  # the same, as the answer says it
    window: tuple[float, float] | None = None
    slot: float | None = None
    source: Source | None = None  # of the planned interval; None while there is none
    planned: float | None = None
    every: Frequency | None = None  # the same, as a whole number
    rule: str = ""
    package: str = ""
    excess: float | None = None  # the share by which the planned interval costs more than the best
    cost_now: float | None = None
    cost_planned: float | None = None
    savings: Spread | None = None  # the saving under each equally likely life; None if nothing measures that
    regret: float | None = None
    due: Due | None = None
    stop: float | None = None
    stock: int | None = None
    failures: Spread | None = None
    replacements: Spread | None = None
    inspections: Spread | None = None
    budget: Spread | None = None
    by_period: Array | None = None  # planned jobs of both kinds, their cost, and the cost of failures
    limit: Verdict | None = None  # on the planned interval
    breaks_limit_today: bool = False
    expected: Expected | None = None  # of the planned interval
    wear_stake: float | None = None  # what the wrong answer to "does it wear out?" could cost
    remedies: Remedies | None = None  # if it has no planned work
    action_level: float | None = None  # the reading at which a measured unit is replaced

    @property
    def saving(self) -> float | None:
        return None if self.cost_now is None or self.cost_planned is None else self.cost_now - self.cost_planned

    @property
    def scheduled(self) -> float | None:
        """The interval that the task list gives, and so the one that dates and forecasts follow."""
        return self.every.length if self.every else None

    @property
    def use(self) -> float | None:
        return use_per_year(self.component, self.units.time)

    @property
    def to_adopt(self) -> float | None:
        return self.planned if self.source == "adopted" else self.scheduled

    def noting(self, code: str, message: str, remedy: str) -> "PlanRow":
        return replace(self, notices=(Notice(code, message, remedy, "plan"), *self.notices))

    def has(self, code: str) -> bool:
        return any(notice.code == code for notice in self.notices)

    @property
    def doubts(self) -> list[Notice]:
        """The gravest first."""
        return [*(each for each in self.notices if each.code in _PLAN_DOUBTS), *doubts(self.notices)]

    @property
    def to_read(self) -> list[Notice]:
        """Its doubts, and what else concerns the plan. The other notices only explain the advice."""
        return list(dict.fromkeys([*self.doubts, *(each for each in self.notices if each.topic == "plan")]))

    @property
    def renewals(self) -> Spread | None:
        return None if self.component.traits.is_hidden else self.replacements

    @property
    def breakdowns(self) -> Spread | None:
        """The failures that records will show. Hidden ones show when a test finds them."""
        if not self.component.traits.is_hidden:
            return self.failures
        return self.replacements if self.every else None

    @property
    def failed_demands(self) -> Spread | None:
        return self.failures if self.component.policy.demand_rate else None

    @property
    def untested(self) -> int:
        """Devices of unknown age that have never had a test, and so cannot wait for one."""
        return max(self.fleet_size - self.due.known, 0) if self.due and self.due.is_untested and self.every else 0

    @property
    def breaks_limit(self) -> bool:
        return self.has("limit_broken") or self.has("limit_unreachable")

    @property
    def status(self) -> Status:
        """A doubt that was known when a decision was adopted marks it no longer."""
        adopted = self.component.adopted
        if self.breaks_limit:
            return "breaks_limit"
        if self.has("review"):
            return "review"
        if not adopted and (not self.decided or self.has("needs_use")):
            return "needs_input"
        if any(not adopted or each.code not in adopted.accepted_doubts for each in self.doubts):
            return "doubt"
        return "adopted" if adopted else "advised"

    @property
    def change(self) -> Change:
        """From today's task to the planned one. With nothing planned yet, today's stays."""
        today, planned = self.component.current_interval, self.scheduled
        if self.source is None or today == self.planned:
            return "same"
        if today is None or planned is None:
            return "start" if planned else "stop"
        return "same" if abs(planned / today - 1) <= _SAME else "shorten" if planned < today else "lengthen"


def fleet_size_of(part: Component) -> int:
    if part.units is not None:
        return part.units
    if isinstance(part.model, Wear) and len(part.readings):
        return part.readings.unit_count
    records, serving = part.records, part.records.event == Event.RUNNING
    if part.origin and part.origin.gone:
        serving &= ~np.array(part.origin.are_gone(records.unit_names))[records.unit]
    return int(records.count[serving].sum()) or 1


def waiting_row(component: Component, units: Units) -> PlanRow:
    """What is known of a part before it is analysed. `units` are the study's."""
    units = units.of_part(component.time_unit)
    shown = replace(units, shown_in=component.interval_unit) if component.interval_unit else units
    return PlanRow(component, shown, (), component.units or 1)
