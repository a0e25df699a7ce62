"""The `maintopt-gui` command, once Qt has loaded."""

import argparse
import gc
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, QSize, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from maintopt.errors import InputError
from maintopt.units import set_number_marks
from maintopt.version import __version__
from maintopt_gui.frame.overrides import guard_overrides
from maintopt_gui.frame.self_check import UNSEEN_FLAG, SelfCheck
from maintopt_gui.importer.dialog import TABLE_SUFFIXES
from maintopt_gui.main_window import MainWindow
from maintopt_gui.persistence import preferences, shortcuts
from maintopt_gui.platform_check import check_platform
from maintopt_gui.widgets import theme
from maintopt_resources import ICON

# The longest that the window waits for a worker to hand over the interpreter.
# Windows waits in whole milliseconds, and would spin on less than one.
_SWITCH_SECONDS = 0.001 if sys.platform == "win32" else 0.00005
_RESULT_SHOWN_MS = 20_000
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
    theme.apply(preferences.recall("theme", "system"))
    # After the first style sheet, which brings back the system's own smaller fonts for tables and menus.
    if application.font().pointSizeF() < 10:
        font = application.font()
        font.setPointSizeF(10)
        application.setFont(font)
    application.styleHints().colorSchemeChanged.connect(lambda _: theme.apply(preferences.recall("theme", "system")))
    set_number_marks(*((",", ".") if QLocale().decimalPoint() == "," else (".", ",")))
    sys.setswitchinterval(_SWITCH_SECONDS)
    guard_overrides()
    _Collector(application)


def _load_the_rest(_: object) -> None:
    for name in _LOADED_LATER:
        import_module(name)


def open_window(study: Path | None = None, unseen: bool = False) -> MainWindow:
    window = MainWindow()
    window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen, unseen)
    window.resize(QSize(1440, 880).boundedTo(window.screen().availableSize() - QSize(8, 36)))
    window.show()
    window.commands.offer_recovery()
    if study:
        is_table = study.suffix.lower() in TABLE_SUFFIXES
        (window.import_records if is_table else window.commands.open_path)(study)
    QTimer.singleShot(200, window, lambda: window.workspace.jobs.submit("warm up", _load_the_rest, lambda _: None))
    return window


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="maintopt-gui", description="Open the MaintOpt window.", allow_abbrev=False)
    parser.add_argument("study", nargs="?", type=Path, help="a .maintopt file, or a table to import")
    parser.add_argument("--self-test", action="store_true", help="check the installation, and exit with 0 if it works")
    parser.add_argument(UNSEEN_FLAG, action="store_true", help=argparse.SUPPRESS)
    for flag, added, meaning in (
        ("--add-to-menu", True, f"put MaintOpt in your {shortcuts.MENU}, and let a double-click open a study"),
        ("--remove-from-menu", False, "undo that"),
    ):
        parser.add_argument(flag, dest="in_menu", action="store_const", const=added, help=meaning)
    parser.add_argument("--version", action="version", version=f"maintopt-gui {__version__}")
    options = parser.parse_args(arguments)
    if options.in_menu is not None:
        try:
            print(shortcuts.set_added(options.in_menu))
        except InputError as error:
            parser.exit(2, f"maintopt-gui: {error}\n")
        return 0
    if options.self_test:
        return _self_test(options.unseen) if sys.stdout or options.unseen else _self_test_in_a_dialog()
    _started(options.study)
    return QApplication.exec()


def _self_test(unseen: bool) -> int:
    from maintopt_gui.self_test import scratch_home, self_test

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    with scratch_home() as folder:
        return self_test(_started(None, unseen), folder)


def _self_test_in_a_dialog() -> int:
    """For a program with no standard output. It closes by itself, since a script may be waiting."""
    prepare(QApplication(sys.argv[:1]))
    check = SelfCheck()
    check.ended.connect(lambda: QTimer.singleShot(_RESULT_SHOWN_MS, check, check.accept))
    check.exec()
    return 0 if check.has_passed else 1


def _started(study: Path | None, unseen: bool = False) -> MainWindow:
    check_platform()
    prepare(QApplication(sys.argv[:1]))
    window = open_window(study, unseen)
    sys.excepthook = window.faults.report
    return window
