"""The `maintopt-gui` command."""

import argparse
import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, QSize, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from maintopt.units import set_number_marks
from maintopt.version import __version__
from maintopt_gui.frame.overrides import guard_overrides
from maintopt_gui.main_window import MainWindow
from maintopt_gui.persistence import preferences
from maintopt_gui.widgets import theme
from maintopt_resources import ICON

_SWITCH_SECONDS = 0.0002  # the longest that the window waits for a worker to hand over the interpreter
_LOADED_LATER = ("scipy.optimize", "scipy.interpolate")


class _Collector(QObject):
    """Left to itself, Python's collector may run in a worker and destroy Qt objects there."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        gc.freeze()  # what the imports made is never garbage, and need not be looked at again
        self._rounds = 0
        timer = QTimer(self, interval=1000)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        self._rounds += 1
        gc.collect(2 if self._rounds % 120 == 0 else 1)


def prepare(application: QApplication) -> None:
    application.setApplicationName("MaintOpt")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("maintopt")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(ICON)))
    if application.font().pointSizeF() < 10:
        font = application.font()
        font.setPointSizeF(10)
        application.setFont(font)
    theme.apply(preferences.recall("theme", "system"))
    application.styleHints().colorSchemeChanged.connect(lambda _: theme.apply(preferences.recall("theme", "system")))
    set_number_marks(*((",", ".") if QLocale().decimalPoint() == "," else (".", ",")))
    sys.setswitchinterval(_SWITCH_SECONDS)
    guard_overrides()
    _Collector(application)


def _load_the_rest(_: object) -> None:
    for name in _LOADED_LATER:
        import_module(name)


def open_window(study: Path | None = None) -> MainWindow:
    window = MainWindow()
    window.resize(QSize(1440, 880).boundedTo(window.screen().availableSize() - QSize(8, 36)))
    window.show()
    window.commands.offer_recovery()
    if study:
        window.commands.open_path(study)
    QTimer.singleShot(200, window, lambda: window.workspace.jobs.submit("warm up", _load_the_rest, lambda _: None))
    return window


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="maintopt-gui", description="Open the MaintOpt window.", allow_abbrev=False)
    parser.add_argument("study", nargs="?", type=Path, help="a .maintopt file")
    parser.add_argument("--self-test", action="store_true", help="check the installation, and exit with 0 if it works")
    parser.add_argument("--version", action="version", version=f"maintopt-gui {__version__}")
    options = parser.parse_args(arguments)
    if options.self_test:
        from maintopt_gui.self_test import scratch_home, self_test

        with scratch_home() as folder:
            return self_test(_started(None), folder)
    _started(options.study)
    return QApplication.exec()


def _started(study: Path | None) -> MainWindow:
    prepare(QApplication(sys.argv[:1]))
    window = open_window(study)
    sys.excepthook = window.faults.report
    return window
