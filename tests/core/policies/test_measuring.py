"""Measuring and replacing, against a simulation of every reading."""

import datetime

import numpy as np
import pytest
from pytest import approx

from fleets import fleet, measured
from maintopt import Limit, PlanSettings, Readings, Study, Wear, analyze, plan_study
from maintopt.models.wear.curves import WearLife
from maintopt.models.wear.filtering import Process
from maintopt.models.wear.ruler import Ruler
from maintopt.planning.adopting.decisions import decision_of
from maintopt.planning.pieces import plan_of
from maintopt.planning.what_if.task_choice import compare_tasks
from maintopt.policies.figures import action_level
from maintopt.policies.rules.measure import Measuring
from maintopt.progress import UNWATCHED
from maintopt.study.adopting import with_decision
from maintopt.study.choices import with_policy_kind
from maintopt.study.planning import Package
from maintopt.study.recorded.readings import Reading
from maintopt.views.answer.recommendation import answer
from maintopt.views.plant.due import DueList

KNOWN = Wear(12, 6, rate=0.4, variance=0.1, gauge_error=0, unit="mm")


def simulated(interval, level, dispersion, spread=0.0, speed_up=0.0, gauge=0.0, fresh_errors=False, cycles=30_000):
    """Planned replacements, failures and readings per unit of time."""
    random, steps = np.random.default_rng(3), 12
    rates, errors = np.exp(spread * random.standard_normal(cycles)), gauge * random.standard_normal(cycles)
    wear, planned, failed, readings, time = np.zeros(cycles), 0, 0, 0, 0.0
    while len(wear):
        path = wear + np.cumsum(random.gamma(rates * interval / steps / dispersion, dispersion, (steps, len(wear))), 0)
        fails = path[-1] >= 1
        time += interval * ((path < 1).sum() + fails.sum() / 2) / steps
        errors = gauge * random.standard_normal(len(wear)) if fresh_errors else errors
        true = np.expm1(speed_up * path[-1]) / np.expm1(speed_up) if speed_up else path[-1]
        stays = ~fails & (true + errors < level)
        planned, failed, readings = planned + (~fails & ~stays).sum(), failed + fails.sum(), readings + (~fails).sum()
        wear, rates, errors = path[-1, stays], rates[stays], errors[stays]
    return np.array([planned, failed, readings]) / time


def computed(interval, level, dispersion, spread=0.0, speed_up=0.0, gauge=0.0):
    life = WearLife(Process(*np.array([[1, dispersion, spread, speed_up, gauge, 0, 0]]).T), Ruler(0, 1))
    return Measuring(level).rates(life, np.ones(1)).at(np.array([interval]))[:, 0]


@pytest.mark.parametrize(
    "case",
    [
        (0.1, 0.6, 0.2),
        (0.25, 0.75, 0.01),
        (0.2, 0.7, 0.02, 0.35),
        (0.2, 0.6, 0.02, 0.2, 1.5),
        (0.1, 0.85, 0.01, 0, 0, 0.06),
    ],
)
def test_the_rates_are_those_of_a_simulation(case):
    assert computed(*case) == approx(simulated(*case), rel=0.01, abs=0.004)


def test_a_gauge_that_errs_anew_at_each_reading_brings_no_more_failures():
    case = 0.05, 0.85, 0.005, 0, 0, 0.08
    assert simulated(*case, fresh_errors=True)[1] < computed(*case)[1]


def test_no_other_level_is_cheaper_and_a_dear_one_is_a_doubt():
    best = analyze(part := measured(model=KNOWN))
    others = [analyze(part.but(policy=part.policy.but(action_level=level))) for level in (7, 8.5, 11)]
    assert all(other.decision.cost_rate >= best.decision.cost_rate * 0.999 for other in others)
    assert others[-1].has_notice("level_costs_more") and not best.has_notice("level_costs_more")
    assert answer(best).action.endswith(f"Replace at {action_level(best.decision):g} mm or less.")


@pytest.mark.parametrize("limit", [Limit(failure_chance=2e-4), Limit(failure_rate=5e-4, confidence=0.9)])
def test_a_limit_moves_both_the_interval_and_the_level(limit):
    free, bound = (analyze(measured(fleet(), limit=each)).decision for each in (None, limit))
    assert bound.allows(bound.interval) and bound.cost_rate > free.cost_rate == approx(bound.unlimited.cost_rate)
    assert action_level(bound) < action_level(free)
    assert bound.outlook.bounds.load(np.array([bound.interval]))[0] > 0.5


