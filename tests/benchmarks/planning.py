"""Solving a package, and what a part's line of the plan costs beside its analysis."""

import numpy as np

from benchmarks.measuring import in_turns, median_seconds, ms, show
from maintopt import Study, Weibull, analyze
from maintopt.planning.packages import solve_package
from maintopt.planning.plan import plan_row
from maintopt.progress import UNWATCHED
from maintopt.study import Package, PlanSettings
from studies import censored_lives, part


def planning():
    random, settings = np.random.default_rng(0), PlanSettings()
    known = [part(100, 900, model=Weibull(random.uniform(2, 4), random.uniform(8, 200))) for _ in range(30)]
    unsure = [
        part(100, 900, model=Weibull(), records=censored_lives(30, scale=random.uniform(8, 200), seed=seed), units=4)
        for seed in range(30)
    ]
    for lives, parts in (("known", known), ("uncertain", unsure)):
        analyses = [analyze(each.but(name=str(number))) for number, each in enumerate(parts)]
        package = Package("Stop", tuple(each.component.name for each in analyses), 2000)

        def solve(package=package, analyses=analyses):
            parts = [each.component for each in analyses]
            solve_package(package, parts, analyses.__getitem__, settings, Study(()).labels, UNWATCHED)

        seconds = median_seconds(solve, 3)
        show(f"Solve a package of 30 jobs, {lives} lives", ms(seconds), "", "under 1 s", seconds < 1)
    alone, planned = in_turns(
        lambda: analyze(unsure[0]), lambda: plan_row(analyze(unsure[0]), settings), turns=3, repeats=5
    )
    show("Analyse and plan a part", f"{ms(planned)}, {planned / alone:.1f} times", f"its analysis, {ms(alone)}")
