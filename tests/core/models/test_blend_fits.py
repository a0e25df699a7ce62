"""The blend's likelihood fits, Turnbull's estimate and the Model tab, against SciPy and closed forms."""

import numpy as np
import pytest
from scipy import optimize, stats

from maintopt import Records, analyze
from maintopt.models.blend.fits import Fits
from maintopt.models.blend.forms import standard_forms
from maintopt.models.blend.turnbull import turnbull
from maintopt.models.tally import Tally
from maintopt.progress import UNWATCHED
from maintopt.study import Blend
from maintopt.views.evidence.blend import FORM_NAMES, blend_details, blend_facts, blend_sections
from studies import PANEL, censored_lives, part

pytestmark = pytest.mark.filterwarnings("error")


def inspected(count, seed=0, late=True, whole=False):
    """Weibull lives, some watched from mid-life; half of the failures are found only at the next look."""
    random = np.random.default_rng(seed)
    entry = random.integers(0, 4, count) * (random.random(count) < 0.4) * float(late)
    lives = 8 * ((entry / 8) ** 2.2 + random.exponential(size=count)) ** (1 / 2.2)
    period = random.integers(1, 4, count) if whole else random.uniform(1, 3, count)
    good, stop = entry + (lives - entry) // period * period, entry + 4 * period
    failed = lives < stop
    found = failed & (whole | (random.random(count) < 0.5))
    time = np.where(found, good + period, np.minimum(lives, stop))
    return Records.from_codes(time, np.where(failed, 0, 2), entry=entry, last_good=np.where(found, good, np.nan))


def log_likelihood(law, records):
    found, time = ~np.isnan(records.last_good), records.time
    gaps = np.log(law.sf(records.last_good[found]) - law.sf(time[found])).sum()
    exact = law.logpdf(time[records.failed & ~found]).sum()
    return gaps + exact + law.logsf(time[~records.failed]).sum() - law.logsf(records.entry).sum()


LAWS = {
    "weibull": lambda location, width: stats.weibull_min(1 / width, scale=np.exp(location)),
    "lognormal": lambda location, width: stats.lognorm(width, scale=np.exp(location)),
}


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize(("count", "tolerance"), [(25, 1e-5), (20_000, 1e-3)])
def test_fits_reach_the_peak_of_scipys_likelihood(name, count, tolerance):
    records = inspected(count)
    fit = getattr(Fits.of(Tally.of(records)), name)

    def loss(point):
        return -log_likelihood(LAWS[name](*point), records) / count

    best = optimize.minimize(loss, [2, 0.5], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-12})
    assert (fit.location, fit.width, fit.log_likelihood) == pytest.approx((*best.x, -count * best.fun), rel=tolerance)


def test_lognormal_bounds_on_complete_lives_have_their_closed_form():
    logs = np.random.default_rng(0).normal(3, 0.4, 50)
    figures = Fits.of(Tally.of(Records(np.exp(logs), ["failure"] * 50))).figures["lognormal"]
    margins = stats.norm.ppf([0.05, 0.95]) / np.sqrt(50)
    np.testing.assert_allclose(figures["mu_bounds"], logs.mean() + logs.std() * margins, rtol=1e-4)
    np.testing.assert_allclose(figures["sigma_bounds"], logs.std() * np.exp(margins / np.sqrt(2)), rtol=1e-3)


def test_weibull_bounds_hold_the_truth_nine_times_in_ten():
    held = []
    for seed in range(300):
        fits = Fits.of(Tally.of(censored_lives(150, seed=seed)))
        figures, failed = fits.figures["weibull"], fits.weibull.failed_by(np.array([40.0]))[::2, 0]
        truths = (figures["shape_bounds"], 2.5), (figures["scale_bounds"], 100), (failed, 1 - np.exp(-(0.4**2.5)))
        held.append([low < truth < high for (low, high), truth in truths])
    np.testing.assert_allclose(np.mean(held, axis=0), 0.9, atol=0.045)


@pytest.mark.parametrize(
    "records",
    [
        Records([5], ["running"]),
        Records([70], ["failure"], [5]),
        Records([3, 9], ["running", "failure"]),
        Records([10, 10], ["failure", "running"], [4, 6], last_good=[0, None]),
        Records([10, 20], ["failure", "failure"], last_good=[0, 0]),
        Records([10, 12], ["failure", "failure"], last_good=[5, 7]),
    ],
)
def test_records_that_fix_no_curve_have_no_fit(records):
    assert Fits.of(Tally.of(records)).figures == {"weibull": None, "lognormal": None}


def test_turnbull_on_exact_ages_is_scipys_kaplan_meier():
    records = censored_lives(60)
    expected = stats.ecdf(stats.CensoredData.right_censored(records.time, ~records.failed)).sf
    # A gap too narrow to matter sends the same records through the iteration.
    first = records.failed & (np.cumsum(records.failed) == 1)
    for each in (records, records.but(last_good=np.where(first, records.time * (1 - 1e-9), np.nan))):
        estimate = turnbull(each)
        np.testing.assert_allclose(estimate.alive, expected.evaluate(estimate.ages), atol=1e-6)


