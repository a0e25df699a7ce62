"""Work in threads. On each channel the newest request wins, and each job ends once: done, failed or cancelled."""

import sys
import time
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from maintopt.errors import OUT_OF_MEMORY, Cancelled, InputError
from maintopt.progress import Watch
from maintopt_gui.workers.right_of_way import RightOfWay

T = TypeVar("T")


@dataclass(eq=False)
class Job:
    channel: Hashable  # if it is a widget, the result is dropped once that has been destroyed
    work: Callable[[Watch], Any]
    done: Callable[[Any], None]
    failed: Callable[[str], None] | None
    cancelled: Callable[[], None] | None
    label: str  # a job with a label shows progress, and the user can cancel it
    essential: bool  # runs to its end even if the window closes or a newer job waits
    share: float = 0.0
    stopping: bool = False
    outcome: Any = None
    error: BaseException | None = None
    started: float = field(default_factory=time.monotonic)


class JobRunner(QObject):
    refused = Signal(str)  # bad input that the job's owner does not show itself
    activity = Signal()
    _handed_over = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._threads = ThreadPoolExecutor(12, thread_name_prefix="maintopt")
        self._running: dict[Hashable, Job] = {}
        self._waiting: dict[Hashable, Job] = {}
        self._closed = False
        self._right_of_way = RightOfWay(self)
        self._handed_over.connect(self._right_of_way.in_turn, Qt.ConnectionType.QueuedConnection)

    def submit(
        self,
        channel: Hashable,
        work: Callable[[Watch], T],
        done: Callable[[T], None],
        *,
        failed: Callable[[str], None] | None = None,
        cancelled: Callable[[], None] | None = None,
        label: str = "",
        essential: bool = False,
    ) -> None:
        """`work` runs in a thread and must not touch widgets; the other callbacks run in the window's thread."""
        if self._closed:
            return
        job = Job(channel, work, done, failed, cancelled, label, essential)
        if running := self._running.get(channel):
            running.stopping = running.stopping or not running.essential
            self._waiting[channel] = job
        else:
            self._start(job)

    def hand_over(self, callback: Callable[[], None]) -> None:
        """From any thread: run `callback` in the window's, as to show a partial result."""
        self._handed_over.emit(partial(self._deliver, callback))

    def cancel(self, channel: Hashable) -> None:
        """Silently, for an owner that no longer wants the result."""
        self._waiting.pop(channel, None)
        if job := self._running.get(channel):
            job.stopping = True

    def cancel_for_user(self) -> None:
        for job in self.visible:
            newest = self._waiting.get(job.channel, job)
            self.cancel(job.channel)
            if newest.cancelled:
                newest.cancelled()
        self.activity.emit()

    @property
    def visible(self) -> list[Job]:
        return [
            job
            for channel, job in self._running.items()
            if job.label and (not job.stopping or channel in self._waiting)
        ]

    @property
    def is_idle(self) -> bool:
        return not self._running

    def is_waiting(self, channel: Hashable) -> bool:
        return channel in self._waiting

    def shut_down(self) -> None:
        self._closed = True
        self._right_of_way.set_active(False)
        for job in self._running.values():
            job.stopping = job.stopping or not job.essential
        self._threads.shutdown(wait=True)
        for job in self._waiting.values():
            if job.essential:
                self._run(job)
        self._running.clear()
        self._waiting.clear()

    def _start(self, job: Job) -> None:
        self._running[job.channel] = job
        self._right_of_way.set_active(True)
        self._threads.submit(self._run, job)
        if job.label:
            self.activity.emit()

    def _run(self, job: Job) -> None:
        if not job.essential:
            self._right_of_way.wait_for_a_beat()
        try:
            job.outcome = job.work(Watch(lambda share: setattr(job, "share", share), lambda: self._should_stop(job)))
        except BaseException as error:
            job.error = error
        self.hand_over(partial(self._finish, job))

    def _should_stop(self, job: Job) -> bool:
        self._right_of_way.give_way()
        return job.stopping

    def _deliver(self, callback: Callable[[], None]) -> None:
        if not self._closed:
            callback()

    def _finish(self, job: Job) -> None:
        del self._running[job.channel]
        if waiting := self._waiting.pop(job.channel, None):
            self._start(waiting)
        self._right_of_way.set_active(bool(self._running))
        error = job.error
        is_orphaned = isinstance(job.channel, QObject) and not isValid(job.channel)
        if isinstance(error, Cancelled) or (job.stopping and not job.essential) or is_orphaned:
            return
        if error is None:
            job.done(job.outcome)
        elif isinstance(error, InputError | MemoryError):
            (job.failed or self.refused.emit)(str(error) if isinstance(error, InputError) else OUT_OF_MEMORY)
        else:
            if job.failed:
                job.failed("This could not be done, because of an error in MaintOpt.")
            sys.excepthook(type(error), error, error.__traceback__)
