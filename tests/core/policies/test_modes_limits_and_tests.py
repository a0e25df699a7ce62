"""Modes, limits, tests and inspections, against histories played out event by event."""

import math
import random

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from maintopt import (
    Blend,
    Component,
    Costs,
    DelayTime,
    Dirichlet,
    InputError,
    Limit,
    Mode,
    Policy,
    Pool,
    Records,
    Weibull,
    analyze,
)
from maintopt.lifetimes import life_of
from maintopt.planning.what_if.mode_shares import mode_shares
from maintopt.planning.what_if.task_choice import compare_tasks
from maintopt.policies.optimiser import CostCurve, optimise
from maintopt.progress import UNWATCHED
from maintopt.study import Shelf
from maintopt.study.choices import with_policy_kind
from maintopt.views.answer.explaining.task_choice import task_table
from maintopt.views.answer.recommendation import answer, headline
from studies import PANEL, censored_lives, example, notices, part, results, three_points

MODES = ((4, 30, 5), (0.8, 90, 20))  # shape, scale, cost of a failure
KNOWN_MODES = tuple(Mode(f"M{shape}", model=Weibull(shape, scale), failure_cost=cost) for shape, scale, cost in MODES)


def with_policy(component, **changes):
    return component.but(policy=component.policy.but(**changes))


def first_failures(chance, modes, ages=0.0):
    """For each of many parts that have reached `ages`: the age at failure, and its cost."""
    ends = np.array(
        [
            scale * ((ages / scale) ** shape + chance.exponential(size=np.size(ages))) ** (1 / shape)
            for shape, scale, _ in modes
        ]
    )
    return ends.min(axis=0), np.array([cost for *_, cost in modes])[ends.argmin(axis=0)]


def played_with_modes(kind, due, modes, cycles=300_000, seed=0):
    chance, new = np.random.default_rng(seed), np.zeros(cycles)
    clock, costs = first_failures(chance, modes, new)
    if kind == "age":
        return np.where(clock < due, costs, 1).sum() / np.minimum(clock, due).sum()
    total = cycles
    while len(clock := clock[(inside := clock < due)]):
        total += costs[inside].sum()
        ends, costs = first_failures(chance, modes, clock if kind == "minimal_repair" else 0 * clock)
        clock = ends if kind == "minimal_repair" else clock + ends
    return total / cycles / due


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
def test_modes_with_their_own_costs(kind):
    decision = analyze(part(1, 2, kind, modes=KNOWN_MODES)).decision
    for due in (decision.interval, 45):
        assert decision.curve(due) == approx(played_with_modes(kind, due, MODES), rel=0.01)


def test_modes_are_discounted():
    chance, total, clock = np.random.default_rng(1), 0, np.zeros(40_000)
    for _ in range(40):
        ends, costs = first_failures(chance, MODES, 0 * clock)
        clock = clock + np.minimum(ends, 20)
        total += (np.where(ends < 20, costs, 1) * np.exp(-0.03 * clock)).mean()
    assert analyze(with_policy(part(modes=KNOWN_MODES), discount_rate=0.03)).decision.curve(20) == approx(
        0.03 * total, rel=0.015
    )


def labelled_lives(count):
    ends, costs = first_failures(np.random.default_rng(2), MODES, np.zeros(count))
    labels = np.where(ends < 32, np.where(costs == 5, "Wear", "Shock"), "")
    return Records(np.minimum(ends, 32), np.where(ends < 32, "failure", "preventive").tolist(), mode=labels.tolist())


def scale_draws(chance, records, name, shape, count):
    """With a known shape, the posterior of scale^-shape is a gamma distribution."""
    failures = records.values("mode").count(name)
    return chance.gamma(failures, 1 / (records.time**shape).sum(), count) ** (-1 / shape)


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
def test_uncertain_modes(kind):
    records, chance = labelled_lives(25), np.random.default_rng(3)
    modes = Mode("Wear", model=Weibull(4), failure_cost=5), Mode("Shock", model=Weibull(0.8), failure_cost=20)
    scales = zip(
        scale_draws(chance, records, "Wear", 4, 2500), scale_draws(chance, records, "Shock", 0.8, 2500), strict=True
    )
    costs = [played_with_modes(kind, 20, ((4, a, 5), (0.8, b, 20)), 1500, seed) for seed, (a, b) in enumerate(scales)]
    assert analyze(part(1, 2, kind, modes=modes, records=records)).decision.curve(20) == approx(
        np.mean(costs), rel=0.02
    )


