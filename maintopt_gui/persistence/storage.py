"""Opening and saving the study, without ever losing the open one."""

from collections.abc import Callable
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
        self._opening: object = None  # the newest request to open a file
        self._locks: dict[Path, StudyLock] = {}  # of the open study, and of any file that it is being saved as
        self._stamps: dict[Path, Stamp] = {}  # as last read or written; saves follow one another, so workers may set it

    @property
    def stamp(self) -> Stamp:
        return self._stamps.get(self.path) if self.path else None

    def start(self, study: Study, unsaved: bool = False) -> None:
        """Show a study that has no file."""
        self._jobs.cancel("open")
        self._opening = None
        self._adopt(None)
        self._document.load(study, unsaved)

    def resume(self, study: Study, path: Path | None, stamp: Stamp) -> None:
        """Show recovered work on the file that had this stamp. Saving checks the lock and the stamp, as always."""
        if path:
            self._stamps[path] = stamp
            self._hold(path, lambda _: None)
        self._adopt(path)
        self._document.load(study, unsaved=True)

    def open(
        self, path: Path, as_copy: bool = False, then: Callable[[], None] | None = None, take_over: bool = False
    ) -> None:
        shown = self._document.study
        request = self._opening = object()

        def read(watch: Watch) -> tuple[Path, Stamp, Study]:
            real = path.resolve()
            self._lock_of(real)  # making it asks the drive
            return real, _stamp(real), load_study(real, progress=watch.progress, cancelled=watch.cancelled)

        def lock(found: tuple[Path, Stamp, Study]) -> None:
            if as_copy or self._document.study is not shown:
                show(*found, None)
            else:
                self._hold(found[0], partial(show, *found), take_over)

        def show(real: Path, stamp: Stamp, study: Study, refusal: InputError | None) -> None:
            if request is not self._opening:
                return
            if self._document.study is not shown:
                self.failed.emit(
                    f"'{path.name}' was not opened, because this study was edited meanwhile. Open it again."
                )
            elif isinstance(refusal, Locked):
                self.open_elsewhere.emit(refusal)
            elif refusal:
                self.failed.emit(str(refusal))
            else:
                self._stamps[real] = stamp
                self._adopt(None if as_copy else real)
                self._document.load(study)
                if then:
                    then()

        self._jobs.submit("open", read, lock, failed=self.failed.emit, label=f"Opening {path.name}")

    def _hold(self, path: Path, then: Callable[[InputError | None], None], take_over: bool = False) -> None:
        """In a worker, since a shared drive may be slow. The lock is kept only if `then` makes it the open study's."""

        def work(_: Watch) -> InputError | None:
            try:
                self._lock_of(path).hold(take_over)
            except InputError as refusal:
                return refusal
            return None

        def done(refusal: InputError | None) -> None:
            then(refusal)
            self._let_go(path)

        self._jobs.submit(path, work, done, essential=True)

    def _let_go(self, path: Path) -> None:
        """Unless it is the open study's. This follows any `_hold` of the same file, since they share a channel."""

        def work(_: Watch) -> None:
            if path != self.path:
                self._lock_of(path).release()

        if path != self.path and not self._jobs.is_waiting(path):
            self._jobs.submit(path, work, lambda _: None, essential=True)

    def save(
        self, path: Path, overwrite: bool = False, then: Callable[[], object] | None = None, take_over: bool = False
    ) -> None:
        path, study, loads = path.resolve(), self._document.study, self._document.loads
        lock, check = self._lock_of(path), path == self.path and not overwrite
        let_go = partial(self._let_go, path)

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
        for lock in list(self._locks.values()):
            lock.release()

    def _lock_of(self, path: Path) -> StudyLock:
        return self._locks.get(path) or self._locks.setdefault(path, StudyLock(path))

    def _adopt(self, path: Path | None) -> None:
        left, self.path = self.path, path
        if left:
            self._let_go(left)
        if path:
            preferences.add_recent_file(path)
        self.path_changed.emit()
