"""The model of wear against SciPy and simulated fleets, and readings that make no sense."""

import random

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from fleets import fleet, measured, paths, read
from maintopt import InputError, Readings, Records, Renewal, Wear, analyze, load_study, summarize
from maintopt.models import Evidence, believe
from maintopt.models.wear.filtering import Process, Tracks
from maintopt.models.wear.histories import sort_readings
from maintopt.models.wear.ruler import Ruler
from maintopt.study.conversion import scaled
from maintopt.study.recorded.readings import Reading
from maintopt.study.recorded.records import NO_RECORDS
from studies import SAMPLES, three_points

WALL = Wear(12, 6, rate=0.4, variance=0.1, gauge_error=0)


def belief_of(readings, model=None, records=NO_RECORDS):
    return believe(model or Wear(0, 1), Evidence(records, readings=readings))


def rows(*lines, renewals=()):
    return Readings(renewals=renewals).with_rows(Reading(*line) for line in lines)


def told(readings, model=WALL):
    analysis = analyze(
        measured(readings, model).but(policy=measured().policy.but(cost=measured().policy.cost.but(failure=None)))
    )
    return analysis.belief, {notice.code: notice.text for notice in analysis.notices}


@pytest.mark.parametrize(("variance", "reading"), [(0.1, 9.6), (0.002, 11), (2, 6.3)])
def test_a_known_process_has_the_gamma_law_of_first_passage(variance, reading):
    belief, scale = belief_of(rows(("A", 5, reading)), WALL.but(variance=variance)), variance / 0.4

    def alive(time, gap):
        return special.gammainc(0.4 * time / scale, gap / scale)

    exact = [optimize.brentq(lambda t, p=p: alive(t, reading - 6) - p, 1e-9, 500) for p in (0.9, 0.5, 0.1)]
    assert belief.remaining[0] == approx(exact, rel=0.01)
    assert belief.units[0].straight_line_life == approx((reading - 6) * 5 / (12 - reading))
    ages = np.linspace(1, 30, 12)
    assert belief.mean.survival(ages) == approx(alive(ages, 6), abs=0.002)


def test_the_filter_gives_the_normal_likelihood_of_the_readings():
    ages, wear = np.array([0.1, 0.3, 0.35, 0.7]), np.array([0.12, 0.27, 0.25, 0.74])
    tracks = Tracks(sort_readings(rows(*zip("AAAA", ages, wear, strict=True)), Ruler(0, 1)).histories)
    process = Process(*np.array([[1.1], [0.02], [0], [0], [0.03], [0.01], [0]]))
    covariance = 0.022 * np.minimum.outer(ages, ages) + 0.01**2 + 0.03**2 * np.eye(4)
    exact = stats.multivariate_normal(1.1 * ages, covariance).logpdf(wear) + 2 * np.log(2 * np.pi)
    assert tracks.log_likelihood(process) == approx([exact], abs=1e-3)


@pytest.mark.parametrize(("dispersion", "spread", "gauge"), [(0.01, 0.25, 0.02), (0.03, 0.15, 0.04)])
def test_the_ranges_hold_eight_lives_in_ten(dispersion, spread, gauge):
    chance, held = np.random.default_rng(2), []
    for _ in range(16):
        ages, wear = paths(chance, 15, dispersion, spread)
        ranges = belief_of(read(chance, ages, wear, np.arange(7, 48, 8), gauge)).remaining
        left = ages[np.argmax(wear >= 1, axis=1)] - 0.005 - ages[47]
        held += ((ranges[:, 0] <= left) & (left <= ranges[:, 2]))[left > 0].tolist()
    assert 0.72 <= np.mean(held) <= 0.88


def test_the_gauge_error_and_the_units_rates_are_learned():
    figures = belief_of(fleet(40, 12, gauge=0.03, spread=0.3, dispersion=0.005)).figures
    assert (figures["rate"], figures["gauge_error"], figures["unit_spread"]) == approx((1, 0.03, 0.3), rel=0.2)
    assert figures["speed_up_chance"] < 0.5


def test_a_nominal_reading_when_new_does_not_make_the_gauge_perfect():
    readings = fleet(20, 6, gauge=0.03, dispersion=0.003)
    nominal = readings.merged(rows(*((unit, 0, 0) for unit in set(readings.unit))))
    assert belief_of(nominal).figures["gauge_error"] == approx(0.03, rel=0.25)


def test_wear_that_speeds_up_is_named_and_outdoes_the_straight_line():
    belief, notices = told(fleet(15, 10, 0.7, 0.005, dispersion=0.003, spread=0.1, speed_up=2), Wear(0, 1))
    assert "Wear is speeding up" in notices["wear_speeds_up"]
    assert np.median(belief.remaining[:, 1]) == approx(0.3, rel=0.2)
    assert np.median([unit.straight_line_life for unit in belief.units]) > 0.6


def test_neither_the_direction_the_units_nor_the_order_of_rows_matters():
    readings = fleet(6, 5)
    lives = belief_of(readings).remaining
    falling = [row._replace(time=1000 * row.time, value=30 - 20 * row.value) for row in readings.rows()]
    random.Random(1).shuffle(falling)
    other = belief_of(readings.with_rows(falling), Wear(30, 10))
    assert other.remaining[np.argsort([unit.unit for unit in other.units])] == approx(1000 * lives, rel=1e-3)


