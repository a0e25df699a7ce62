"""The delay-time and random-sign posteriors against plain sums over their likelihoods."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg, stats

from maintopt import DelayTime, Histogram, InputError, RandomSign, Records
from studies import PANEL, notices, part, results


def states(defect_rate, delay_rate, age):
    """Intact and defective, from the Markov chain's matrix exponential."""
    return linalg.expm(np.array([[-defect_rate, defect_rate], [0, -delay_rate]]) * age)[0]


def test_the_delay_rate_is_learnt_from_every_kind_of_record():
    rows = [
        (9, "failure"),
        (14, "failure"),
        (3, "defect"),
        (6, "defect"),
        (2, "intact"),
        (20, "running"),
        (5, "preventive"),
    ]
    rates = np.linspace(0.01, 0.5, 981)
    rates = (rates[1:] + rates[:-1]) / 2

    def chance(rate, age, event):
        intact, defective = states(0.25, rate, age)
        return {"failure": rate * defective, "defect": defective, "intact": intact}.get(event, intact + defective)

    likelihood = np.array([np.prod([chance(rate, *row) for row in rows]) for rate in rates])
    component = part(inspection=0.1, model=DelayTime(0.25, (0.01, 0.5), 20), records=Records(*zip(*rows, strict=True)))
    found = results(component)["model"]
    means = [
        np.average(rates, weights=likelihood * prior)
        for prior in (1, rates**-2, np.exp(-20 * rates), np.exp(20 * rates))
    ]
    assert found["delay_rate"] == approx(rates[likelihood.argmax()], abs=5e-4)
    assert found["delay_rate_mean"] == approx(means[0], rel=1e-4)
    assert found["delay_rate_mean_range"] == approx([min(means), max(means)], rel=1e-3)


@pytest.mark.parametrize("delay_rate", [0.25, 0.25 + 1e-11, 3.0])
def test_survival_is_stable_where_the_two_rates_meet(delay_rate):
    found = results(part(inspection=0.1, model=DelayTime(0.25, delay_rate)), [7])
    assert found["at"]["survival"][0] == approx(states(0.25, delay_rate, 7).sum(), rel=1e-5)


def test_the_random_sign_posterior_with_running_records():
    rows = [
        (12, "failure"),
        (30, "failure"),
        (21, "failure"),
        (4, "preventive"),
        (9, "preventive"),
        (15, "running"),
        (40, "running"),
    ]
    middles = (np.arange(120) + 0.5) / 120
    shape, rate = 1 + middles[::3, None, None] + 1 / 120, 0.4 * middles[:, None]
    chance = stats.beta(0.5, 0.5).ppf(middles)
    prior_shape = 1 + 2 / (1 - 19 / 27)
    weights = stats.gamma(prior_shape, scale=1.5 / (20 * (prior_shape - 1))).pdf(rate)
    life, warning = stats.gamma(shape, scale=1 / rate), stats.expon(scale=1 / rate)
    for age, event in rows:
        weights = (
            weights
            * {
                "failure": (1 - chance) * life.pdf(age),
                "preventive": chance * warning.pdf(age),
                "running": chance * warning.sf(age) + (1 - chance) * life.sf(age),
            }[event]
        )
    found = results(part(model=RandomSign(20, 20), records=Records(*zip(*rows, strict=True))))["model"]
    expected = {
        "shape_mean": shape,
        "rate_mean": rate,
        "warning_probability": chance,
        "life_lost_mean": (shape - 1) / rate,
    }
    for key, values in expected.items():
        assert found[key] == approx((weights * values).sum() / weights.sum(), rel=2e-3), key


def test_a_life_too_regular_for_random_signs_is_refused_with_the_reason():
    with pytest.raises(InputError, match=r"0\.8388"):
        RandomSign(100, 50)
    assert results(part(model=RandomSign(from_judgments=True), judgments=PANEL[2:]))["decision"] is None


def test_a_wide_pool_can_be_the_random_sign_prior():
    wide = Histogram(expert="A", width=5, counts=(30, 20, 14, 36))
    assert results(part(model=RandomSign(from_judgments=True), judgments=(wide,)))["decision"]["cost_rate"] > 0


def test_removals_that_come_later_than_failures_are_noticed():
    records = Records([*range(1, 11), *range(20, 30)], ["failure"] * 10 + ["preventive"] * 10)
    assert "removals_not_earlier" in notices(part(model=RandomSign(15, 15), records=records))
