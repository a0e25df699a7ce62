"""An error that nobody foresaw is logged and shown, and the work can still be saved."""

import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal

from maintopt.version import __version__
from maintopt_gui.persistence import preferences
from maintopt_gui.widgets.messages import Banner

_MOST_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return preferences.home() / "maintopt.log"


class FaultReporter(QObject):
    _happened = Signal(str)

    def __init__(self, banner: Banner, save: Callable[[], None]) -> None:
        super().__init__(banner)
        self._banner, self._save = banner, save
        self.count = 0
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """Fit to be `sys.excepthook`."""
        self.count += 1
        entry = (
            f"{datetime.now():%Y-%m-%d %H:%M:%S} MaintOpt "
            f"{__version__}\n{''.join(traceback.format_exception(kind, error, trace))}\n"
        )
        with suppress(OSError):
            path = log_path()
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _MOST_LOG_BYTES:
                path.replace(path.with_suffix(".old.log"))
            with path.open("a", encoding="utf-8", errors="replace") as log:
                log.write(entry)
        if sys.stderr:
            sys.stderr.write(entry)
        self._happened.emit(f"{kind.__name__}: {error}"[:200])

    def _show(self, summary: str) -> None:
        message = (
            f"Something went wrong in MaintOpt ({summary}). Your study is intact, and can be saved. "
            f"The details are in {log_path()}."
        )
        count = self.count
        self._banner.offer(message, {"Save": self._save}, holds=lambda: self.count == count)
