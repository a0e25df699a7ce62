"""One line of the plan for each component, and their totals."""

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from maintopt.analysis import Analysis
from maintopt.models.belief import DRAWS
from maintopt.notices import Notice
from maintopt.numerics import Array, floats
from maintopt.planning.forecast import forecast
from maintopt.policies.decision import Decision
from maintopt.progress import UNWATCHED, Watch
from maintopt.study import Component, Event, PlanSettings
from maintopt.units import DAYS_IN, Units


@dataclass(frozen=True)
class Spread:
    mean: float
    sample: Array  # of equally likely values

    @classmethod
    def of(cls, values: Array) -> "Spread":
        return cls(float(values.mean()), values[:DRAWS].astype(np.float32))

    @classmethod
    def total(cls, spreads: Sequence["Spread"]) -> "Spread":
        """Parts fail independently, so their samples add."""
        return cls(sum(each.mean for each in spreads), np.sum([each.sample for each in spreads], axis=0, dtype=float))

    @property
    def range(self) -> tuple[float, float]:
        """Holds 9 outcomes in 10."""
        low, high = np.quantile(self.sample, [0.05, 0.95], method="nearest")
        return float(low), float(high)


@dataclass(frozen=True)
class PlanRow:
    """Money is for all units and one year; the forecasts are for the horizon. None is "not known"."""

    component: Component
    units: Units
    notices: tuple[Notice, ...]
    fleet_size: int
    decided: bool = False
    interval: float | None = None
    window: tuple[float, float] | None = None
    slot: float | None = None
    cost_now: float | None = None
    cost_recommended: float | None = None
    rounding_cost: float | None = None
    regret: float | None = None
    failures: Spread | None = None
    replacements: Spread | None = None
    budget: Spread | None = None

    @property
    def saving(self) -> float | None:
        return None if self.cost_now is None or self.cost_recommended is None else self.cost_now - self.cost_recommended


def use_per_year(component: Component, time_unit: str) -> float | None:
    """Hours are not taken for calendar time, since they are often running hours."""
    if component.use_per_year or time_unit not in DAYS_IN or time_unit == "hour":
        return component.use_per_year
    return 365 / DAYS_IN[time_unit]


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def cheapest_slot(decision: Decision, slots: Iterable[float]) -> float | None:
    """None if no planned work beats every slot."""
    usable = [slot for slot in slots if slot <= decision.outlook.belief.known_until]
    if decision.interval is None or not usable:
        return None
    costs = decision.curve.at(floats(usable))
    return usable[int(costs.argmin())] if costs.min() < decision.curve.never else None


def waiting_row(component: Component, units: Units) -> PlanRow:
    """What is known of a part before it is analysed."""
    return PlanRow(
        component,
        replace(units, shown_in=component.interval_unit) if component.interval_unit else units,
        (),
        component.units or 1,
    )


def plan_row(analysis: Analysis, settings: PlanSettings, watch: Watch = UNWATCHED) -> PlanRow:
    component, decision, units = analysis.component, analysis.decision, analysis.interval_units
    fleet_size = component.units if component.units is not None else component.records.total(Event.RUNNING) or 1
    row = PlanRow(component, units, analysis.notices, fleet_size)
    if decision is None:
        return row
    slot = cheapest_slot(decision, settings.slots)
    row = replace(
        row,
        decided=True,
        interval=decision.interval,
        window=decision.window if decision.interval else None,
        slot=slot,
    )
    use = use_per_year(component, units.time)
    if use is None:
        message = f"The yearly figures need the {Units(units.time).times} that one unit runs in a year."
        return replace(row, notices=(Notice("needs_use", message, "Enter the use per year.", "plan"), *row.notices))
    planned, per_year = slot if settings.slots else decision.interval, use * fleet_size
    row = replace(
        row,
        cost_now=_finite(decision.curve(component.current_interval) * per_year),
        cost_recommended=_finite(decision.cost_rate * per_year),
        rounding_cost=_finite(max(decision.curve(planned) - decision.cost_rate, 0) * per_year)
        if settings.slots
        else None,
        regret=_finite(analysis.uncertainty.regret_mean * per_year) if analysis.uncertainty else None,
    )
    if not fleet_size or not math.isfinite(decision.curve(planned)):
        return row
    outlook, seed = decision.outlook, zlib.crc32(component.name.encode(errors="replace"))
    horizon = settings.horizon_years * use
    totals = forecast(outlook.belief, outlook.rule, planned, component.records, fleet_size, horizon, seed, watch)
    budget = decision.prices @ floats([getattr(totals, event) for event in outlook.rule.events])
    return replace(
        row,
        failures=Spread.of(totals.failure),
        replacements=Spread.of(totals.preventive),
        budget=Spread.of(budget),
    )
