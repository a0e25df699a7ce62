"""Workers pause while the window is busy, and their results wait their turn.

Painting enters Python hundreds of times, and would otherwise queue for the interpreter at each.
"""

import threading
import time
from collections import deque
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer

_BEAT_MS = 4
_CALM = 0.003  # seconds of the window's work between two beats; more, and more is likely to follow
_LATE, _LONGEST_PAUSE = 0.008, 0.15  # seconds; a window that hangs must not starve the workers


class RightOfWay(QObject):
    """The window's thread beats while jobs run. A late beat means that it is busy, and a calm one lets workers on."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._beaten = threading.Condition()
        self._last_beat = 0.0  # not by time.monotonic, which ticks every 16 ms on Windows
        self._worked = 0.0
        self._timer = QTimer(self, interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._beat)
        self._results: deque[Callable[[], None]] = deque()
        self._next_turn = QTimer(self, interval=1, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._next_turn.timeout.connect(self._show_results)

    def set_active(self, active: bool) -> None:
        if active != self._timer.isActive():
            self._timer.start() if active else self._timer.stop()
            self._beat()

    def _beat(self) -> None:
        worked, self._worked = self._worked, time.thread_time()
        with self._beaten:
            self._last_beat = time.perf_counter() if self._timer.isActive() else 0.0
            if not self._last_beat or (self._worked - worked < _CALM and not self._results):
                self._beaten.notify_all()

    def in_turn(self, show: Callable[[], None]) -> None:
        """In the window's thread, and in order. After a busy spell, the mouse and keys are heard first."""
        self._results.append(show)
        if not self._next_turn.isActive():
            self._next_turn.start() if self._is_late() else self._show_results()

    def _is_late(self) -> bool:
        return bool(self._last_beat) and time.perf_counter() - self._last_beat > _LATE

    def _show_results(self) -> None:
        if len(self._results) > 1:
            self._next_turn.start()
        if self._results:
            self._results.popleft()()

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
