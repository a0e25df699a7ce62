"""No answer may contradict itself, whatever the model. The parts are seeded, and include awkward ones."""

import math
import os

import numpy as np
import pytest
from pytest import approx

from maintopt import Blend, DelayTime, Dirichlet, Histogram, PowerLaw, RandomSign, Records, Weibull, analyze, summarize
from maintopt.views.answer.recommendation import answer
from studies import PANEL, example, fleet, notices, part, results, three_points

SEEDS = range(int(os.environ.get("MAINTOPT_SEEDS", 150 if os.environ.get("MAINTOPT_LONG_TESTS") else 10)))
KINDS = ["blend", "dirichlet", "weibull", "power_law", "random_sign", "delay_time"]


def lives(random):
    size, shape = random.choice([3, 6, 15, 60]), random.choice([0.7, 1, 1.5, 3, 8])
    entries = random.uniform(8, 22, size) * (random.random() < 0.3)
    ends = 20 * ((entries / 20) ** shape + random.exponential(size=size)) ** (1 / shape)
    stops = entries + random.uniform(3, 30) * np.where(random.random(size) < 0.3, random.random(size), 1)
    times = np.maximum(np.minimum(ends, stops).round(1), entries + 0.1)
    return Records.from_codes(times, np.where(ends < stops, 0, 1), entry=entries)


def experts(random):
    for name in "ABC"[: random.choice([0, 0, 1, 3])]:
        typical = 20 * math.exp(random.normal(0, 0.4))
        if random.random() < 0.5:
            yield three_points(name, 0.6 * typical, typical, 1.5 * typical, 4 * typical)
        else:
            counts = random.multinomial(100, random.dirichlet([1, 2, 3, 3, 3]))
            yield Histogram(expert=name, width=typical / 3, counts=tuple(counts.tolist()))


def random_part(kind, seed):
    random = np.random.default_rng([seed, KINDS.index(kind)])
    failure, records = float(random.choice([0.5, 1.2, 2, 5, 25, 300])), lives(random)
    if kind == "power_law":
        histories = fleet(random.uniform(20, 60, random.choice([1, 3, 12])), random.choice([0.7, 1, 2, 4]), seed=seed)
        return part(1, failure, records=histories, model=PowerLaw(wear_out=bool(random.random() < 0.3)))
    if kind == "random_sign":
        return part(1, failure, records=records, model=RandomSign(20, 20))
    if kind == "delay_time":
        model = DelayTime(0.08, (0.02, float(random.choice([0.05, 2]))), delay_shape=float(random.choice([1, 3])))
        return part(1, failure, inspection=0.1, records=records, model=model)
    model = {"blend": Blend, "dirichlet": Dirichlet, "weibull": Weibull}[kind]()
    policy = str(random.choice(["age", "age", "block", "minimal_repair"]))
    return part(1, failure, policy, records=records, judgments=tuple(experts(random)), model=model)


def nudged(component, seed):
    """One record a thousandth later."""
    records = component.records
    row = seed % len(records)
    return component.but(records=records.with_cell(row, "time", records.time[row] * 1.001))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_an_answer_agrees_with_itself(kind, seed):
    component = random_part(kind, seed)
    analysis = analyze(component)
    found = summarize(analysis)["decision"]
    if found is None:
        return
    if found["chance_it_pays"] is not None:
        assert found["chance_it_pays"] >= 0.3
    if ranges := found["cost_ranges"]:
        low, high = ranges["90"][0], ranges["90"][1] or math.inf
        assert low <= ranges["50"][0] <= (ranges["50"][1] or math.inf) <= high
        assert low / 1.5 <= found["cost_rate"]
        # A weak free-form life puts the experts' rare early failures into a few of its curves, and must say so.
        assert found["cost_rate"] <= 2 * high or (kind == "dirichlet" and "(likely " not in str(answer(analysis)))
    first, second = analysis.decision, analyze(nudged(component, seed)).decision
    if second and (first.interval is None) != (second.interval is None):
        assert second.cost_rate == approx(first.cost_rate, rel=0.15)


def old_fleet(seed):
    random = np.random.default_rng(seed)
    entries = random.uniform(20, 40, 120)
    ends = 55 * ((entries / 55) ** 5 + random.exponential(size=120)) ** (1 / 5)
    return Records.from_codes(np.minimum(ends, entries + 10), np.where(ends < entries + 10, 0, 2), entry=entries)


@pytest.mark.parametrize("model", [Weibull(), Blend()], ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_a_fleet_never_watched_when_young_gets_an_answer_near_the_truth(model, seed):
    truth, found = (
        analyze(part(model=Weibull(5, 55))).decision,
        analyze(part(model=model, records=old_fleet(seed))).decision,
    )
    assert truth.curve(found.interval) < 1.3 * truth.cost_rate
    assert found.cost_rate < 3 * truth.cost_rate


@pytest.mark.parametrize("kind", ["age", "block", "minimal_repair"])
@pytest.mark.parametrize("last", [Records([70], ["failure"]), Records([71], ["failure"]), Records([70], ["running"])])
def test_failures_at_one_age_are_forestalled_and_no_certainty_is_claimed(kind, last):
    analysis = analyze(part(kind=kind, records=Records([70], ["failure"], [4]).appended(last)))
    assert analysis.decision.interval == approx(70) and analysis.has_notice("few_records")
    assert "(likely " not in str(answer(analysis)) and "too few" in answer(analysis).basis


@pytest.mark.parametrize("model", [Dirichlet(), Weibull(), Blend()], ids=str)
@pytest.mark.parametrize("kind", ["age", "block"])
@pytest.mark.parametrize("planned", [450, 3800])
def test_dear_prevention_never_pays(model, kind, planned):
    seal = example("plant").components[0]
    component = part(planned, 450, kind, judgments=seal.judgments, records=seal.records, model=model)
    assert results(component)["decision"]["interval"] is None and "prevention_dearer" in notices(component)


@pytest.mark.parametrize("model", [Dirichlet(), Weibull(), PowerLaw(), RandomSign(9, 9), DelayTime(1, (1, 2))], ids=str)
def test_no_model_takes_a_failure_found_later_as_exact(model):
    records = Records([5, 9, 12], ["failure"] * 3, last_good=[2, None, 9])
    analysis = analyze(part(inspection=0.1, judgments=PANEL, records=records, model=model))
    assert analysis.decision is None and "blend" in analysis.lack
