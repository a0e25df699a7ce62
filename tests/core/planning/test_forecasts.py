"""Forecasts against simulations that go event by event, each run with its own true life where that is uncertain."""

import gc
import math
import random
import weakref
from collections import Counter

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from maintopt import Blend, Costs, DelayTime, Policy, Records, Weibull, analyze
from maintopt.planning.plan import plan_row
from maintopt.study import Adopted, Mode, PlanSettings
from studies import PANEL, part

AGES, HORIZON, RUNS = (1.0, 4.0, 7.5, 13.0), 36, 5000
MODES = {"Wear": (3.0, 22.0, 9.0), "Shock": (1.0, 50.0, 30.0)}  # shape, scale and the cost of a failure
FAILURES = {"Wear": (14.0, 19.0, 25.0), "Shock": (3.0, 16.0)}


def records(failures, running=AGES):
    lives = [(age, "failure", mode) for mode, ages in failures.items() for age in ages]
    time, event, mode = zip(*lives, *((age, "running", "") for age in running), strict=True)
    return Records(time, event, mode=mode)


def true_scale(chance, shape, scale, evidence, count):
    """With a known shape, the hazard's factor has a gamma posterior."""
    if scale:
        return scale
    return ((evidence.time**shape * evidence.count).sum() / chance.gammavariate(count, 1)) ** (1 / shape)


def first_failure(chance, lives, age):
    return min(
        (scale * ((age / scale) ** shape + chance.expovariate(1)) ** (1 / shape), cost) for shape, scale, cost in lives
    )


def agrees(component, run, wide=0.08):
    row, chance = plan_row(analyze(component), PlanSettings(horizon_years=HORIZON / 12)), random.Random(1)
    runs = [run(chance) for _ in range(RUNS)]
    for name in ("failures", "replacements", "inspections", "budget"):
        totals, spread = np.array([each[name] for each in runs]), getattr(row, name)
        if not totals.any() and not spread:
            continue
        low, high = np.quantile(totals, [0.05, 0.95])
        assert spread.mean == approx(totals.mean(), abs=0.1 * totals.std() + 1e-9), name
        assert spread.range == approx((low, high), abs=1 + wide * 1.5 * (high - low)), name
    assert row.by_period[1:].sum() == approx(row.budget.mean)


def count(tally, name, price):
    tally[name] += 1
    tally["budget"] += price


@pytest.mark.parametrize("is_known", [True, False])
@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
def test_failure_modes_with_their_own_costs(kind, is_known):
    evidence, due = records({} if is_known else FAILURES), 12
    modes = tuple(
        Mode(name, model=Weibull(shape, scale if is_known else None), failure_cost=cost)
        for name, (shape, scale, cost) in MODES.items()
    )

    def run(chance):
        tally = Counter()
        lives = [
            (shape, true_scale(chance, shape, is_known and scale, evidence, len(FAILURES[name])), cost)
            for name, (shape, scale, cost) in MODES.items()
        ]
        for age in AGES:
            clock, planned = 0.0, max(due - age, 0)
            while True:
                end, cost = first_failure(chance, lives, age)
                fails = clock + end - age < planned
                clock = clock + end - age if fails else planned
                if clock >= HORIZON:
                    break
                count(tally, *(("failures", cost) if fails else ("replacements", 2)))
                age = end if fails and kind == "minimal_repair" else 0.0
                planned = planned if fails and kind != "age" else clock + due
        return tally

    agrees(part(2, 5, kind, model=Weibull(), modes=modes, records=evidence, adopted=Adopted(due)), run)


@pytest.mark.parametrize("is_known", [True, False])
@pytest.mark.parametrize("due", [5, None])
def test_hidden_failures_with_imperfect_tests(is_known, due):
    evidence = records({} if is_known else {"": (14.0, 30.0, 41.0)})

    def run(chance):
        tally, lives = Counter(), [(2, true_scale(chance, 2, is_known and 30, evidence, 3), 0)]
        for age in AGES:
            last_test = age - age % due if due else 0  # it may have failed since, unseen
            dies, test = first_failure(chance, lives, last_test)[0] - age, last_test + due - age if due else math.inf
            demand = chance.expovariate(0.3)
            while min(test, demand) < HORIZON:
                if demand < test:
                    if demand > dies:
                        count(tally, "failures", 50)
                    demand += chance.expovariate(0.3)
                    continue
                count(tally, "inspections", 1)
                if test > dies and chance.random() < 0.7:
                    count(tally, "replacements", 8)
                    dies = test + first_failure(chance, lives, 0)[0]
                test += due
        return tally

    device = part(
        model=Weibull(2, 30 if is_known else None), records=evidence, adopted=Adopted(due), current_interval=due
    )
    agrees(device.but(policy=Policy("test", Costs(8, 50, 1), demand_rate=0.3, detection=0.7)), run)


