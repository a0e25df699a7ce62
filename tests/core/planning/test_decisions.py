"""Statuses, next steps, adopting several parts, decisions on record, and what to change."""

import datetime
import math

import pytest
from pytest import approx
from scipy import stats

from maintopt import Component, Costs, Policy, Records, Study, Weibull, load_study, save_study
from maintopt.planning.adopting.decisions import adopt_several, put_into_effect
from maintopt.planning.pieces import plan_of
from maintopt.planning.results import plan_study
from maintopt.planning.task_list import task_lines
from maintopt.planning.totals import Totals
from maintopt.study import Adopted, Blend, Limit, PlanSettings
from maintopt.study.adopting import with_decision
from maintopt.study.recorded.imports import ImportRecipe
from maintopt.views.plant.cautions import stale_ages
from maintopt.views.plant.decision_words import history_grid, other_help_words
from maintopt.views.plant.next_steps import next_steps
from maintopt.views.plant.plan_charts import ranking_charts
from maintopt.views.plant.tiles import plant_tiles
from studies import SAMPLES, example, part

DATE = "2030-01-01"
SEAL = part(100, 800, model=Weibull(2.5, 30)).but(name="Seal")
SWAPPED = part(800, 100, model=Weibull(2.5, 30)).but(name="Swapped")
MIXED = (
    SEAL,
    Component("Costless", model=Weibull(2, 10)),
    SWAPPED,
    SEAL.but(name="Stale", adopted=Adopted(40)),
    SEAL.but(name="Settled", adopted=Adopted(12)),
    SEAL.but(name="Unsafe", adopted=Adopted(12), policy=SEAL.policy.but(limit=Limit(0.01))),
    part(10, 500, model=Blend()).but(name="Unknown"),
)


def planned(*parts, date=DATE):
    return plan_of(Study(parts, currency="EUR", plan=PlanSettings(date=date)))


def test_each_part_has_one_status():
    totals = Totals(planned(*MIXED))
    statuses = ["advised", "needs_input", "doubt", "review", "adopted", "breaks_limit", "needs_input"]
    assert [row.status for row in totals.plan.rows] == statuses
    assert plant_tiles(totals)[2].figure == "3 of 7 parts"


def test_next_steps_put_safety_first_then_what_blocks_the_ranking_then_money():
    steps = next_steps(Totals(planned(*MIXED)))
    assert [(step.kind, step.positions) for step in steps[:2]] == [("limit", (5,)), ("costs", (1,))]
    assert {step.kind: step.positions for step in steps[2:]} == {
        "review": (3,),
        "adopt": (0,),
        "costs": (2,),
        "ask": (6,),
        "effect": (4,),
    }
    assert [step.money for step in steps[1:]] == sorted((step.money for step in steps[1:]), reverse=True)
    assert "Ask an expert about Unknown." in [step.text for step in steps]


def test_a_name_is_never_taken_for_a_place_in_a_sentence():
    assert next_steps(Totals(planned(MIXED[1].but(name="{money}: {0}"))))[0].text == "Enter costs for {money}: {0}."


def test_adopting_several_holds_back_doubts_and_never_changes_a_decision():
    plan = planned(*MIXED)
    done = adopt_several(plan, range(7), "Yearly round", DATE)
    assert done.adopted == [0] and [each.position for each in done.held_back] == [1, 2, 3, 5, 6]
    assert done.study.components[1:] == MIXED[1:] and "costs as much as a failure" in done.held_back[1].why
    bolder = adopt_several(plan, range(7), despite_doubts=True)
    assert bolder.adopted == [0, 2] and plan_of(bolder.study).rows[2].status == "adopted"


def test_a_doubt_that_arises_after_adopting_marks_the_part():
    seal = adopt_several(planned(SEAL), [0]).study.components[0]
    assert planned(seal.but(consequence="people")).rows[0].status == "doubt"
    assert "another kind of task" in planned(seal.but(policy=seal.policy.but(kind="block"))).rows[0].notices[0].message


def test_a_decision_keeps_what_was_expected_of_it():
    records = Records([10, 25, 40, 5, 70], ["failure"] * 5)
    random = part(100, 800, model=Weibull(1), records=records, units=4, current_interval=10)
    expected = adopt_several(planned(random), [0], despite_doubts=True).study.components[0].adopted.expected
    rate = stats.gamma(5, scale=4 * 12 / 150)
    assert (expected.units, expected.failures, expected.cost) == approx((4, rate.mean(), 800 * rate.mean()), rel=0.01)
    assert expected.failures_range == approx(rate.ppf([0.05, 0.95]), rel=0.03) and expected.cost_before > expected.cost


