"""Whole plants, through the commands and the window, on all cores."""

import json
import subprocess
import sys
import tarfile
import time
from io import BytesIO
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.measuring import compiled, ms, show, show_multiple
from benchmarks.window import opened
from maintopt import Blend, Histogram, Study, Weibull, save_study
from maintopt.parallel import cores
from maintopt_gui.self_test import wait_until_idle
from studies import censored_lives, part, three_points

RELEASES = {"0.1": "23892e9", "0.2": "6e3c7ab"}


def plant(size, model):
    def one(number):
        typical = 25 + number % 17
        experts = (
            Histogram(expert="A", width=typical / 4, counts=(1, 3, 8, 16, 22, 20, 30)),
            three_points("B", 0.6 * typical, typical, 1.4 * typical, 4 * typical),
            three_points("C", 0.8 * typical, 1.2 * typical, 1.7 * typical, 5 * typical),
        )
        records = censored_lives(30, scale=typical + 5, seed=number)
        return part(1, 5 + number % 20, judgments=experts, records=records, model=model).but(name=f"Part {number}")

    return Study(tuple(map(one, range(size))))


def commands(folder):
    def timed(*arguments, **changes):
        command = [sys.executable, "-P", "-m", "maintopt.cli", *arguments]
        start = time.perf_counter()
        output = subprocess.run(command, env=compiled(folder) | changes, check=True, stdout=subprocess.PIPE).stdout
        return time.perf_counter() - start, output

    for name, commit in RELEASES.items():
        archive = subprocess.check_output(["git", "archive", commit, "core"], cwd=Path(__file__).parents[2])
        with tarfile.open(fileobj=BytesIO(archive)) as source:
            source.extractall(folder / name, filter="data")
    blends, weibulls, large = (folder / name for name in ("blends", "weibulls", "large"))
    save_study(plant(300, Blend()), blends)
    save_study(plant(300, Weibull()), weibulls)
    weibulls.write_text(json.dumps(json.loads(weibulls.read_bytes()) | {"format": 1}))
    turns = [
        (
            timed("analyze", blends, "--json")[0],
            timed("analyze", weibulls, "--json", PYTHONPATH=str(folder / "0.1" / "core"))[0],
        )
        for _ in range(3)
    ]
    ours, released = np.median(turns, axis=0)
    show_multiple(
        "`analyze` on 300 blend parts of 3 experts and 30 records", ours, "release 0.1 on Weibull lives", released, 0.6
    )
    save_study(plant(1000, Blend()), large)
    turns = [(timed("plan", large, "--json"), timed("plan", large, "--json", MAINTOPT_CORES="1")) for _ in range(5)]
    assert len({output for turn in turns for _, output in turn}) == 1
    shared, alone = np.median([[seconds for seconds, _ in turn] for turn in turns], axis=0)
    figure = f"{ms(shared)}, {alone / shared:.2f} times as fast"
    show(
        f"`plan` on 1,000 such parts, {cores()} cores",
        figure,
        f"one core, {ms(alone)}",
        "at least 1.7 times",
        alone / shared >= 1.7,
    )
    large.write_text(json.dumps(json.loads(large.read_bytes()) | {"format": 2}))
    turns = [
        (timed("plan", large, "--json")[0], timed("plan", large, "--json", PYTHONPATH=str(folder / "0.2" / "core"))[0])
        for _ in range(3)
    ]
    ours, released = np.median(turns, axis=0)
    show_multiple("The same plan", ours, "release 0.2", released, 0.5)


def plan_in_the_window():
    window, study, times = opened(), plant(1000, Blend()), []
    window.commands.storage.start(plant(2, Blend()))
    wait_until_idle(window)
    planner = window.tabs.pane.planner
    planner.changed.connect(lambda: times.append((time.perf_counter(), len(planner.rows) == 1000 > len(planner.stale))))
    start = time.perf_counter()
    window.commands.storage.start(study)
    wait_until_idle(window)
    first, last = next(at for at, has_rows in times if has_rows) - start, times[-1][0] - start
    show("The same plan in the window: first rows", f"{ms(first)}; all, {ms(last)}", "", "under 1 s", first < 1)
    window.close_without_asking()


def drag_to_advice():
    window, loop, times = opened(), QEventLoop(), []
    window.commands.storage.start(plant(1, Blend()))
    wait_until_idle(window)
    analyses, bars, left = window.workspace.analyses, window.tabs.pane.editor.bars, Qt.MouseButton.LeftButton
    window.status.answered.connect(lambda: loop.quit() if analyses.whole else None)
    for count in (*range(5, 25), *range(23, 4, -1)):
        start_at, end_at = (bars.to_pixels(9, height).toPoint() for height in (2, count))
        QTest.mousePress(bars.viewport(), left, pos=start_at)
        wait_until_idle(window)
        start = time.perf_counter()
        QTest.mouseMove(bars.viewport(), end_at)
        QTest.mouseRelease(bars.viewport(), left, pos=end_at)
        assert analyses.whole is None
        loop.exec()
        QApplication.processEvents()
        times.append(time.perf_counter() - start)
        wait_until_idle(window)
    seconds = float(np.median(times))
    show("A drag's last move to the painted advice", ms(seconds), "", "under 100 ms", seconds < 0.1)
    window.close_without_asking()
