"""Whole-file reads and atomic writes, with errors in plain words."""

import errno
import os
import re
import secrets
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from maintopt.errors import InputError
from maintopt.files import system
from maintopt.study.base import MAX_FILE_BYTES

_PATIENCE, _LONGEST_WRITE = 2.0, 6 * 3600  # seconds
_REMEDIES = {
    errno.ENOENT: "the file or its folder does not exist. Check the name.",
    errno.ENOSPC: "the disk is full. Free some space, or choose another disk.",
    errno.EDQUOT: "your share of the disk is full. Free some space, or choose another disk.",
    errno.EBUSY: "it is in use by another program. Close that, or choose another place.",
    errno.EACCES: "it is read-only, or in use by another program. Close that, or choose another place.",
    errno.EPERM: "it is read-only, or in use by another program. Close that, or choose another place.",
    errno.EROFS: "the disk is read-only. Choose another place.",
    errno.EISDIR: "it is a folder. Name a file.",
}


def remedy_for(error: OSError) -> str:
    return _REMEDIES.get(error.errno or 0, f"{error.strerror or error}. Check the name, or choose another place.")


@contextmanager
def explained(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot {verb} '{path}': {remedy_for(error)}") from error


def check_size(size: int, path: Path, how: str = "") -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"'{path.name}' is {size / 1e6:,.0f} MB{how}, and the limit is {MAX_FILE_BYTES // 10**6} MB. Split it up."
        )


def read_bytes(path: Path) -> bytes:
    with explained("read", path), path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        check_size(size, path)
        data = file.read(size or MAX_FILE_BYTES + 1)  # a pipe reports no size
    check_size(len(data), path)
    return data


def patiently(action: Callable[[], object], seconds: float = _PATIENCE) -> None:
    """Try again for a moment: virus scanners and indexers hold a file that has just changed."""
    pause = 0.01
    while True:
        try:
            action()
            return
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY) or seconds <= 0:
                raise
        time.sleep(pause)
        seconds, pause = seconds - pause, min(2 * pause, 0.2)


def _stem(target: Path) -> str:
    """Of the target's temporary files; short enough for any drive, in any script."""
    return "." + os.fsencode(target.name[:80])[:200].decode(errors="ignore")


def _computer_tag() -> str:
    return f"{zlib.crc32(os.fsencode(system.computer_name())):08x}"


def remove_leftovers(target: Path, all_writers_gone: bool = False) -> None:
    """The temporary files of writes that were killed. Another computer's are known as such by their age."""
    pattern = re.compile(re.escape(_stem(target)) + r"\.(?:([0-9a-f]{8})-(\d{1,9})-)?[0-9a-f]{8}\.tmp")
    is_only_owner = all_writers_gone and _stem(target) == f".{target.name}"
    with suppress(OSError):
        for found in filter(None, map(pattern.fullmatch, os.listdir(target.parent))):
            with suppress(OSError):
                path = target.with_name(found[0])
                is_left = not system.is_running(int(found[2])) if found[1] == _computer_tag() else is_only_owner
                if is_left or time.time() - path.stat().st_mtime > _LONGEST_WRITE:
                    path.unlink()


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary file that takes the place of `path` only once it is complete and on the disk."""
    with explained("write", path):
        target = path.resolve()
        if target.exists() and not target.is_file():
            raise IsADirectoryError(errno.EISDIR, "not a file")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        remove_leftovers(target)
        temporary = target.with_name(f"{_stem(target)}.{_computer_tag()}-{os.getpid()}-{secrets.token_hex(4)}.tmp")
        try:
            temporary.touch(exist_ok=False)
            yield temporary
            patiently(lambda: _flush(temporary))
            system.copy_access(target, temporary)
            system.set_hidden(temporary, False)  # last: where a dot hides a file, setting its mode makes that stick
            patiently(lambda: temporary.replace(target))
        finally:
            with suppress(OSError):
                temporary.unlink()
