"""Writing a report."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QWidget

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
    def __init__(self, workspace: Workspace, banner: Banner, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._banner, self._window = workspace, banner, window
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
