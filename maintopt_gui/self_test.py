"""`maintopt-gui --self-test`: does this installation work, from its examples to its reports?"""

import os
import sys
import tempfile
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QIcon

from maintopt.files.importing import read_table
from maintopt.files.study_file import load_study
from maintopt.parallel.helper import READY, Helper
from maintopt_gui.frame.tabs import PANES
from maintopt_gui.main_window import MainWindow
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.report import write_report
from maintopt_resources import EXAMPLES, ICON, help_folder


@contextmanager
def scratch_home() -> Iterator[Path]:
    """Keeps the test away from the user's settings and recovery files."""
    has_display = sys.platform in ("win32", "darwin") or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if not has_display:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["MAINTOPT_HOME"] = folder
        yield Path(folder)


def wait_until_idle(window: MainWindow) -> None:
    loop = QEventLoop()
    timer = QTimer(loop, interval=10)
    timer.timeout.connect(lambda: loop.quit() if window.workspace.jobs.is_idle else None)
    timer.start()
    loop.exec()


def _has_curves(canvas: Canvas) -> bool:
    """Axes and text are grey, so any strong colour comes from the data."""
    image = canvas.grab().toImage()
    return any(
        image.pixelColor(x, y).saturation() > 150 for x in range(0, image.width(), 9) for y in range(image.height())
    )


def _helper_answers() -> bool:
    """Work goes on without a helper that cannot start, so nothing else would show it."""
    news: SimpleQueue[tuple[Helper, Any, Any]] = SimpleQueue()
    with Helper(abs, [-1], deque([0]), news):
        try:
            return news.get(timeout=120)[1] is READY and news.get(timeout=120)[1:] == (0, 1)
        except Empty:
            return False


def _checks(window: MainWindow, folder: Path) -> Iterator[tuple[str, bool]]:
    yield (
        "the icon and the manual are there",
        not QIcon(str(ICON)).pixmap(32).isNull() and (help_folder() / "index.md").is_file(),
    )
    window.commands.open_example(EXAMPLES[-1])
    wait_until_idle(window)
    study, analyses = window.document.study, window.workspace.analyses
    yield "an example opens", len(study.components) > 1
    yield "a worker works out the advice", bool(analyses.current and analyses.current.decision)
    for title in PANES:
        window.tabs.open(title)
        wait_until_idle(window)
        if title == "Cost optimization":
            yield (
                "the plots are painted",
                any(_has_curves(each) for each in window.findChildren(Canvas) if each.isVisible()),
            )
    saved = folder / "study.maintopt"
    window.commands.storage.save(saved)
    wait_until_idle(window)
    yield "the study is saved", saved.is_file() and load_study(saved) == study
    for suffix in ("pdf", "html", "xlsx"):
        path = folder / f"report.{suffix}"
        window.workspace.jobs.submit(path, partial(write_report, study, path, False, analyses.cache), lambda _: None)
        wait_until_idle(window)
        yield f"the {suffix} report is written", path.is_file() and path.stat().st_size > 5000
    table = read_table(path) if path.is_file() else None
    names = [table.cell(row, 0) for row in range(1, table.height)] if table else []
    yield "a workbook is read", names[: len(study.components)] == [part.name for part in study.components]
    yield "a second process helps to compute", _helper_answers()
    yield "no error was logged", not window.faults.count


def self_test(window: MainWindow, folder: Path) -> int:
    failures = 0
    try:
        for what, holds in _checks(window, folder):
            print(f"{'ok    ' if holds else 'FAILED'} {what}")
            failures += not holds
    finally:
        window.close_without_asking()
    return 1 if failures else 0
