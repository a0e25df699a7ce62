"""Another time unit changes every time and rate, and no result."""

import msgspec.inspect as types
import numpy as np
import pytest
from pytest import approx

from maintopt import InputError, Records, Study, Weibull, analyze, load_study, save_study
from maintopt.cli import main
from maintopt.planning.pieces import plan_of
from maintopt.study import Adopted, Interview, PlanSettings
from maintopt.study.conversion import (
    POWERS,
    RECORD_TIMES,
    fixed_factor,
    has_times,
    scaled,
    study_in_unit,
    with_part_in_unit,
)
from studies import SAMPLES, example, part

# Counts, shares, money, calendar spans, and what has a unit of its own.
FREE = {
    "Component": "units",
    "Mode": "failure_cost",
    "Histogram": "counts",
    "ThreePoint": "low_probability high_probability",
    "Quantiles": "probabilities",
    "Defects": "dependability",
    "Trend": "low high",
    "Warnings": "warned",
    "Draft": "unasked",
    "Pool": "weights strength",
    "Moments": "mean sd",
    "Weibull": "shape",
    "RandomSign": "warning_prior",
    "DelayTime": "delay_shape",
    "Costs": "preventive failure inspection",
    "Limit": "failure_chance unavailability confidence",
    "Count": "failures units",
    "Counted": "failures units",
    "Wear": "new limit gauge_error",
    "Redundancy": "fitted needed common_cause",
    "Policy": "detection action_level",
    "Shelf": "detection action_level",
    "Readings": "value",
    "Adopted": "action_level accepted_excess",
    "Expected": "units failures failures_range cost cost_before",
    "Package": "setup_cost",
    "PlanSettings": "horizon_years service_level catch_up_months",
    "Calibration": "levels",
    "Question": "truth answers",
    "Interview": "step typed",  # typed times are dropped
    # Imports keep days of the calendar, and meter readings in the file's own unit.
    "Mapping": "header_row fitted",
    "Verdict": "day",
    "Orders": "day failed cost reading role",
    "Asset": "last_order patience reading first_order first_reading",
    "ImportRecipe": "latest until",
    "Origin": "units fitted",
    "Study": "downtime_cost",
}


def numeric_fields(kind, owner=None, seen=None):
    seen = set() if seen is None else seen
    if isinstance(kind, types.IntType | types.FloatType | types.AnyType):
        yield owner
    elif isinstance(kind, types.StructType | types.DataclassType | types.NamedTupleType):
        if kind.cls not in seen:
            seen.add(kind.cls)
            for field in kind.fields:
                yield from numeric_fields(field.type, (kind.cls.__name__, field.name), seen)
    elif isinstance(kind, types.CustomType):
        assert kind.cls is Records
    else:
        for name in ("types", "item_types", "item_type", "value_type", "type"):
            inner = getattr(kind, name, ())
            for each in inner if isinstance(inner, tuple) else (inner,):
                yield from numeric_fields(each, owner, seen)


def test_every_number_in_a_study_is_converted_or_declared_free_of_the_unit():
    converted = {(owner, name) for owner, names in POWERS.items() for name in names}
    free = {(owner, name) for owner, names in FREE.items() for name in names.split()}
    assert not converted & free
    assert set(numeric_fields(types.type_info(Study))) == converted | free
    records = Records([1.0], ["failure"])
    columns = {name for name in Records.__slots__ if getattr(getattr(records, name, None), "dtype", None) == np.float64}
    assert columns == set(RECORD_TIMES)


@pytest.mark.parametrize(("unit", "factor"), [("day", 365 / 12), ("hour", 730), ("km", 1234.5)])
def test_converting_the_plant_keeps_its_money(unit, factor):
    study = example("plant")
    before, after = plan_of(study), plan_of(study_in_unit(study, unit, factor))

    def advised_cost(row, plan):
        decision = analyze(row.component, plan.study).decision
        return decision and decision.cost_rate * row.use

    for old, new in zip(before.rows, after.rows, strict=True):
        assert new.cost_now == approx(old.cost_now, rel=2e-3) and new.stock == old.stock
        assert advised_cost(new, after) == approx(advised_cost(old, before), rel=2e-3)
        if old.interval and not old.component.time_unit:
            assert new.interval == approx(old.interval * factor, rel=0.01)


@pytest.mark.parametrize("name", ["format-1", "format-2"])
def test_converting_back_gives_what_was_typed(name):
    study = load_study(SAMPLES / f"{name}.maintopt")
    there = scaled(study, fixed_factor("month", "week"))
    assert there != study and scaled(there, fixed_factor("week", "month")) == study


def test_records_keep_their_exact_and_their_inspected_ages():
    records = scaled(Records([4, 6], ["failure", "failure"], [2, 1], [1, 0], last_good=[3, None]), 7)
    assert records.to_dict() == Records([28, 42], ["failure"] * 2, [2, 1], [7, 0], last_good=[21, None]).to_dict()


def test_a_part_with_its_own_unit_is_left_alone_and_can_rejoin_the_study():
    engine = part(model=Weibull(3, 1460), time_unit="hour", use_per_year=8760, adopted=Adopted(730))
    study = Study((engine,), plan=PlanSettings((3, 6)))
    in_years = study_in_unit(study, "year", 1 / 12)
    assert in_years.components == (engine,) and in_years.plan.slots == (0.25, 0.5)
    assert with_part_in_unit(study, 0, engine, "month", 1 / 730).components[0] == part(
        model=Weibull(3, 2), adopted=Adopted(1)
    )
    assert with_part_in_unit(study, 0, engine, "km", None).components[0] == engine.but(time_unit="km")


def test_a_converted_study_takes_the_next_export_and_dates_its_ages(tmp_path):
    orders, path = tmp_path / "orders.csv", tmp_path / "study.maintopt"
    lines = ["asset,date,type", "P1,2020-01-01,PM", "P1,2020-03-05,CM", "P1,2020-09-09,CM", "P2,2020-02-02,PM"]

    def imported(until):
        orders.write_text("\n".join(lines), encoding="utf-8")
        assert main(["import", str(orders), "--until", until, "-o", str(path)]) == 0
        return load_study(path)

    save_study(study_in_unit(imported("2021-01-01"), "week", 1 / 7), path)
    lines.append("P2,2021-02-02,CM")
    study = imported("2021-06-01")
    assert sorted(7 * study.components[0].records.time) == approx([64, 119, 188, 265, 366])
    assert plan_of(study).date.isoformat() == "2021-06-01"


def test_half_typed_times_are_asked_anew():
    paused = (Interview("A", typed=(6, None), typed_as="Three points"), Interview("B", typed=(3, None)))
    converted = study_in_unit(Study((part(),), interviews=paused), "year", 1 / 12)
    assert [each.typed for each in converted.interviews] == [(), (3, None)]


def test_only_times_call_for_the_question_and_an_absurd_factor_is_refused():
    assert not has_times(part(units=3)) and has_times(part(lead_time=2)) and has_times(PlanSettings((3,)))
    assert fixed_factor("mile", "km") == 1.609344 and fixed_factor("month", "km") is None
    with pytest.raises(InputError, match="outside"):
        study_in_unit(Study((part(model=Weibull(2, np.float64(1e9))),)), "km", 1e15)
