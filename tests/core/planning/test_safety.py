"""Limits that cannot be gamed, their confidence, devices that were never tested, and the choice of task."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from maintopt import Blend, Component, Costs, InputError, Mode, Policy, Records, Study, Weibull, analyze
from maintopt.planning.adopting.decisions import adopt_several, decision_of, put_into_effect
from maintopt.planning.pieces import plan_of
from maintopt.planning.results import plan_study
from maintopt.planning.task_list import task_lines
from maintopt.planning.totals import Totals
from maintopt.progress import UNWATCHED
from maintopt.study import Adopted, Limit, PlanSettings, Quantiles
from maintopt.views.answer.explaining.task_choice import task_table
from maintopt.views.answer.tiles import tiles
from maintopt.views.plant.cautions import limit_lines, overdue_sentence
from maintopt.views.plant.first_page import decisions_grid, plan_in_lines
from maintopt.views.plant.next_steps import next_steps
from maintopt.views.plant.plan import plan_columns
from studies import example, part

DATE = "2030-01-01"
BATHTUB = part(
    100, 1000, model=Weibull(), modes=(Mode("Early", model=Weibull(0.5, 9000)), Mode("Wear", model=Weibull(3, 50)))
)
VALVE = Component(
    "Valve",
    units=3,
    model=Weibull(1, 200),
    records=Records([110, 70, 4], ["running"] * 3, unit=["V1", "V2", "V3"]),
    policy=Policy("test", Costs(500, None, 100), limit=Limit(unavailability=0.03)),
    consequence="people",
)
FAILURES = Records([20, 31, 38, 45, 52, 60], ["failure"] * 6)


def limited(component, **limit):
    return component.but(policy=component.policy.but(limit=Limit(**limit)))


def planned(*parts):
    return plan_of(Study(parts, plan=PlanSettings(date=DATE)))


def test_no_interval_shorter_than_that_with_the_fewest_failures_meets_a_limit():
    ages = np.geomspace(1e-9, 100, 200_001)
    alive = np.exp(-((ages / 9000) ** 0.5) - (ages / 50) ** 3)
    fewest = np.argmin((1 - alive) / np.cumsum(alive * np.diff(ages, prepend=0)))
    least_chance = 1 - alive[fewest]
    refused = analyze(limited(BATHTUB, failure_chance=0.85 * least_chance))
    assert refused.decision is None and "new parts bring more failures" in refused.lack
    decision = analyze(limited(BATHTUB, failure_chance=1.1 * least_chance)).decision
    assert decision.interval == approx(np.interp(1.1 * least_chance, 1 - alive, ages), rel=0.01)
    assert decision.window[0] >= 0.93 * ages[fewest] and not decision.allows(ages[fewest] / 2)
    row = planned(limited(BATHTUB, failure_chance=1.1 * least_chance).but(adopted=Adopted(0.5))).rows[0]
    assert row.status == "breaks_limit" and "brings more failures" in row.notices[0].message


@pytest.mark.parametrize("shape", [0.7, 1])
@pytest.mark.parametrize("kind", ["age", "block"])
def test_a_part_that_does_not_wear_cannot_meet_a_limit_by_being_replaced(shape, kind):
    found = analyze(limited(part(kind=kind, model=Weibull(shape, 100)), failure_chance=0.01))
    assert found.decision is None and "no safer than an old one" in found.lack


def test_a_short_interval_meets_the_limit_of_a_part_that_only_wears():
    decision = analyze(limited(part(model=Weibull(3, 100)), failure_chance=0.001)).decision
    assert decision.allows(0.01) and decision.interval == approx(100 * (-math.log(0.999)) ** (1 / 3), rel=1e-3)


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.97])
def test_a_confidence_gives_the_quantile_of_the_exact_posterior(confidence):
    found = analyze(limited(part(1, 2, model=Weibull(2), records=FAILURES), failure_chance=0.02, confidence=confidence))
    rate = stats.gamma(6, scale=1 / (FAILURES.time**2).sum())
    assert found.decision.interval == approx(math.sqrt(-math.log(0.98) / rate.ppf(confidence)), rel=0.01)
    assert confidence <= found.uncertainty.chance_limit_met <= confidence + 0.005


def test_two_bounds_hold_together_with_the_confidence():
    worn = part(1, 2, model=Weibull(), records=FAILURES)
    found = analyze(limited(worn, failure_chance=0.2, failure_rate=0.011, confidence=0.8))
    assert 0.8 <= found.uncertainty.chance_limit_met <= 0.81


def test_met_is_never_said_without_its_chance_and_confidence_is_offered():
    answered = VALVE.but(model=Blend(), judgments=(Quantiles(expert="A", values=(100, 150, 220)),), current_interval=6)
    totals, analysis = Totals(planned(answered)), analyze(answered)
    said = [limit_lines(totals)[0], *(line.text for line in tiles(analysis).lines if "The limit" in line.text)]
    said += [line.cells[-1] for line in task_table(analysis, UNWATCHED).lines if line.task.meets_limit]
    assert len(said) == 3 and all("met" in each and "% sure" in each for each in said)
    assert "90% sure" in next_steps(totals)[0].text and not adopt_several(totals.plan, [0]).adopted
    surer = Totals(planned(limited(answered, unavailability=0.03, confidence=0.9)))
    assert surer.plan.rows[0].limit.chance >= 0.9 and "limit" not in [step.kind for step in next_steps(surer)]


def test_devices_that_were_never_tested_are_due_by_their_age():
    plan = planned(VALVE)
    interval = optimize.brentq(lambda t: 1 - (1 - math.exp(-t / 200)) * 200 / t - 0.03, 1, 50)
    row, lines = plan.rows[0], list(task_lines(plan))
    assert row.planned == approx(interval, rel=0.01) and row.due.waits == approx([0, 0, row.scheduled - 4])
    assert row.due.chances == approx(-np.expm1(-np.array([110, 70, row.scheduled]) / 200), rel=0.01)
    assert lines[0]["remark"] == "Never tested; Overdue" and str(lines[0]["due"]) == DATE
    assert "2 jobs are overdue" in overdue_sentence(Totals(plan)) and next_steps(Totals(plan))[0].kind == "due"
    assert planned(VALVE.but(current_interval=12)).rows[0].due.overdue == 0


def test_untested_devices_of_unknown_age_are_due_now():
    plan = planned(Component("Valve", units=4, model=VALVE.model, policy=VALVE.policy))
    assert [str(line["due"]) for line in task_lines(plan)] == [DATE]
    assert overdue_sentence(Totals(plan)).startswith("4 devices have never been tested")


def test_putting_a_test_into_effect_does_not_pass_for_having_done_it():
    study = put_into_effect(adopt_several(planned(VALVE), [0], date=DATE).study, DATE)
    assert study.components[0].current_interval and plan_study(study)["totals"]["overdue"] == 2


def test_breaking_a_limit_needs_a_reason_and_shows_everywhere():
    untested = VALVE.but(adopted=Adopted(None), current_interval=12)
    row = planned(untested).rows[0]
    with pytest.raises(InputError, match="Give the reason"):
        decision_of(row, " ")
    untested = untested.but(adopted=decision_of(row, "It is blanked off"))
    dear = [part(1000, 9000, model=Weibull(3, 20)).but(name=f"Pump {at}") for at in range(13)]
    totals = Totals(planned(*dear, untested))
    assert ["Valve", "Breaks its limit"] in [[line[0], line[3]] for line in decisions_grid(totals).rows]
    assert "BREAKS it. Adopted on" in " ".join(plan_in_lines(totals)) and "blanked off" in limit_lines(totals)[0]
    assert "Breaks its limit" in list(task_lines(totals.plan))[-1]["remark"]
    assert next_steps(totals)[0].positions == (13,)
    assert any(line.tone == "danger" and "breaks the limit" in line.text for line in tiles(analyze(untested)).lines)


def test_leaving_people_at_risk_needs_a_reason_and_is_said():
    plan = planned(part(model=Weibull(1, 50), consequence="people"))
    assert "endangers people" in plan_columns(Totals(plan))["plan"].text(plan.rows[0])
    assert not adopt_several(plan, [0], "All of them", despite_doubts=True).adopted
    with pytest.raises(InputError, match="endangers people"):
        decision_of(plan.rows[0])


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
@pytest.mark.parametrize("shape", [0.6, 1, 1.1, 3])
def test_which_task_marks_one_real_choice_as_best_and_one_as_adopted(kind, shape):
    component = part(4, 10, kind, model=Weibull(shape, 50), adopted=Adopted(None))
    lines = task_table(analyze(component), UNWATCHED).lines
    assert ["does not pay" in line.cells for line in lines if line.is_best] == [False]
    assert [line.task.key for line in lines if line.is_adopted_for(component)] == ["none"]


def test_a_valves_failures_are_the_same_in_the_task_table_and_the_forecast():
    valve = VALVE.but(units=60, current_interval=12, records=Records([], []))
    valve = valve.but(policy=valve.policy.but(demand_rate=0.001, cost=Costs(500, 9000, 100)))
    line = next(each for each in task_table(analyze(valve), UNWATCHED).lines if each.is_best)
    plan = planned(valve)
    columns = plan_columns(Totals(plan))
    assert columns["failures"].value(plan.rows[0]) == approx(float(line.cells[2]), rel=0.1)
    assert columns["demands"].value(plan.rows[0]) == approx(60 * 12 * 0.001 * 0.03, abs=0.015)


def test_the_next_step_says_how_many_parts_break_a_limit_today():
    step = next_steps(Totals(plan_of(example("plant"))))[0]
    assert step.is_safety and step.text.endswith("9 parts: today's practice breaks a limit for 1 of them.")
