"""How quickly the window starts and answers, and how long it ever stalls."""

import subprocess
import sys
import time
from functools import partial
from itertools import cycle

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.measuring import compiled, in_turns, ms, show, show_multiple
from maintopt import Quantiles, Study, Weibull
from maintopt.files.exports import records_sheet, save_sheet
from maintopt_gui import app
from maintopt_gui.frame.tabs import PANES
from maintopt_gui.importer.dialog import ImportDialog
from maintopt_gui.report import write_report
from maintopt_gui.self_test import wait_until_idle
from studies import OPTIMIST, PANEL, censored_lives, example, part

_FIRST_PAINT = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
from maintopt_gui import start

def until_painted():
    window = next(each for each in QApplication.topLevelWidgets() if isinstance(each, QMainWindow))
    while not window.windowHandle().isExposed():
        QApplication.processEvents()
    window.repaint()
    os._exit(0)

QApplication.exec = until_painted
start.main([])
"""
_IMPORTS = "import os, PySide6.QtWidgets, pyqtgraph, scipy.special; os._exit(0)"


def start_up(folder):
    runs = (
        partial(subprocess.run, [sys.executable, "-c", code], check=True, env=compiled(folder))
        for code in (_FIRST_PAINT, _IMPORTS)
    )
    ours, imports = in_turns(*runs, turns=5, repeats=1)
    show_multiple("Start to first painted window", ours, "the three imports", imports, 2)


def opened():
    if not QApplication.instance():
        app.prepare(QApplication([]))
    window = app.open_window()
    window.resize(1366, 730)
    QTest.qWaitForWindowExposed(window)
    return window


def _bare_curves():
    plots, ages = pg.GraphicsLayoutWidget(size=(1100, 600)), np.linspace(0, 1, 200)
    curves = [plots.addPlot(place // 2, place % 2).plot(antialias=True) for place in range(4)]
    plots.show()
    QTest.qWaitForWindowExposed(plots)

    def redraw():
        for curve in curves:
            curve.setData(ages, ages ** (2 + np.sin(time.perf_counter())))
        QApplication.processEvents()
        QApplication.processEvents()

    return plots, redraw


def on_top(window, work):
    """A covered window need not be painted. Raising it slows one frame, which the median ignores."""
    if not window.isActiveWindow():
        window.raise_()
        window.activateWindow()
        QTest.qWaitForWindowActive(window)
    work()


def feedback():
    window = opened()
    plots, redraw = _bare_curves()
    for title, answer, points in (
        ("Histogram", OPTIMIST, [(9, count) for count in (*range(3, 25), *range(25, 3, -1))]),
        ("Three-point", PANEL[0], [(age, 1) for age in np.r_[15:22:0.3, 22:15:-0.3]]),
        ("Quantiles", Quantiles(expert="A", values=(5, 8, 15)), [(age, 1) for age in np.r_[15:22:0.3, 22:15:-0.3]]),
    ):
        window.commands.storage.start(Study((part(judgments=(answer,)),)))
        wait_until_idle(window)
        editor = window.tabs.pane.editor
        canvas, loop = editor.bars if title == "Histogram" else editor.density, QEventLoop()
        places = [canvas.to_pixels(*point).toPoint() for point in points]
        QTest.mousePress(canvas.viewport(), Qt.MouseButton.LeftButton, pos=places[0])
        wait_until_idle(window)
        editor.described.connect(loop.quit)
        moves = cycle(places[1:] + places[:1])

        def move(canvas=canvas, moves=moves, loop=loop):
            QTest.mouseMove(canvas.viewport(), next(moves))
            loop.exec()
            QApplication.processEvents()
            QApplication.processEvents()

        seconds, baseline = in_turns(
            partial(on_top, window, move), partial(on_top, plots, redraw), turns=24, repeats=20
        )
        QTest.mouseRelease(canvas.viewport(), Qt.MouseButton.LeftButton, pos=places[0])
        show_multiple(f"Mouse move to painted feedback: {title}", seconds, "four bare curves", baseline, 2.5)
    plots.close()
    window.close_without_asking()


def longest_stall(window, *actions):
    """The longest gap between the ticks of a 1 ms timer, from each action until the workers rest."""
    ticks, timer = [time.perf_counter()], QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    for action in actions:
        QTimer.singleShot(0, action)
        wait_until_idle(window)
    timer.stop()
    return np.diff(ticks).max()


def stalls(folder):
    table, saved = folder / "million.csv", folder / "million.maintopt"
    save_sheet(records_sheet(censored_lives(1_000_000)), table)
    many = tuple(
        part(1, 5 + number, model=Weibull(), records=censored_lives(30, seed=number)).but(name=f"Part {number}")
        for number in range(1000)
    )
    window = opened()
    storage, document, jobs = window.commands.storage, window.document, window.workspace.jobs
    storage.start(example("plant"))
    for title in PANES:  # building a pane is no job
        window.tabs.open(title)
        wait_until_idle(window)
    storage.start(Study((part(judgments=PANEL),)))
    window.tabs.open("Data")
    wait_until_idle(window)
    window.import_records(table)
    dialog = window.findChild(ImportDialog)

    def tab(title):
        return lambda: window.tabs.open(title)

    def scroll(row):
        return lambda: window.tabs.pane.table.verticalScrollBar().setValue(row)

    def report():
        jobs.submit(
            "report",
            lambda watch: write_report(document.study, folder / "r.pdf", False, window.workspace.analyses.cache, watch),
            lambda _: None,
        )

    steps = {
        "import 1,000,000 rows": [lambda: None, dialog.accept_button.click],
        "scroll and edit them": [
            *map(scroll, range(0, 1_000_000, 50_000)),
            lambda: window.tabs.pane.model.change(5, 0, "12"),
        ],
        "analyse and plot them": [
            tab("Model"),
            tab("Cost optimization"),
            lambda: document.edit_component("", document.component.but(model=Weibull())),
        ],
        "save and open them": [lambda: storage.save(saved), lambda: storage.open(saved)],
        "report on them": [report],
        "plan 1,000 parts": [lambda: storage.start(Study(many))],
        "filter, scroll and type in their grid": [
            *(partial(window.sidebar.filter.setText, text) for text in ("9", "99", "")),
            lambda: window.tabs.pane.page.table.scrollToBottom(),
            lambda: (model := window.tabs.pane.page.model).fill([(0, model.keys.index("units"))], "7"),
        ],
    }
    for name, actions in steps.items():
        seconds = longest_stall(window, *actions)
        show(f"Longest stall: {name}", ms(seconds), "", "under 50 ms", seconds < 0.05)
    window.close_without_asking()
