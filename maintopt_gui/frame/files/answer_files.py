"""Questions that leave as a file or on paper, and the answers that come back."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from maintopt.files.exports import save_sheet
from maintopt.files.locks import guarded
from maintopt.files.shelf import read_shelf, shelf_sheet
from maintopt.files.study_file import load_study, save_study
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt.study.experts.exchange import Incoming, incoming_answers, questions_only, with_answers_only
from maintopt.views.interview.paper import Section
from maintopt_gui.interview.merge import MergeDialog
from maintopt_gui.interview.sheets import PrintSetup, SheetEntry
from maintopt_gui.persistence.storage import Storage
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.layout import commit_typing
from maintopt_gui.widgets.messages import Banner

_SHELF = "SHELF files (*.csv *.xlsx)"


def _save_unless_open(study: Study, path: Path) -> None:
    with guarded(path):
        save_study(study, path)


class AnswerFiles(QObject):
    def __init__(self, workspace: Workspace, storage: Storage, banner: Banner, window: QWidget) -> None:
        super().__init__(window)
        self._storage, self._banner, self._window = storage, banner, window
        self._document, self._jobs = workspace.document, workspace.jobs

    def _write(self, path: Path, write: Callable[[], None], message: str) -> None:
        self._jobs.submit(path, lambda _: write(), lambda _: self._banner.offer(message, colour="good"), essential=True)

    def export_questions(self) -> None:
        commit_typing()
        study = questions_only(self._document.study)
        path = file_dialogs.ask_to_save(
            self._window, "Export the questions", file_dialogs.STUDIES, f"{study.title} questions"
        )
        if path and path.resolve() == self._storage.path:
            self._banner.offer("That is this study's own file, and its answers would be lost. Choose another name.")
        elif path:
            message = (
                f"'{path.name}' holds the questions only. Interview with it elsewhere, then merge its answers here."
            )
            self._write(path, lambda: _save_unless_open(study, path), message)

    def merge_answers(self) -> None:
        commit_typing()
        if path := file_dialogs.ask_to_open(self._window, "Merge answers from", file_dialogs.STUDIES):
            ours = self._document.study

            def work(watch: Watch) -> tuple[Study, list[Incoming]]:
                theirs = load_study(path, progress=watch.progress, cancelled=watch.cancelled)
                return theirs, incoming_answers(ours, theirs)

            self._jobs.submit(self, work, lambda found: self._show_incoming(*found), label=f"Reading {path.name}")

    def _show_incoming(self, theirs: Study, incoming: list[Incoming], remark: str = "") -> None:
        if incoming:
            MergeDialog(self._document, theirs, incoming, self._window, remark).open()
        else:
            self._banner.offer("That file holds no answer that is not here already.", colour="main")

    def _is_one_life(self) -> bool:
        if self._document.component.modes:
            self._banner.offer(
                "A SHELF file is about one life. Choose one of this part's failure modes first.", colour="warm"
            )
        return not self._document.component.modes

    def read_shelf(self) -> None:
        commit_typing()
        if self._is_one_life() and (path := file_dialogs.ask_to_open(self._window, "Read a SHELF file", _SHELF)):
            ours, place, times = self._document.study, self._document.place, self._document.units.times

            def work(watch: Watch) -> tuple[Study, list[Incoming], str]:
                found = read_shelf(path)
                theirs = with_answers_only(ours, place, found.judgments)
                remarks = [
                    f"The file names no unit, so its ages are taken as {times}.",
                    *(each.text for each in found.notices[:5]),
                ]
                return theirs, incoming_answers(ours, theirs), " ".join(remarks)

            self._jobs.submit(self, work, lambda found: self._show_incoming(*found), label=f"Reading {path.name}")

    def write_shelf(self) -> None:
        commit_typing()
        part, times = self._document.component, self._document.units.times
        if not self._is_one_life():
            return
        if not any(each.implies_a_life for each in part.judgments):
            self._banner.offer("This part has no life curve to write. Ask an expert first.", colour="warm")
        elif path := file_dialogs.ask_to_save(self._window, "Write a SHELF file", "SHELF file (*.csv)", part.name):
            sheet = shelf_sheet(part.judgments)
            loses = sheet.name == "Quantiles" and not all(each.stated_shares for each in part.judgments)
            message = (
                f"'{path.name}' is written, with ages in {times}."
                + " Answers of other kinds are given by their quantiles only." * loses
            )
            self._write(path, lambda: save_sheet(sheet, path), message)

    def print_questionnaire(self) -> None:
        commit_typing()
        dialog = PrintSetup(self._document, self._window)
        dialog.chosen.connect(
            lambda sections: file_dialogs.once_closed(self._window, lambda: self._write_questionnaire(sections))
        )
        dialog.open()

    def _write_questionnaire(self, sections: list[Section]) -> None:
        from maintopt_gui.report.questionnaire import write_questionnaire  # loaded on first use, to keep start-up short

        title = self._document.study.title or "Questionnaire"
        if path := file_dialogs.ask_to_save(self._window, "Write the questionnaire", "PDF (*.pdf)", f"{title} sheets"):
            message = f"Print '{path.name}' once for each expert. Then choose Interview > Type in paper sheets."
            self._write(path, lambda: write_questionnaire(title, sections, path), message)

    def type_sheets(self) -> None:
        commit_typing()
        SheetEntry(self._document, self._window).open()