def test_a_unit_fails_when_its_worst_point_does():
    worst, twin, mild = ((("A", 8, value, point),) for value, point in ((8, "1"), (8, "2"), (11.5, "3")))
    alone, with_mild, with_twin = (belief_of(rows(*worst, *more), WALL).remaining[0] for more in ((), mild, twin))
    assert with_mild == approx(alone, rel=0.03)
    scale = 0.25
    both = optimize.brentq(lambda t: special.gammainc(0.4 * t / scale, 2 / scale) ** 2 - 0.5, 0.1, 50)
    assert with_twin[1] == approx(both, rel=0.03)


def test_an_expert_starts_it_off_and_the_readings_take_over():
    part = measured(judgments=(three_points("Expert A", 2.4, 3, 3.8, 9),))
    first, later = analyze(part), analyze(part.but(readings=fleet(15)))
    assert first.decision.interval and first.belief.mean.percentile(50) == approx(3.1, rel=0.1)
    assert later.belief.mean.percentile(50) == approx(1, rel=0.2)
    assert not first.has_notice("single_expert")


def test_recorded_failures_tell_the_life_too():
    lives = stats.lognorm(0.2, scale=40).ppf((np.arange(30) + 0.5) / 30)
    belief = belief_of(Readings(), records=Records(np.minimum(lives, 45), np.where(lives < 45, "failure", "running")))
    assert [belief.mean.percentile(each) for each in (10, 50)] == approx([31, 40], rel=0.08)


def test_a_jump_back_leaves_the_unit_worn_until_it_is_marked_as_renewed():
    readings = rows(("A", 5, 10), ("A", 10, 7.5), ("A", 15, 11.2), ("A", 18, 10))
    belief, notices = told(readings)
    assert "A jumps back from 7.5 to 11.2" in notices["reading_jumps"] and belief.units[0].age == 10
    (jump,) = belief.readings.jumps
    belief, notices = told(readings.but(renewals=(jump.renewal,)))
    assert "reading_jumps" not in notices and belief.units[0].age == approx(18 - 13.22, abs=0.01)


def test_a_unit_that_was_renewed_after_its_last_reading_is_new():
    belief = belief_of(rows(("A", 12, 7), renewals=(Renewal("A", 12),)), WALL)
    assert belief.remaining[0, 1] == approx(belief.mean.percentile(50), rel=0.01)


def test_a_reading_past_the_limit_leaves_no_life():
    belief, notices = told(rows(("A", 9, 5.9), ("B", 9, 8)), WALL.but(gauge_error=0.5))
    assert "limit of 6: A." in notices["past_limit"]
    assert not belief.remaining[0].any() and belief.remaining[1].all()


@pytest.mark.parametrize(
    ("readings", "model", "code", "words"),
    [
        (rows(("A", 3, 11), ("A", 6, 96)), WALL, "reading_wild", "Reading 2 is 96"),
        (rows(("A", 3, 11), ("A", 6, 11.1)), WALL, "gauge_not_exact", "goes back 1 time"),
        (rows(("A", 1, 11.8), ("A", 6, 9)), Wear(6, 12), "needs_information", "not swapped"),
        (rows(("A", 3, 12), ("A", 6, 12.1)), Wear(12, 6), "needs_information", "no wear yet"),
        (rows(("A", 3, 11)), Wear(12), "needs_information", "at the limit"),
        (rows(("A", 3, 110), ("A", 6, 96)), Wear(12, 6), "needs_information", "far outside"),
        (rows(("A", 3, 9)), Wear(12, 6), "few_readings", "only 1 reading"),
        (rows(("A", 3, 11.5)), Wear(12, 6), "beyond_readings", "of the way"),
    ],
)
def test_readings_that_make_no_sense_are_named(readings, model, code, words):
    assert words in told(readings, model)[1][code]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Wear(5, 5), "nothing to wear"),
        (lambda: rows(("A", 1, 1), ("A", -2, 1)), "Reading 2 .* before the unit was new"),
        (lambda: Readings(("A",), (1, 2), (1, 2)), "2 of 'time' and 1 of 'unit'"),
        (lambda: rows(("A", 1, float("nan"))), "Reading 1"),
        (lambda: rows(("A", 1, 1, "", "May")), "2025-03-31"),
        (lambda: measured().but(policy=measured().policy.but(action_level=1)), "must lie between"),
    ],
)
def test_impossible_input_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_the_sample_gives_the_same_advice_in_another_time_unit():
    wall = load_study(SAMPLES / "format-3.maintopt").components[0]
    months, days = (summarize(analyze(each)) for each in (wall, scaled(wall, 30)))
    assert days["decision"]["action_level"] == months["decision"]["action_level"] == 8
    assert days["decision"]["interval"] == approx(30 * months["decision"]["interval"], rel=1e-3)
    assert [unit["name"] for unit in months["units"]] == ["E-2", "E-1"]
