"""What the window says and offers when a study cannot be saved, or someone else has its file."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, QTimer

from maintopt.files.locks import Holder, Locked, StudyLock
from maintopt_gui.persistence.storage import Storage
from maintopt_gui.widgets.messages import Banner
from maintopt_gui.workers.jobs import JobRunner

Action = Callable[[], object]
WATCH_MS = 2000
_TAKING_OVER = "Take it over only if nobody is working on it, as after a crash."


class Conflicts(QObject):
    def __init__(
        self, storage: Storage, jobs: JobRunner, banner: Banner, once_saved: Callable[[Action], None], save_as: Action
    ) -> None:
        super().__init__(banner)
        self._storage, self._jobs, self._banner = storage, jobs, banner
        self._once_saved, self._save_as = once_saved, save_as
        self._watched: tuple[Locked, str, Action] | None = None  # with its message, and what follows once it is free
        self._timer = QTimer(self, interval=WATCH_MS)
        self._timer.timeout.connect(self._look_again)
        storage.save_ended.connect(banner.review)
        storage.not_saved.connect(lambda message: self._until_saved(message, {"Save as…": save_as}))
        storage.changed_elsewhere.connect(self._ask_which_version)
        storage.open_elsewhere.connect(self._cannot_open)
        storage.locked_out.connect(self._cannot_save)

    def _until_saved(self, message: str, actions: Mapping[str, Action]) -> None:
        saves = self._storage.saves
        self._banner.offer(message, actions, holds=lambda: self._storage.saves == saves)

    def _ask_which_version(self) -> None:
        if path := self._storage.path:
            self._until_saved(
                f"'{path.name}' was changed elsewhere after you opened it, so it was not saved. "
                "Your work is still here.",
                {"Save as…": self._save_as, "Overwrite it": partial(self._storage.save, path, overwrite=True)},
            )

    def _cannot_open(self, locked: Locked) -> None:
        path, is_here = locked.path, locked.holder.is_here

        def opening(**how: bool) -> Action:
            return partial(self._once_saved, lambda: self._storage.open(path, then=None, **how))

        message = (
            f"{locked.holder.describe(path.name)} {'Close it there, or work on a copy.' if is_here else _TAKING_OVER}"
        )
        freed = partial(self._banner.offer, f"'{path.name}' is no longer in use.", {"Open it": opening()}, "good")
        watched = self._watch(locked, message, freed)
        actions = {"Open a copy": opening(as_copy=True)} | ({} if is_here else {"Take over": opening(take_over=True)})
        self._banner.offer(message, actions, "warm", watched)

    def _cannot_save(self, locked: Locked) -> None:
        path, is_here, saves = locked.path, locked.holder.is_here, self._storage.saves
        save = partial(self._storage.save, path)
        remedy = "Close it there, or save under another name." if is_here else _TAKING_OVER
        message = f"The study was not saved. {locked.holder.describe(path.name)} {remedy}"
        freed = partial(
            self._until_saved, f"The study is not saved yet, but '{path.name}' is no longer in use.", {"Save": save}
        )
        watched = self._watch(locked, message, freed)
        actions = {"Save as…": self._save_as} | ({} if is_here else {"Take over": partial(save, take_over=True)})
        self._banner.offer(message, actions, holds=lambda: watched() and self._storage.saves == saves)

    def _watch(self, locked: Locked, message: str, freed: Action) -> Callable[[], bool]:
        """Returns whether the lock is, as far as is known, still held."""
        watched = self._watched = (locked, message, freed)
        self._timer.start()
        return lambda: self._watched is watched

    def stop_watching(self) -> None:
        self._timer.stop()
        self._watched = None

    def _look_again(self) -> None:
        """In a worker, since a shared drive may be slow to answer."""
        if (watched := self._watched) is None or not self._banner.is_offering(watched[1]):
            self.stop_watching()
            return
        locked, message, freed = watched

        def seen(holder: Holder | None) -> None:
            if holder is None and self._watched is watched and self._banner.is_offering(message):
                self.stop_watching()
                freed()

        self._jobs.submit(self, lambda _: StudyLock(locked.path).other_holder(), seen)
