"""What is expected of a decision, kept so that it can be held against what happens."""

import math

from maintopt.planning.rows import PlanRow
from maintopt.policies.decision import Decision
from maintopt.study.base import LARGEST, SMALLEST
from maintopt.study.planning import Expected
from maintopt.units.rounding import significant


def _kept(value: float) -> float:
    return significant(min(value, LARGEST), 4) if value >= SMALLEST else 0.0


def expected_of(row: PlanRow, decision: Decision) -> Expected | None:
    """Its failures are those that records would show: for hidden ones, those that tests find."""
    if row.use is None or row.cost_planned is None:
        return None
    outlook, per_year = decision.outlook.undiscounted, row.use * row.fleet_size
    mean = low = high = float(outlook.mean_rates(row.to_adopt)[outlook.rule.failures_row])
    if not math.isfinite(mean):
        return None
    if not outlook.belief.certain:
        low, high = outlook.failure_range(row.to_adopt)
    failures, low, high = (_kept(each * per_year) for each in (mean, low, high))
    before = None if row.cost_now is None else _kept(row.cost_now)
    return Expected(row.fleet_size, failures, (low, high), _kept(row.cost_planned), before)