def test_measuring_is_priced_beside_the_other_tasks():
    tasks = {task.key: task for task in compare_tasks(analyze(measured(model=KNOWN)), UNWATCHED) if task.decision}
    assert sorted(tasks, key=lambda key: tasks[key].cost_rate) == ["measure", "age", "block", "none"]
    assert tasks["none"].cost_rate == approx(500 / ((6 + 0.125) / 0.4), rel=0.002)


def test_readings_that_cost_more_than_a_failure_do_not_pay():
    part = measured(model=KNOWN)
    decision = analyze(
        part.but(policy=part.policy.but(cost=part.policy.cost.but(preventive=480, inspection=600)))
    ).decision
    assert decision.interval is None


def planned(*parts, **settings):
    return Study(parts, time_unit="year", plan=PlanSettings(date="2030-01-01", **settings))


def walls(*lines):
    return measured(Readings().with_rows(Reading(*line) for line in lines), KNOWN)


def test_each_unit_is_due_by_its_own_last_reading():
    part = walls(("Fresh", 3, 11, "", "2029-07-02"), ("Worn", 12, 6.5), ("Late", 4, 10.4, "", "2025-01-01"))
    plan = plan_of(planned(part))
    due, (row,) = DueList(plan), plan.rows
    jobs = {due.job(line).tag: (due.job(line), due.cells(line)) for line in range(len(due))}
    assert row.fleet_size == len(due) == 3
    assert jobs["Fresh"][0].wait == approx(row.scheduled - 0.5, abs=0.01) and "Measure" in jobs["Fresh"][1]
    assert jobs["Worn"][0].date(plan.date) == datetime.date(2030, 1, 1) and "Replace" in jobs["Worn"][1]
    assert jobs["Late"][0].is_overdue and jobs["Late"][0].lives_left[3] == approx(11 - 5, abs=0.01)
    assert all("replace at" in task["text"] for task in plan_study(planned(part))["tasks"])


def test_a_long_forecast_comes_to_the_long_run_rates():
    part = measured(model=Wear(0, 1, rate=2, variance=0.2, gauge_error=0.03), units=5)
    part = part.but(policy=part.policy.but(cost=part.policy.cost.but(failure=200, inspection=5)))
    (row,) = plan_of(planned(part, horizon_years=10)).rows
    rates = analyze(part).decision.outlook.mean_rates(row.scheduled)
    assert [each.mean for each in (row.replacements, row.failures, row.inspections)] == approx(50 * rates, rel=0.05)


def test_the_forecast_starts_from_the_readings():
    fresh, worn = (plan_of(planned(walls(("A", 10, at)), horizon_years=1)).rows[0] for at in (11, 6.5))
    assert (fresh.replacements.mean, worn.replacements.mean) == approx((0, 1), abs=0.01)


def test_readings_keep_to_the_stops_of_a_package():
    first, second = walls(("A", 3, 11)), walls(("B", 3, 10)).but(name="Other")
    plan = plan_of(planned(first, second, horizon_years=10, packages=(Package("Stop", ("Part", "Other"), 5),)))
    for row in plan.rows:
        assert row.source == "package" and row.due.waits[0] == row.stop
        assert row.inspections.mean == approx(np.ceil((10 - row.stop) / row.scheduled), abs=0.1)


def test_an_adopted_level_holds_until_the_decision_is_withdrawn():
    part = walls(("A", 3, 11))
    (row,) = plan_of(planned(part)).rows
    adopted = with_decision(part, decision_of(row))
    dearer = adopted.but(policy=adopted.policy.but(cost=adopted.policy.cost.but(failure=50_000)))
    assert plan_of(planned(dearer)).rows[0].action_level == row.action_level
    assert with_decision(adopted, None).policy.action_level is None


def test_a_shelved_level_comes_back_unless_the_limit_has_passed_it():
    part = measured(model=KNOWN)
    by_age = with_policy_kind(part.but(policy=part.policy.but(action_level=7)), "age")
    assert with_policy_kind(by_age, "measure").policy.action_level == 7
    assert with_policy_kind(by_age.but(model=KNOWN.but(limit=8)), "measure").policy.action_level is None
