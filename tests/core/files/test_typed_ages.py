"""Ages typed with their unit."""

import pytest
from pytest import approx

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit

DAYS, MONTHS, HOURS, RUNNING = AgeUnit("day"), AgeUnit("month"), AgeUnit("hour"), AgeUnit("hour", 2000)


@pytest.mark.parametrize(
    ("unit", "text", "age"),
    [
        (DAYS, "5 years", 1825),
        (DAYS, " 40 ", 40),
        (DAYS, "3w", 21),
        (DAYS, "12 h", 0.5),
        (DAYS, "1,000 days", 1000),
        (DAYS, "1e3", 1000),
        (MONTHS, "1 year 6 months", 18),
        (MONTHS, "1 Jahr und 6 Monate", 18),
        (MONTHS, "1,5 yrs.", 18),
        (MONTHS, "6000 h at 2000 a year", 36),
        (MONTHS, "30,000 km at 20,000 km/year", 18),
        (RUNNING, "5 years", 10_000),
        (RUNNING, "6 months", 1000),
        (RUNNING, "800 running hours", 800),
        (HOURS, "2 years at 3000 hours a year", 6000),
        (HOURS, "90 min", 1.5),
        (AgeUnit("km", 30_000), "2 years", 60_000),
        (AgeUnit("km"), "100 miles", 160.9344),
        (AgeUnit("Stroke"), "12 strokes", 12),
        (AgeUnit("day", shown_in="year"), "3", 3),
        (AgeUnit("day", shown_in="year"), "730 days", 2),
        (AgeUnit("hour", shown_in="day"), "2 weeks", 14),
    ],
)
def test_an_age_is_read_in_the_unit_of_its_field(unit, text, age):
    assert unit.read(text, ".") == approx(age)


def test_the_locale_settles_a_mark_before_three_digits():
    assert (RUNNING.read("1.500 Std", ","), RUNNING.read("1.500 h", ".")) == (1500, 1.5)


@pytest.mark.parametrize(("unit", "text"), [(HOURS, "5 years"), (DAYS, "5000 hours"), (MONTHS, "20000 km")])
def test_running_time_is_never_taken_for_calendar_time(unit, text):
    with pytest.raises(InputError, match="does it run a year") as refusal:
        unit.read(text)
    assert unit.read(str(refusal.value).split("'")[2]) > 0


@pytest.mark.parametrize(
    "text", ["5 m", "years", "-5 years", "5 years 3", "3 to 5 years", "3-5 years", "2 years 3 years", "5 years ago"]
)
def test_what_is_no_single_age_is_refused(text):
    with pytest.raises(InputError, match="is not an age"):
        DAYS.read(text)
