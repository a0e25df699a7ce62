"""Ending another process while a thread here talks to it."""

import ctypes
import subprocess
import sys
import threading
from contextlib import suppress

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
