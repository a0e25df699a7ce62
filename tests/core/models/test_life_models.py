import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from maintopt import Cancelled, Dirichlet, Pool, PowerLaw, Records, Weibull, analyze
from maintopt.lifetimes import life_of
from maintopt.study.choices import life_model_of, with_model_kind, with_policy_kind
from studies import PANEL, censored_lives, example, fleet, notices, part, results, three_points


def censored(records):
    return stats.CensoredData(records.time[records.failed], right=records.time[~records.failed])


def test_without_experts_the_curve_is_scipys_kaplan_meier():
    records, ages = censored_lives(80), [20, 50, 80, 110]
    expected = stats.ecdf(censored(records)).sf.evaluate(ages)
    assert results(part(records=records), ages)["at"]["survival"] == approx(expected)


def test_failures_alone_give_fergusons_mixture_and_its_beta_quartiles():
    failures, ages = np.array([4, 10, 11.0]), np.array([2, 8, 12.0])
    component = part(judgments=PANEL[:1], pool=Pool(strength=3), records=Records(failures, ["failure"] * 3))
    alive = 3 * life_of(PANEL[0]).survival(ages) + (failures > ages[:, None]).sum(axis=1)
    found = results(component, ages)["at"]
    assert found["survival"] == approx(alive / 6)
    assert found["survival_quartiles"] == approx(stats.beta(alive, 6 - alive).ppf([[0.25], [0.75]]).T, abs=1e-6)


def test_the_expected_cost_agrees_with_stick_breaking_draws_of_the_process():
    random, strength = np.random.default_rng(0), 6
    decision = analyze(part(judgments=PANEL[2:], pool=Pool(strength=strength))).decision
    breaks = random.beta(1, strength, (40_000, 80))
    weights = breaks * np.cumprod(np.c_[np.ones(len(breaks)), 1 - breaks[:, :-1]], axis=1)
    lives = life_of(PANEL[2]).quantile(random.random(breaks.shape))
    failed, length = (
        (weights * (lives < decision.interval)).sum(1),
        (weights * np.minimum(lives, decision.interval)).sum(1),
    )
    assert decision.cost_rate == approx(np.mean((1 + 9 * failed) / length), rel=0.015)


def test_a_record_beyond_the_experts_range_is_noticed():
    assert "record_beyond_prior" in notices(part(judgments=PANEL, records=Records([45], ["running"])))


@pytest.mark.parametrize("count", [30, 5000])
def test_the_weibull_fit_is_scipys(count):
    records = censored_lives(count)
    shape, _, scale = stats.weibull_min.fit(censored(records), floc=0)
    found = results(part(records=records, model=Weibull()))["model"]
    assert (found["shape"], found["scale"]) == approx((shape, scale), rel=1e-4)


def test_counts_and_late_entry_match_a_direct_maximisation():
    plain = censored_lives(40)
    counts, entries = np.arange(40) % 3 + 1, plain.time * (np.arange(40) % 4) / 5

    def misfit(logs):
        life = stats.weibull_min(np.exp(logs[0]), scale=np.exp(logs[1]))
        return -counts @ (np.where(plain.failed, life.logpdf(plain.time), life.logsf(plain.time)) - life.logsf(entries))

    best = np.exp(optimize.minimize(misfit, [1, 4.5], method="Nelder-Mead", tol=1e-9).x)
    found = results(part(records=Records.from_codes(plain.time, plain.event, counts, entries), model=Weibull()))[
        "model"
    ]
    assert (found["shape"], found["scale"]) == approx(best, rel=1e-5)


def test_the_weibull_posterior_agrees_with_a_plain_grid():
    records = censored_lives(12, seed=3)
    shape, scale = np.geomspace(0.2, 25, 500)[:, None, None], np.geomspace(20, 5000, 700)[:, None]
    life = stats.weibull_min(shape, scale=scale)
    logs = np.where(records.failed, life.logpdf(records.time), life.logsf(records.time)).sum(axis=-1)
    weights = np.exp(logs - logs.max())
    weights *= shape[..., 0] / (weights * shape[..., 0]).sum()  # 1/shape and 1/rate, on a grid of logarithms
    found = results(part(records=records, model=Weibull()), [60])
    assert found["model"]["shape_mean"] == approx((weights * shape[..., 0]).sum(), rel=1e-3)
    assert found["at"]["survival"][0] == approx((weights * life.sf(60)[..., 0]).sum(), rel=1e-3)


