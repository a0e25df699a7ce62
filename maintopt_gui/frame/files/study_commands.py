"""New, open, save and recover, with the questions that keep work from being lost."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from maintopt.files.study_file import load_study
from maintopt.study import Study
from maintopt_gui.frame.files.conflicts import Conflicts
from maintopt_gui.persistence.recovery import Autosave, RecoveryFile, abandoned
from maintopt_gui.persistence.storage import Storage
from maintopt_gui.state.document import EMPTY_STUDY
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.layout import commit_typing
from maintopt_gui.widgets.messages import Banner
from maintopt_resources import Example

Action = Callable[[], object]
_Button = QMessageBox.StandardButton


class StudyCommands(QObject):
    def __init__(self, workspace: Workspace, banner: Banner, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._jobs, self._banner, self._window = workspace.document, workspace.jobs, banner, window
        self.storage = Storage(self._document, self._jobs)
        self.autosave = Autosave(self._document, self.storage, self._jobs)
        self._found: RecoveryFile | None = None
        self._conflicts = Conflicts(self.storage, self._jobs, banner, self.once_saved, self.save_as)
        banner.follow(self._document)
        self.storage.failed.connect(banner.offer)
        self.autosave.failed.connect(lambda message: banner.offer(message, holds=lambda: self.autosave.is_failing))
        self.autosave.works_again.connect(banner.review)
        self._document.replaced.connect(self._clear_banner)

    @property
    def name(self) -> str:
        return self.storage.path.stem if self.storage.path else self._document.study.title or "Untitled"

    def once_saved(self, action: Action) -> None:
        """Do something that closes the study, after asking about unsaved work."""
        commit_typing()
        if not self._document.is_modified:
            action()
            return
        box = QMessageBox(
            QMessageBox.Icon.Question,
            "Unsaved work",
            f"Save the changes to “{self.name}”?",
            _Button.Save | _Button.Discard | _Button.Cancel,
            self._window,
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDefaultButton(_Button.Save)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        choices: dict[int, Action] = {
            _Button.Save.value: partial(file_dialogs.once_closed, self._window, partial(self.save, action)),
            _Button.Discard.value: action,
        }
        box.finished.connect(lambda chosen: choices[chosen]() if chosen in choices else None)
        box.open()

    def new(self) -> None:
        self.once_saved(partial(self.storage.start, EMPTY_STUDY))

    def open(self) -> None:
        if path := file_dialogs.ask_to_open(self._window, "Open a study", file_dialogs.STUDIES):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        self.once_saved(partial(self.storage.open, path))

    def open_example(self, example: Example) -> None:
        self.once_saved(partial(self.storage.open, example.path, as_copy=True, then=self._show_notes))

    def _show_notes(self) -> None:
        if not self._found:
            notes = self._document.study.notes
            self._banner.offer(notes, colour="main", holds=lambda: self._document.study.notes == notes)

    def save(self, then: Action | None = None) -> None:
        commit_typing()
        if self.storage.path:
            self.storage.save(self.storage.path, then=then)
        else:
            self.save_as(then)

    def save_as(self, then: Action | None = None) -> None:
        commit_typing()
        folder = self.storage.path.parent if self.storage.path else None
        if path := file_dialogs.ask_to_save(self._window, "Save the study", file_dialogs.STUDIES, self.name, folder):
            self.storage.save(path, overwrite=True, then=then)

    def _clear_banner(self) -> None:
        self._banner.say("")
        if self._found:
            self.offer_recovery()

    def offer_recovery(self) -> None:
        """An offer that is not taken up is made again at the next start."""
        self._found = self._found or abandoned()
        if found := self._found:
            self._banner.offer(
                f"MaintOpt did not close properly. It kept unsaved work on {found.description}.",
                {
                    "Recover it": partial(self.once_saved, partial(self._recover, found)),
                    "Discard it": partial(self._discard, found),
                    "Close": partial(setattr, self, "_found", None),
                },
                "warm",
                lambda: self._found is found,
            )

    def _recover(self, found: RecoveryFile) -> None:
        def start(study: Study) -> None:
            self._found = None
            self.storage.resume(study, *found.place)
            self.autosave.inherit(found)
            path = self.storage.path
            self._banner.offer(
                f"The work is recovered. Save it to keep it{f' in {path}' if path else ''}.",
                {"Save": self.save} if path else {"Save as…": self.save_as},
                "good",
                lambda: self._document.is_modified,
            )

        self._jobs.submit(
            "open",
            lambda watch: load_study(found.path, progress=watch.progress, cancelled=watch.cancelled),
            start,
            failed=self._banner.offer,
            label="Recovering",
        )

    def _discard(self, found: RecoveryFile) -> None:
        found.discard()
        self._found = None
        self.offer_recovery()

    def finish(self) -> None:
        self._conflicts.stop_watching()
        self.autosave.finish()
        self.storage.release()
        if self._found:
            self._found.lock.unlock()
