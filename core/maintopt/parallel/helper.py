"""A helping process, and the thread that feeds it.

multiprocessing would run the caller's main module again in each process, and with it load Qt.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any, Self

from maintopt.parallel.processes import end_process
from maintopt.units import number_marks

HELPER_FLAG = "--help-another-process"  # how a bundle, which has no Python to call, starts one
READY, FAILED = object(), object()
_AHEAD = 2  # batches, so that the process never waits for this one's interpreter
_LARGEST_BATCH, _BATCHES_LEFT = 10, 30  # batches shrink towards the end, so that all finish together
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def _command() -> list[str | Path]:
    if getattr(sys, "frozen", False):
        return [Path(sys.executable).with_stem("maintopt"), HELPER_FLAG]
    return [sys.executable, "-P", "-m", "maintopt.parallel"]


class Helper:
    """Takes indexes from `waiting`. Its `news` are an index and its result, READY, or FAILED and what it held."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        items: Sequence[Any],
        waiting: deque[int],
        news: SimpleQueue[tuple["Helper", Any, Any]],
        gives_way: bool = False,
    ) -> None:
        self._function, self._items, self._waiting, self._news = function, items, waiting, news
        self._process = subprocess.Popen(
            _command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0)
            | getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) * gives_way,
        )
        if gives_way and hasattr(os, "setpriority"):
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, 19)
        self._is_over = threading.Event()
        self._thread = threading.Thread(target=self._feed, name="maintopt-helper")
        self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        end_process(self._process, self._is_over)
        self._thread.join()
        with self._process:
            pass

    def _send(self, message: object) -> None:
        assert self._process.stdin
        self._process.stdin.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        self._process.stdin.flush()

    def _next_batch(self) -> list[int]:
        batch = []
        with suppress(IndexError):
            for _ in range(min(len(self._waiting) // _BATCHES_LEFT + 1, _LARGEST_BATCH)):
                batch.append(self._waiting.popleft())
        return batch

    def _feed(self) -> None:
        assert self._process.stdin and self._process.stdout
        held: deque[list[int]] = deque()
        try:
            self._send((self._function, number_marks()))
            pickle.load(self._process.stdout)
            self._news.put((self, READY, None))
            while True:
                while len(held) < _AHEAD and (batch := self._next_batch()):
                    held.append(batch)
                    self._send([self._items[index] for index in batch])
                if not held:
                    return
                results = pickle.load(self._process.stdout)
                for index, result in zip(held.popleft(), results, strict=True):
                    self._news.put((self, index, result))
        except Exception:  # whatever became of the process, its items are done without it
            self._news.put((self, FAILED, [index for batch in held for index in batch]))
        finally:
            with suppress(OSError):
                self._process.stdin.close()
            self._is_over.set()
