"""Figures printed in the source papers, or given by other tools. The manual lists them."""

import pytest
from pytest import approx

from maintopt import Costs, DelayTime, Policy, Pool, Records, Weibull, analyze
from maintopt.policies.imprecise import known_best, loss_rate
from studies import OPTIMIST, PANEL, PESSIMIST, part, results, three_points

DAYS = 365 / 12
PUMP = Policy(cost=Costs(1000, 9000, 110), downtime=Costs(2, 28, 0.4))


@pytest.mark.parametrize(("answer", "b20", "best_age"), [(OPTIMIST, 27.30, 18), (PESSIMIST, 18.00, 12)])
def test_histograms_of_mazzuchi_and_others(answer, b20, best_age):
    found = results(part(10, 100, judgments=(answer,)))
    assert found["judgments"][0]["percentiles"]["20"] == approx(b20, abs=0.005)
    assert found["judgments"][0]["interval"] == found["decision"]["interval"] == approx(best_age)


@pytest.mark.parametrize(("maximum", "m", "n"), [(30, 1.509, 2.840), (100, 1.592, 13.397)])
def test_three_point_fits_of_van_dorp_and_mazzuchi(maximum, m, n):
    found = results(part(judgments=(three_points("A", 5, 8, 15, maximum),)))
    assert found["judgments"][0]["parameters"] == approx({"m": m, "n": n}, abs=0.0006)


def test_strength_and_prior_weights_of_van_dorp_and_mazzuchi():
    pooled = part(2, 20, "minimal_repair", judgments=PANEL, pool=Pool(smoothing="trapezoid"))
    failures = Records([4, 10, 11, 13, 15], ["failure"] * 5)
    everything = failures.appended(Records([3, 6, 9, 12], ["preventive"] * 4, [4, 3, 2, 1]))
    assert results(pooled)["pool"]["strength"] == approx(1.9832, abs=0.0005)
    assert results(pooled.but(records=failures))["model"]["prior_weight"] == approx(0.2840, abs=0.0001)
    assert results(pooled.but(records=everything))["model"]["prior_weight"] == approx(0.1167, abs=0.0001)


def test_best_age_for_a_known_weibull_as_relife_and_repyability_give_it():
    decision = results(part(1, 5, model=Weibull(2.5, 1000)))["decision"]
    assert (decision["interval"], decision["cost_rate"]) == approx((493.047, 0.00346204), rel=2e-5)


def test_fischers_pump_with_known_rates():
    found = results(part(model=DelayTime(0.25, 0.09)).but(policy=PUMP))
    assert found["decision"]["interval"] * DAYS == approx(49.9327, abs=0.005)
    assert found["downtime_decision"]["interval"] * DAYS == approx(47.7537, abs=0.005)


def test_fischers_pump_with_a_range_of_rates():
    found = results(part(model=DelayTime(0.25, (0.01, 0.1), 50)).but(policy=PUMP))
    assert found["model"]["delay_rate_mean"] == approx(0.0550, abs=5e-5)
    assert found["model"]["delay_rate_mean_range"] == approx([0.0256, 0.0810], abs=5e-5)
    for key, best, shortest in (("decision", 88.80, 55.10), ("downtime_decision", 72.11, 51.70)):
        assert found[key]["interval"] * DAYS == approx(best, abs=0.06)
        assert found[key]["range"][0] * DAYS == approx(shortest, abs=0.06)
        assert found[key]["range"][1] is None


def test_fischers_loss_from_planning_with_a_wrong_rate():
    analysis = analyze(part(model=DelayTime(0.25, 0.09)).but(policy=PUMP))
    for decision, published in ((analysis.decision, 1428), (analysis.downtime_decision, 3.27)):
        planned = known_best(decision, analysis.component.model, 0.0662).interval
        assert loss_rate(decision, analysis.component.model, 0.09, planned) * 6 * 48 == approx(published, rel=0.01)
