"""Solving a package, and what a part's line of the plan costs beside its analysis."""

import json
import subprocess
import sys
import time

import numpy as np

from benchmarks.measuring import in_turns, median_seconds, ms, show
from benchmarks.scaling import peak_megabytes
from maintopt import Blend, Study, Weibull, analyze
from maintopt.planning.pieces import plan_of
from maintopt.planning.plan import plan_row
from maintopt.planning.stops.packages import solve_package
from maintopt.progress import UNWATCHED
from maintopt.study import Package, PlanSettings
from maintopt.study.planning import MAX_JOBS
from studies import PANEL, censored_lives, part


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
    seconds, peak = json.loads(subprocess.check_output([sys.executable, "-m", __name__]))
    show(
        f"Plan a package of {MAX_JOBS} blend parts with spares",
        f"{ms(seconds)}; {peak:.0f} MB",
        "",
        "under 600 MB",
        peak < 600,
    )


def largest_package():
    """In a process of its own, so that the peak memory is its own."""
    alike = part(100, 900, model=Blend(), judgments=PANEL, units=4, lead_time=2)
    parts = tuple(
        alike.but(name=str(at), records=censored_lives(30, scale=8 + at % 9, seed=at)) for at in range(MAX_JOBS)
    )
    package, start = Package("Stop", tuple(each.name for each in parts), 2000), time.perf_counter()
    plan = plan_of(Study(parts, plan=PlanSettings(packages=(package,))))
    assert plan.packages[0].interval and all(row.stock is not None for row in plan.rows)
    return time.perf_counter() - start, peak_megabytes()


if __name__ == "__main__":
    print(json.dumps(largest_package()))