def test_earlier_decisions_stay_on_record_but_a_correction_does_not():
    first, slip, second = Adopted(12, "First", "2028-01-01"), Adopted(2, "", DATE), Adopted(20, "Second", DATE)
    seal = with_decision(with_decision(with_decision(SEAL, first), slip), second)
    assert (seal.adopted, seal.earlier_decisions) == (second, (first,))
    assert with_decision(seal, None).earlier_decisions == (first, second)
    assert history_grid(Totals(planned(seal))).rows[1] == ["Seal", "1 Jan 2028", "12 months", "First", "ended"]


def test_a_plan_in_effect_saves_nothing_more_and_leaves_nothing_to_change(tmp_path):
    plan = plan_of(example("plant"))
    adopted = adopt_several(plan, range(len(plan.rows)), despite_doubts=True).study
    assert plan_study(adopted)["totals"]["saving_per_year"] == approx(Totals(plan).saving, rel=0.02)
    save_study(put_into_effect(adopted, DATE), tmp_path / "next")
    after = Totals(plan_of(load_study(tmp_path / "next")))
    assert after.saving == 0 and {(row.change, row.status) for row in after.plan.rows} == {("same", "adopted")}
    assert not {"adopt", "effect"} & {step.kind for step in next_steps(after)}
    assert after.plan.study.components[0].adopted.in_effect.before == plan.study.components[0].current_interval


def test_the_task_list_says_what_to_start_stop_shorten_and_lengthen():
    todays = {"start": None, "shorten": 30, "lengthen": 3, "same": planned(SEAL).rows[0].scheduled}
    parts = [SEAL.but(name=change, current_interval=today) for change, today in todays.items()]
    parts += [SEAL.but(name="stop", model=Weibull(1, 30), current_interval=6), Component("same", current_interval=6)]
    plan = planned(*parts)
    assert [each["change"] for each in plan_study(plan.study)["changes"]] == [each.name for each in parts]
    lines = list(task_lines(plan))
    assert [line["change"] for line in lines] == [*todays, "stop"]
    assert (lines[-1]["frequency"], lines[-1]["today"], lines[-1]["remark"]) == (None, "6 months", "Stop this task")


def test_run_to_failure_comes_with_what_else_could_help():
    row = planned(part(200, 1000, model=Weibull(1, 24), units=10, lead_time=6)).rows[0]
    assert other_help_words(row) == (
        "Halving its failures is worth about 2,500 EUR a year. Inspections that catch half of them in time pay if "
        f"they cost under 2,000 EUR a year. Hold {stats.poisson.ppf(0.95, 2.5):.0f} spares."
    )
    assert not other_help_words(planned(SEAL).rows[0])


@pytest.mark.parametrize("count", [2, 15])
def test_the_savings_chart_adds_up_with_the_parts_that_cost_more(count):
    safe = SEAL.but(name="Safe", current_interval=12, policy=Policy(cost=Costs(100, 800), limit=Limit(0.001)))
    totals = Totals(planned(safe, *(SEAL.but(name=f"Seal {at}", units=at + 1) for at in range(count))))
    saves, costs_more = ranking_charts(totals)[0].series
    assert math.isclose(saves.x2.sum() + costs_more.x2.sum(), totals.saving) and costs_more.x2.sum() < 0


def test_old_ages_are_warned_of():
    running = SEAL.but(records=Records([3], ["running"]))
    today = datetime.date(2033, 6, 1)
    assert "1 Jan 2030, about 3 years ago" in stale_ages(planned(running), today)
    assert not stale_ages(planned(running, date="2033-01-01"), today) and not stale_ages(planned(SEAL), today)
    export = ImportRecipe("orders.csv", latest=datetime.date(2025, 5, 1).toordinal())
    assert "about 5 years later" in stale_ages(
        plan_of(planned(running).study.but(imports=(export,))), datetime.date(2030, 1, 1)
    )


def test_the_sample_of_decisions_opens_whole():
    study = load_study(SAMPLES / "format-3.maintopt")
    seal = next(part for part in study.components if part.name == "Seal")
    assert (seal.adopted.expected.units, seal.adopted.in_effect.before, len(seal.earlier_decisions)) == (4, 24, 1)
    assert study.plan.approved_by == "Plant manager"
