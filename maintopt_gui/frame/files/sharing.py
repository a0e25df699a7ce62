"""Writing a report."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from maintopt_gui.frame.files.report_dialog import ReportDialog
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.layout import commit_typing
from maintopt_gui.widgets.messages import Banner


class Sharing(QObject):
    def __init__(self, workspace: Workspace, banner: Banner, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._banner, self._window = workspace, banner, window
        self._document, self._jobs = workspace.document, workspace.jobs

    def report(self) -> None:
        commit_typing()
        dialog = ReportDialog(self._document.study, self._jobs, self._window)
        dialog.accepted.connect(lambda: self._take_choices(dialog))
        dialog.open()

    def _take_choices(self, dialog: ReportDialog) -> None:
        if (signed := dialog.signed(self._document.study)) is not self._document.study:
            self._document.edit("Name who prepared and approved the plan", signed)
        choices = dialog.kind.value(), dialog.anonymise.value(), dialog.keeps_text, dialog.details.value()
        file_dialogs.once_closed(self._window, lambda: self._write_report(*choices))

    def _write_report(self, kind: str, anonymise: bool, keeps_text: bool, details: bool) -> None:
        from maintopt_gui.report import write_report  # loaded on first use, to keep start-up short

        study, cache = self._document.study, self._workspace.analyses.cache
        name = "" if anonymise else study.title  # the title may hold a name
        if path := file_dialogs.ask_to_save(self._window, "Write the report", kind, name or "Maintenance plan"):
            self._jobs.submit(
                path,
                lambda watch: write_report(study, path, anonymise, cache, watch, keeps_text, details),
                lambda _: self._banner.offer(f"The report is written: {path}", colour="good"),
                label=f"Writing {path.name}",
            )
