"""Each policy is played out event by event, with none of the product's formulas, and its costs are counted."""

import math
import random
from collections import Counter

import numpy as np
import pytest
from pytest import approx

from maintopt import DelayTime, RandomSign, Records, Weibull, analyze
from maintopt.planning.plan import cheapest_slot, plan_row
from maintopt.study import PlanSettings
from studies import PANEL, part, results

SHAPE, SCALE = 2.5, 20
PRICES = {"preventive": 1, "failure": 8, "inspection": 0.2}


def life(chance, age=0.0):
    """The age at failure of a part that has reached `age`."""
    return SCALE * ((age / SCALE) ** SHAPE + chance.expovariate(1)) ** (1 / SHAPE)


def age_replacement(chance, due, age=0.0):
    clock = -age
    while True:
        end, age = life(chance, age), 0.0
        clock += min(end, due)
        yield clock, "failure" if end < due else "preventive"


def by_the_calendar(chance, due, age, patched):
    start = -age
    while True:
        clock = start + life(chance, age)
        while clock < start + due:
            yield clock, "failure"
            clock = start + life(chance, clock - start) if patched else clock + life(chance)
        start, age = start + due, 0.0
        yield start, "preventive"


def inspections(chance, due):
    clock = 0.0
    while True:
        defect = chance.expovariate(0.25)
        failure = defect + chance.expovariate(0.09)
        clock += min(failure, due)
        yield clock, "failure" if failure < due else "inspection"
        if defect < due <= failure:
            yield clock, "preventive"


def removal_on_warning(chance, cap, heeded=0.4):
    clock = 0.0
    while True:
        warned = chance.random() < heeded
        end = chance.expovariate(0.1) if warned else chance.gammavariate(1.8, 10)
        clock += min(end, cap)
        yield clock, "preventive" if warned or end > cap else "failure"


PLAYS = {
    "age": age_replacement,
    "block": lambda chance, due, age=0.0: by_the_calendar(chance, due, age, patched=False),
    "minimal_repair": lambda chance, due, age=0.0: by_the_calendar(chance, due, age, patched=True),
}


def count_until(events, horizon):
    counts = Counter()
    for clock, event in events:
        if clock >= horizon:
            break
        counts[event] += 1
    return counts


def cost_rate(events, horizon=1_500_000):
    return sum(PRICES[event] * count for event, count in count_until(events, horizon).items()) / horizon


@pytest.mark.parametrize("kind", PLAYS)
def test_replacement_policies(kind):
    decision = analyze(part(1, 8, kind, model=Weibull(SHAPE, SCALE))).decision
    for due in (decision.interval, 30):
        assert decision.curve(due) == approx(cost_rate(PLAYS[kind](random.Random(1), due)), rel=0.01)


def test_discounting():
    component, chance, total = part(1, 8, model=Weibull(SHAPE, SCALE)), random.Random(2), 0
    decision = analyze(component.but(policy=component.policy.but(discount_rate=0.03))).decision
    for _ in range(8000):
        for clock, event in age_replacement(chance, decision.interval):
            total += PRICES[event] * math.exp(-0.03 * clock)
            if clock > 300:
                break
    assert decision.cost_rate == approx(0.03 * total / 8000, rel=0.015)


def test_inspection():
    decision = analyze(part(1, 8, inspection=0.2, model=DelayTime(0.25, 0.09))).decision
    for due in (1.5, 6, None):
        assert decision.curve(due) == approx(
            cost_rate(inspections(random.Random(3), due or math.inf), 600_000), rel=0.01
        )


def test_removal_on_warning_with_the_parameters_learnt_from_a_long_history():
    events, clocks, kinds = removal_on_warning(random.Random(4), math.inf), [0.0], []
    for _ in range(60_000):
        clock, event = next(events)
        clocks.append(clock)
        kinds.append(event)
    decision = analyze(part(1, 8, model=RandomSign(20, 20), records=Records(np.diff(clocks), kinds))).decision
    assert decision.curve(9) == approx(cost_rate(removal_on_warning(random.Random(5), 9)), rel=0.015)
    assert decision.curve.never == approx(cost_rate(removal_on_warning(random.Random(6), math.inf)), rel=0.015)
    assert decision.run_to_failure == approx(cost_rate(removal_on_warning(random.Random(7), math.inf, 0)), rel=0.015)


def test_the_window_ends_where_the_cost_is_five_per_cent_higher():
    decision = analyze(part(1, 8, model=Weibull(SHAPE, SCALE))).decision
    assert [decision.curve(edge) / decision.cost_rate for edge in decision.window] == approx([1.05, 1.05], rel=1e-4)


@pytest.mark.parametrize(
    "component", [part(model=Weibull(1, 10)), part(5, 5, model=Weibull(3, 10)), part(9, 5, judgments=PANEL)]
)
def test_running_to_failure_is_an_ordinary_answer(component):
    decision = results(component)["decision"]
    assert decision["interval"] is None and decision["cost_rate"] == decision["run_to_failure_cost_rate"] > 0


@pytest.mark.parametrize("kind", PLAYS)
def test_the_forecast_from_present_ages(kind):
    ages, chance = [1, 5, 9, 11.5], random.Random(8)
    component = part(1, 8, kind, model=Weibull(SHAPE, SCALE), records=Records(ages, ["running"] * 4))
    row = plan_row(analyze(component), PlanSettings(slots=(12,), horizon_years=2.25))
    runs = [sum((count_until(PLAYS[kind](chance, 12, age), 27) for age in ages), Counter()) for _ in range(6000)]
    for spread, event in ((row.failures, "failure"), (row.replacements, "preventive")):
        counts = [run[event] for run in runs]
        assert spread.mean == approx(np.mean(counts), rel=0.05)
        assert spread.range == approx(np.quantile(counts, [0.05, 0.95]), abs=1)


@pytest.mark.parametrize(
    "component",
    [
        part(1, 8, inspection=0.2, model=DelayTime(0.25, 0.09)),
        part(
            1,
            30,
            model=RandomSign(18, 18),
            records=Records([12, 30, 21, 4, 9] * 40, (["failure"] * 3 + ["preventive"] * 2) * 40),
        ),
    ],
)
def test_a_long_forecast_approaches_the_cost_rate(component):
    row = plan_row(analyze(component.but(units=10)), PlanSettings(horizon_years=20))
    assert row.budget.mean == approx(20 * row.cost_planned, rel=0.04)


def test_the_plan_counts_money_for_all_units_and_picks_the_cheapest_slot():
    analysis = analyze(part(1, 8, model=Weibull(SHAPE, SCALE), units=5, current_interval=24))
    row, curve = plan_row(analysis, PlanSettings(slots=(3, 6, 12, 24))), analysis.decision.curve
    assert row.slot == min((3, 6, 12, 24), key=curve)
    assert row.saving == approx(60 * (curve(24) - curve(row.slot)))
    assert row.cost_planned == approx(60 * curve(row.slot))
    assert cheapest_slot(analysis.decision, [0.01]) is None
