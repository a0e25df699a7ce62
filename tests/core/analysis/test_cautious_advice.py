"""Advice stays near the records, every fit is checked against them, and slips are questioned. All data is made up."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from maintopt import Component, Costs, Dirichlet, Policy, Records, Study, Weibull, analyze
from maintopt.analysis import Context
from maintopt.lifetimes import WeibullLife
from maintopt.models.fit_check import failures_by
from maintopt.models.tally import Tally
from maintopt.study import Blend, Limit, Mode
from maintopt.study.experts.judgments import Quantiles
from maintopt.study.recorded.counts import Count
from studies import notices, part

pytestmark = pytest.mark.filterwarnings("error")
EARLY = Records([1, 3, 8, 20, 45, 90, 170, 400, 1400], ["failure"] * 8 + ["running"], [1] * 8 + [3000])


def blend(**fields):
    return part(model=Blend(), **fields)


def survivors(count, age=60, event="preventive"):
    return Records([age], [event], [count])


def expert(typical, name="Expert A", width=1.3):
    return Quantiles(expert=name, values=(typical / width, typical, typical * width))


def failures(*times):
    return Records(times, ["failure"] * len(times))


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
def test_with_no_failure_the_step_grows_with_the_survivors_up_to_twice_the_oldest(kind):
    found = [analyze(blend(kind=kind, records=survivors(count))) for count in (5, 50, 200, 100_000)]
    steps = [each.decision.interval for each in found]
    assert steps == sorted(steps) and 60 <= steps[0] <= 70 < steps[1] and steps[-1] == approx(120)
    assert all(each.has_notice("age_exploration") and each.decision.look_again for each in found)


def test_a_count_of_no_failures_under_planned_work_earns_the_same_step():
    counted, listed = blend(counts=(Count(0, 12_000, 60),)), blend(records=survivors(200))
    assert analyze(counted).decision.interval == approx(analyze(listed).decision.interval, rel=0.02)


@pytest.mark.parametrize(
    "component",
    [
        blend(records=survivors(200), consequence="people"),
        blend(records=EARLY, consequence="environment"),
        blend(records=survivors(200, 10, "running"), current_interval=60),
        blend(records=survivors(200, event="running")),
        blend(records=Records([9, 15, 16, 17], ["preventive"] * 4)),
        blend(counts=(Count(0, 48, 16),)),
        blend(records=Records([14, 18], ["preventive"] * 2), counts=(Count(0, 430, 16),)),
        blend(records=survivors(200), modes=(Mode("Leak"),)),
        Component("Part", model=Blend(), records=survivors(200), policy=Policy("age", Costs(1, 10), limit=Limit(0.01))),
        Component(
            "Part", model=Blend(), records=survivors(200), policy=Policy("test", Costs(1, 10, 1), demand_rate=0.1)
        ),
    ],
)
def test_where_a_longer_interval_cannot_simply_be_tried_an_expert_is_asked_for(component):
    analysis = analyze(component)
    assert analysis.decision is None and "expert" in analysis.lack


def test_results_are_not_reused_when_the_step_would_start_elsewhere():
    component = blend(records=survivors(200, event="running"), current_interval=60)
    assert analyze(component).reused_for(component.but(current_interval=50), Context()) is None


@pytest.mark.parametrize("wears", [None, True, False])
@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
def test_no_interval_lies_far_beyond_the_records(kind, wears):
    analysis = analyze(part(kind=kind, model=Blend(wears=wears), records=EARLY))
    assert analysis.decision.interval is None and analysis.decision.best_estimate.interval is None
    assert analysis.decision.look_again == approx(2800) and analysis.has_notice("age_exploration")


def test_a_limit_that_is_met_far_beyond_the_records_gives_no_interval_there():
    policy = Policy("age", Costs(1, 10), limit=Limit(failure_chance=0.2))
    decision = analyze(Component("Part", model=Blend(), records=EARLY, policy=policy)).decision
    assert decision is None or decision.interval <= 2800.001


@pytest.mark.parametrize("seed", range(25))
def test_survivors_outvote_an_expert(seed):
    random = np.random.default_rng(seed)
    count, typical = int(10 ** random.uniform(2, 4)), 60 / 10 ** random.uniform(0.3, 2)
    analysis = analyze(blend(judgments=(expert(typical, width=random.uniform(1.03, 1.8)),), records=survivors(count)))
    assert analysis.belief.mean.cdf(np.array([60.0]))[0] < 3 / count
    assert (analysis.decision.interval or np.inf) > 54
    assert analysis.has_notice("experts_contradicted") and not analysis.has_notice("poor_fit")


@pytest.mark.parametrize("times", [(3, 11, 26, 50, 95), (70,), stats.expon.ppf(np.linspace(0.2, 0.99, 12)) ** 2])
def test_a_free_form_life_does_not_advise_replacing_just_before_the_last_failure(times):
    assert analyze(part(model=Dirichlet(), records=failures(*times))).decision.interval != approx(max(times))


def test_the_true_life_expects_the_failures_that_are_seen_even_between_looks():
    random = np.random.default_rng(0)
    entry = random.choice([0, 20], 40_000)
    lives = 50 * ((entry / 50) ** 2 + random.exponential(size=len(entry))) ** 0.5
    found = (lives < 80) & (random.random(len(lives)) < 0.5)
    time = np.where(found, np.ceil(lives / 20) * 20, np.minimum(lives, 80))
    records = Records.from_codes(
        time, np.where(lives < 80, 0, 2), entry=entry, last_good=np.where(found, time - 20, np.nan)
    )
    ages = np.array([15.0, 30, 50, 80])
    seen, expected = failures_by(np.log(ages), Tally.of(records), WeibullLife(2, 50))
    np.testing.assert_allclose(seen, (lives <= ages[:, None]).sum(axis=1), rtol=0.03)
    np.testing.assert_allclose(expected, seen, rtol=0.04)


@pytest.mark.parametrize("model", [Blend(), Weibull()])
def test_a_curve_that_cannot_follow_its_records_says_so(model):
    ages = np.linspace(1, 1.2, 150)
    assert "poor_fit" in notices(part(model=model, records=failures(*ages * 3, *ages * 20, *ages * 150)))


@pytest.mark.parametrize("seed", range(40))
def test_a_fit_to_any_ordinary_fleet_agrees_with_its_records(seed):
    """The failures that it expects are worked out here anew, record by record."""
    random = np.random.default_rng(seed)
    count, shape = int(10 ** random.uniform(1, 3.7)), 10 ** random.uniform(-0.4, 0.8)
    lives = [random.weibull(shape, count), np.exp(random.normal(0, 1 / shape, count))][seed % 2] * 100
    end = np.quantile(lives, random.uniform(0.1, 1)) * np.where(random.random(count) < 0.3, random.random(count), 1)
    time = np.ceil(np.minimum(lives, end)) if seed % 3 == 0 and np.median(end) > 20 else np.minimum(lives, end)
    records = Records.from_codes(time, np.where(lives < end, 0, 1))
    judgments = (expert(100 * 10 ** random.uniform(-1.5, 1.5)),) * (seed % 4 > 0)
    analysis, seen = analyze(blend(records=records, judgments=judgments)), records.failed.sum()
    assert not analysis.has_notice("poor_fit")
    assert analysis.belief.mean.cumulative_hazard(time).sum() == approx(seen, abs=2 + 2 * seen**0.5 + 0.05 * seen)


def codes(component, unit="month", currency="EUR"):
    return {each.code for each in analyze(component, Study((component,), time_unit=unit, currency=currency)).notices}


@pytest.mark.parametrize(
    ("fields", "unit"),
    [
        ({"judgments": (expert(12_000),)}, "month"),
        ({"modes": (Mode("Leak", judgments=(expert(12_000),)),)}, "month"),
        ({"judgments": (expert(16), expert(12_000, "Expert B"))}, "km"),
        ({"judgments": (expert(3), expert(40, "Expert B"))}, "month"),
        ({"records": failures(12, 16, 22, 14, 19).appended(survivors(1, 2900))}, "cycle"),
        ({"records": failures(12, 16, 22, 14, 19, 15, 480, 510)}, "month"),
    ],
)
def test_a_slip_of_the_unit_is_questioned(fields, unit):
    assert "unit_doubtful" in codes(blend(**fields), unit)


@pytest.mark.parametrize(
    "fields",
    [
        {"judgments": (expert(300), expert(900, "Expert B"))},
        {"records": EARLY},
        {"records": failures(1, 2, 2.5).appended(survivors(100, 90))},
        {"records": failures(0.1, 0.5, 3, 11, 30, 700)},
    ],
)
def test_ordinary_evidence_is_not_questioned(fields):
    assert not codes(blend(**fields)) & {"unit_doubtful", "cost_doubtful"}


@pytest.mark.parametrize(
    ("costs", "units", "currency", "doubtful"),
    [
        ((100, 5e9), 1, "EUR", True),
        ((1, 50_000), 1, "EUR", True),
        ((1000, 9000), 50_000_000, "EUR", True),
        ((2e8, 5e9), 10, "IDR", False),
        ((300_000, 4e6), 40, "EUR", False),
    ],
)
def test_absurd_costs_and_yearly_sums_are_questioned(costs, units, currency, doubtful):
    component = part(*costs, model=Blend(), judgments=(expert(20),), units=units)
    assert ("cost_doubtful" in codes(component, currency=currency)) == doubtful


def test_results_are_not_reused_when_the_number_of_units_makes_the_sum_absurd():
    component = part(1000, 9000, model=Blend(), judgments=(expert(20),), units=5)
    analysis = analyze(component)
    assert analysis.reused_for(component.but(units=6), Context())
    assert analysis.reused_for(component.but(units=50_000_000), Context()) is None
