"""Decisions, what is due, spares, the task list, and that the first page adds up."""

import csv
import datetime
import json
import math
import pickle
import re

import numpy as np
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook
from scipy import stats

from maintopt import Blend, InputError, Records, Study, Weibull, analyze, save_study
from maintopt.cli import main
from maintopt.files.exports import save_sheet
from maintopt.planning.adopting.decisions import decision_of
from maintopt.planning.clocks import frequency
from maintopt.planning.pieces import pieces_of, plan_of, plan_piece
from maintopt.planning.results import plan_study
from maintopt.planning.task_list import task_sheet
from maintopt.planning.totals import Totals
from maintopt.policies.uncertainty import saving_range
from maintopt.study import Adopted, Expert, Limit, Package, PlanSettings
from maintopt.study.adopting import with_decision
from maintopt.study.planning import Task
from maintopt.units import Units, set_number_marks
from maintopt.views.answer.wording import said_interval
from maintopt.views.plant import budget as budget_words
from maintopt.views.plant import cautions, first_page
from maintopt.views.plant.due import DueList
from maintopt.views.plant.plan import plan_columns, plan_sheet
from maintopt.views.plant.plan_words import action, basis
from studies import censored_lives, example, part

DATE = "2030-01-01"
SEAL = part(100, 800, model=Weibull(2.5, 30))
FLEET = Records([2, 9, 14, 20], ["running"] * 4, unit=["P1", "P2", "P3", "P4"])
DUE = SEAL.but(records=FLEET, adopted=Adopted(12), task=Task("PM-7"))


def study_of(*parts, **settings):
    return Study(parts, plan=PlanSettings(date=DATE, **settings))


def row_of(component, **settings):
    return plan_of(study_of(component, **settings)).rows[0]


def amount(text):
    return float(text.split("(")[0].replace(",", "") or 0)


def test_what_is_adopted_wins_over_a_slot_and_the_advice():
    curve = analyze(SEAL).decision.curve
    assert (row_of(SEAL, slots=(6, 12)).planned, row_of(SEAL, slots=(6, 12)).source) == (12, "slot")
    for interval in (9, None):
        row = row_of(SEAL.but(adopted=Adopted(interval), current_interval=24), slots=(6, 12))
        assert (row.planned, row.cost_planned) == (interval, approx(12 * curve(interval)))
        assert row.saving == approx(12 * (curve(24) - curve(interval)))
    assert row.replacements.mean == 0 and action(row, study_of()) == "Run to failure"


def test_later_evidence_marks_a_decision_for_review_but_a_knowing_choice_does_not():
    decided = with_decision(SEAL, decision_of(row_of(SEAL.but(adopted=Adopted(12))), " The yearly stop "))
    assert (decided.adopted.reason, decided.adopted.date) == ("The yearly stop", datetime.date.today().isoformat())
    assert basis(row_of(decided)) == "Adopted"
    assert basis(row_of(decided.but(model=Weibull(2.5, 60)))) == "Needs review"
    knowing = with_decision(SEAL, decision_of(row_of(SEAL.but(adopted=Adopted(24)))))
    assert basis(row_of(knowing)) == "Adopted"
    assert basis(row_of(knowing.but(model=Weibull(2.5, 20)))) == "Needs review"


def limited(most, **fields):
    return SEAL.but(policy=SEAL.policy.but(limit=Limit(**most)), **fields)


def test_slots_frequencies_and_adopted_intervals_keep_a_limit_or_say_that_they_break_it():
    life, most = stats.weibull_min(2.5, scale=30), {"failure_chance": 0.03}
    free = row_of(limited(most))
    assert free.planned == approx(life.ppf(0.03)) and 0.9 * free.planned < free.scheduled <= free.planned
    assert row_of(limited(most), slots=(3, 6, 12)).planned == 6
    off = row_of(limited(most), slots=(12, 24))
    assert off.has("no_slot_meets_limit") and off.planned == free.planned
    assert not row_of(limited(most, adopted=Adopted(7)), slots=(12, 24)).has("no_slot_meets_limit")
    for first_stop, is_late in (("", False), ("2030-03-01", True)):
        packages = (Package("Stop", ("Part",), 10, first_stop),)
        assert row_of(limited(most, records=FLEET), packages=packages).has("stop_too_late") == is_late
    for interval, verdict in ((7, "is met"), (8, "BREAKS it"), (None, "BREAKS it")):
        totals = Totals(plan_of(study_of(limited(most, adopted=Adopted(interval)))))
        assert verdict in cautions.limit_lines(totals)[0]
        assert (basis(totals.plan.rows[0]) == "Breaks its limit") == (interval != 7)
    assert not row_of(limited(most, records=FLEET), catch_up_months=6).due.waits[:3].any()


