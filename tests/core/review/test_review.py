import json

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from maintopt import Study, Weibull, save_study
from maintopt.planning.pieces import plan_of
from maintopt.review.jobs import Period
from maintopt.review.outcomes import count_range
from maintopt.review.plant import review_of
from maintopt.study import Adopted, Component, Costs, Policy
from maintopt.study.experts.anonymity import anonymised
from maintopt.study.planning import Expected
from maintopt.views.review import findings, outcomes
from plants import START, date, export, plant_of_chance, steady, study_of


def only_finding(orders, until):
    ((part, finding),) = (review := review_of(study_of(orders, until))).findings
    assert findings.finding_chart("Seal", part.jobs, finding).series
    return finding, findings.finding_sentence(part.jobs, finding, review.study.labels)


def test_parts_and_machines_are_ranked_by_their_failures_in_the_period():
    orders = [
        (0, "A", "Seal", "CM", 50), (10, "A", "Seal", "CM", 100), (10, "A", "Seal", "CM", 20),
        (20, "B", "Seal", "PM", 900), (30, "B", "Belt", "CM", 400), (90, "A", "Belt", "CM", 1),
    ]  # fmt: skip
    review = review_of(study_of(orders, 100), Period(START.toordinal() + 10, START.toordinal() + 30))
    assert [line[:3] for line in review.by_part] == [("Belt", 1, 400), ("Seal", 1, 120)]
    assert [line[:3] for line in review.by_machine] == [("B", 1, 400), ("A", 1, 120)]
    assert [order.cost for order in review.orders_of(review.by_machine[1])] == [100, 20]


def test_a_bad_actor_is_tested_against_its_share_of_the_time():
    finding, sentence = only_finding(steady("Seal", range(1, 6), 200, 1000) + steady("Seal", [0], 40, 1000), 1000)
    share = 1000 / sum(1000 - start for start in range(6))
    assert finding.chance == approx(6 * stats.binomtest(24, 44, share, alternative="greater").pvalue)
    assert sentence == "P0 fails 6 times as often as the others, 880 EUR a year. Look at its duty and installation."


@pytest.mark.parametrize("kind", ["rising", "falling"])
def test_a_trend_is_laplaces(kind):
    days = np.round(2000 * np.linspace(0.02, 0.98, 40) ** (0.4 if kind == "rising" else 1.9)) + 10
    finding, sentence = only_finding([(day, "A", "Seal", "CM", 100) for day in (0, *days)], 2010)
    score = (days.mean() - 1005) / (2010 / np.sqrt(12 * len(days)))
    assert (finding.kind, finding.chance) == (kind, approx(2 * stats.norm.sf(abs(score)))) and kind in sentence


def test_failures_soon_after_a_job():
    planned = steady("Seal", [0], 200, 2000, "PM")
    finding, sentence = only_finding(planned + [(day + 3, "P0", "Seal", "CM", 100) for day, *_ in planned], 2000)
    assert finding.figures == (10, approx(20 * (1 - np.exp(-7 * 10 / 2000)))) and "workmanship" in sentence


def test_chance_alone_rarely_gives_a_plant_a_clear_finding():
    reviews = [review_of(plant_of_chance(np.random.default_rng(seed))) for seed in range(5)]
    found = [review.is_clear(finding) for review in reviews for _, finding in review.findings]
    assert 0 < len(found) < 0.03 * 200 * len(reviews) and sum(found) <= 1


def test_the_range_of_a_count():
    assert count_range(7.3, 7.3, 7.3) == tuple(stats.poisson.ppf([0.05, 0.95], 7.3))
    low, high = stats.gamma.ppf([0.05, 0.95], 3, scale=10)
    assert count_range(30, low, high) == tuple(stats.nbinom.ppf([0.05, 0.95], 3, 3 / 33))
    assert count_range(0, 0, 0) == (0, 0)


def decided(orders, until, interval, expected, day=365):
    study = study_of(orders, until)
    part = study.components[0].but(
        model=Weibull(shape=1, scale=730),
        policy=Policy(cost=Costs(100, 1000)),
        adopted=Adopted(interval, date=date(day), expected=expected),
    )
    return study.but(components=(part,))


@pytest.mark.parametrize("expected", [None, Expected(2, 1, (1, 1), 1000, 1000)])
def test_a_missed_forecast_marks_the_part_though_its_interval_stays(expected):
    study = decided(steady("Seal", [0, 1], 73, 730), 730, None, expected)
    ((_, outcome),) = review_of(study).outcomes
    assert (outcome.failures, outcome.expected, outcome.range, outcome.verdict) == (9, approx(1), (0, 3), "worse")
    assert plan_of(study).rows[0].status == "review"
    assert review_of(anonymised(study)).outcomes[0][1].failures == 9


def test_a_forecast_that_was_not_kept_ignores_the_later_orders():
    def expected(later):
        study = decided(steady("Seal", range(6), 120, 365) + later, 730, None, None)
        return (
            review_of(study.but(components=(study.components[0].but(model=Weibull(shape=1)),))).outcomes[0][1].expected
        )

    assert expected([(day, "P0", "Seal", "CM", 100) for day in range(400, 700, 10)]) == approx(expected([]))


def test_the_import_reports_a_missed_forecast(command, tmp_path):
    save_study(decided(steady("Seal", [0, 1], 300, 365), 365, None, None), tmp_path / "a.maintopt")
    later = [(day, "P0", "Seal", "CM", 100) for day in range(380, 730, 40)]
    (tmp_path / "b.csv").write_text(export(later), encoding="utf-8")
    _, said, _ = command("import", tmp_path / "b.csv", "--until", date(730), "-o", tmp_path / "a.maintopt")
    assert "1 part has missed its forecast" in said and "9 failures since it was adopted, where 0 to 3" in said


def test_planned_work_on_time_late_and_not_done():
    jobs = {"A": [(300, "PM"), (400, "PM"), (505, "PM"), (650, "PM")], "B": [(300, "PM"), (450, "CM"), (480, "CM")]}
    orders = [(day, machine, "Seal", kind, 100) for machine, own in jobs.items() for day, kind in own]
    assert review_of(decided(orders, 730, 100, None)).outcomes[0][1].punctuality == (2, 1, 1, 1)


def test_only_a_plan_that_was_followed_has_saved_anything():
    expected = Expected(1, 0.5, (0.5, 0.5), 865, 3000)
    followed = review_of(decided(steady("Seal", [0], 100, 730, "PM"), 730, 100, expected))
    assert followed.saving == approx((3000 - 4 * 100, 3000 - 865))
    dropped = review_of(decided(steady("Seal", [0], 100, 365, "PM"), 730, 100, expected))
    assert dropped.saving is None and "late or not done" in outcomes.outcomes_headline(dropped)


def test_the_command(command, tmp_path):
    study = decided(steady("Seal", [0, 1], 73, 730), 730, None, None)
    save_study(study.but(components=(Component("Typed"), *study.components)), path := tmp_path / "a.maintopt")
    typed, seal = json.loads(command("review", path, "--json", "--since", date(366))[1])["parts"]
    assert typed["since_adoption"] is None and (seal["cost"], seal["since_adoption"]["verdict"]) == (900, "worse")
    assert "Seal (needs review): 9 failures since 31 Dec 2020" in command("review", path)[1]
    assert "No failure lies in this period" in command("review", path, "--since", "2031-01-01")[1]
    assert command("review", path, "--since", "2021-01-01", "--until", "2020-01-01")[0] == 2
    save_study(Study((Component("Typed"),)), path)
    assert "needs dated work orders" in command("review", path)[1]
