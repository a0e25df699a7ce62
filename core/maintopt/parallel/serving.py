"""What a helping process does: it answers pickled batches of items until its input ends."""

import gc
import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import Any, BinaryIO, NoReturn

from maintopt.parallel.processes import keep_freed_memory
from maintopt.units import set_number_marks


def _listen(messages: SimpleQueue[Any]) -> None:
    """The input ends when the other process does, however that goes, so none is left behind."""
    try:
        while True:
            messages.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _answer(answers: SimpleQueue[bytes], output: BinaryIO) -> None:
    """Beside the work, since a pipe holds little and its reader may be busy."""
    try:
        while True:
            output.write(answers.get())
            output.flush()
    finally:
        os._exit(1)


def serve() -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        function, marks = pickle.load(sys.stdin.buffer)
        if sys.platform == "win32":  # where loading a native library can hang while another thread waits for input
            import scipy.interpolate
            import scipy.optimize  # noqa: F401

        set_number_marks(*marks)
        keep_freed_memory()
        gc.freeze()
        messages: SimpleQueue[Any] = SimpleQueue()
        answers: SimpleQueue[bytes] = SimpleQueue()
        threading.Thread(target=_listen, args=(messages,), daemon=True).start()
        threading.Thread(target=_answer, args=(answers, output), daemon=True).start()
        results: list[Any] = []
        while True:
            answers.put(pickle.dumps(results, pickle.HIGHEST_PROTOCOL))
            results = [function(item) for item in messages.get()]
    finally:
        os._exit(1)