def test_a_limit_that_nothing_meets_never_reads_as_running_to_failure():
    hopeless = limited({"failure_rate": 1e-3}, model=Weibull(1, 30))
    totals = Totals(plan_of(study_of(hopeless, slots=(6,))))
    said = " ".join(first_page.plan_in_lines(totals))
    assert "NO interval meets it" in said and "run to failure" not in said.lower()
    assert row_of(hopeless.but(adopted=Adopted(6))).has("limit_broken")


def test_the_plan_says_the_advice_as_the_answer_does():
    study = example("plant")
    for row in plan_of(study).rows:
        assert (row.advised and row.advised.length) == said_interval(analyze(row.component, study).decision, row.units)


def test_slots_reach_a_part_with_its_own_unit_through_its_use():
    engine = part(1, 5, model=Weibull(2.5, 4000), time_unit="hour", use_per_year=4000)
    row = row_of(engine, slots=(3, 6, 12))
    assert (row.planned, row.every.text) == (approx(2000), "6 months")
    assert action(row, study_of()) == "Replace at 6 months (2,000 hours)"
    unlinked = row_of(engine.but(use_per_year=None), slots=(3, 6, 12))
    assert unlinked.has("slots_unlinked") and unlinked.planned == unlinked.interval


@pytest.mark.parametrize(
    ("interval", "units", "is_chosen", "text"),
    [
        (3, Units(shown_in="day"), True, "3 months"),
        (17.5, Units(), True, "76 weeks"),
        (17.6, Units(), False, "18 months"),
        (0.7, Units(), False, "3 weeks"),
        (0.01, Units(), True, "7 hours"),
        (0.25, Units("year"), True, "3 months"),
        (493.05, Units("hour"), False, "490 hours"),
        (12_345, Units("km"), True, "12,345 km"),
    ],
)
def test_frequencies_are_whole(interval, units, is_chosen, text):
    assert frequency(interval, units, lambda _: True, is_chosen).text == text


def test_a_frequency_is_not_rounded_to_what_does_not_suit():
    assert frequency(17.6, Units(), lambda length: length <= 17.6).text == "17 months"


def test_each_unit_has_its_date_and_its_chance_of_failing_first():
    tasks = {each["tag"]: each for each in plan_study(study_of(DUE))["tasks"]}
    assert [tasks[tag]["due"] for tag in ("P1", "P2", "P3")] == ["2030-11-01", "2030-04-02", DATE]
    assert [tag for tag, each in tasks.items() if each["overdue"]] == ["P4", "P3"]
    life = stats.weibull_min(2.5, scale=30)
    assert tasks["P2"]["chance_of_failing_first"] == approx(1 - life.sf(12) / life.sf(9), rel=0.01)


def test_the_catch_up_is_spread_with_the_worst_first():
    at_once, spread = (Totals(plan_of(study_of(DUE, catch_up_months=months))) for months in (0, 4))
    due, life = spread.plan.rows[0].due, stats.weibull_min(2.5, scale=30)
    assert due.waits[:2] == approx([1, 3]) and due.chances[0] == approx(1 - life.sf(21) / life.sf(20), rel=0.02)
    assert at_once.by_period[0, 0] == approx(2, abs=0.01) and spread.by_period[0].max() < 2
    assert [DueList(spread.plan).cells(line)[2] for line in range(2)] == ["P4", "P3"]


def test_units_of_unknown_age_get_no_invented_date():
    task = plan_study(study_of(DUE.but(units=10)))["tasks"][-1]
    assert (task["units"], task["due"]) == (6, None) and "not known" in task["remark"]
    assert row_of(DUE.but(units=3)).has("units_differ")


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
@pytest.mark.parametrize("units", [0, 1, 62, 50_000])
def test_stock_for_a_known_rate_is_a_poisson_quantile(units, level):
    motor = part(model=Weibull(1, 100), units=units, lead_time=2.7)
    assert row_of(motor, service_level=level).stock == stats.poisson.ppf(level, units * 0.027 or 1e-12)


