"""From sorted orders to lives, counts and costs. The orders are made up."""

import datetime
import shlex

import numpy as np
import pytest
from pytest import approx

from maintopt import Blend, Count, Policy, analyze, load_study, save_study
from maintopt.analysis import Context
from maintopt.files.importing.orders.roles import with_verdicts
from maintopt.files.importing.orders.splitting import rule_from_text
from maintopt.files.importing.updating.redoing import can_redo, redone, sorted_orders
from maintopt.planning.pieces import plan_of
from maintopt.planning.totals import Totals
from maintopt.study import Costs, Study, new_part
from maintopt.study.experts.anonymity import anonymised
from maintopt.study.lost_production import job_cost, with_job_cost
from maintopt.study.recorded.imports import Role
from maintopt.study.recorded.order_history import order_history
from maintopt.views.plant.next_steps import next_steps

START = datetime.date(2020, 1, 1)
PUMP = ("--part", "Pump=pump,pumps", "--renewals")


def day(number):
    return str(START + datetime.timedelta(int(number)))


def table(*orders):
    """Each order is a day, a machine and a text, and may add its type and cost."""
    rows = (
        f'{day(when)},{machine},"{text}",{",".join(map(str, (*more, *("CM", 0)[len(more) :])))}'
        for when, machine, text, *more in orders
    )
    return "\n".join(["date,asset,text,type,cost", *rows])


@pytest.fixture
def part(imported):
    def run(orders, *flags, until=1000):
        found = imported(table(*orders), "--until", day(until), *(flags if "--part" in flags else (*PUMP, *flags)))
        assert not isinstance(found, str), found
        return found["parts"][0] | {"codes": {each["code"] for each in found["notices"]}}

    return run


@pytest.fixture
def into(tmp_path, command):
    def run(orders, *flags, until=1000):
        (tmp_path / "orders.csv").write_text(table(*orders), encoding="utf-8")
        path = tmp_path / "plant.maintopt"
        status, output, error = command("import", tmp_path / "orders.csv", "--until", day(until), "-o", path, *flags)
        assert status == 0, error
        return load_study(path), output + error

    return run


def lives(found):
    records = found["records"]
    return list(zip(records["unit"], records["time"], (event[0] for event in records["event"]), strict=True))


PAIR = [
    (0, "A", "Service"),
    (100, "A", "Replace both pumps", "PM", 2000),
    (150, "A", "Repair leak on LH pump", "CM", 90),
    (400, "A", "LH pump changeout", "CM", 3000),
    (500, "A", "Replace pump guard", "CM", 40),
    (700, "A", "c/o r/h pump", "CM", 5000),
]


def test_positions_become_units_and_only_renewals_end_lives(part):
    found = part(PAIR)
    assert lives(found) == [("A left", 300, "f"), ("A left", 600, "r"), ("A right", 600, "f"), ("A right", 300, "r")]
    assert (found["renewal_rows"], found["units"]) == ([3, 5, 7], 2)
    assert found["costs"] == {"preventive": 1000, "failure": 4000}
    assert found["summary"] == "4 renewals (2 planned) on 2 units; the 2 whole lives lasted 9.9 months to 20 months."
    assert found["counts"] == [{"failures": 0, "exposure": 200, "interval": 1000}]


def test_without_the_flag_every_order_counts_and_the_command_warns(part):
    found = part([*PAIR, (800, "A", "Check pump"), (900, "A", "Pump noisy")], "--part", "Pump=pump")
    assert found["records"]["time"] == [250, 100, 200, 100, 100, 100] and "counts" not in found
    assert "orders_not_renewals" in found["codes"]
    assert "orders_not_renewals" not in part(PAIR[3:], "--part", "Pump=pump")["codes"]


def test_a_renewal_that_does_not_say_which_is_the_oldests(part):
    assert ("A left", 500, "f") in lives(part([*PAIR, (900, "A", "Replace pump")]))


def test_a_number_that_only_repeats_the_machine_is_no_position(part):
    found = part([(when, f"P{number}", f"Replace pump {number}") for number in (1, 2, 3) for when in (0, 400)])
    assert found["units"] == 3 and set(found["records"]["unit"]) == {"P1", "P2", "P3"}


