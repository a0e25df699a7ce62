"""Counted failures, rounded ages, and the answer to whether a part wears out. All data is made up."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from maintopt import Dirichlet, Records, Weibull, analyze
from maintopt.study import Blend, Mode
from maintopt.study.experts.judgments import Quantiles
from maintopt.study.recorded.counts import Count
from studies import censored_lives, notices, part, results

pytestmark = pytest.mark.filterwarnings("error")
EXPERT = (Quantiles(expert="Expert A", values=(45, 60, 75)),)
FEW = Records([14, 22, 37, 40], ["failure"] * 3 + ["preventive"], [1, 1, 1, 4])


def blend(wears=None, form=None, failure=10, **fields):
    return part(1, failure, model=Blend(form, wears), **fields)


def failures(times):
    return Records(times, ["failure"] * len(times))


def even(law, count):
    return law.ppf((np.arange(count) + 0.5) / count)


@pytest.mark.parametrize("judgments", [(), EXPERT])
@pytest.mark.parametrize("count", [300, 3_000_000])
def test_many_counted_failures_fix_the_mean_life(judgments, count):
    decision = analyze(blend(judgments=judgments, counts=(Count(count, 25 * count),))).decision
    assert decision.run_to_failure == approx(10 / 25, rel=0.03)


@pytest.mark.parametrize("interval", [8, 50, 200])
def test_a_count_under_planned_work_fixes_the_failure_rate_at_that_interval(interval):
    random = np.random.default_rng(0)
    lives = 40 * random.weibull(2, 20_000)
    count = Count(int((lives < interval).sum()), float(np.minimum(lives, interval).sum()), interval)
    outlook = analyze(blend(judgments=EXPERT, counts=(count,))).decision.outlook
    assert outlook.mean_rates(interval)[1] == approx(count.failures / count.exposure, rel=0.03)


def test_counts_add_up_however_they_are_split():
    whole, split = (Count(12, 1440, 30),), (Count(5, 440, 30), Count(7, 1000, 30))
    one, other = (analyze(blend(judgments=EXPERT, counts=each)).decision for each in (whole, split))
    assert one.cost_rate == approx(other.cost_rate)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_many_counts_give_the_same_in_any_unit(unit):
    def cost(unit):
        counts = tuple(Count(age % 3, 100 * unit, age * unit if age % 7 else None) for age in range(10, 60))
        return analyze(blend(True, counts=counts)).decision.cost_rate * unit

    assert cost(unit) == approx(cost(1), rel=1e-4)


def test_with_counts_alone_the_advice_rests_on_the_answer_about_wear_and_says_so():
    yes, no, unstated = (analyze(blend(each, counts=(Count(12, 1440),))) for each in (True, False, None))
    assert 20 < yes.decision.interval < 120 and no.decision.interval is None
    assert all(each.has_notice("counts_only") for each in (yes, no, unstated))
    assert unstated.either_way.wears.interval == approx(yes.decision.interval)
    assert "counts_only" not in notices(blend(judgments=EXPERT, counts=(Count(12, 1440),)))


@pytest.mark.parametrize(
    "fields", [{"model": Dirichlet()}, {"model": Weibull()}, {"model": Blend(), "modes": (Mode("Leak"),)}]
)
def test_counts_are_never_ignored_in_silence(fields):
    assert "counts_unused" in notices(part(records=FEW, counts=(Count(12, 1440),), **fields))


def test_counts_that_the_records_contradict_are_reported():
    records = failures(even(stats.weibull_min(3, scale=50), 300))
    assert "poor_fit" in notices(blend(records=records, counts=(Count(100, 1000),)))
    assert "poor_fit" not in notices(blend(records=records, counts=(Count(100, 4400),)))


@pytest.mark.parametrize("unit", [1, 12 / 365])
@pytest.mark.parametrize("rounded", [np.ceil, lambda ages: np.maximum(ages.round(), 1), lambda ages: ages.clip(1)])
@pytest.mark.parametrize(("mean", "count"), [(1.5, 400), (6, 60), (6, 3000), (40, 20_000)])
def test_random_failures_dated_by_the_day_call_for_no_planned_work(mean, count, rounded, unit):
    records = failures(rounded(even(stats.expon(scale=mean), count)) * unit)
    decision = analyze(blend(failure=20, records=records)).decision
    assert decision.interval is None
    assert 20 / decision.cost_rate / unit == approx(mean, abs=0.5 + 0.1 * mean)  # the way of rounding is not known


@pytest.mark.parametrize("step", [1, 5, 12])
def test_rounded_ages_give_the_interval_of_exact_ones(step):
    ages = even(stats.weibull_min(3.5, scale=60), 120)
    exact, rounded = (analyze(blend(records=failures(each))) for each in (ages, (ages / step).round() * step))
    assert rounded.decision.interval == approx(exact.decision.interval, rel=0.06)
    assert not rounded.has_notice("poor_fit")


@pytest.mark.parametrize("model", [Dirichlet(), Weibull()])
def test_models_that_take_ages_as_exact_say_when_that_misleads(model):
    assert "ages_rounded" in notices(part(model=model, records=failures(np.ceil(even(stats.expon(scale=5), 200)))))


@pytest.mark.parametrize("shape", [0.3, 0.5])
def test_a_falling_rate_piled_at_one_day_costs_about_what_the_records_show(shape):
    lives = np.ceil(even(stats.weibull_min(shape, scale=5000), 2000))
    records = Records.from_codes(np.minimum(lives, 600), np.where(lives < 600, 0, 2))
    decision, so_far = analyze(blend(records=records)).decision, 10 * records.failed.sum() / records.time.sum()
    assert decision.interval is None
    assert so_far / 25 < decision.cost_rate < so_far


@pytest.mark.parametrize("form", [None, "weibull", "lognormal"])
def test_both_answers_are_those_that_answering_gives(form):
    unstated, yes, no = (analyze(blend(each, form, records=FEW)) for each in (None, True, False))
    assert 8 < yes.decision.interval < 30 and (no.decision.interval or np.inf) > 40
    both = unstated.either_way
    assert (both.wears.interval, both.does_not.interval) == (yes.decision.interval, no.decision.interval)
    assert [each.has_notice("wear_unstated") for each in (unstated, yes, no)] == [True, False, False]
    assert results(blend(None, form, records=FEW))["either_way"]["wears"]["interval"] == yes.decision.interval


@pytest.mark.parametrize("wears", [None, True, False])
def test_enough_records_overrule_the_answer_about_wear(wears):
    wearing, random = (analyze(blend(wears, records=failures(even(stats.weibull_min(b), 300)))) for b in (3, 0.9))
    assert wearing.decision.interval == approx(0.382, rel=0.08) and random.decision.interval is None
    assert wearing.either_way is random.either_way is None


def test_a_mode_takes_the_answer_about_wear_from_its_part():
    yes, no = (analyze(blend(each, records=FEW, modes=(Mode("Leak"),))).decision for each in (True, False))
    assert yes.interval < 30 < (no.interval or np.inf)


def test_experts_who_disagree_leave_more_doubt_however_many_they_are():
    def doubt(factor):
        lives = 60 * factor ** np.linspace(-1, 1, 12)
        panel = tuple(Quantiles(expert=str(life), values=(0.75 * life, life, 1.25 * life)) for life in lives)
        return analyze(blend(judgments=panel)).belief.draws().medians.std()

    assert doubt(3) > 1.5 * doubt(1.05)


def test_a_handful_of_failures_is_called_thin_until_an_expert_is_asked():
    assert "thin_evidence" in notices(blend(records=FEW))
    assert "thin_evidence" not in notices(blend(records=FEW, judgments=EXPERT))
    assert "thin_evidence" not in notices(blend(records=censored_lives(60)))