def test_no_failures_give_the_weibayes_bound():
    found = results(part(records=Records([100, 200], ["running"] * 2), model=Weibull(2)))
    assert found["decision"] is None
    assert found["model"]["scale_lower_bound"] == approx(np.sqrt(50_000 / np.log(10)))


def test_a_fleet_with_one_end_has_crows_closed_form():
    records = fleet([100] * 8)
    failures = records.time[records.failed]
    shape = len(failures) / np.log(100 / failures).sum()
    scale = 100 / (len(failures) / 8) ** (1 / shape)
    found = results(part(1, 16, records=records, model=PowerLaw()))
    assert (found["model"]["shape"], found["model"]["scale"]) == approx((shape, scale), rel=1e-6)
    assert found["model"]["shape_mean"] == approx(shape, rel=1e-5)  # the mean of its gamma posterior
    assert found["model"]["laplace"] == approx((failures - 50).sum() / np.sqrt(len(failures) * 100**2 / 12))
    assert found["decision"]["best_estimate"]["interval"] == approx(scale / (16 * (shape - 1)) ** (1 / shape), rel=1e-4)


def test_the_range_of_the_best_overhaul_holds_95_per_cent_of_direct_draws():
    records, random = fleet([60] * 10), np.random.default_rng(0)
    failures = records.time[records.failed]
    shape = random.gamma(len(failures), 1 / np.log(60 / failures).sum(), 400_000)
    shape = shape[shape > 1]
    best = 60 * (10 / random.gamma(len(failures), size=len(shape)) / (16 * (shape - 1))) ** (1 / shape)
    low, high = results(part(1, 16, records=records, model=PowerLaw(wear_out=True)))["decision"]["optimum"]["hpd"]
    assert np.mean((low < best) & (best < high)) == approx(0.95, abs=0.003)


def test_a_fleet_that_improves_is_never_overhauled():
    component = part(records=fleet([300] * 10, shape=0.6), model=PowerLaw())
    assert results(component)["decision"]["interval"] is None
    assert "no_wear_out" in notices(component)


def test_records_that_suit_the_other_kind_of_model_are_noticed():
    assert "looks_like_fleet" in notices(part(records=fleet([100] * 5), model=Weibull()))
    assert "looks_like_lives" in notices(part(records=censored_lives(20), model=PowerLaw()))


def test_each_life_model_gets_the_others_opinion():
    component = part(judgments=PANEL, records=censored_lives(10, scale=12))
    smooth = component.but(model=Weibull())
    assert results(component)["second_opinion"]["interval"] == results(smooth)["decision"]["interval"]
    assert results(smooth)["second_opinion"]["interval"] == results(component)["decision"]["interval"]


def test_a_recommendation_far_beyond_the_records_is_noticed():
    assert "beyond_records" in notices(part(10, 1, records=fleet([40] * 30), model=PowerLaw()))


def test_switching_models_and_policies_loses_no_input():
    start = part(judgments=(three_points("A", 1, 2, 3),), model=Weibull(2, 9), kind="age")
    start = start.but(policy=start.policy.but(discount_rate=0.01))
    component = with_policy_kind(with_policy_kind(start, "block"), "age")
    for kind in (PowerLaw, Dirichlet, type(example("inspection").components[0].model), Weibull):
        component = with_model_kind(component, kind)
    assert component.but(shelf=component.shelf.but(models=())) == start
    assert life_model_of(with_model_kind(with_model_kind(start, Dirichlet), PowerLaw)) is Dirichlet


def test_an_analysis_reports_progress_and_can_be_cancelled():
    shares = []
    analyze(part(judgments=PANEL), progress=shares.append)
    assert shares[0] == 0 and shares[-1] == 1
    with pytest.raises(Cancelled):
        analyze(part(judgments=PANEL), cancelled=lambda: True)