def test_a_stated_number_adds_the_positions_that_no_order_names(part):
    orders = [(0, "A", "Replace no 1 pump"), (100, "A", "Replace pump #3"), (600, "A", "Replace no. 1 pump")]
    found = part(orders, "--fitted", "pump=4")
    assert found["units"] == 4 and ("A 1", 600, "f") in lives(found) and found["counts"][0]["exposure"] == 2100


def test_one_job_booked_on_several_days_is_one_renewal(part):
    found = part(
        [
            (0, "A", "Replace pump", "PM", 10),
            (500, "A", "Replace pump", "CM", 900),
            (502, "A", "Pump change", "CM", 100),
        ]
    )
    assert lives(found) == [("A", 500, "f"), ("A", 500, "r")] and found["costs"]["failure"] == 1000


def test_several_that_are_not_told_apart_are_asked_about_and_counted(part):
    orders = [
        (0, "A", "Service"),
        (0, "B", "Service"),
        (0, "C", "Service"),
        (990, "C", "Service"),
        (990, "B", "Service"),
    ]
    orders += [(100, "A", "Replace 2 hoses", "CM", 200), *[(300, "A", "Replace hose", "CM", 100)] * 2]
    orders += [(400, "B", "Replace 3 hoses", "CM", 300), (950, "A", "Boom hose burst")]
    asked = part(orders, "--part", "Hose=hose,hoses", "--renewals")
    assert "fitted_unknown" in asked["codes"] and not asked["records"]["time"]
    told = part(orders, "--part", "Hose=hose,hoses", "--throwaway", "Hose", "--fitted", "Hose=10")
    assert told["counts"] == [{"failures": 7, "exposure": 30_000}] and told["units"] == 30
    assert told["costs"] == {"failure": 100} and "fitted_unknown" not in told["codes"]


def test_no_advice_is_given_until_the_number_on_each_machine_is_known(into):
    orders = [(40 * step, "AB"[step % 2], "Replace hose" if step % 3 else "Replace 2 hoses") for step in range(20)]
    study, _ = into(orders, "--part", "Hose=hose,hoses", "--renewals")
    hose = study.components[0].but(model=Blend(wears=True), policy=Policy(cost=Costs(100, 5000)))
    unknown = analyze(hose, study)
    assert unknown.decision is None and "how many each machine has" in unknown.notices[0].remedy
    plan = Totals(plan_of(study.but(components=(hose,))))
    assert next_steps(plan)[0].text == "Say how many each machine has of Hose."
    # Only the answer differs here, so the earlier result must not be used again.
    told = hose.but(origin=hose.origin.but(fitted=1))
    assert unknown.reused_for(told, Context.of(study)) is None and analyze(told, study).decision


def test_different_kinds_under_one_word_give_no_lives(part):
    found = part([(50 * step, "A", f"Replace {kind} pump") for step, kind in enumerate(["water", "fuel", "servo"] * 2)])
    assert "fitted_unknown" in found["codes"] and not found["records"]["time"]


def test_machines_that_never_name_a_rare_part_are_asked_about(part):
    orders = [(when, f"T{number}", "Service") for number in range(10) for when in range(0, 1000, 90)]
    orders += [(500, "T0", "Replace pump"), (600, "T1", "Replace pump")]
    assert "machines_left_out" in part(orders)["codes"] and part(orders)["units"] == 2
    whole = part(orders, "--on-all", "Pump")
    assert (
        whole["units"] == 10 and whole["counts"][0]["exposure"] == 10_000 and "machines_left_out" not in whole["codes"]
    )


def test_a_part_that_only_a_retired_machine_had_says_why_it_costs_nothing(command, tmp_path):
    orders = [(when, "A", "Service") for when in range(0, 2000, 30)]
    orders += [(when, "B", "Replace pump", "CM", 500) for when in (0, 150, 280, 400)]
    export, study = tmp_path / "a.csv", tmp_path / "a.maintopt"
    export.write_text(table(*orders), encoding="utf-8")
    flags = "--until", day(2000), "--retired", "B", *PUMP, "--part", "Wing=wing"
    said = "".join(command("import", export, *flags, "-o", study)[1:])
    assert "its orders are all for 'B'" in said and "Wing: No order names it." in said
    assert "Pump: None is in service" in (plan := command("plan", study)[1]) and "Halving" not in plan
    assert "None is in service" not in "".join(command("import", export, *flags, "--on-all", "Pump")[1:])


