"""Whole-file reads and atomic writes, with errors in plain words."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from maintopt.errors import InputError
from maintopt.study.base import MAX_FILE_BYTES

_REMEDIES = {
    errno.ENOENT: "the file or its folder does not exist. Check the name.",
    errno.ENOSPC: "the disk is full. Free some space, or choose another disk.",
    errno.EACCES: "it is read-only, or in use by another program. Close that, or choose another place.",
    errno.EPERM: "it is read-only, or in use by another program. Close that, or choose another place.",
    errno.EROFS: "the disk is read-only. Choose another place.",
    errno.EISDIR: "it is a folder. Name a file.",
}


@contextmanager
def explained(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, f"{error.strerror or error}. Check the name, or choose another place.")
        raise InputError(f"Cannot {verb} '{path}': {remedy}") from error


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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary file that takes the place of `path` only once it is complete and on the disk."""
    with explained("write", path):
        target = path.resolve()
        if target.exists() and not target.is_file():
            raise IsADirectoryError(errno.EISDIR, "not a file")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        temporary = target.with_name(f".{target.name[:80]}.{secrets.token_hex(4)}.tmp")
        try:
            temporary.touch(exist_ok=False)
            yield temporary
            with temporary.open("rb+") as file:
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            with suppress(OSError):
                temporary.unlink()
