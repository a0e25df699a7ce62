"""Packages against enumeration, with cost curves in closed form."""

import gc
import itertools
import weakref

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

from maintopt import InputError, Records, Study, Weibull, analyze
from maintopt.analysis import analyze_in
from maintopt.planning import pieces
from maintopt.planning.pieces import plan_of
from maintopt.planning.stops import packages
from maintopt.planning.totals import Totals
from maintopt.study import Adopted, Limit, Package, PlanSettings
from maintopt.views.plant.packages import stops_grid, timeline
from studies import PANEL, part


def job(number, shape, scale, planned, failure, units=1, kind="minimal_repair", **fields):
    return part(planned, failure, kind, model=Weibull(shape, scale), units=units, **fields).but(name=f"Job {number}")


def packed(parts, setup, time_unit="month", first_stop="", **settings):
    package = Package("Stop", tuple(each.name for each in parts), setup, first_stop)
    plan = PlanSettings(packages=(package,), date="2030-01-01", **settings)
    return plan_of(Study(tuple(parts), time_unit=time_unit, plan=plan))


def random_jobs(seed, count):
    random = np.random.default_rng(seed)
    ranges = ((1.5, 5), (8, 40), (50, 400), (500, 3000))
    return [job(at, *(random.uniform(*each) for each in ranges), int(random.integers(1, 6))) for at in range(count)]


def cost(each, interval):
    prices = each.policy.cost
    return (
        each.units * (prices.preventive + prices.failure * (interval / each.model.scale) ** each.model.shape) / interval
    )


def enumerated(parts, setup, bases, most=12, longest=None):
    best = (np.inf,)
    for multiples in itertools.product(range(1, most + 1), repeat=len(parts)):
        if min(multiples) == 1:
            totals = setup / bases + sum(cost(each, k * bases) for each, k in zip(parts, multiples, strict=True))
            totals[bases * multiples[0] > (longest or np.inf)] = np.inf
            best = min(best, (totals.min(), bases[totals.argmin()], multiples))
    return best


