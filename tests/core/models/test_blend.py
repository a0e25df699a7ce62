"""The blend's posterior, against brute force and against the faults that it must not have."""

import numpy as np
import pytest
from scipy import integrate, special, stats

from maintopt import Component, Costs, Histogram, Policy, Pool, Records, ThreePoint, analyze, summarize
from maintopt.models.blend.forms import SCORES, standard_forms
from maintopt.study import Blend
from maintopt.study.experts.judgments import Quantiles
from studies import PANEL, censored_lives, notices, part, results, three_points

pytestmark = pytest.mark.filterwarnings("error")
POLICIES = ("age", "block", "minimal_repair")
EXPERTS = (Histogram(expert="A", width=6, counts=(1, 3, 8, 16, 22, 20, 30)), three_points("B", 16, 26, 40, 120))


def blend(form=None, **fields):
    return part(model=Blend(form), **fields)


def belief_of(form=None, **fields):
    return analyze(blend(form, **fields)).belief


def failures(times, **columns):
    return Records(times, ["failure"] * len(times), **columns)


def even_lives(law, count):
    return failures(law.ppf((np.arange(count) + 0.5) / count))


def mixed_records(unit=1.0):
    """Exact failures, failures found later, survivors, counts and late entries."""
    time, entry = np.array([12, 19, 25, 31, 33, 40, 40, 44.0]), np.array([0, 0, 10, 0, 20, 0, 30, 0.0])
    good = np.array([np.nan, 0, np.nan, 22, np.nan, np.nan, 35, np.nan])
    events = ["failure"] * 4 + ["running", "preventive", "failure", "running"]
    return Records(time * unit, events, [1, 2, 1, 3, 4, 5, 1, 2], entry * unit, last_good=good * unit)


@pytest.mark.parametrize("name", standard_forms())
def test_every_form_rises_and_has_its_median_at_0_and_a_span_of_1(name):
    levels = standard_forms()[name].levels
    assert (np.diff(levels) > 0).all()
    early, middle, late = np.interp([0.2, 0.5, 0.8], -np.expm1(-np.exp(levels)), SCORES)
    assert (middle, late - early) == pytest.approx((0, 1), abs=1e-3)


def brute_force(records, standard, ages):
    """The mean survival, and the evidence, on a plain fine grid. `standard` is SciPy's law of ln t."""
    medians, log_spans = np.meshgrid(np.linspace(1.5, 9.5, 500), np.linspace(-3, 2, 200))
    spans, oldest = np.exp(log_spans), np.log(records.time.max())
    widths = spans / (standard.ppf(0.8) - standard.ppf(0.2))
    law = standard(medians - widths * standard.median(), widths)

    def alive(age):
        return law.sf(np.log(age)) if age else 1.0

    weights = alive(records.entry @ records.count / records.count.sum())
    columns = records.time, records.failed, records.count, records.entry, records.last_good
    for time, failed, count, entry, good in zip(*columns, strict=True):
        chance = alive(time) if not failed else law.pdf(np.log(time)) if np.isnan(good) else alive(good) - alive(time)
        weights = weights * (chance / np.maximum(alive(entry), 1e-300)) ** count
    gaps = (oldest - medians) / spans + 0.3
    weights *= 0.12 + np.exp(-((gaps / np.where(gaps < 0, 0.5, 0.7)) ** 2) / 2) / np.hypot(spans, 0.3)
    weights *= stats.t.pdf(medians, 5, oldest + 0.7, 2.0)
    mean = weights * (stats.t.pdf(log_spans, 5, np.log(0.7), 0.7) + stats.t.pdf(log_spans, 5, np.log(2.2), 0.25))
    return [(mean * alive(age)).sum() / mean.sum() for age in ages], weights, log_spans