def test_a_free_form_mode_alone_costs_what_the_same_part_does():
    answers = {"judgments": PANEL, "pool": Pool(strength=8)}
    whole, by_mode = analyze(part(**answers)).decision, analyze(part(modes=(Mode("Only", **answers),))).decision
    assert by_mode.curve(whole.interval) == approx(whole.cost_rate, rel=0.02)


def free_form_modes(policy):
    """One mode ends at 13, but two parts outlived that and failed at 90 by the other."""
    records = Records([6, 90], ["failure"] * 2, [1, 2], mode=["Shock"] * 2)
    modes = (Mode("Wear", "", (three_points("A", 3, 8, 11, 13),)), Mode("Shock"))
    return Component("Valve", records=records, model=Dirichlet(), policy=policy, modes=modes)


def test_free_form_modes_keep_the_parts_that_live_to_the_last_record():
    analysis = analyze(free_form_modes(Policy("age", Costs(1, 5))))
    ages = np.linspace(0, 100, 200_001)
    alive = np.prod([mode.belief.mean.survival(ages) for mode in analysis.modes], axis=0)
    assert analysis.belief.mean.mean == approx(integrate.trapezoid(alive, ages), rel=1e-3)


@pytest.mark.parametrize("demands", [0.05, 0.3, 1])
def test_a_free_form_life_is_tested_at_the_cheapest_of_its_dips(demands):
    decision = analyze(free_form_modes(Policy("test", Costs(1, 2.4, 0.8), demand_rate=demands))).decision
    assert decision.cost_rate <= decision.curve.at(np.geomspace(0.5, 90, 4000)).min() * (1 + 1e-4)


def test_patching_for_ever_costs_the_same_with_one_free_form_mode_as_with_none():
    records = Records([3, 6, 35], ["failure"] * 3, [8, 2, 3], mode=["Only"] * 3)
    whole = part(9, 1, "minimal_repair", judgments=PANEL[:1], records=records)
    by_mode = whole.but(judgments=(), modes=(Mode("Only", "", whole.judgments),))
    ours, expected = (analyze(each).decision.outlook.mean_rates(None)[1] for each in (by_mode, whole))
    assert ours == approx(expected, rel=1e-3)


def test_an_optimum_at_a_kink_between_two_grid_ages_is_found():
    def cost(ages):
        return 1 + np.abs(ages - 2.7371)

    grid = np.arange(1.0, 6)
    best = optimise(CostCurve(cost, grid, cost(grid), 9))
    assert (best.interval, best.cost_rate) == approx((2.7371, 1), abs=4e-4)


def test_unlisted_failures_form_one_more_mode_and_an_unknown_mode_is_left_out():
    component = part(records=labelled_lives(60), model=Weibull(), modes=(Mode("Wear"), Mode("Rust")))
    found = results(component)
    assert [mode["name"] for mode in found["modes"]] == ["Wear", "Rust", "Other failures"]
    listed = results(component.but(modes=(Mode("Wear"), Mode("Shock"))))
    assert found["decision"]["interval"] == approx(listed["decision"]["interval"]) and "mode_left_out" in notices(
        component
    )


def test_a_mode_with_failures_that_cannot_be_fitted_is_never_dropped():
    records = Records([5, 8, 20], ["failure"] * 3, mode=["Wear", "Wear", "Shock"])
    analysis = analyze(part(records=records, model=Weibull(), modes=(Mode("Wear"), Mode("Shock"))))
    assert analysis.decision is None and analysis.lack.startswith("Shock: ")


def test_each_modes_share_and_worth():
    analysis = analyze(part(1, 2, modes=KNOWN_MODES))
    wear, shock = mode_shares(analysis, analysis.decision, UNWATCHED)
    ends, costs = first_failures(np.random.default_rng(4), MODES, np.zeros(300_000))
    failed = ends < analysis.decision.interval
    assert wear.of_failures == approx(np.mean(costs[failed] == 5), abs=0.005)
    assert shock.of_cost == approx(costs[failed & (costs == 20)].sum() / np.where(failed, costs, 1).sum(), abs=0.005)
    alone = analyze(part(1, 5, model=Weibull(4, 30))).decision
    assert shock.worth_removing == approx(analysis.decision.cost_rate - alone.cost_rate, rel=1e-3)