@pytest.mark.parametrize(("failures", "units"), [(1, 62), (3, 62), (3, 900), (40, 900)])
def test_stock_for_an_uncertain_rate_is_a_negative_binomial_quantile(failures, units):
    records = Records([100.0] * failures, ["failure"] * failures)
    stock = row_of(part(model=Weibull(1), records=records, units=units, lead_time=2.7)).stock
    exposure = 100 * failures
    assert stock == approx(stats.nbinom.ppf(0.95, failures, exposure / (exposure + units * 2.7)), rel=0.02)


def test_stock_follows_the_planned_interval_and_ignores_discounting():
    seal = SEAL.but(units=400, lead_time=3, adopted=Adopted(12))
    life = stats.weibull_min(2.5, scale=30)
    rate = life.cdf(12) / life.expect(lambda age: np.minimum(age, 12))
    discounted = seal.but(policy=seal.policy.but(discount_rate=0.2))
    assert row_of(seal).stock == row_of(discounted).stock == stats.poisson.ppf(0.95, 1200 * rate)


@pytest.mark.parametrize(
    "settings", [{"service_level": 95}, {"service_level": 1}, {"date": "1/2/2030"}, {"catch_up_months": -1}]
)
def test_bad_settings_name_their_key(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        PlanSettings(**settings)


def test_the_range_of_the_saving_comes_from_what_is_not_known():
    def width(count):
        unsure = part(1, 8, model=Weibull(), records=censored_lives(count), current_interval=90, units=1)
        totals = Totals(plan_of(study_of(unsure)))
        assert totals.saving_range[0] < totals.saving < totals.saving_range[1]
        return np.ptp(totals.saving_range)

    assert 5 < width(40) / width(4000) < 20
    assert Totals(plan_of(study_of(SEAL))).saving_range is None


def test_a_part_with_no_advice_says_whom_or_what_to_ask():
    study = Study((part(), part(None, None, model=Weibull(2, 9))), experts=(Expert("Expert B"),))
    assert [action(row, study) for row in plan_of(study).rows] == [
        "Ask Expert B how long it lasts",
        "Ask what its work and failures cost",
    ]


def test_a_part_that_lacks_only_a_planned_cost_ranks_by_its_failures():
    engine = part(None, 50_000, records=Records([20, 30], ["failure", "running"]), units=3)
    assert Totals(plan_of(study_of(part(), SEAL, engine))).order == [2, 1, 0]


def big_plant():
    plant = example("plant")
    more = [DUE.but(name=f"Seal {count}", units=4 + 7 * count, current_interval=5 + count) for count in range(12)]
    packages = (*plant.plan.packages, Package("Seals", ("Seal 1", "Seal 2"), 333.3))
    return plant.but(components=(*plant.components, *more, part()), plan=plant.plan.but(packages=packages, date=DATE))


@pytest.mark.parametrize("study", [example("plant"), big_plant()])
def test_the_first_page_agrees_with_the_table_the_forecast_and_the_task_list(study):
    totals = Totals(plan_of(study))
    rows, columns = totals.plan.rows, plan_columns(totals)
    *lines, total = ([amount(cell) for cell in line[4:]] for line in first_page.decisions_grid(totals).rows)
    assert np.sum(lines, axis=0) == approx(total) and all(now - then == approx(saved) for now, then, saved in lines)
    set_ups = sum(totals.money(each)[1] for each in totals.set_ups)
    assert total[1] == approx(sum(amount(columns["then"].text(row)) for row in rows) + set_ups)
    assert amount(re.search(r"about ([\d,]+)", first_page.plan_headline(totals))[1]) == approx(total[2], rel=0.05)

    *steps, budget = (amount(line[1]) for line in budget_words.budget_grid(totals).rows)
    assert sum(steps) == approx(budget) and steps[0] == approx(study.plan.horizon_years * total[1])
    forecast = budget_words.forecast_grid(totals)
    at = next(place for place, header in enumerate(forecast.headers) if "Budget" in header)
    assert sum(amount(line[at]) for line in forecast.rows[:-1]) == amount(forecast.rows[-1][at]) == approx(budget)
    assert totals.by_period[1:].sum() == approx(budget, rel=2e-3)
    jobs = sum(totals.count(name).mean for name in ("replacements", "inspections"))
    assert totals.by_period[0].sum() == approx(jobs)
    sheet = plan_sheet(totals)
    at = next(place for place, header in enumerate(sheet.headers) if header.startswith("As planned"))
    assert sum(line[at] or 0 for line in sheet.rows) == approx(total[1], rel=2e-3)

    tasks = plan_study(study)["tasks"]
    assert sum(task["units"] for task in tasks if task["overdue"]) == totals.overdue > 0
    assert cautions.overdue_sentence(totals).startswith(f"{totals.overdue} jobs")
    for row in rows:
        own = [task for task in tasks if task["part"] == row.component.name]
        assert sum(task["units"] for task in own) == (row.fleet_size if row.planned else 0)
        assert all(f"{task['frequency']:,} {task['unit']}" in action(row, study) for task in own)
        if row.rule in ("block", "minimal_repair") and own and all(task["due"] for task in own):
            days, step = 365 * study.plan.horizon_years, 365 * row.scheduled / row.use
            waits = [(datetime.date.fromisoformat(task["due"]) - totals.plan.date).days for task in own]
            counts = (
                task["units"] * max(math.ceil((days - wait) / step - 0.005), 0)
                for task, wait in zip(own, waits, strict=True)
            )
            assert sum(counts) == approx(row.replacements.mean)


def test_a_piece_and_its_result_pass_between_processes():
    for piece in pieces_of(example("plant")):
        result = pickle.dumps(plan_piece(pickle.loads(pickle.dumps(piece))))
        assert len(result) < len(pickle.dumps(piece)) + 20_000 * len(piece.parts)


def test_the_task_list_has_the_sites_headers_and_real_dates(tmp_path):
    save_study(study_of(DUE.but(name="=Seal"), headers={"tag": "EQUNR"}), tmp_path / "study")
    assert main(["plan", str(tmp_path / "study"), "-o", str(tmp_path / "tasks.xlsx"), "--date", "2031-05-01"]) == 0
    headers, *lines = CalamineWorkbook.from_path(tmp_path / "tasks.xlsx").get_sheet_by_index(0).to_python()
    assert headers[:3] == ["Part", "EQUNR", "Units"] and len(lines) == 4
    assert lines[0][:9] == [
        "=Seal",
        "P4",
        1,
        "PM-7",
        "Replace: =Seal",
        12,
        "month",
        "last job",
        datetime.date(2031, 5, 1),
    ]


def test_csv_has_the_marks_of_the_users_excel(tmp_path):
    sheet = plan_sheet(Totals(plan_of(study_of(DUE.but(name="Dichtung; groß", current_interval=2.5)))))
    set_number_marks(",", ".")
    try:
        save_sheet(sheet, tmp_path / "plan.csv")
    finally:
        set_number_marks(".", ",")
    assert (tmp_path / "plan.csv").read_bytes().startswith(b"\xef\xbb\xbfPart;")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        line = next(csv.DictReader(file, delimiter=";"))
    assert (line["Part"], line["Today's interval"]) == ("Dichtung; groß", "2,5")
    save_sheet(task_sheet(plan_of(study_of(DUE))), tmp_path / "tasks.csv", (",", "."))
    assert ",12,month,last job,2030-01-01," in (tmp_path / "tasks.csv").read_text(encoding="utf-8-sig")


def test_the_command_prints_what_the_library_gives(tmp_path, capsys):
    study, path = study_of(DUE, part().but(name="Unknown")), str(tmp_path / "study")
    save_study(study, path)
    assert main(["plan", path, "--json"]) == 0 and json.loads(capsys.readouterr().out) == plan_study(study)
    assert main(["plan", path]) == 0 and "Replace at 12 months" in capsys.readouterr().out
    assert main(["plan", path, "-o", f"{path}.csv", "--separator", "semicolon"]) == 0
    said = capsys.readouterr().err
    assert "'Unknown' is not in the list" in said and "No real SAP or Maximo" in said
    assert main(["plan", path, "-o", f"{path}.pdf"]) == main(["plan", path, "--date", "soon"]) == 2
    save_study(Study(()), path)
    assert main(["plan", path]) == main(["plan", path, "--json"]) == 0


@pytest.mark.parametrize("count", [15, 35, 200])
def test_a_plant_of_one_part_gives_its_saving_the_range_that_the_part_does(count):
    unsure = part(1, 8, model=Blend(wears=True), records=censored_lives(count), units=8)
    plan = plan_of(study_of(unsure))
    (row,), decision = plan.rows, analyze(unsure).decision
    own = np.array(saving_range(decision, None)) * row.use * row.fleet_size
    assert row.planned == approx(decision.interval, rel=0.05)
    assert row.savings.range == approx(own, abs=0.02 * np.ptp(own))
