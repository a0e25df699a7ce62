"""Opening and saving the study, without ever losing the open one."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from maintopt.errors import InputError
from maintopt.files.locks import Locked, StudyLock
from maintopt.files.study_file import load_study, save_study
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt_gui.persistence import preferences
from maintopt_gui.state.document import Document
from maintopt_gui.workers.jobs import JobRunner

Stamp = tuple[int, int] | None


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class Storage(QObject):
    path_changed = Signal()
    failed = Signal(str)  # to open
    open_elsewhere = Signal(object)  # a `Locked`
    save_ended = Signal()  # in any way; one of the next three follows if it failed
    not_saved = Signal(str)
    locked_out = Signal(object)  # a `Locked`
    changed_elsewhere = Signal()

    def __init__(self, document: Document, jobs: JobRunner) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self.path: Path | None = None
        self.saves = 0  # counts those that have ended
        self._locks: dict[Path, StudyLock] = {}  # of the open study, and of any file that it is being saved as
        self._stamps: dict[Path, Stamp] = {}  # as last read or written; saves follow one another, so workers may set it

    @property
    def stamp(self) -> Stamp:
        return self._stamps.get(self.path) if self.path else None

    def start(self, study: Study, unsaved: bool = False) -> None:
        """Show a study that has no file."""
        self._jobs.cancel("open")
        self._adopt(None)
        self._document.load(study, unsaved)

    def resume(self, study: Study, path: Path | None, stamp: Stamp) -> None:
        """Show recovered work on the file that had this stamp. Saving checks the lock and the stamp, as always."""
        if path:
            self._stamps[path] = stamp
            with suppress(InputError):
                self._lock_of(path).hold()
        self._adopt(path)
        self._document.load(study, unsaved=True)

    def open(
        self, path: Path, as_copy: bool = False, then: Callable[[], None] | None = None, take_over: bool = False
    ) -> None:
        path, shown = path.resolve(), self._document.study

        def work(watch: Watch) -> tuple[Stamp, Study]:
            return _stamp(path), load_study(path, progress=watch.progress, cancelled=watch.cancelled)

        def done(result: tuple[Stamp, Study]) -> None:
            if self._document.study is not shown:
                self.failed.emit(
                    f"'{path.name}' was not opened, because this study was edited meanwhile. Open it again."
                )
            elif as_copy or self._has_locked(path, take_over):
                self._stamps[path] = result[0]
                self._adopt(None if as_copy else path)
                self._document.load(result[1])
                if then:
                    then()

        self._jobs.submit("open", work, done, failed=self.failed.emit, label=f"Opening {path.name}")

    def _has_locked(self, path: Path, take_over: bool) -> bool:
        try:
            self._lock_of(path).hold(take_over)
        except Locked as locked:
            self.open_elsewhere.emit(locked)
        except InputError as error:
            self.failed.emit(str(error))
        else:
            return True
        return False

    def save(
        self, path: Path, overwrite: bool = False, then: Callable[[], object] | None = None, take_over: bool = False
    ) -> None:
        path, study, loads = path.resolve(), self._document.study, self._document.loads
        lock, check = self._lock_of(path), path == self.path and not overwrite

        def work(watch: Watch) -> Callable[[], None]:
            """Returns what the window then does."""
            try:
                lock.hold(take_over)
            except Locked as locked:
                return partial(self.locked_out.emit, locked)
            if check and _stamp(path) not in (None, self._stamps.get(path)):
                return self.changed_elsewhere.emit
            save_study(study, path, progress=watch.progress, cancelled=watch.cancelled)
            self._stamps[path] = _stamp(path)
            return written

        def written() -> None:
            self._adopt(path)
            if self._document.study is study:
                self._document.undo_stack.setClean()
            else:
                self._document.undo_stack.resetClean()
            if then and self._document.study is study:
                then()

        def let_go() -> None:
            if path != self.path:
                lock.release()

        def ended(outcome: Callable[[], None]) -> None:
            if loads == self._document.loads:
                self.saves += 1
                self.save_ended.emit()
                outcome()
            let_go()

        def failed(message: str) -> None:
            if loads != self._document.loads:
                self.failed.emit(f"'{path.name}' was not saved. {message}")
            ended(partial(self.not_saved.emit, f"The study was not saved, and is still open here. {message}"))

        self._jobs.submit(
            "save", work, ended, failed=failed, cancelled=let_go, label=f"Saving {path.name}", essential=True
        )

    def release(self) -> None:
        self._adopt(None)
        for lock in self._locks.values():
            lock.release()

    def _lock_of(self, path: Path) -> StudyLock:
        if path not in self._locks:
            self._locks[path] = StudyLock(path)
        return self._locks[path]

    def _adopt(self, path: Path | None) -> None:
        if self.path and self.path != path:
            self._lock_of(self.path).release()
        self.path = path
        if path:
            preferences.add_recent_file(path)
        self.path_changed.emit()