TESTING = Policy("test", Costs(3, 400, 1), demand_rate=0.01, detection=0.7)


def played_tests(chance, lives, due, costs=400):
    """Rates along the last axis: the cost, and the share of time dead."""
    tests = np.ceil(lives / due) + chance.geometric(0.7, lives.shape) - 1
    dead, time = tests * due - lives, (tests * due).sum(axis=-1)
    return (tests + 3 + costs * chance.poisson(0.01 * dead)).sum(axis=-1) / time, dead.sum(axis=-1) / time


@pytest.mark.parametrize("shape", [0.6, 1, 3, 12])
@pytest.mark.parametrize("due", [0.5, 9, 80])
def test_hidden_failures(shape, due):
    chance = np.random.default_rng(5)
    decision = analyze(Component("Valve", model=Weibull(shape, 100), policy=TESTING)).decision
    cost, dead = played_tests(chance, 100 * chance.weibull(shape, 600_000), due)
    assert (decision.curve(due), decision.outlook.mean_rates(due)[3]) == approx((cost, dead), rel=0.01)


@pytest.mark.parametrize("shape", [6, 15, 40])
@pytest.mark.parametrize("demands", [0.02, 0.04, 0.1, 0.3])
def test_a_steep_life_is_tested_at_the_cheapest_of_its_many_dips(shape, demands):
    policy = Policy("test", Costs(1.5, 5, 0.75), demand_rate=demands, detection=0.6)
    decision = analyze(Component("Valve", model=Weibull(shape, 80), policy=policy)).decision
    assert decision.cost_rate == approx(decision.curve.at(np.geomspace(1, 300, 9000)).min(), rel=1e-4)


def test_a_mode_that_costs_nothing_has_no_share_of_the_cost():
    modes = (Mode("Wear", "", PANEL[:1], failure_cost=0),)
    analysis = analyze(Component("Valve", policy=Policy("age", Costs(1, 80)), modes=modes))
    (share,) = mode_shares(analysis, analysis.decision, UNWATCHED)
    assert (share.of_failures, share.of_cost) == (1, 0)


def test_hidden_failures_with_modes():
    chance = np.random.default_rng(6)
    modes = tuple(mode.but(failure_cost=100 * mode.failure_cost) for mode in KNOWN_MODES)
    lives, costs = first_failures(chance, MODES, np.zeros(900_000))
    decision = analyze(Component("Valve", modes=modes, policy=TESTING)).decision
    assert decision.curve(12) == approx(played_tests(chance, lives, 12, 100 * costs)[0], rel=0.01)


def test_hidden_failures_with_an_uncertain_life():
    records, chance = censored_lives(12), np.random.default_rng(7)
    scales = chance.gamma(records.failed.sum(), 1 / (records.time**2).sum(), (4000, 1)) ** -0.5
    decision = analyze(Component("Valve", model=Weibull(2), records=records, policy=TESTING)).decision
    costs = played_tests(chance, scales * chance.weibull(2, (4000, 400)), 9)[0]
    assert decision.curve(9) == approx(costs.mean(), rel=0.01)


def test_hidden_failures_with_a_free_form_life():
    chance = np.random.default_rng(8)
    breaks = chance.beta(1, 6, (3000, 80))
    weights = (breaks * np.cumprod(np.c_[np.ones(3000), 1 - breaks[:, :-1]], axis=1)).cumsum(axis=1)
    atoms = life_of(PANEL[2]).quantile(chance.random(breaks.shape))
    lives = np.array(
        [
            own[np.searchsorted(shares, chance.random(400)).clip(max=79)]
            for own, shares in zip(atoms, weights, strict=True)
        ]
    )
    decision = analyze(Component("Valve", judgments=PANEL[2:], pool=Pool(strength=6), policy=TESTING)).decision
    assert decision.curve(2) == approx(played_tests(chance, lives, 2)[0].mean(), rel=0.015)


