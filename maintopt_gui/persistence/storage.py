"""Opening and saving the study, without ever losing the open one."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal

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


def new_lock(path: Path) -> QLockFile:
    lock = QLockFile(str(path))
    lock.setStaleLockTime(0)  # stale only if its process has gone, however long the study has been open
    return lock


class Storage(QObject):
    path_changed = Signal()
    failed = Signal(str)
    open_elsewhere = Signal(object)  # the path
    changed_elsewhere = Signal()

    def __init__(self, document: Document, jobs: JobRunner) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self.path: Path | None = None
        self._lock: QLockFile | None = None
        self._stamps: dict[Path, Stamp] = {}  # as last read or written; saves follow one another, so workers may set it

    def start(self, study: Study, unsaved: bool = False) -> None:
        """Show a study that has no file."""
        self._jobs.cancel("open")
        self._adopt(None, None)
        self._document.load(study, unsaved)

    def open(self, path: Path, as_copy: bool = False, then: Callable[[], None] | None = None) -> None:
        path, shown = path.resolve(), self._document.study

        def work(watch: Watch) -> tuple[Stamp, Study]:
            return _stamp(path), load_study(path, progress=watch.progress, cancelled=watch.cancelled)

        def done(result: tuple[Stamp, Study]) -> None:
            if self._document.study is not shown:
                self.failed.emit(
                    f"'{path.name}' was not opened, because this study was edited meanwhile. Open it again."
                )
                return
            lock = None if as_copy else self._lock_for(path)
            if not as_copy and lock is None:
                self.open_elsewhere.emit(path)
                return
            self._stamps[path] = result[0]
            self._adopt(None if as_copy else path, lock)
            self._document.load(result[1])
            if then:
                then()

        self._jobs.submit("open", work, done, failed=self.failed.emit, label=f"Opening {path.name}")

    def save(self, path: Path, overwrite: bool = False, then: Callable[[], object] | None = None) -> None:
        path, study, loads = path.resolve(), self._document.study, self._document.loads
        lock, check = self._lock_for(path), path == self.path and not overwrite
        if lock is None:
            self.failed.emit(f"'{path.name}' is open in another window, so it was not saved. Save under another name.")
            return

        def work(watch: Watch) -> bool:
            if check and _stamp(path) not in (None, self._stamps.get(path)):
                return False
            save_study(study, path, progress=watch.progress, cancelled=watch.cancelled)
            self._stamps[path] = _stamp(path)
            return True

        def done(written: bool) -> None:
            if loads != self._document.loads:
                return
            if not written:
                self.changed_elsewhere.emit()
                return
            self._adopt(path, lock)
            if self._document.study is study:
                self._document.undo_stack.setClean()
            else:
                self._document.undo_stack.resetClean()
            if then and self._document.study is study:
                then()

        def failed(message: str) -> None:
            if lock is not self._lock:
                lock.unlock()
            self.failed.emit(f"The study was not saved, and is still open here. {message}")

        self._jobs.submit("save", work, done, failed=failed, label=f"Saving {path.name}", essential=True)

    def release(self) -> None:
        self._adopt(None, None)

    def _lock_for(self, path: Path) -> QLockFile | None:
        """None if another window holds it. A folder that allows no lock file is no reason to refuse."""
        if path == self.path and self._lock:
            return self._lock
        lock = new_lock(path.with_name(f".{path.name}.lock"))
        return lock if lock.tryLock(0) or lock.error() != QLockFile.LockError.LockFailedError else None

    def _adopt(self, path: Path | None, lock: QLockFile | None) -> None:
        if self._lock and self._lock is not lock:
            self._lock.unlock()
        self.path, self._lock = path, lock
        if path:
            preferences.add_recent_file(path)
        self.path_changed.emit()
