import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate

from maintopt import Histogram, InputError, Pool, ThreePoint, analyze
from maintopt.lifetimes import life_of
from maintopt.lifetimes.reshaping import recut, with_count
from strategies import histograms, three_point_answers
from studies import OPTIMIST, PANEL, PESSIMIST, notices, part, results, three_points


@given(histograms())
def test_a_histogram_life_passes_through_every_count(answer):
    edges = answer.width * np.arange(1, len(answer.counts))
    assert 100 * life_of(answer).cdf(edges) == approx(np.cumsum(answer.counts[:-1]), abs=1e-6)


@given(three_point_answers())
def test_a_three_point_life_meets_both_probabilities(answer):
    stated = np.array([answer.minimum, answer.low, answer.high, answer.maximum])
    assert life_of(answer).cdf(stated) == approx([0, answer.low_probability, answer.high_probability, 1], abs=1e-7)


@pytest.mark.parametrize("answer", [OPTIMIST, PESSIMIST, *PANEL])
def test_the_mean_is_the_area_under_the_survival_curve(answer):
    life = life_of(answer)
    area = integrate.quad(lambda age: life.survival(np.array([age]))[0], 0, 600, points=life.corners, limit=200)[0]
    assert life.mean == approx(area, rel=1e-6)


def test_a_percentile_on_a_plateau_is_the_first_age_that_reaches_it():
    life = life_of(Histogram(expert="A", width=2, counts=(0, 20, 0, 0, 80, 0)))
    assert life.percentile(20) == approx(4)


@given(histograms(), st.integers(0, 1), st.integers(-20, 150))
def test_setting_a_count_keeps_the_total_and_the_other_answers(answer, index, wanted):
    counts = with_count(answer.counts, index, wanted)
    assert sum(counts) == 100 and min(counts) >= 0
    assert counts[index + 1 : -1] == answer.counts[index + 1 : -1]


def test_other_intervals_keep_the_life_curve():
    assert recut(OPTIMIST, 12).counts == (4, 12, 84)
    assert recut(recut(OPTIMIST, 3), 6).counts == OPTIMIST.counts


@pytest.mark.parametrize(
    ("answer", "code"),
    [
        (Histogram(expert="A", width=1, counts=(2, 90, 3, 5)), "one_interval"),
        (Histogram(expert="A", width=1, counts=(1, 2, 97)), "nearly_all_survive"),
        (Histogram(expert="A", width=1, counts=(0, 0, 100)), "no_failures_expected"),
        (three_points("A", 9.5, 10, 10.5), "narrow_range"),
        (three_points("A", 1, 20, 22), "mode_not_peak"),
    ],
)
def test_doubtful_answers_get_a_notice(answer, code):
    assert code in notices(part(judgments=(answer,)))


def test_crossed_values_are_refused_by_name():
    with pytest.raises(InputError, match=r"'low'.*below 'mode'"):
        ThreePoint(expert="A", low=9, mode=8, high=15, maximum=30)


def test_the_pool_is_the_weighted_mean_of_the_experts():
    ages = np.linspace(0, 40, 9)
    pool = analyze(part(judgments=(OPTIMIST, PANEL[1]), pool=Pool({"A": 3, "B": 1}))).pool
    assert pool.life.cdf(ages) == approx(0.75 * life_of(OPTIMIST).cdf(ages) + 0.25 * life_of(PANEL[1]).cdf(ages))


def test_the_strength_agrees_with_a_dense_search():
    shares = np.array([life_of(answer).cdf(np.linspace(0, 30, 300_001)) for answer in PANEL])
    spread = shares.var(axis=0, ddof=1)
    pooled = shares.mean(axis=0)[spread.argmax()]
    assert results(part(judgments=PANEL))["pool"]["strength"] == approx(
        pooled * (1 - pooled) / spread.max() - 1, rel=1e-4
    )


@pytest.mark.parametrize("pool", [Pool({"A": 1, "B": 0, "C": 1}), Pool(left_out=("B",))])
def test_an_expert_who_is_left_out_has_no_effect(pool):
    assert results(part(judgments=PANEL, pool=pool))["decision"] == results(part(judgments=PANEL[::2]))["decision"]


def test_a_stated_strength_wins():
    assert results(part(judgments=PANEL, pool=Pool(strength=7)))["pool"]["strength"] == 7