def test_a_device_needs_a_demand_or_a_limit_and_with_a_limit_alone_is_tested_as_seldom_as_allowed():
    valve = Component("Valve", model=Weibull(1, 1000), policy=Policy("test", Costs(0, None, 1)))
    assert "how often" in analyze(valve).lack
    found = results(with_policy(valve, limit=Limit(unavailability=0.01)))["decision"]
    longest = optimize.brentq(lambda due: 1 + 1000 / due * math.expm1(-due / 1000) - 0.01, 1, 100)
    assert (found["interval"], found["unavailability"]) == approx((longest, 0.01), rel=1e-4)


def played_inspections(chance, due, mean_delay, shape, detection, cycles):
    cost = time = 0.0
    for _ in range(cycles):
        defect = chance.expovariate(0.05)
        failure, clock = defect + chance.weibullvariate(mean_delay / math.gamma(1 + 1 / shape), shape), due
        while clock < failure:
            cost += 0.1
            if clock > defect and chance.random() < detection:
                break
            clock += due
        cost, time = cost + (1 if clock < failure else 20), time + min(clock, failure)
    return cost / time


@pytest.mark.parametrize(
    ("shape", "detection", "due"), [(1, 0.6, 2), (3, 1, 3), (8, 0.7, 2), (0.6, 0.9, 5), (3, 0.05, 0.3)]
)
def test_inspections_with_a_dependable_delay_and_missed_defects(shape, detection, due):
    component = with_policy(
        part(1, 20, inspection=0.1, model=DelayTime(0.05, 0.25, delay_shape=shape)), detection=detection
    )
    played = played_inspections(random.Random(9), due, 4, shape, detection, 60_000)
    assert analyze(component).decision.curve(due) == approx(played, rel=0.015)


def test_inspections_with_an_uncertain_delay():
    chance = random.Random(10)
    component = with_policy(
        part(1, 20, inspection=0.1, model=DelayTime(0.05, (0.1, 0.6), delay_shape=3)), detection=0.7
    )
    played = [played_inspections(chance, 2, 1 / rate, 3, 0.7, 600) for rate in 0.1 + 0.5 * (np.arange(100) + 0.5) / 100]
    assert analyze(component).decision.curve(2) == approx(np.mean(played), rel=0.015)


def test_the_inspection_likelihood_uses_the_same_delay_and_detection():
    def after_defect(function, age):
        return integrate.quad(lambda start: 0.2 * math.exp(-0.2 * start) * function(age - start), 0, age)[0]

    def likelihood(rate):
        delay = stats.weibull_min(3, scale=1 / rate / math.gamma(4 / 3))
        waiting = after_defect(delay.sf, 6)
        return (
            after_defect(delay.pdf, 5) * waiting**2 * (math.exp(-1.2) + 0.4 * waiting) ** 3 * (math.exp(-1.2) + waiting)
        )

    records = Records([5, 6, 6, 6], ["failure", "defect", "intact", "running"], [1, 2, 3, 1])
    component = part(inspection=0.1, records=records, model=DelayTime(0.2, (0.05, 0.8), delay_shape=3))
    rates = 0.05 + 0.75 * (np.arange(40) + 0.5) / 40
    expected = np.average(rates, weights=[likelihood(rate) for rate in rates])
    assert results(with_policy(component, detection=0.6))["model"]["delay_rate_mean"] == approx(expected, rel=1e-3)


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
def test_a_limit_on_the_chance_stops_at_its_quantile(kind):
    decision = analyze(with_policy(part(1, 2, kind, model=Weibull(2.5, 100)), limit=Limit(0.01))).decision
    assert decision.interval == decision.window[1] == approx(stats.weibull_min(2.5, scale=100).ppf(0.01), rel=1e-5)
    assert (
        decision.allows(decision.interval)
        and not decision.allows(1.001 * decision.interval)
        and not decision.allows(None)
    )


def test_a_limit_is_judged_by_the_posterior_mean_and_says_how_likely_it_is_met():
    records = censored_lives(12)
    rate = stats.gamma(records.failed.sum(), scale=1 / (records.time**2).sum())
    found = results(with_policy(part(1, 3, model=Weibull(2), records=records), limit=Limit(0.02)))["decision"]
    due = found["interval"]
    assert 1 - (1 + due**2 / (records.time**2).sum()) ** -records.failed.sum() == approx(0.02, rel=1e-3)
    assert found["chance_limit_met"] == approx(rate.cdf(-math.log(0.98) / due**2), abs=0.01)


