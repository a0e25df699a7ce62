"""What a helping process does: it answers pickled items until its input ends."""

import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import Any, NoReturn

import numpy as np

from maintopt.units import set_number_marks


def keep_freed_memory() -> None:
    """Linux's allocator keeps up to twice the largest block yet freed. With less, each part faults in its pages."""
    np.empty(16_000_000, np.uint8)


def _listen(messages: SimpleQueue[Any]) -> None:
    """The input ends when the other process does, however that goes, so none is left behind."""
    try:
        while True:
            messages.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def serve() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        # On Windows, loading a native library can hang while another thread waits for input, so they come first.
        function, marks = pickle.load(sys.stdin.buffer)
        import scipy.interpolate
        import scipy.optimize  # noqa: F401

        set_number_marks(*marks)
        keep_freed_memory()
        messages: SimpleQueue[Any] = SimpleQueue()
        threading.Thread(target=_listen, args=(messages,), daemon=True).start()
        result = None
        while True:
            answers.write(pickle.dumps(result, pickle.HIGHEST_PROTOCOL))
            answers.flush()
            result = function(messages.get())
    finally:
        os._exit(1)
