"""Workers pause while the window is busy.

Painting enters Python hundreds of times, and would otherwise queue for the interpreter at each.
"""

import threading
import time

from PySide6.QtCore import QObject, Qt, QTimer

_BEAT_MS = 4
_LATE, _LONGEST_PAUSE = 0.008, 0.15  # seconds; a window that hangs must not starve the workers


class RightOfWay(QObject):
    """The window's thread beats while jobs run. A late beat means that it has work of its own."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._beaten = threading.Condition()
        self._last_beat = 0.0  # not by time.monotonic, which ticks every 16 ms on Windows
        self._timer = QTimer(self, interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._beat)

    def set_active(self, active: bool) -> None:
        if active != self._timer.isActive():
            self._timer.start() if active else self._timer.stop()
            self._beat()

    def _beat(self) -> None:
        with self._beaten:
            self._last_beat = time.perf_counter() if self._timer.isActive() else 0.0
            self._beaten.notify_all()

    def wait_for_a_beat(self) -> None:
        """For a worker, before it starts: what asked for the work is usually about to be painted."""
        with self._beaten:
            if self._last_beat:
                self._beaten.wait(_LONGEST_PAUSE)

    def give_way(self) -> None:
        """For a worker, between two steps."""
        if _LATE < (silence := time.perf_counter() - self._last_beat) < _LONGEST_PAUSE:
            with self._beaten:
                self._beaten.wait(_LONGEST_PAUSE - silence)