def test_a_limit_on_failures_counts_real_ones_when_costs_are_discounted():
    limited = with_policy(part(1, 2, model=Weibull(2.5, 100)), limit=Limit(failure_rate=0.001))
    assert analyze(with_policy(limited, discount_rate=0.02)).decision.interval == approx(
        analyze(limited).decision.interval, rel=1e-4
    )


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
@pytest.mark.parametrize(
    "evidence", [{"model": Weibull(1, 100)}, {"model": Blend(), "records": censored_lives(200, shape=0.8)}]
)
def test_a_limit_that_nothing_meets_never_reads_as_running_to_failure(kind, evidence):
    analysis = analyze(with_policy(part(kind=kind, **evidence), limit=Limit(failure_rate=1e-4)))
    assert analysis.decision is None and analysis.has_notice("limit_unreachable")
    assert "no interval meets the limit" in headline(analysis) and "run to failure" not in headline(analysis)


def test_running_to_failure_stays_when_it_meets_the_limit():
    decision = analyze(with_policy(part(model=Weibull(1, 100)), limit=Limit(failure_rate=0.02))).decision
    assert decision.interval is None and decision.allows(None)


def test_the_stated_interval_and_its_leeway_are_rounded_into_the_limit():
    analysis = analyze(with_policy(part(1, 10, model=Weibull(2.5, 32)), limit=Limit(0.05)))
    assert analysis.decision.interval == approx(9.75, abs=0.01)
    assert "about 9.5 months" in answer(analysis).action and "to 9.5 months" in answer(analysis).leeway


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: part(modes=(Mode("Wear"), Mode("Wear"))), "'Wear' appears twice"),
        (lambda: Limit(failure_chance=1.5), "'failure_chance' is 1.5"),
        (lambda: Policy("test", detection=7), "'detection' is 7"),
        (lambda: with_policy(part(), limit=Limit(unavailability=0.01)), "does not go with the policy 'age'"),
        (lambda: with_policy(part(), demand_rate=1), "'test' only"),
        (lambda: part(model=DelayTime(), modes=(Mode("Wear"),)), "cannot have the 'model'"),
    ],
)
def test_bad_input_gets_a_sentence(build, words):
    with pytest.raises(InputError, match=words):
        build()


def test_changing_the_policy_shelves_what_no_longer_applies():
    valve = Component("Valve", policy=TESTING.but(limit=Limit(unavailability=0.01)))
    aged = with_policy_kind(valve, "age")
    assert aged.policy == Policy("age", TESTING.cost) and with_policy_kind(aged, "test") == valve


def test_the_table_of_tasks_prices_what_it_can_and_says_what_the_rest_needs():
    component = with_policy(part(1, 8, inspection=0.1, model=Weibull(2.5, 20)), limit=Limit(failure_rate=0.01))
    tasks = {task.key: task for task in compare_tasks(analyze(component), UNWATCHED)}
    assert tasks["none"].cost_rate == approx(8 / (20 * math.gamma(1.4))) and tasks["none"].meets_limit is False
    assert tasks["block"].cost_rate == approx(analyze(with_policy_kind(component, "block")).decision.cost_rate)
    assert tasks["age"].meets_limit and tasks["age"].failure_rate == approx(0.01, rel=1e-4)
    assert "how often a defect" in tasks["inspection"].lack and "nobody notices" in tasks["test"].lack
    shelved = component.but(shelf=Shelf((DelayTime(0.07, 0.3), Dirichlet())))
    inspection = next(task for task in compare_tasks(analyze(shelved), UNWATCHED) if task.key == "inspection")
    assert inspection.cost_rate == approx(analyze(inspection.chosen_for(shelved)).decision.cost_rate)


def test_a_fleet_that_wears_is_never_shown_cheaper_without_overhauls():
    table = task_table(analyze(example("fleet").components[0]), UNWATCHED)
    assert [line.name for line in table.lines if line.is_best] == ["Overhaul periodically"]
    assert table.lines[0].cells[1] == "keeps rising"
