"""The plan as plain data: what `maintopt plan --json` prints."""

import datetime
import math
from typing import Any

from maintopt.planning.clocks import date_after
from maintopt.planning.pieces import Plan, plan_of
from maintopt.planning.rows import PlanRow, Spread
from maintopt.planning.stops.packages import PackagePlan
from maintopt.planning.task_list import Job, Line, jobs_with_lines
from maintopt.planning.totals import Totals
from maintopt.progress import CancelCallback, ProgressCallback, Watch
from maintopt.study import Study


def plan_study(
    study: Study, *, progress: ProgressCallback | None = None, cancelled: CancelCallback | None = None
) -> dict[str, Any]:
    """Plan all parts. The result is strict JSON data, in which "never" and "not known" are None."""
    return plan_results(plan_of(study, Watch(progress, cancelled)))


def plan_results(plan: Plan) -> dict[str, Any]:
    totals = Totals(plan)
    return {
        "date": plan.date.isoformat(),
        "parts": [_part(row) for row in plan.rows],
        "packages": [_package(each, plan.date) for each in plan.packages],
        "tasks": [_task(*each) for row in plan.rows for each in jobs_with_lines(row, plan.date)],
        "changes": [{"part": row.component.name, "change": row.change} for row in plan.rows],
        "totals": {
            "cost_per_year_today": totals.today,
            "cost_per_year": totals.planned,
            "saving_per_year": totals.saving,
            "saving_range": totals.saving_range and list(totals.saving_range),
            "budget": _spread(totals.budget),
            "overdue": totals.overdue,
        },
    }


def _spread(spread: Spread | None) -> dict[str, Any] | None:
    return {"mean": spread.mean, "range": list(spread.range)} if spread else None


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _part(row: PlanRow) -> dict[str, Any]:
    return {
        "name": row.component.name,
        "time_unit": row.units.time,
        "units": row.fleet_size,
        "source": row.source,
        "interval": row.planned,
        "action_level": row.action_level if row.planned else None,
        "advised_interval": row.interval,
        "cost_per_year": row.cost_planned,
        "cost_per_year_today": row.cost_now,
        "saving_per_year": row.saving,
        "stock": row.stock,
        "forecast": row.budget
        and {
            "failures": _spread(row.failures),
            "replacements": _spread(row.replacements),
            "inspections": _spread(row.inspections),
            "budget": _spread(row.budget),
        },
        "notices": [notice.to_dict() for notice in row.notices],
        "status": row.status,
        "limit": row.limit and {"met": row.limit.is_met, "chance": row.limit.chance},
    }


def _package(plan: PackagePlan, start: datetime.date) -> dict[str, Any]:
    first = date_after(start, plan.first_stop / plan.use) if plan.interval and plan.use else None
    return {
        "name": plan.package.name,
        "time_unit": plan.units.time,
        "interval": plan.interval,
        "multiples": list(plan.multiples),
        "cost_rate": _finite(plan.cost_rate),
        "separate_cost_rate": _finite(plan.separate_cost_rate),
        "first_stop": first and first.isoformat(),
        "notices": [notice.to_dict() for notice in plan.notices],
    }


def _task(job: Job, line: Line) -> dict[str, Any]:
    due = line["due"] and str(line["due"])
    return dict[str, Any](line.items()) | {"due": due, "overdue": job.is_overdue, "chance_of_failing_first": job.chance}
