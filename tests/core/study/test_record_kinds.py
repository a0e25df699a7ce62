"""Lives and histories are converted or refused, and never confused."""

import pytest

from maintopt import Component, InputError, PowerLaw, Records, Weibull
from maintopt.models.fleet import Fleet
from maintopt.models.record_checks import check_lives
from maintopt.study.recorded.record_kinds import with_model_and_records

EVENTS = {"f": "failure", "p": "preventive", "r": "running"}


def records(text, **columns):
    """From "A:10f A:5r"."""
    units, cells = zip(*(cell.rpartition(":")[::2] for cell in text.split()), strict=True)
    return Records([float(cell[:-1]) for cell in cells], [EVENTS[cell[-1]] for cell in cells], unit=units, **columns)


def switched(part, *kinds):
    for kind in kinds:
        part, said = with_model_and_records(part, kind)
    return part.records, said


def test_lives_in_turn_are_added_up_and_cut_again():
    part = Component("Pump", records=records("A:30.1f A:10.2f A:20p A:7f A:2r B:40f B:5r"))
    found, said = switched(part, PowerLaw)
    assert found.values("time") == [30.1, 40.3, 60.3, 7, 9, 40, 45] and "added up" in said
    assert found.values("unit") == ["A #1"] * 3 + ["A #2"] * 2 + ["B #1"] * 2
    assert switched(part, PowerLaw, Weibull)[0] == part.records


def test_histories_in_any_order_are_cut_into_lives():
    part = Component("Pump", model=PowerLaw(), records=records("A:50r A:10f B:8r A:30f", entry=[0, 4, 0, 0]))
    found, said = switched(part, Weibull)
    assert found.values("time") == [20, 10, 8, 20] and found.values("entry") == [0, 4, 0, 0] and "cut" in said


def test_typed_ages_that_could_be_either_stay_as_they_are_both_ways():
    part = Component("Pump", records=records("A:10f A:30f A:50r B:8r"))
    for kinds in ((PowerLaw,), (PowerLaw, Weibull), (PowerLaw, Weibull, PowerLaw)):
        found, said = switched(part, *kinds)
        assert found is part.records and "left as they are" in said


def test_lives_typed_under_the_wrong_model_stay_as_they_are():
    part = Component("Pump", model=PowerLaw(), records=records("10f 5r 30p 12f"))
    assert switched(part, Weibull)[0] is part.records


@pytest.mark.parametrize(
    ("part", "kind"),
    [
        (Component("Pump", records=records("10f 5r 30p 12f")), PowerLaw),
        (Component("Pump", records=records("A:30f A:5r", last_good=[20, None])), PowerLaw),
        (Component("Pump", records=records("A:30f A:5r", count=[2, 1])), PowerLaw),
        (Component("Pump", model=PowerLaw(), records=records("A:30f A:30f A:50r")), Weibull),
    ],
)
def test_what_cannot_be_converted_is_refused(part, kind):
    with pytest.raises(InputError, match="Data tab"):
        with_model_and_records(part, kind)


def test_a_long_survivor_after_ups_and_downs_is_no_history():
    def fleet(*ages):
        return records(" ".join(f"{unit}:{age}" for unit in "ABC" for age in ages))

    assert not check_lives(fleet("30f", "10f", "25f", "8f", "40f", "3000r"))
    assert check_lives(fleet("8f", "10f", "25f", "30f", "40f", "3000r"))[0].code == "looks_like_fleet"
    assert Fleet(fleet("30f", "10f", "25f", "8f")).doubts()[0].code == "looks_like_lives"
