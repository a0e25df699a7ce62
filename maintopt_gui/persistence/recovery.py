"""Autosave, and what it leaves behind after a crash."""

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
from maintopt_gui.persistence.storage import Storage, new_lock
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
        return cls(path, new_lock(path.with_suffix(".lock")))

    @property
    def description(self) -> str:
        name = "a study that was never saved"
        with suppress(OSError, UnicodeError):
            name = self.path.with_suffix(".origin").read_text(encoding="utf-8") or name
        with suppress(OSError):
            name += f", as it was on {datetime.fromtimestamp(self.path.stat().st_mtime):%Y-%m-%d at %H:%M}"
        return name

    def erase(self) -> None:
        for path in (
            self.path,
            self.path.with_suffix(".origin"),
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
        for path in sorted(_folder().glob("*.maintopt"), key=lambda each: -each.stat().st_mtime):
            if (file := RecoveryFile.at(path)).lock.tryLock(0):
                return file
    return None


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, storage: Storage, jobs: JobRunner) -> None:
        super().__init__(document)
        self._document, self._storage, self._jobs = document, storage, jobs
        self._file = RecoveryFile.at(_folder() / f"{uuid.uuid4().hex}.maintopt")
        self._inherited: list[RecoveryFile] = []
        self._has_warned = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._write)
        document.undo_stack.indexChanged.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)
        document.replaced.connect(self._schedule)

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
        origin = self._storage.path.name if self._storage.path else self._document.study.title

        def work(watch: Watch) -> None:
            if study is None:
                file.erase()
            else:
                with explained("write", file.path):
                    file.path.parent.mkdir(parents=True, exist_ok=True)
                    if not file.lock.isLocked():
                        file.lock.tryLock(0)
                    file.path.with_suffix(".origin").write_text(origin, encoding="utf-8")
                save_study(study, file.path)
            for old in inherited:
                old.discard()

        self._jobs.submit(self, work, self._written, failed=self._warn, essential=True)

    def _written(self, _: None) -> None:
        self._has_warned = False

    def _warn(self, message: str) -> None:
        if not self._has_warned:
            self.failed.emit(f"Autosave is not working, so save often. {message}")
        self._has_warned = True

    def finish(self) -> None:
        """After a clean exit there is nothing to recover."""
        self._timer.stop()
        for file in (self._file, *self._inherited):
            file.discard()
