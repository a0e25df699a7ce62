"""The lock beside a study, which keeps two programs from writing it.

Its first five lines are those of Qt's QLockFile, which MaintOpt 0.1 uses, so each respects the other's locks.
"""

import getpass
import os
import secrets
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from io import FileIO
from pathlib import Path

from maintopt.errors import InputError
from maintopt.files import system
from maintopt.files.disk import patiently, remove_leftovers

_MOST_BYTES = 2000
_LONGEST_NAME = 255  # of a file, in bytes


@dataclass(frozen=True)
class Holder:
    """Who has a study, as far as its lock says."""

    user: str = ""
    computer: str = ""
    since: datetime | None = None
    is_here: bool = False  # on this computer, where a lock that a crash left is known as such

    def describe(self, name: str) -> str:
        since = f" since {self.since:%Y-%m-%d at %H:%M}" if self.since else ""
        if not self.computer:
            return f"'{name}' has been locked{since}, and the lock does not say by whom."
        place = "this computer" if self.is_here else self.computer
        return f"'{name}' is open in another window on {place}, held{f' by {self.user}' * bool(self.user)}{since}."


class Locked(InputError):
    def __init__(self, path: Path, holder: Holder, remedy: str = "Close it there, or choose another name.") -> None:
        super().__init__(f"{holder.describe(path.name)} {remedy}")
        self.path, self.holder = path, holder


def _machine_id() -> str:
    """Tells apart two Linux computers of one name."""
    for place in ("/var/lib/dbus/machine-id", "/etc/machine-id") if sys.platform == "linux" else ():
        with suppress(OSError, UnicodeError):
            return Path(place).read_text(encoding="ascii").strip()
    return ""


def _signature() -> bytes:
    user = ""
    with suppress(OSError, KeyError, ImportError):
        user = getpass.getuser()
    program = Path(sys.executable).resolve()
    name = program.stem if sys.platform == "win32" else program.name
    lines = (os.getpid(), name, system.computer_name(), _machine_id(), "", user, secrets.token_hex(8))
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text)).strip()[:64]


class StudyLock:
    """A folder that allows no lock file is no reason to refuse: the study may be there only to be read."""

    def __init__(self, study: Path) -> None:
        self.study = Path(os.path.realpath(study))
        stem = os.fsencode(self.study.name)[: _LONGEST_NAME - len("..lock")].decode(errors="ignore")
        self.path = self.study.parent / f".{stem}.lock"
        self._signature = _signature()
        self._file: FileIO | None = None
        self._turn = threading.RLock()

    def _content(self) -> bytes:
        with suppress(OSError), self.path.open("rb") as file:
            return file.read(_MOST_BYTES)
        return b""

    def other_holder(self) -> Holder | None:
        """None if the lock is free, ours, or left by a program on this computer that has ended."""
        try:
            since = datetime.fromtimestamp(max(self.path.lstat().st_mtime, 86400))
        except (OSError, ValueError, OverflowError):
            return Holder() if os.path.lexists(self.path) else None
        if (content := self._content()) == self._signature:
            return None
        lines = content.decode(errors="replace").split("\n") + [""] * 5
        process, _, computer, machine, _, user = map(_printable, lines[:6])
        if not (process.isdecimal() and 0 < int(process) < 2**31 and computer):
            return Holder(since=since)
        ours = _machine_id()
        is_here = computer.casefold() == system.computer_name().casefold() and (not ours or machine in ("", ours))
        if is_here:
            # The mark is asked first, since a process's number is given out again.
            in_use = system.is_in_use(self.path)
            if not (system.is_running(int(process)) if in_use is None else in_use):
                return None
        return Holder(user, computer, since, is_here)

    def hold(self, take_over: bool = False) -> None:
        """Take the lock, or raise `Locked`. Call it before each write too: someone may have taken over."""
        with self._turn:
            if self._file and self._content() == self._signature:
                return
            self._close()
            for _ in range(3):
                with suppress(FileExistsError):
                    self._create()
                    return
                holder = self.other_holder()
                if holder and not take_over:
                    raise Locked(self.study, holder)
                try:
                    patiently(lambda: self.path.unlink(missing_ok=True), 0.3)
                except OSError as error:
                    if holder is None:
                        return  # its owner has ended, and the folder is not ours to change
                    raise InputError(
                        f"'{self.study.name}' cannot be taken over: it is still open there, or you may not remove "
                        f"'{self.path.name}'. Have it closed, or work on a copy."
                    ) from error
            raise Locked(self.study, self.other_holder() or Holder())

    def _create(self) -> None:
        try:
            self._file = FileIO(self.path, "x+")
        except OSError as error:
            if isinstance(error, FileExistsError) or os.path.lexists(self.path):
                raise FileExistsError from error
            return
        try:
            self._file.write(self._signature)
        except OSError:  # a full disk must not leave an empty lock
            self._close()
            with suppress(OSError):
                self.path.unlink()
            return
        system.mark_in_use(self._file.fileno())
        system.set_hidden(self.path, True)
        with suppress(OSError):
            self.path.chmod(0o644)  # so that colleagues can read who has it
        remove_leftovers(self.study, all_writers_gone=True)

    def _close(self) -> None:
        if self._file:
            with suppress(OSError):
                self._file.close()
        self._file = None

    def release(self) -> None:
        """A lock that someone has taken over stays theirs."""
        with self._turn:
            is_ours = self._file is not None and self._content() == self._signature
            self._close()
            if is_ours:
                with suppress(OSError):
                    patiently(self.path.unlink, 0.3)


@contextmanager
def guarded(study: Path, take_over: bool = False) -> Iterator[None]:
    """Around any change to a study's file by a program that does not keep it open. Raises `Locked`."""
    lock = StudyLock(study)
    lock.hold(take_over)
    try:
        yield
    finally:
        lock.release()
