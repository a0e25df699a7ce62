"""Timing, and one line of the printed table."""

import os
import statistics
import time


def median_seconds(work, repeats):
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def in_turns(*works, turns, repeats):
    """Median times, taken in turns so that a machine's slow spells fall on all alike."""
    rounds = [[median_seconds(work, repeats) for work in works] for _ in range(turns)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def compiled(folder):
    """The environment in which Python runs from compiled files, as an installed copy does."""
    return os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "compiled")}


def ms(seconds):
    return f"{1000 * seconds:,.{2 if seconds < 0.01 else 0}f} ms"


def show(work, figure, baseline="", goal="", met=None):
    verdict = {True: "met", False: "NOT MET", None: ""}[None if met is None else bool(met)]
    print(f"| {work} | {figure} | {baseline} | {goal} | {verdict} |", flush=True)


def show_speed_up(work, seconds, peer, peer_seconds, factor):
    if peer_seconds is None:
        show(work, ms(seconds), "needs --peers", f"{factor} times faster")
    else:
        ratio = peer_seconds / seconds
        show(
            work,
            f"{ms(seconds)}, {ratio:,.0f} times faster",
            f"{peer}, {ms(peer_seconds)}",
            f"{factor} times faster",
            ratio >= factor,
        )


def show_multiple(work, seconds, baseline, baseline_seconds, most):
    ratio = seconds / baseline_seconds
    show(
        work,
        f"{ms(seconds)}, {ratio:.2f} times",
        f"{baseline}, {ms(baseline_seconds)}",
        f"at most {most} times",
        ratio <= most,
    )
