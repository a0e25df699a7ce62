"""Groups of devices with hidden failures, against closed forms and a simulation of each device."""

import numpy as np
import pytest
from pytest import approx

from maintopt import Component, Costs, InputError, Limit, PlanSettings, Policy, Redundancy, Study, Weibull, analyze
from maintopt.lifetimes import WeibullLife
from maintopt.planning.pieces import plan_of
from maintopt.policies.rules import testing
from maintopt.study.choices import with_policy_kind
from maintopt.views.answer.recommendation import answer
from maintopt.views.answer.redundancy import with_one_more


def rates(group, interval, shape=1.0, scale=1.0, detection=1.0):
    rule = testing.Testing(1.0, detection, group)
    return rule.rates(WeibullLife(shape, scale), np.ones(1)).at(np.array([interval]))[:, 0]


def valves(group, **policy):
    policy = Policy("test", Costs(600, 200_000, 150), **{"demand_rate": 0.02, "group": group, **policy})
    return Component("Valves", model=Weibull(2, 120), policy=policy)


@pytest.mark.parametrize(
    ("fitted", "needed", "out"), [(2, 1, 1e-6 / 3), (3, 2, 1e-6), (3, 1, 1e-9 / 4), (2, 2, 1e-3), (1, 1, 5e-4)]
)
def test_rare_independent_failures_follow_the_textbook_formulas(fitted, needed, out):
    assert rates(Redundancy(fitted, needed, 0), 1e-3)[3] == approx(out, rel=0.003)


def test_a_cause_that_always_takes_them_all_makes_them_one():
    assert rates(Redundancy(3, 1, 1), 0.3) == approx(rates(Redundancy(), 0.3) * [3, 1, 3, 1])


@pytest.mark.parametrize(("fitted", "needed", "detection"), [(2, 1, 1.0), (3, 2, 0.8)])
def test_ageing_devices_are_out_of_action_as_in_a_simulation(fitted, needed, detection):
    random, interval, cycles = np.random.default_rng(4), 0.4, 60_000
    moments, out = random.uniform(0, cycles * 0.9, 400_000), 0
    for _ in range(fitted):
        lives = random.weibull(2.5, cycles)
        ends = np.cumsum((np.ceil(lives / interval) + random.geometric(detection, cycles) - 1) * interval)
        cycle = np.searchsorted(ends, moments)
        out = out + (moments - np.r_[0, ends][cycle] > lives[cycle])
    found = rates(Redundancy(fitted, needed, 0), interval, 2.5, 1, detection)
    assert found[3] == approx(np.mean(out > fitted - needed), rel=0.02)
    assert found[[0, 2]] == approx([fitted * cycles / ends[-1], fitted / interval], rel=0.01)


def test_the_common_cause_is_never_taken_as_none():
    analysis = analyze(valves(Redundancy(2, 1)))
    assert analysis.decision is None and "one cause takes them all" in analysis.lack


def test_one_device_more_is_priced_at_its_own_best_interval():
    two, three = (analyze(valves(Redundancy(fitted, 1, 0.02))) for fitted in (2, 3))
    assert with_one_more(two).cost_rate == approx(three.decision.cost_rate)
    assert "One device more" in answer(two).remark and "no SIL verification" in answer(two).remark


def test_a_second_device_is_offered_where_no_test_meets_the_limit():
    lone = valves(None, limit=Limit(unavailability=5e-7), detection=0.5)
    assert analyze(lone).has_notice("limit_unreachable")
    assert "would meet the limit. That is if 10%" in answer(analyze(lone)).remark


def test_the_forecast_pays_for_each_device_and_fails_as_a_group():
    part = valves(Redundancy(3, 2, 0.1), demand_rate=0.5).but(units=4, model=Weibull(1, 30))
    part = part.but(policy=part.policy.but(cost=Costs(600, 3000, 150)))
    (row,) = plan_of(Study((part,), plan=PlanSettings(horizon_years=10))).rows
    long_run = 4 * 120 * analyze(part).decision.outlook.mean_rates(row.scheduled)[:3]
    assert [each.mean for each in (row.replacements, row.failures, row.inspections)] == approx(long_run, rel=0.05)


def test_a_group_is_shelved_with_its_policy():
    part = valves(Redundancy(2, 1, 0.1))
    noticed = with_policy_kind(part, "age")
    assert noticed.policy.group is None and with_policy_kind(noticed, "test") == part


@pytest.mark.parametrize("numbers", [(0, 1), (2, 3), (21, 1), (2, 1, 1.5)])
def test_an_impossible_group_is_refused(numbers):
    with pytest.raises(InputError, match="Enter"):
        Redundancy(*numbers)