@pytest.mark.parametrize("seed", range(8))
def test_small_packages_match_enumeration(seed):
    parts, setup = random_jobs(seed, 3), (0, 30, 400, 6000)[seed % 4]
    found = packed(parts, setup).packages[0]
    least, base, multiples = enumerated(parts, setup, np.geomspace(0.5, 100, 6000))
    assert (found.cost_rate, found.interval) == (approx(least, rel=1e-5), approx(base, rel=2e-3))
    assert found.multiples == multiples
    apart = (minimize_scalar(lambda at, j=j: cost(j, at) + setup / at, bounds=(0.1, 300)).fun for j in parts)
    assert found.separate_cost_rate == approx(sum(apart), rel=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_with_slots_the_base_is_a_slot(seed):
    parts, slots = random_jobs(seed, 3), (1, 3, 6, 12)
    found = packed(parts, 150, slots=slots).packages[0]
    least, base, multiples = enumerated(parts, 150, np.array(slots, dtype=float), most=30)
    assert (found.cost_rate, found.interval, found.multiples) == (approx(least), base, multiples)


@pytest.mark.parametrize("seed", range(4))
def test_a_limit_is_kept(seed):
    parts = random_jobs(seed, 3)
    longest = 0.7 * packed(parts, 400).rows[0].planned
    chance = 1 - np.exp(-((longest / parts[0].model.scale) ** parts[0].model.shape))
    parts[0] = parts[0].but(policy=parts[0].policy.but(limit=Limit(failure_chance=chance)))
    plan = packed(parts, 400)
    bases = np.r_[np.geomspace(0.5, 100, 3000), longest / np.arange(1, 13) * (1 - 1e-12)]
    least, _, multiples = enumerated(parts, 400, bases, longest=longest)
    assert (plan.packages[0].cost_rate, plan.packages[0].multiples) == (approx(least, rel=1e-5), multiples)
    assert max(plan.rows[0].planned, plan.rows[0].scheduled) <= longest * (1 + 1e-6)
    off = packed(parts, 400, slots=(2 * longest,))
    assert off.packages[0].notices[0].code == "no_slot_meets_limit" and off.rows[0].planned <= longest * (1 + 1e-6)


def test_no_single_change_improves_thirty_jobs():
    parts = random_jobs(1, 30)
    found, bases = packed(parts, 900).packages[0], np.geomspace(1, 40, 4000)
    each_best = sum(np.min([cost(each, k * bases) for k in range(1, 40)], axis=0) for each in parts)
    assert found.cost_rate == approx((900 / bases + each_best).min(), rel=1e-5)


def test_a_part_under_age_is_priced_by_the_calendar():
    seal = part(100, 900, judgments=PANEL, units=2).but(name="Seal")
    plan = packed([seal, job(1, 3, 9, 100, 900, kind="age")], 50)
    found, row = plan.packages[0], plan.rows[0]
    block = analyze(seal.but(policy=seal.policy.but(kind="block"))).decision.curve
    assert row.planned == approx(found.multiples[0] * found.interval)
    assert row.cost_planned == approx(24 * block(row.planned), rel=0.01)
    assert Totals(plan).planned == approx(12 * found.cost_rate, rel=2e-3)


def test_a_package_compares_with_today_undiscounted():
    plain = job(0, 3, 12, 100, 900, kind="age", current_interval=9)
    discounted = plain.but(policy=plain.policy.but(discount_rate=0.1))
    assert packed([discounted], 50).rows[0].saving == approx(packed([plain], 50).rows[0].saving)


def test_jobs_that_never_pay_or_have_no_advice_are_at_no_stop():
    parts = [job(0, 3, 12, 100, 900), job(1, 1, 12, 100, 900, kind="age"), part().but(name="Unknown")]
    plan = packed(parts, 200)
    assert plan.packages[0].multiples == (1, None, None) and plan.rows[1].planned is None
    assert "'Unknown' is left out" in plan.packages[0].notices[0].text
    assert packed([job(0, 3, 12, 100, 900, kind="age")], 1e6).packages[0].interval is None
    assert packed([], 5).packages[0].cost_rate is None


def test_parts_in_other_units_meet_on_the_calendar():
    months = [job(0, 3, 12, 100, 900, 6), job(1, 2.5, 60, 700, 2500, 2)]
    hours = months[1].but(time_unit="hour", use_per_year=2400, model=Weibull(2.5, 60 * 200))
    plain, mixed = packed(months, 2000), packed([months[0], hours], 2000)
    assert mixed.packages[0].cost_rate == approx(plain.packages[0].cost_rate)
    assert mixed.rows[1].planned == approx(200 * plain.rows[1].planned, rel=1e-4)
    assert "use per year" in packed([months[0], hours.but(use_per_year=None)], 2000).packages[0].notices[0].text


def test_adopted_intervals_set_the_rhythm_and_one_that_misses_it_pays_its_own_set_up():
    parts = [job(0, 3, 12, 100, 900, 6), job(1, 2.5, 60, 700, 2500, 2), job(2, 4, 30, 250, 1500, 4)]
    plan = packed([parts[0], parts[1].but(adopted=Adopted(24)), parts[2]], 2000)
    assert (plan.packages[0].interval, plan.packages[0].multiples) == (8, (1, 3, 2))
    assert not any(row.has("review") for row in plan.rows)
    plan = packed([parts[0].but(adopted=Adopted(6)), parts[1], parts[2].but(adopted=Adopted(13.1))], 2000)
    found = plan.packages[0]
    assert found.multiples[2] is None and found.notices[0].code == "off_the_stops" and plan.rows[2].has("review")
    assert Totals(plan).planned == approx(12 * found.cost_rate, rel=2e-3)


def test_each_job_gets_the_last_stop_before_it_is_due():
    young = job(1, 2.5, 60, 700, 2500, records=Records([9], ["running"]))
    plan = packed([job(0, 3, 12, 100, 900, 6), young], 800, slots=(6,), first_stop="2029-09-01")
    found, interval = plan.packages[0], plan.rows[1].planned
    assert found.first_stop == approx(6 - 122 * 12 / 365)
    assert plan.rows[1].stop <= interval - 9 < plan.rows[1].stop + 6
    marks = timeline(found, plan).series[-1]
    assert min(marks.x[marks.y == 0]) == approx(plan.rows[1].stop)
    first, jobs, cost = stops_grid(found, plan).rows[0]
    assert (first, jobs, cost) == ("2 Mar 2030", "Job 0", "1,400")  # the set-up, and 6 units at 100


@pytest.mark.parametrize(
    ("packages", "words"),
    [
        ([("A", ("Job 9",))], "no such part"),
        ([("A", ("Job 0", "Job 0"))], "twice"),
        ([("A", ("Job 0",)), ("B", ("Job 0",))], "Take it out of one"),
        ([("A", ()), ("A", ())], "twice"),
        ([("A", (), -1)], "negative"),
        ([("A", (), 1, "next week")], "year, month and day"),
    ],
)
def test_bad_packages_are_refused(packages, words):
    with pytest.raises(InputError, match=words):
        Study(tuple(random_jobs(0, 1)), plan=PlanSettings(packages=tuple(Package(*each) for each in packages)))


def test_a_large_package_keeps_no_analyses_and_gets_the_plan_that_it_would_with_them(monkeypatch):
    parts = [each.but(policy=each.policy.but(kind="age"), lead_time=2) for each in random_jobs(2, 6)]
    kept, alive = packed(parts, 500), weakref.WeakSet()
    for module in (packages, pieces):
        monkeypatch.setattr(module, "MOST_KEPT", 2)

    def analyse(position, component, context, watch):
        gc.collect()
        assert len(alive) <= 1
        analysis = analyze_in(component, context, watch)
        alive.add(analysis.decision.outlook)
        return analysis

    again = plan_of(kept.study, analyse=analyse)
    assert again.packages == kept.packages
    assert [(row.cost_planned, row.stock) for row in again.rows] == [(row.cost_planned, row.stock) for row in kept.rows]