@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")
def test_the_posterior_agrees_with_brute_force():
    ages, records, evidence = np.array([5.0, 15, 30, 50, 80]), mixed_records(), {}
    for name, law in (("weibull", stats.gumbel_l), ("lognormal", stats.norm)):
        expected, weights, log_spans = brute_force(records, law, ages)
        np.testing.assert_allclose(belief_of(name, records=records).mean.survival(ages), expected, atol=0.004)
        form = standard_forms()[name]
        evidence[name] = form.share * (weights * stats.t.pdf(log_spans, 5, np.log(form.span), form.spread)).sum()
    shares = belief_of(records=records).shares
    assert shares["weibull"] / shares["lognormal"] == pytest.approx(evidence["weibull"] / evidence["lognormal"], 0.03)


@pytest.mark.parametrize(
    ("law", "form"),
    [(stats.weibull_min(3, scale=50), "weibull"), (stats.lognorm(0.5, scale=50), "lognormal")],
)
def test_many_records_find_their_form_and_curve(law, form):
    belief, ages = belief_of(records=even_lives(law, 5000)), law.ppf([0.02, 0.2, 0.5, 0.9])
    assert belief.shares[form] > 0.9
    for life in (belief.mean, belief.estimate):
        np.testing.assert_allclose(life.cdf(ages), [0.02, 0.2, 0.5, 0.9], rtol=0.03)


def test_a_stated_form_is_the_only_one():
    assert results(blend("lognormal", judgments=EXPERTS))["model"]["forms"] == {"lognormal": 1.0}


@pytest.mark.parametrize("discount", [0, 0.03])
def test_time_alive_is_the_integral_of_the_survival(discount):
    curves, ages = belief_of(judgments=EXPERTS).draws(12), np.linspace(0, 60, 6001)
    expected = integrate.cumulative_simpson(curves.survival(ages) * np.exp(-discount * ages), x=ages, initial=0)
    np.testing.assert_allclose(curves.time_alive(discount)(ages[::500]), expected[:, ::500], rtol=2e-3)


def test_the_mean_lives_of_lognormal_draws_have_their_closed_form():
    curves = belief_of("lognormal", judgments=EXPERTS, records=censored_lives(40)).draws(50)
    expected = np.exp(curves.medians + (curves.spans / (2 * special.ndtri(0.8))) ** 2 / 2)
    np.testing.assert_allclose(curves.time_alive()(np.array([np.inf]))[:, 0], expected, rtol=1e-3)


def test_curves_answer_at_any_age_and_draws_are_the_same_every_time():
    belief, ages = belief_of(judgments=EXPERTS[:1]), np.array([0, 1e-300, 20, 1e300, np.inf])
    assert not belief.certain
    assert belief.draws(37).survival(ages).shape == (37, 5)
    assert np.array_equal(belief.draws(37).survival(ages), belief_of(judgments=EXPERTS[:1]).draws(37).survival(ages))
    for curves in (belief.mean, belief.estimate, belief.nodes.curves, belief.draws(1)):
        alive, hazards, lived = curves.survival(ages), curves.cumulative_hazard(ages), curves.time_alive()(ages)
        assert (alive[..., 0] == 1).all() and (alive[..., -1] == 0).all()
        assert (np.diff(hazards) >= 0).all() and (hazards[..., 0] == 0).all()
        assert (np.diff(lived) >= 0).all() and np.isfinite(lived).all()


@pytest.mark.parametrize("kind", POLICIES)
@pytest.mark.parametrize("unit", [1e-15, 1e15])
def test_the_time_unit_changes_nothing(kind, unit):
    def decided(unit):
        expert = three_points("A", 16 * unit, 26 * unit, 40 * unit, 120 * unit)
        found = results(blend(kind=kind, judgments=(expert,), records=mixed_records(unit)))
        decision, shape = found["decision"], found["model"]["fits"]["weibull"]["shape"]
        return decision["interval"] / unit, decision["cost_rate"] * unit, decision["cost_ranges"]["90"][1] * unit, shape

    assert decided(unit) == pytest.approx(decided(1.0), rel=1e-4)