def test_turnbull_on_parts_inspected_once_is_the_isotonic_regression():
    ages, seen, failed = np.arange(1.0, 8), np.array([20, 30, 25, 10, 40, 12, 9]), np.array([1, 6, 3, 5, 15, 9, 6])
    events, good = ["failure"] * 7 + ["running"] * 7, [0] * 7 + [None] * 7
    estimate = turnbull(Records(np.r_[ages, ages], events, np.r_[failed, seen - failed], last_good=good))
    np.testing.assert_allclose(
        1 - estimate.alive, optimize.isotonic_regression(failed / seen, weights=seen).x, atol=1e-4
    )


def test_turnbull_with_late_entry_maximises_the_likelihood():
    records = inspected(150, whole=True)
    estimate = turnbull(records)
    assert np.array_equal(estimate.ages[:6], np.arange(1, 7))

    def loss(hazards):
        def alive(ages):
            return np.exp(-np.interp(ages, np.r_[0, estimate.ages], np.r_[0, np.cumsum(hazards)]))

        chances = np.where(records.failed, alive(records.last_good) - alive(records.time), alive(records.time))
        return -np.log(chances / alive(records.entry)).sum()

    size = len(estimate.ages)
    best = optimize.minimize(loss, np.full(size, 0.1), bounds=[(1e-9, 20)] * size, options={"ftol": 1e-14})
    np.testing.assert_allclose(estimate.alive, np.exp(-np.cumsum(best.x)), atol=1e-3)


def test_turnbull_on_many_distinct_ages_finds_the_true_curve():
    estimate = turnbull(inspected(30_000))
    np.testing.assert_allclose(estimate.alive[:-3], np.exp(-((estimate.ages[:-3] / 8) ** 2.2)), atol=0.015)


def test_one_failure_among_the_first_few_entries_does_not_sink_the_estimate():
    records = Records([2, 30, 40], ["failure", "failure", "running"], [1, 10, 30], [1, 20, 20])
    estimate = turnbull(records)
    assert (estimate.start, estimate.alive[-1]) == (20, pytest.approx(0.75))


def analysed(records, **fields):
    return analyze(part(model=Blend(), records=records, **fields))


@pytest.mark.parametrize(
    ("hazard", "words"),
    [
        (lambda t: t**3, "wear, so old"),
        (lambda t: t, "random failures, with no wear"),
        (lambda t: t**0.6, "early failures, with no wear"),
        (lambda t: t**1.2, "mostly random failures, with some wear"),
        (lambda t: t**5 + t / 6, "mostly wear, with some random failures"),
        (lambda t: t**4 + 0.15 * t**0.4, "early failures, and wear later"),
    ],
)
def test_the_words_follow_the_failure_rate(hazard, words):
    ages = np.geomspace(1e-12, 100, 5000)
    lives = np.interp(-np.log((np.arange(1000) + 0.5) / 1000), hazard(ages), ages)
    analysis = analysed(Records(lives, ["failure"] * 1000))
    assert blend_facts(analysis, analysis.belief)[0][1].startswith(words)


def test_the_words_admit_that_two_failures_show_no_pattern():
    analysis = analysed(Records([4, 30, 45], ["failure", "failure", "running"]))
    assert blend_facts(analysis, analysis.belief)[0][1].startswith("no clear pattern")


def test_every_form_has_a_name():
    assert set(FORM_NAMES) == {*standard_forms(), "experts"}


@pytest.mark.parametrize(
    "fields",
    [
        {"records": inspected(60), "judgments": PANEL},
        {"records": Records(), "judgments": PANEL},
        {"records": Records([0], ["running"]), "judgments": PANEL},
        {"records": Records([70], ["failure"], [5])},
        {"records": Records([10], ["failure"], [5], last_good=[0])},
        {"records": Records([31, 35, 40], ["failure", "failure", "running"], entry=[25, 28, 30])},
        {"records": Records([1e-18, 1e18], ["failure", "failure"])},
    ],
)
def test_facts_and_charts_stand_for_any_evidence(fields):
    analysis = analysed(**fields)
    facts = blend_facts(analysis, analysis.belief) + blend_details(analysis, analysis.belief)
    assert not any("nan" in value.split() for _, value in facts)
    sections = blend_sections(analysis)
    assert list(sections) == ["Life curve", "Probability plot"][: 1 + fields["records"].failed.any()]
    for build in sections.values():
        (chart,) = build(UNWATCHED).charts
        assert chart.x.low < chart.x.high and chart.y.low < chart.y.high
        assert all(np.isfinite([each.x, each.y]).all() for each in chart.series)


def test_the_probability_plot_of_an_old_fleet_lies_on_its_true_line():
    random = np.random.default_rng(0)
    entry = random.uniform(30, 40, 4000)
    lives = 45 * ((entry / 45) ** 4 + random.exponential(size=4000)) ** (1 / 4)
    panel = blend_sections(analysed(Records(lives, ["failure"] * 4000, entry=entry)))["Probability plot"](UNWATCHED)
    points = panel.charts[0].series[-1]
    np.testing.assert_allclose(points.y, 100 * stats.weibull_min.cdf(points.x, 4, scale=45), atol=3)
    assert "start from the Weibull fit" in panel.note
