"""Autosave, and what it leaves behind after a crash."""

import json
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from maintopt.files.disk import explained
from maintopt.files.study_file import save_study
from maintopt.progress import Watch
from maintopt_gui.persistence import preferences
from maintopt_gui.persistence.storage import Stamp, Storage
from maintopt_gui.state.document import Document
from maintopt_gui.workers.jobs import JobRunner

DELAY_MS = 1500


@dataclass(frozen=True)
class RecoveryFile:
    """Its lock is held for as long as some window owns it."""

    path: Path
    lock: QLockFile

    @classmethod
    def at(cls, path: Path) -> "RecoveryFile":
        lock = QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # stale only if its process has gone, however long the study has been open
        return cls(path, lock)

    def claim(self) -> bool:
        """A process's number is given out again, so the system decides: it lets no held lock be removed."""
        return self.lock.tryLock(0) or (self.lock.removeStaleLockFile() and self.lock.tryLock(0))

    def note_origin(self, name: str, study: Path | None, stamp: Stamp) -> None:
        self.path.with_suffix(".origin").write_text(name, encoding="utf-8", errors="replace")
        self.path.with_suffix(".place").write_text(json.dumps([study and str(study), stamp]), encoding="ascii")

    @property
    def place(self) -> tuple[Path | None, Stamp]:
        """The study's file, and its stamp when the window last read or wrote it."""
        with suppress(OSError, ValueError, TypeError):
            study, stamp = json.loads(self.path.with_suffix(".place").read_bytes())
            return Path(study), (stamp and tuple(stamp))
        return None, None

    @property
    def description(self) -> str:
        name = "a study that was never saved"
        with suppress(OSError, UnicodeError):
            name = self.path.with_suffix(".origin").read_text(encoding="utf-8") or name
        if study := self.place[0]:
            name += f" in {study.parent}"
        with suppress(OSError):
            name += f", as it was on {datetime.fromtimestamp(self.path.stat().st_mtime):%Y-%m-%d at %H:%M}"
        return name

    def erase(self) -> None:
        for path in (
            self.path,
            self.path.with_suffix(".origin"),
            self.path.with_suffix(".place"),
            *self.path.parent.glob(f".{self.path.name}.*.tmp"),
        ):
            with suppress(OSError):
                path.unlink()

    def discard(self) -> None:
        self.erase()
        self.lock.unlock()


def _folder() -> Path:
    return preferences.home() / "recovery"


def abandoned() -> RecoveryFile | None:
    """The newest recovery file whose window has gone."""
    with suppress(OSError):
        for note in _folder().glob("*.origin"):  # of a window that was killed during its first autosave
            file = RecoveryFile.at(note.with_suffix(".maintopt"))
            if not file.path.exists() and file.claim():
                file.lock.unlock() if file.path.exists() else file.discard()
        for path in sorted(_folder().glob("*.maintopt"), key=lambda each: -each.stat().st_mtime):
            if (file := RecoveryFile.at(path)).claim():
                return file
    return None


class Autosave(QObject):
    failed = Signal(str)
    works_again = Signal()

    def __init__(self, document: Document, storage: Storage, jobs: JobRunner) -> None:
        super().__init__(document)
        self._document, self._storage, self._jobs = document, storage, jobs
        self._file = RecoveryFile.at(_folder() / f"{uuid.uuid4().hex}.maintopt")
        self._inherited: list[RecoveryFile] = []
        self.is_failing = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._write)
        document.undo_stack.indexChanged.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)
        document.replaced.connect(self._schedule)
        storage.path_changed.connect(self._schedule)

    def inherit(self, file: RecoveryFile) -> None:
        """A recovered file goes only once its work is safe in another."""
        self._inherited.append(file)
        self._schedule()

    def _schedule(self) -> None:
        if not self._timer.isActive():  # not restarted, so that steady typing cannot put it off
            self._timer.start()

    def _write(self) -> None:
        file, inherited = self._file, list(self._inherited)
        study = self._document.study if self._document.is_modified else None
        path, stamp = self._storage.path, self._storage.stamp
        name = path.name if path else self._document.study.title

        def work(watch: Watch) -> None:
            if study is None:
                file.erase()
            else:
                with explained("write", file.path):
                    file.path.parent.mkdir(parents=True, exist_ok=True)
                    if not file.lock.isLocked():
                        file.lock.tryLock(0)
                    file.note_origin(name, path, stamp)
                save_study(study, file.path, cancelled=watch.cancelled)
            for old in inherited:
                old.discard()

        self._jobs.submit(self, work, self._written, failed=self._warn, essential=True)

    def _written(self, _: None) -> None:
        if self.is_failing:
            self.is_failing = False
            self.works_again.emit()

    def _warn(self, message: str) -> None:
        if not self.is_failing:
            self.is_failing = True
            self.failed.emit(f"Autosave is not working, so save often. {message}")

    def finish(self) -> None:
        """After a clean exit there is nothing to recover."""
        self._timer.stop()
        for file in (self._file, *self._inherited):
            file.discard()
