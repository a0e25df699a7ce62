"""Looking after processes: ending another one, and keeping the memory of this one."""

import ctypes
import subprocess
import sys
import threading
from contextlib import suppress

import numpy as np

_PATIENCE = 0.3  # seconds


def end_process(process: subprocess.Popen[bytes], talk_is_over: threading.Event) -> None:
    """Under Wine, a process that is killed as it starts can leave its pipes open, and their reader waiting for ever."""
    process.kill()
    while not talk_is_over.wait(_PATIENCE):
        if sys.platform == "win32":
            import msvcrt

            for pipe in filter(None, (process.stdin, process.stdout)):
                with suppress(ValueError, OSError):  # it is closed already
                    ctypes.WinDLL("kernel32").CancelIoEx(ctypes.c_void_p(msvcrt.get_osfhandle(pipe.fileno())), None)


def keep_freed_memory() -> None:
    """Linux's allocator keeps up to twice the largest block yet freed. With less, each part faults in its pages."""
    np.empty(16_000_000, np.uint8)
