"""Inputs that are typed or pasted for many parts."""

import pytest

from maintopt import InputError, Study, Weibull
from maintopt.files.part_inputs import Entry, with_entries
from maintopt.files.part_lists import pasted_cells, pasted_parts, starts_with_names
from maintopt.study import new_part
from maintopt.study.recorded.counts import Count

STUDY = Study((new_part("Seal", units=40), new_part("Lamp", model=Weibull())), currency="EUR")


def seal(text, decimal="."):
    return pasted_parts(STUDY, text, decimal).study.components[0]


def typed(key, text):
    return with_entries(STUDY, [Entry(0, key, text)], ".")[0].components[0]


@pytest.mark.parametrize(
    "text",
    [
        "Name\tFailures\tYears\nSeal\t12\t3",
        "Name\tFailures in 3 years\nSeal\t12",
        "Name\tFailures\tPeriod\nSeal\t12\t36 months",
        "Name\tCounted failures\nSeal\t12 of 40 in 3 years",
    ],
)
def test_counted_failures_are_read_however_the_time_is_given(text):
    assert seal(text).counts == (Count(12, 40 * 36, None, 40),)


def test_a_count_takes_the_units_and_the_interval_of_its_own_row():
    found = seal("Failures\tYears\tPart\tInterval (years)\tUnits\n3\t2\tSeal\t1.5\t10")
    assert found.current_interval == 18 and found.counts == (Count(3, 240, 18, 10),)


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("counted", "12", "in how long"),
        ("counted", "12 in 3", "with its unit"),
        ("counted", "1.5 in 3 years", "whole number"),
        ("counted", "2 in 0 years", "above 0"),
        ("failure", "$900", "not in EUR"),
        ("failure", "-5", "Seal, failure cost"),
        ("units", "2.5", "whole number"),
        ("wears", "maybe", "yes, no or"),
        ("today", "0", "Seal, today's interval"),
    ],
)
def test_what_cannot_be_read_is_refused(key, text, words):
    with pytest.raises(InputError, match=words):
        typed(key, text)


def test_amounts_may_carry_the_studys_currency_and_one_cell_settles_the_decimal_mark():
    assert typed("failure", "€ 1,200").policy.cost.failure == 1200
    cost = seal("Seal\t1.200\t3.400,50").policy.cost
    assert (cost.preventive, cost.failure) == (1200, 3400.5)


def test_downtime_is_not_taken_for_a_cost():
    policy = seal("Name\tFailure downtime\tFailure cost\tPlanned hours\nSeal\t8\t900\t2 h").policy
    assert (policy.downtime.failure, policy.downtime.preventive, policy.cost.failure) == (8, 2, 900)


def test_cells_keep_their_places_and_those_of_no_use_are_counted():
    study, passed_over = pasted_cells(STUDY, "\tno\n7\tyes\n", [0, 1], ["units", "wears"], ".")
    assert [each.units for each in study.components] == [40, 7] and passed_over == 1
    assert study.components[0].model.wears is False


def test_rows_are_told_from_cells_by_their_names():
    found = [starts_with_names(text, STUDY) for text in ("Fan\t1\nSeal\t2", "Units\tPart\n2\tFan", "yes\nno", "1\t2")]
    assert found == [True, True, False, False]


def test_named_rows_add_parts_and_leave_alone_what_they_do_not_give():
    first = pasted_parts(STUDY, "Seal\t1000\t5000", ".").study
    study = pasted_parts(first, "Name\tFailure cost\tPlanned cost\nValve\t1.200,50\t90\nSeal\t8000\t\n", ",").study
    costs = {each.name: (each.policy.cost.failure, each.policy.cost.preventive) for each in study.components}
    assert (costs["Valve"], costs["Seal"]) == ((1200.5, 90), (8000, 1000))
    with pytest.raises(InputError, match="Row 2, column B"):
        pasted_parts(Study(()), "Valve\t1\t5\nFan\tcheap\t5", ".")