@pytest.mark.parametrize("rates", [(0.2, 0.2), (0.05, 0.5)])
@pytest.mark.parametrize(("shape", "detection"), [(1, 1), (4, 0.6)])
def test_inspection_with_a_dependable_delay_and_missed_defects(rates, shape, detection):
    ages, due = (0.1, 0.3, 0.5, 0.7), 2

    def run(chance):
        tally, scale = Counter(), 1 / chance.uniform(*rates) / math.gamma(1 + 1 / shape)
        for age in ages:
            start, look = -age, due - age
            while start < HORIZON:
                defect = start + chance.expovariate(0.15)
                if (fails := defect + chance.weibullvariate(scale, shape)) < 0:
                    continue
                while look < min(fails, HORIZON):
                    count(tally, "inspections", 1)
                    if look > defect and chance.random() < detection:
                        count(tally, "replacements", 6)
                        break
                    look += due
                if fails < min(look, HORIZON):
                    count(tally, "failures", 40)
                start = min(look, fails)
                look = start + due
        return tally

    pump = part(model=DelayTime(0.15, rates, 10, shape), records=records({}, ages), adopted=Adopted(due))
    agrees(pump.but(policy=Policy(cost=Costs(6, 40, 1), detection=detection)), run)


def fleet_failures(scales, ages, due, horizon, chance):
    """Age replacement with shape 2.5, for one run a scale."""
    totals = []
    for scale in scales:
        clock, age, failures = np.zeros(len(ages)), ages, 0
        while len(clock):
            end = scale * ((age / scale) ** 2.5 + chance.exponential(size=len(clock))) ** 0.4
            clock = clock + np.minimum(end, due) - age
            failures += ((end < due) & (clock < horizon)).sum()
            clock, age = clock[clock < horizon], 0.0
        totals.append(failures)
    return np.array(totals)


@pytest.mark.parametrize("units", [300, 5000])
@pytest.mark.parametrize(("scale", "failures"), [(25, 0), (400, 0), (None, 8), (None, 150)])
def test_ranges_are_right_for_large_fleets(units, scale, failures):
    chance, ages = np.random.default_rng(2), np.repeat([1.0, 5.0, 9.0, 11.0], units // 4)
    failed = 25 * chance.weibull(2.5, failures)
    evidence = Records(np.r_[failed, ages], ["failure"] * failures + ["running"] * units, entry=np.r_[0 * failed, ages])
    scales = np.full(1500, scale) if scale else ((failed**2.5).sum() / chance.gamma(failures, size=1500)) ** 0.4
    totals = fleet_failures(scales, ages, 12, 18, chance)
    component = part(1, 8, model=Weibull(2.5, scale), records=evidence, adopted=Adopted(12))
    found = plan_row(analyze(component), PlanSettings(horizon_years=1.5)).failures
    low, high = np.quantile(totals, [0.05, 0.95])
    assert found.mean == approx(totals.mean(), rel=0.02, abs=0.15)
    assert found.range == approx((low, high), abs=1 + 0.12 * (high - low))


def test_a_long_horizon_and_a_vast_fleet_keep_the_poisson_range():
    for units, years in ((3, 100), (1_000_000, 1)):
        component = part(1, 8, model=Weibull(1, 2), units=units)
        found, mean = plan_row(analyze(component), PlanSettings(horizon_years=years)).failures, 6 * units * years
        assert found.mean == approx(mean, rel=0.005)
        assert np.ptp(found.range) == approx(np.ptp(stats.poisson.ppf([0.05, 0.95], mean)), rel=0.15)


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
def test_units_of_unknown_age_cost_the_long_run_rate_from_the_start(kind):
    row = plan_row(analyze(part(1, 8, kind, model=Weibull(2.5, 20), units=150, adopted=Adopted(10))), PlanSettings())
    assert row.budget.mean == approx(row.cost_planned, rel=0.03)


def test_spares_for_a_hidden_failure_cover_those_that_tests_find():
    device = part(model=Weibull(1, 50), units=500, lead_time=2, adopted=Adopted(6))
    row = plan_row(analyze(device.but(policy=Policy("test", Costs(8, 50, 1), demand_rate=0.01))), PlanSettings())
    assert row.stock == stats.poisson.ppf(0.95, 1000 * -math.expm1(-6 / 50) / 6)


def test_planning_a_part_frees_its_tables_without_a_collection():
    gc.disable()
    try:
        analysis = analyze(part(model=Blend(), judgments=PANEL))
        row, belief = plan_row(analysis, PlanSettings()), weakref.ref(analysis.belief)
        del analysis
        assert row.budget and belief() is None
    finally:
        gc.enable()
