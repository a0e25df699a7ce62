"""What leaves or enters a study as a file: reports, questions for other machines, and their answers."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QWidget

from maintopt.files.study_file import load_study, save_study
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt.study.exchange import Incoming, incoming_answers, questions_only
from maintopt_gui.interview.merge import MergeDialog
from maintopt_gui.persistence.storage import Storage
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.fields import Tick
from maintopt_gui.widgets.layout import button, column, commit_typing, row
from maintopt_gui.widgets.messages import Banner
from maintopt_gui.widgets.radios import Radios

_REPORTS = (
    ("PDF (*.pdf)", "A PDF, to print and sign"),
    ("Web page (*.html)", "A web page in one file"),
    ("Excel (*.xlsx)", "A workbook with the plan and the curves"),
)


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Report")
        self.kind, self.anonymise = (
            Radios("Which kind of report?", _REPORTS),
            Tick("Hide the experts' names and roles"),
        )
        self.kind.set_value(_REPORTS[0][0])
        self.write = button("&Write…", self.accept)
        self.write.setDefault(True)
        self.setLayout(
            column(
                self.kind,
                self.anonymise,
                row(None, button("Cancel", self.reject), self.write),
                margin=14,
                spacing=14,
            )
        )


class Sharing(QObject):
    def __init__(self, workspace: Workspace, storage: Storage, banner: Banner, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._storage, self._banner, self._window = workspace, storage, banner, window
        self._document, self._jobs = workspace.document, workspace.jobs

    def report(self) -> None:
        commit_typing()
        dialog = ReportDialog(self._window)
        dialog.accepted.connect(lambda: self._write_report(dialog.kind.value(), dialog.anonymise.value()))
        dialog.open()

    def _write_report(self, kind: str, anonymise: bool) -> None:
        from maintopt_gui.report import write_report  # loaded on first use, to keep start-up short

        study, cache = self._document.study, self._workspace.analyses.cache
        if path := file_dialogs.ask_to_save(self._window, "Write the report", kind, study.title or "Maintenance plan"):
            self._jobs.submit(
                path,
                lambda watch: write_report(study, path, anonymise, cache, watch),
                lambda _: self._banner.offer(f"The report is written: {path}", colour="good"),
                label=f"Writing {path.name}",
            )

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
            self._jobs.submit(
                path,
                lambda _: save_study(study, path),
                lambda _: self._banner.offer(message, colour="good"),
                essential=True,
            )

    def merge_answers(self) -> None:
        commit_typing()
        if path := file_dialogs.ask_to_open(self._window, "Merge answers from", file_dialogs.STUDIES):
            ours = self._document.study

            def work(watch: Watch) -> tuple[Study, list[Incoming]]:
                theirs = load_study(path, progress=watch.progress, cancelled=watch.cancelled)
                return theirs, incoming_answers(ours, theirs)

            self._jobs.submit(self, work, self._show_incoming, label=f"Reading {path.name}")

    def _show_incoming(self, found: tuple[Study, list[Incoming]]) -> None:
        if found[1]:
            MergeDialog(self._document, *found, self._window).open()
        else:
            self._banner.offer("That study holds no answer that is not here already.", colour="main")
