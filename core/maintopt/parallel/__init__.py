"""One function over many items, on all cores, with the results that one core would give."""

import os
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from maintopt.parallel.helper import FAILED, READY, Helper
from maintopt.parallel.processes import keep_freed_memory
from maintopt.progress import UNWATCHED, Watch

__all__ = ["cores", "on_all_cores"]

Item = TypeVar("Item")
Result = TypeVar("Result")
_MOST_CORES = 16  # each process takes about 80 MB
_START_SECONDS = 0.7  # about what a process needs before it is of use
_QUICKEST_ITEM = 0.003  # seconds


def cores() -> int:
    """All that this process may use, unless MAINTOPT_CORES says fewer or more."""
    usable = len(getattr(os, "sched_getaffinity", lambda _: range(os.cpu_count() or 1))(0))
    with suppress(ValueError):
        usable = int(os.environ.get("MAINTOPT_CORES", ""))
    return min(max(usable, 1), _MOST_CORES)


def on_all_cores(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    watch: Watch = UNWATCHED,
    *,
    here: Callable[[Item, Watch], Result] | None = None,
    arrived: Callable[[int, Result], None] | None = None,
    spare_this_process: bool = False,
) -> list[Result]:
    """The results, in the items' order. `function`, the items and the results must be picklable.

    Work starts in this thread, through `here` if given, and other processes join once it is clear that they pay.
    `arrived` gets each result in this thread, as it comes. A window should `spare_this_process` for its painting.
    """
    from threadpoolctl import threadpool_limits

    threadpool_limits(1)  # the matrices are small, and BLAS's waiting threads would take the helpers' cores
    keep_freed_memory()
    run = _Run(function, items, watch, here or (lambda item, _: function(item)), arrived, spare_this_process)
    with run.stack:
        return run.results()


class _Run(Generic[Item, Result]):
    def __init__(
        self,
        function: Callable[[Item], Result],
        items: Sequence[Item],
        watch: Watch,
        here: Callable[[Item, Watch], Result],
        arrived: Callable[[int, Result], None] | None,
        is_spared: bool,
    ) -> None:
        self._function, self._items, self._watch = function, items, watch
        self._here, self._arrived, self._is_spared = here, arrived, is_spared
        self.stack = ExitStack()
        self._waiting = deque(range(len(items)))
        self._returned: deque[int] = deque()  # by a helper that failed; done here, an error gets its true traceback
        self._news: SimpleQueue[tuple[Helper, Any, Any]] = SimpleQueue()
        self._done: dict[int, Result] = {}
        self._done_here, self._seconds_here = 0, 0.0
        self._cores, self._called = cores(), 0
        self._working: set[Helper] = set()

    def results(self) -> list[Result]:
        self._call_helpers(_QUICKEST_ITEM)
        while len(self._done) < len(self._items):
            self._watch(len(self._done) / len(self._items))
            is_left_to_helpers = self._is_spared and bool(self._working)
            index = self._next(self._returned)
            index = self._next(self._waiting) if index is None and not is_left_to_helpers else index
            if index is not None:
                self._work_on(index)
            self._read_news(wait=index is None)
        return [self._done[index] for index in range(len(self._items))]

    @staticmethod
    def _next(indexes: deque[int]) -> int | None:
        try:
            return indexes.popleft()
        except IndexError:  # the helpers' threads take from it too
            return None

    def _work_on(self, index: int) -> None:
        done, total, start = len(self._done), len(self._items), time.perf_counter()
        self._take(index, self._here(self._items[index], self._watch.part(done / total, (done + 1) / total)))
        if self._done_here:  # the first item also pays for what is loaded on first use
            self._seconds_here += time.perf_counter() - start
            self._call_helpers(self._seconds_here / self._done_here)
        self._done_here += 1

    def _call_helpers(self, seconds_an_item: float) -> None:
        """As many as pay. A guess that is too low is put right once the items have been timed."""
        count = min(self._cores, int(len(self._waiting) * seconds_an_item / _START_SECONDS), len(self._waiting))
        while count > 1 and self._called < count - (not self._is_spared):
            self._called += 1
            with suppress(OSError):
                self.stack.enter_context(
                    Helper(self._function, self._items, self._waiting, self._news, self._is_spared)
                )

    def _read_news(self, wait: bool) -> None:
        with suppress(Empty):
            while True:
                helper, index, result = self._news.get(wait, timeout=0.05)
                wait = False
                if index is READY:
                    self._working.add(helper)
                elif index is FAILED:
                    self._working.discard(helper)
                    self._returned.extend(result)
                else:
                    self._take(index, result)

    def _take(self, index: int, result: Result) -> None:
        self._done[index] = result
        if self._arrived:
            self._arrived(index, result)