@pytest.mark.parametrize("kind", POLICIES)
def test_failures_at_one_age_give_what_they_do_when_one_comes_a_little_later(kind):
    same, later = (results(blend(kind=kind, records=failures([70, 70, 70, 70, last])))["decision"] for last in (70, 71))
    assert 55 < same["interval"] < 70
    assert same["interval"] == pytest.approx(later["interval"], rel=0.03)
    assert same["cost_rate"] == pytest.approx(later["cost_rate"], rel=0.05)


@pytest.mark.parametrize("seed", range(6))
def test_a_tiny_change_of_input_changes_the_cost_little(seed):
    records = censored_lives(12, shape=1.2 + seed / 2, scale=30, seed=seed)
    nudged = records.but(time=records.time * (1 + 0.002 * np.random.default_rng(seed).standard_normal(12)))
    before, after = (analyze(blend(judgments=EXPERTS[: seed % 3], records=each)).decision for each in (records, nudged))
    assert after.cost_rate == pytest.approx(before.cost_rate, rel=0.015)
    assert after.curve(before.interval) == pytest.approx(after.cost_rate, rel=0.003)


@pytest.mark.parametrize("seed", range(4))
def test_an_old_fleet_watched_from_mid_life_is_replaced_near_its_best_age(seed):
    random = np.random.default_rng(seed)
    entry = random.uniform(20, 40, 80)
    lives = 45 * ((entry / 45) ** 7 + random.exponential(size=80)) ** (1 / 7)
    records = Records.from_codes(np.minimum(lives, entry + 10), np.where(lives < entry + 10, 0, 2), entry=entry)
    # While wear is unstated, the range may reach to parts that fail as often when young as these did when old.
    at_random = 10 * records.failed.sum() / (records.time - entry).sum()
    for wears, most in ((True, 0.2), (None, at_random)):
        decision = results(part(model=Blend(wears=wears), records=records))["decision"]
        assert decision["interval"] == pytest.approx(45 / 54 ** (1 / 7), rel=0.3)
        low, high = decision["cost_ranges"]["90"]
        assert low < decision["cost_rate"] < high < most


@pytest.mark.parametrize("evidence", [{"judgments": EXPERTS[:1]}, {"records": failures([20, 31])}])
def test_the_expected_cost_of_minimal_repair_lies_in_its_range(evidence):
    decision = results(blend(kind="minimal_repair", **evidence))["decision"]
    low, high = decision["cost_ranges"]["90"]
    assert low < decision["cost_rate"] < high


ODD_EVIDENCE = {
    "one failure": {"records": failures([5.0])},
    "rows at age 0": {"records": Records([0, 0, 5, 9], ["running", "preventive", "failure", "failure"])},
    "only rows at age 0": {"records": Records([0], ["running"]), "judgments": PANEL},
    "huge counts": {"records": Records([3, 5, 9], ["failure", "failure", "running"], [10**9, 10**9, 10**9])},
    "a huge count at one age": {"records": failures([70], count=[10**9])},
    "the widest ages": {"records": failures([1e-18, 1, 1e18])},
    "all failed by the first look": {"records": failures([10], count=[50], last_good=[0])},
    "a gap of next to nothing": {"records": failures([10, 20], last_good=[10 - 1e-14, 20 - 1e-13])},
    "failures just after entry": {"records": failures([1, 900], count=[10**8, 10**8], entry=[0.9999, 899.9])},
    "one bar": {"judgments": (Histogram(expert="A", width=6, counts=(0, 0, 100, 0)),)},
    "nearly all survive": {"judgments": (Histogram(expert="A", width=6, counts=(1, 0, 0, 99)),)},
    "a very narrow answer": {"judgments": (ThreePoint(expert="A", low=99.999, mode=100, high=100.001, maximum=101),)},
    "quantiles": {"judgments": (Quantiles(expert="A", values=(1, 1.001, 5000)),)},
    "experts far apart": {
        "judgments": (three_points("A", 1e-9, 2e-9, 3e-9, 1e-8), three_points("B", 1e9, 2e9, 3e9, 1e10))
    },
    "records beyond an expert's end": {"judgments": PANEL, "records": failures([500, 700])},
}