def test_a_flag_that_is_offered_can_be_typed_as_it_stands(imported):
    orders = [(when, f"T{number}", "Service") for number in range(10) for when in range(0, 1000, 90)]
    export = table(*orders, (500, "T0", "Replace pump"), (600, "T1", "Replace pump"))
    flags = "--until", day(1000), "--renewals", "--part", "Main pump=pump"
    (remedy,) = (each["remedy"] for each in imported(export, *flags)["notices"] if each["code"] == "machines_left_out")
    offered = shlex.split(remedy.partition("give ")[2].removesuffix("."))
    assert imported(export, *flags, *offered)["parts"][0]["units"] == 10


def test_the_date_on_which_it_was_new_makes_the_first_stretch_a_life(part):
    found = part([(0, "A", "Service"), (400, "A", "Replace pump")], "--new", f"A={day(-100)}")
    assert lives(found) == [("A", 500, "f"), ("A", 600, "r")]
    assert found["records"]["entry"] == [100, 0] and found["counts"] == []


@pytest.mark.parametrize("shape", [1, 6])
def test_the_first_stretches_give_the_true_rate_whatever_the_wear(part, shape):
    """Against a simulation. Taken as they are, the stretches of a part that wears would nearly double it."""
    draw, orders = np.random.default_rng(shape), []
    lives = draw.weibull(shape, (300, 60))
    for machine, ends in enumerate(np.cumsum(800 * lives / lives.mean(), axis=1) - 20_000):
        orders += [(when, machine, "Check pump") for when in range(0, 1001, 250)]
        orders += [(when, machine, "Replace pump") for when in ends if 1 <= when < 1000]
    (count,) = part(orders)["counts"]
    assert count["exposure"] / count["failures"] == approx(800, rel=0.12)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--fitted", "Pump"), "whole number"),
        (("--fitted", "Pump=0"), "cannot have 0"),
        (("--fitted", "Pomp=2"), "'Pomp', which is no part"),
        (("--new", "A=spring"), "not a date"),
    ],
)
def test_bad_flags_are_refused(imported, flags, said):
    assert said in imported(table(*PAIR), "--until", day(1000), *PUMP, *flags)


def test_sorting_needs_orders_with_texts(imported):
    assert "--text" in imported("date,asset,type\n2020-01-01,A,CM", "--until", "2021-01-01", "--renewals")
    assert "work orders" in imported("time,event\n5,failure", "--renewals")


def test_an_order_is_paid_by_the_part_that_it_renewed(imported):
    orders = table((0, "A", "Replace pump on engine", "CM", 600), (9, "A", "Replace pump and engine", "PM", 800))
    pump, engine = imported(orders, "--until", day(99), *PUMP, "--part", "Engine=engine")["parts"]
    assert (pump["costs"], engine["costs"]) == ({"failure": 600, "preventive": 400}, {"preventive": 400})


def test_a_failure_that_was_booked_cheaper_than_planned_work_takes_the_mean_of_both(into):
    (pump,) = into([(0, "A", "Replace pump", "PM", 300), (400, "A", "Replace pump", "CM", 100)], *PUMP)[0].components
    assert pump.policy.cost == Costs(200, 200) and pump.origin.cost_source == "mean of 2 change-outs"


@pytest.mark.parametrize("renewals, source", [(1, "cost of one change-out"), (2, "mean of 2 change-outs")])
def test_the_advice_says_what_the_costs_rest_on(into, renewals, source):
    orders = [(400 * (step + 1), "A", "Replace pump", "CM", 300) for step in range(renewals)]
    study, _ = into([(0, "A", "Service"), *orders], *PUMP)
    said = [each.message for each in analyze(study.components[0], study).notices]
    assert f"The orders give the {source}, with no lost production, so planned work cannot pay." in said


def test_the_study_takes_the_currency_that_the_costs_name(into):
    assert into([(0, "A", "Replace pump", "PM", "300.50 EUR")], *PUMP)[0].currency == "EUR"


def test_lost_production_follows_the_plants_price_and_outlasts_an_update(into, tmp_path):
    study, _ = into(PAIR, *PUMP)
    pump = study.components[0]
    study = study.but(components=(pump.but(policy=pump.policy.but(downtime=Costs(2, 10))),), downtime_cost=500.5)
    assert study.components[0].policy.cost == Costs(2001, 9005)
    save_study(study, tmp_path / "plant.maintopt")
    study, _ = into([*PAIR, (1100, "A", "Replace LH pump", "CM", 7000)], until=1200)
    (pump,) = study.components
    assert (job_cost(pump, "failure"), pump.policy.cost.failure) == (5000, 10_005)
    typed = study.but(components=(with_job_cost(pump, "failure", 1),), downtime_cost=None)
    assert typed.components[0].policy.cost == Costs(1000, 1)


