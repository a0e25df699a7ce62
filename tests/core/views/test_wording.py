"""The answer's sentences, read against the numbers beside them."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from maintopt import Blend, Mode, Records, Study, Weibull, analyze
from maintopt.units import Units, rough
from maintopt.views.answer.recommendation import answer
from maintopt.views.answer.wording import said_interval
from studies import censored_lives, example, notices, part


@pytest.mark.parametrize(
    ("unit", "value", "said"),
    [
        ("month", 0.69, "3 weeks"),
        ("month", 17.6, "18 months"),
        ("month", 2.5, "2.5 months"),
        ("month", 90.5, "7.5 years"),
        ("day", 91.25, "3 months"),
        ("day", 70, "70 days"),
        ("year", 0.5, "6 months"),
        ("hour", 6286, "6,300 hours"),
        ("km", 12_234, "12,000 km"),
    ],
)
def test_intervals_are_said_as_people_would(unit, value, said):
    assert Units(unit).about(value) == said


@given(st.sampled_from(["hour", "day", "week", "month", "year", "km"]), st.floats(1e-6, 1e9))
def test_a_said_interval_and_its_leeway_stay_true(unit, value):
    units = Units(unit)
    said = units.rounded(value)
    assert units.value_of(said) == approx(value, rel=0.0501)
    ends = [
        float(text.replace(",", "")) for text in re.findall(r"[\d,.]+", units.leeway(0.7 * value, 1.4 * value, said))
    ]
    assert (
        0.7 * value * 0.99999
        <= units.value_of((ends[0], said[1]))
        <= units.value_of((ends[1], said[1]))
        <= 1.40001 * value
    )


@pytest.mark.parametrize(
    ("value", "text"), [(5523.1, "5,500"), (3.4e-7, "0.00000034"), (2.31e15, "2,300,000,000,000,000")]
)
def test_money_has_no_false_digits_or_exponent(value, text):
    assert rough(value) == text


def test_a_saving_is_against_today_where_that_is_known():
    lamp = part(25, 180, "block", model=Weibull(3.5, 30), units=40, current_interval=12)
    analysis = analyze(lamp, Study((), currency="EUR"))
    saved = 480 * (analysis.decision.curve(12) - analysis.decision.cost_rate)
    assert answer(analysis).saving == f"Saves only about {saved:.0f} EUR a year, or 1.3%, against today's 12 months."
    assert "or 60%, against running to failure" in answer(analyze(lamp.but(current_interval=None))).saving


def test_a_distant_interval_that_costs_as_little_is_named():
    analysis = analyze(example("three-points").components[0])
    other = analysis.decision.alternatives[0]
    assert other.interval > 2 * analysis.decision.interval and other.cost_rate <= 1.05 * analysis.decision.cost_rate
    assert answer(analysis).leeway.endswith(f"So is {other.interval:.0f} months.")


def test_an_interval_just_before_a_failure_is_never_rounded_past_it():
    analysis = analyze(part(records=Records([4.96, 5.2, 5.4], ["failure"] * 3)))
    assert 4.8 < said_interval(analysis.decision, Units()) <= 4.96


def test_the_first_example_gives_one_interval_and_speaks_of_no_records():
    analysis = analyze(example("histograms").components[0])
    text = " ".join([str(answer(analysis)), *(notice.text for notice in analysis.notices)])
    assert len(re.findall("months", text)) == 2 and "records" not in text


def test_kilometres_taken_for_months_are_noticed():
    absorber = part(records=censored_lives(30, scale=25_000), model=Blend())
    assert "unit_doubtful" in notices(absorber) and "unit_doubtful" not in notices(absorber.but(time_unit="km"))


def test_modes_in_the_records_that_the_part_lacks_are_noticed():
    gear = part(records=Records([3, 20, 22], ["failure"] * 3, mode=["Shock", "Wear", "Wear"]), model=Blend())
    assert "modes_unused" in notices(gear) and "modes_unused" not in notices(gear.but(modes=(Mode("Wear"),)))
