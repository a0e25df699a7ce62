"""The library beside other tools, on the same inputs. A peer's answer must agree before its time counts."""

import warnings

import numpy as np

from benchmarks.measuring import median_seconds, ms, show, show_speed_up
from maintopt import DelayTime, Dirichlet, PowerLaw, RandomSign, Records, Weibull, analyze, summarize
from maintopt.analysis import decide_only
from maintopt.models import Evidence, believe
from maintopt.models.risk_sets import risk_sets
from maintopt.models.weibull import likelihood_of
from studies import OPTIMIST, PESSIMIST, censored_lives, fleet, part, three_points


def compare(work, ours, peer, theirs, factor, repeats, tolerance):
    peer_seconds = None
    if theirs:
        with warnings.catch_warnings(action="ignore"):
            np.testing.assert_allclose(ours(), theirs(), rtol=tolerance)
            peer_seconds = median_seconds(theirs, max(repeats // 4, 3))
    show_speed_up(work, median_seconds(ours, repeats), peer, peer_seconds, factor)


def against_peers(peers):
    if peers:
        import repyability
        import surpyval
        from surpyval.recurrent import CrowAMSAA
    known, lives, histories = part(1, 5, model=Weibull(2.5, 1000)), censored_lives(1_000_000), fleet([100.7] * 500)

    def best_age():
        decision = decide_only(known, Evidence(Records()))
        return decision.window and decision.interval

    def their_best_age():
        policy = repyability.NonRepairable(surpyval.Weibull.from_params([1000, 2.5]), planned_cost=1, unplanned_cost=5)
        return policy.optimal_replacement_policy().interval

    def fit():
        life = likelihood_of(lives).fit()
        return life.scale, life.shape

    compare(
        "Best age for a known Weibull, with its window",
        best_age,
        "RePyability",
        peers and their_best_age,
        10,
        200,
        1e-4,
    )
    censored = (~lives.failed).astype(int)
    compare(
        "Weibull fit, 1,000,000 lives",
        fit,
        "SurPyval",
        peers and (lambda: surpyval.Weibull.fit(lives.time, censored).params),
        10,
        12,
        1e-4,
    )
    compare(
        "Kaplan–Meier on the same",
        lambda: risk_sets(lives).kaplan_meier()[500_000],
        "SurPyval",
        peers and (lambda: surpyval.KaplanMeier.fit(lives.time, censored).R[500_000]),
        5,
        12,
        1e-6,
    )

    def their_shape():
        order = np.lexsort((histories.time, histories.unit))
        return CrowAMSAA.fit_bayes(
            histories.time[order], histories.unit[order], (~histories.failed[order]).astype(int)
        ).params[1]

    compare(
        f"Bayesian power-law fit, 500 units, {histories.failed.sum():,} failures",
        lambda: believe(PowerLaw(), Evidence(histories)).figures["shape_mean"],
        "SurPyval",
        peers and their_shape,
        100,
        12,
        2e-3,
    )


def full_analyses():
    experts = (
        OPTIMIST,
        PESSIMIST,
        *(three_points(name, low, low + 12, low + 30, 150) for name, low in zip("CDE", (15, 22, 30), strict=True)),
    )
    lives = censored_lives(200, scale=40)
    removals = Records.from_codes(lives.time, np.where(lives.failed, 0, 1 + np.arange(200) % 2))
    cases = {
        f"{type(model).__name__}, {kind}": (model, kind, lives)
        for model in (Dirichlet(), Weibull())
        for kind in model.policies[:3]
    }
    cases |= {
        "power law": (PowerLaw(), None, fleet([72] * 20)),
        "random sign": (RandomSign(40, 40), None, removals),
        "delay time": (DelayTime(0.25, (0.01, 0.1)), None, lives),
    }
    for name, (model, kind, records) in cases.items():
        component = part(1, 10, kind, 0.1, judgments=experts, records=records, model=model)
        seconds = median_seconds(lambda component=component: summarize(analyze(component)), 9)
        show(f"Full analysis, 5 experts, 200 records: {name}", ms(seconds), "", "under 100 ms", seconds < 0.1)