def test_a_role_is_changed_in_the_study_and_holds_for_the_next_export(into, tmp_path):
    study, _ = into(PAIR, *PUMP)
    pump, mapping = study.components[0], study.imports[0].mapping
    assert can_redo(study, pump) and redone(study, 0, mapping) == study
    typed = Count(3, 50, units=5)
    study = study.but(components=(pump.but(counts=(*pump.counts, typed)),))
    changed = redone(study, 0, with_verdicts(mapping, sorted_orders(study, pump), [1], Role.RENEWAL))
    assert changed.components[0].records.values("time") == [50, 250, 600, 600, 300]
    save_study(changed, tmp_path / "plant.maintopt")
    (again,) = into(PAIR)[0].components
    assert again == changed.components[0] and again.counts[-1] == typed


@pytest.mark.parametrize("words", ["pump, pumps, pmp", "pump, -guard, -lh", "seal"])
def test_a_changed_rule_gives_what_a_fresh_import_gives(into, tmp_path, words):
    orders = [*PAIR, (850, "A", "Replace LH pmp"), (860, "A", "Replace seal"), (870, "A", "Replace pmp seal")]
    rules = ("--part", "Seal=seal")
    study, _ = into(orders, *PUMP, *rules)
    mapping = study.imports[0].mapping
    in_study = redone(study, 0, mapping.but(rules=(rule_from_text("Pump", words), mapping.rules[1])))
    later, _ = into([(1000, "A", "Service")], "--part", f"Pump={words}")
    (tmp_path / "plant.maintopt").unlink()
    fresh, _ = into(orders, "--renewals", "--part", f"Pump={words}", *rules)
    for each in (in_study, later):
        assert [(part.records, part.counts) for part in each.components] == [
            (part.records, part.counts) for part in fresh.components
        ]
    assert redone(in_study, 0, mapping).components[0].records == study.components[0].records


def test_a_part_that_its_rule_no_longer_matches_loses_its_records(into):
    rules = ("--part", "Pump=pump", "--part", "Guard=guard")
    into(PAIR, *rules)
    study, said = into(PAIR, "--part", "Pump=compressor")
    assert not len(study.components[0].records) and "No records for 'Pump'" in said


@pytest.mark.parametrize(("old", "new"), [(900, 902), (900, 898), (800, 802), (900, None), (950, None)])
def test_within_a_short_overlap_the_new_export_is_the_truth(into, tmp_path, old, new):
    days = [0, 100, 200, 300, 400, 500, 600, 700, 800, 900, 950]
    into([(each, "A", "Replace pump") for each in days], *PUMP)
    truth = [(new if each == old else each, "A", "Replace pump") for each in [*days, 1100] if each != old or new]
    updated, _ = into(truth[8:], until=1200)
    (tmp_path / "plant.maintopt").unlink()
    assert updated.components[0].records == into(truth, *PUMP, until=1200)[0].components[0].records


@pytest.mark.parametrize("unit", ["hour", "km"])
def test_dates_become_the_use_that_a_part_has_in_that_time(into, tmp_path, unit):
    save_study(Study((new_part("Pump", use_per_year=1460),), time_unit=unit), tmp_path / "plant.maintopt")
    study, _ = into(PAIR, *PUMP)
    (pump,) = study.components
    assert pump.records.time == approx([1200, 2400, 2400, 1200]) and pump.counts[0].exposure == approx(800)
    assert redone(study, 0, study.imports[0].mapping) == study


def test_an_anonymised_study_keeps_its_orders_history_but_no_text(into):
    study, _ = into(PAIR, *PUMP)
    hidden = anonymised(study, keeps_text=False)
    before, after = (order_history(each, each.components[0]) for each in (study, hidden))
    assert before.units_of(0) == ["A left", "A right"] and before.text[1] == "Repair leak on LH pump"
    assert not any(after.text) and after.machines == ("Machine 1",) and len(after.units_of(0)) == 2
    assert (after.role == before.role).all() and after.end - after.start == 1000