@pytest.mark.parametrize("kind", POLICIES)
@pytest.mark.parametrize("case", ODD_EVIDENCE)
def test_odd_evidence_gives_a_finite_answer(case, kind):
    found = results(blend(kind=kind, **ODD_EVIDENCE[case]), at=[0, 1])
    assert 0 < found["decision"]["cost_rate"] < np.inf
    assert sum(found["model"]["forms"].values()) == pytest.approx(1)


def test_discounting_lengthens_the_interval():
    plain, discounted = (
        analyze(
            Component("Part", judgments=EXPERTS, model=Blend(), policy=Policy("age", Costs(1, 10), discount_rate=rate))
        )
        for rate in (0, 0.03)
    )
    assert summarize(discounted)["decision"]["interval"] > plain.decision.interval


def test_trust_narrows_the_range_and_holds_the_curve_by_degrees():
    strengths, widths, medians = [0.01, 1, 4.99, None, 5.01, 20, 1000], [], []
    for strength in strengths:
        widths.append(belief_of(judgments=EXPERTS, pool=Pool(strength=strength)).draws().medians.std())
        belief = belief_of(judgments=EXPERTS, pool=Pool(strength=strength), records=failures([38, 50, 61]))
        medians.append(belief.mean.percentile(50))
    assert (np.diff(widths) < 0).all()
    assert (np.diff(np.take(medians, [0, 1, 3, 5, 6])) < 0).all()
    assert medians[2] == pytest.approx(medians[4], rel=1e-3)


def test_full_trust_in_one_expert_gives_their_curve():
    analysis, ages = analyze(blend(judgments=EXPERTS[:1], pool=Pool(strength=1e6))), np.array([9.0, 20, 30, 45])
    np.testing.assert_allclose(analysis.belief.mean.survival(ages), analysis.pool.life.survival(ages), atol=0.015)


def test_survivors_alone_never_shorten_the_experts_life():
    alone = belief_of(judgments=EXPERTS).mean.percentile(50)
    for age in (0.1, 3, 10, 30):
        records = Records([age], ["preventive"], [5])
        assert belief_of(judgments=EXPERTS, records=records).mean.percentile(50) > 0.995 * alone


@pytest.mark.parametrize("strength", [None, 1, 1e6])
@pytest.mark.parametrize(("scale", "words"), [(150, "last much longer"), (6, "fail much sooner"), (34, None)])
def test_records_that_contradict_the_experts_are_reported(scale, words, strength):
    records = even_lives(stats.weibull_min(3, scale=scale), 12)
    analysis = analyze(blend(judgments=EXPERTS, pool=Pool(strength=strength), records=records))
    said = [notice.message for notice in analysis.notices if notice.code == "experts_contradicted"]
    assert [words in message for message in said] == ([True] if words else [])


def test_enough_records_overrule_the_experts():
    records = even_lives(stats.weibull_min(3, scale=150), 40)
    with_experts, without = (analyze(blend(judgments=each, records=records)).decision for each in (EXPERTS, ()))
    assert with_experts.interval == pytest.approx(without.interval, rel=0.07)


def test_parts_without_wear_run_to_failure_and_say_why():
    component = blend(records=even_lives(stats.expon(scale=20), 200))
    assert analyze(component).decision.interval is None
    assert "no_wear_out" in notices(component)
    assert "no_wear_out" not in notices(blend(records=even_lives(stats.weibull_min(2.5), 30)))


@pytest.mark.parametrize("records", [Records(), Records([0, 30], ["running", "preventive"])])
def test_no_failure_and_no_expert_needs_information(records):
    found = results(blend(records=records))
    assert found["decision"] is None
    assert found["notices"][0]["code"] == "needs_information"
