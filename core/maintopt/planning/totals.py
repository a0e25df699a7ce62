"""The plan's money, rounded so that every column adds up to its total."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from maintopt.numerics import Array, floats
from maintopt.planning.clocks import Periods
from maintopt.planning.pieces import Plan
from maintopt.planning.rows import PlanRow, Spread
from maintopt.planning.stops.packages import PackagePlan
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Event


@dataclass(frozen=True)
class SetUp:
    """What a package's stops cost: a year, and over the horizon by period."""

    name: str
    cost_now: float
    cost_planned: float
    by_period: Array


def _set_up(plan: PackagePlan, edges: Array) -> SetUp:
    cost, use = plan.package.setup_cost, plan.use or 0
    stops = plan.lone_stop_rate * use * np.diff(edges)
    if plan.every:
        stops += np.diff(np.maximum(np.ceil((edges * use * (1 - 1e-9) - plan.first_stop) / plan.every.length), 0))
    return SetUp(plan.package.name, cost * use * plan.stop_rate_today, cost * use * plan.stop_rate, cost * stops)


def _step(amounts: Sequence[float]) -> float:
    """A power of ten that leaves the total four digits, and a middling amount at least two."""
    sizes = [amount for amount in amounts if amount > 0]
    if not sizes:
        return 1.0
    return float(10.0 ** min(math.floor(math.log10(sum(sizes))) - 3, math.floor(math.log10(np.median(sizes))) - 1))


def at_stake(row: PlanRow, watch: Watch = UNWATCHED) -> float:
    """The cost a year, today or else as planned. For a part with neither, that of failures at the recorded rate."""
    if row.cost_planned is not None:
        return row.cost_now or row.cost_planned
    watch.check()
    part, records = row.component, row.component.records
    if not (part.policy.cost.failure and row.use and len(records)):
        return 0.0
    watched = (records.time - records.entry) * records.count
    exposure = float(watched[~records.failed].sum() if part.model.holds_histories else watched.sum())
    failures = records.total(Event.FAILURE) / exposure * row.use * row.fleet_size if exposure else 0.0
    return failures * part.policy.cost.failure


class Totals:
    """A part whose cost today is not known counts at its planned cost on both sides, and so saves nothing."""

    def __init__(self, plan: Plan, watch: Watch = UNWATCHED) -> None:
        self.plan, self.periods = plan, Periods.of(plan.settings)
        self.order = sorted(range(len(plan.rows)), key=lambda at: -at_stake(plan.rows[at], watch))
        self.by_money = [plan.rows[at] for at in self.order]
        self.priced = [row for row in plan.rows if row.cost_planned is not None]
        self.forecast = [row for row in plan.rows if row.budget]
        self.set_ups = [
            _set_up(each, self.periods.edges) for each in plan.packages if each.use and each.package.setup_cost
        ]
        self.lines: list[PlanRow | SetUp] = [*self.priced, *self.set_ups]
        self.step = _step([line.cost_planned or 0 for line in self.lines])
        self.today, self.planned = (sum(self.money(line)[side] for line in self.lines) for side in (0, 1))

    def rounded(self, amount: float) -> float:
        return round(amount / self.step) * self.step

    def money(self, line: PlanRow | SetUp) -> tuple[float, float, float]:
        """Today's cost, the planned cost and the saving, a year."""
        planned = self.rounded(line.cost_planned or 0)
        today = planned if line.cost_now is None else self.rounded(line.cost_now)
        return today, planned, today - planned

    @property
    def saving(self) -> float:
        return self.today - self.planned

    @property
    def is_as_today(self) -> bool:
        return abs(self.saving) <= 0.001 * self.planned

    @cached_property
    def saving_range(self) -> tuple[float, float] | None:
        """Holds 9 cases in 10 of what the true lives may be. None if nothing measures that."""
        unsure = [row.savings for row in self.priced if row.savings]
        if not unsure:
            return None
        total = Spread.total(unsure)
        low, high = (self.saving + end - total.mean for end in total.range)
        return low, high

    def count(self, name: str) -> Spread | None:
        spreads = [spread for row in self.forecast if (spread := getattr(row, name))]
        return Spread.total(spreads) if spreads else None

    @property
    def set_up_budget(self) -> float:
        return sum(self.rounded(each.by_period.sum()) for each in self.set_ups)

    @cached_property
    def budget(self) -> Spread | None:
        if not (parts := self.count("budget")):
            return None
        mean = sum(self.rounded(row.budget.mean) for row in self.forecast if row.budget) + self.set_up_budget
        return Spread(mean, parts.sample + (mean - parts.mean))

    @property
    def overdue(self) -> int:
        return sum(row.due.overdue for row in self.plan.rows if row.due)

    @cached_property
    def bridge(self) -> tuple[float, float, float]:
        """The budget as the long-run cost over the horizon, the overdue jobs, and what present ages shift."""
        steady = self.rounded(self.planned * self.plan.study.plan.horizon_years)
        overdue = self.rounded(sum(row.due.overdue * job_price(row) for row in self.forecast if row.due))
        return steady, overdue, (self.budget.mean if self.budget else 0) - steady - overdue

    @cached_property
    def by_period(self) -> Array:
        """Planned jobs, their cost with the set-ups, and the cost of failures."""
        total = np.zeros((3, len(self.periods.starts)))
        for row in self.forecast:
            # While the window works out a new horizon, some rows still have the old one.
            if row.by_period is not None and row.by_period.shape == total.shape:
                total += row.by_period
        total[1] += sum(each.by_period for each in self.set_ups)
        return floats(total)


def job_price(row: PlanRow) -> float:
    cost = row.component.policy.cost
    return (cost.inspection if row.inspections else cost.preventive) or 0
