"""The blend beside the Weibull life, and beside SurPyval's search for the best distribution."""

import warnings

from benchmarks.measuring import in_turns, median_seconds, ms, show, show_multiple, show_speed_up
from maintopt import Pool, Weibull, analyze, summarize
from maintopt.planning.plan import plan_row
from maintopt.study import Blend, Dirichlet, PlanSettings
from maintopt.study.experts.judgments import Quantiles
from maintopt.views.answer.recommendation import answer
from studies import OPTIMIST, PESSIMIST, censored_lives, part, three_points

EXPERTS = (
    OPTIMIST,
    PESSIMIST,
    *(three_points(name, low, low + 12, low + 30, 150) for name, low in zip("CDE", (15, 22, 30), strict=True)),
)


def full_analysis(model, records, kind=None):
    component = part(1, 10, kind, judgments=EXPERTS, records=records, model=model)
    return lambda: summarize(analyze(component))


def free_form_block():
    """The slowest kind of part: a weak pool of experts far apart, and no records, needs very many sampled curves."""
    experts = Quantiles(expert="A", values=(5, 20, 60)), Quantiles(expert="B", values=(50, 90, 160))
    component = part(1, 10, "block", judgments=experts, pool=Pool(strength=1), model=Dirichlet(), units=5)

    def shown_and_planned():
        analysis = analyze(component)
        answer(analysis)
        plan_row(analysis, PlanSettings())

    seconds = median_seconds(shown_and_planned, 3)
    show("A weak free-form life under block replacement, shown and planned", ms(seconds), "", "under 2 s", seconds < 2)


def blend(peers):
    lives = censored_lives(200, scale=40)
    for kind in ("age", "minimal_repair", "block"):
        ours, weibull = in_turns(
            *(full_analysis(each, lives, kind) for each in (Blend(), Weibull())), turns=7, repeats=3
        )
        show_multiple(f"Blend, 5 experts, 200 records: {kind}", ours, "the Weibull life", weibull, 1)
    seconds = median_seconds(full_analysis(Blend(), censored_lives(1_000_000, scale=40)), 3)
    show("Blend, 5 experts, 1,000,000 records", ms(seconds), "", "at most 1 s", seconds <= 1)
    free_form_block()
    theirs = None
    if peers:
        import surpyval

        with warnings.catch_warnings(action="ignore"):
            theirs = median_seconds(lambda: surpyval.fit_best(lives.time, (~lives.failed).astype(int)), 1)
    ours = median_seconds(full_analysis(Blend(), lives), 9)
    show_speed_up("Blend's full analysis of the 200 lives", ours, "SurPyval's fit_best", theirs, 10)
