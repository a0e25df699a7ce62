"""The blend's moving grids, against a plain fine one, on evidence that is hard for them."""

import numpy as np
import pytest
from scipy import integrate

from maintopt import Pool, Records, analyze
from maintopt.models.blend.curves import BlendCurves
from maintopt.models.blend.grid import span_of
from maintopt.study import Blend
from maintopt.study.experts.judgments import Quantiles
from maintopt.study.recorded.counts import Count
from studies import part

pytestmark = pytest.mark.filterwarnings("error")
AGES = np.array([5.0, 12, 30, 60, 100])


def said(*values, **fields):
    return {"judgments": (Quantiles(expert="A", values=values),), **fields}


def lives(failures=(), survivors=None, **columns):
    survivors = survivors or {}
    events = ["failure"] * len(failures) + ["preventive"] * len(survivors)
    return Records([*failures, *survivors], events, [1] * len(failures) + [*survivors.values()], **columns)


HARD = {
    "all outlive the expert": said(9, 12, 16, records=lives(survivors={60: 200, 40: 50})),
    "all outlive a sure expert": said(11, 12, 13, records=lives(survivors={60: 5000})),
    "all outlive a trusted expert": said(9, 12, 16, records=lives(survivors={60: 30}), pool=Pool(strength=20)),
    "all but one outlive the expert": said(2, 3, 4, records=lives([31], {60: 400})),
    "all fail long before the expert's life": said(900, 1000, 1100, records=lives([21, 27.5, 30.2, 36, 44])),
    "two failures against a sure expert": said(11, 12, 13, records=lives([52, 61])),
    "no failure and no expert": {"records": lives(survivors={60: 200})},
    "a few early failures in a large fleet": {"records": lives([0.1, 0.9, 4.2, 17], {60: 3000})},
    "one failure": {"records": lives([30])},
    "a wide span": {"records": lives([0.01, 0.7, 3, 42, 55, 900])},
    "late entries": {"records": lives([41, 47.5, 52], {55: 20}, entry=[40, 40, 45, 44])},
    "counts against the expert": said(45, 60, 75, counts=(Count(60, 1200),)),
    "counts under planned work": said(45, 60, 75, counts=(Count(40, 9600, 10),)),
    "no counted failure": said(9, 12, 16, counts=(Count(0, 5000, 40),)),
    "counts alone": {"counts": (Count(12, 1440),)},
}


def log_likelihood(curves, component):
    """Record by record, from the curves' hazards alone."""
    records, total = component.records, 0

    def hazard(age):
        return curves.cumulative_hazard(np.array([age]))[:, 0]

    for time, failed, count, entry in zip(records.time, records.failed, records.count, records.entry, strict=True):
        total -= count * (hazard(time) - hazard(entry))
        if failed:
            total += np.log(np.maximum(hazard(time * 1.0001) - hazard(time), 1e-300))
    if records.entry.any():
        total -= hazard(np.average(records.entry, weights=records.count))
    for count in component.counts:
        ages = np.r_[0, np.geomspace(0.01, count.interval or 1e5, 120)]
        alive = curves.survival(ages)
        mean = count.exposure * (1 - alive[:, -1]) / integrate.trapezoid(alive, ages)
        total += count.failures * np.log(np.maximum(mean, 1e-300)) - mean
    return total


def brute_force(prior, component):
    """The forms' shares, and the mean share failed by each of the ages."""
    far = np.geomspace(0.05, 80, 30)
    size = 1 if component.counts else 2
    medians = np.r_[1 - far[::-1], np.linspace(1, 7, 110 * size), 7 + far]
    areas, log_spans = np.tile(np.gradient(medians), 25 * size), np.repeat(np.linspace(-4, 3, 25 * size), len(medians))
    medians, spans, logs, failed = np.tile(medians, 25 * size), span_of(log_spans), [], []
    for form, share in enumerate(prior.shares):
        forms = np.full(len(medians), form)
        curves = BlendCurves(prior.forms, forms, medians, spans, np.inf)
        logs.append(
            np.log(share * areas)
            + prior.log_density(forms, medians, log_spans, spans)
            + log_likelihood(curves, component)
        )
        failed.append(1 - BlendCurves(prior.forms, forms, medians, spans, prior.falls_until).survival(AGES))
    weights = np.exp(logs - np.max(logs))
    weights /= weights.sum()
    return weights.sum(axis=1), np.einsum("fc,fca->a", weights, failed)


@pytest.mark.parametrize("case", HARD)
def test_the_posterior_agrees_with_a_plain_fine_grid(case):
    component = part(model=Blend(), **HARD[case])
    belief = analyze(component).belief
    shares, failed = brute_force(belief.posterior.prior, component)
    assert np.abs(belief.posterior.shares - shares).sum() / 2 < 0.05
    # The blend leaves out the outermost 1% at each end, which shows only beyond the ages that parts have reached.
    reached = max([component.records.time.max(initial=0), *(each.interval or np.inf for each in component.counts)])
    assert (np.abs(belief.mean.cdf(AGES) - failed) < 0.1 * failed + np.where(reached < AGES, 0.02, 0.003)).all()


def test_a_cost_range_makes_up_for_the_tails_that_are_left_out(monkeypatch):
    component = part(model=Blend(wears=True), records=lives([14, 22, 31], {25: 4}))
    decision = analyze(component).decision
    monkeypatch.setattr("maintopt.models.blend.grid.TRIMMED", 0.0)
    whole = decision.outlook.rule.rates(decision.outlook.belief.posterior.draws(20_000), decision.outlook.intervals)
    costs, (low, high) = decision.prices @ whole.at(np.array([decision.interval]))[..., 0], decision.cost_range()
    assert np.mean((low <= costs) & (costs <= high)) == pytest.approx(0.9, abs=0.025)
