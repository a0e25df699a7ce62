"""What stands above the plant's tabs: its name, and the two things that it hands over."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from maintopt.views.drawing.page import shortened
from maintopt_gui.panes.planning.task_list import TaskListDialog
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, commit_typing, label, row, tool, yielding
from maintopt_gui.widgets.messages import NoticeBar


class PlantHeader(QWidget):
    naming_requested = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._file = workspace, ""
        self.name, self.notices = yielding(label(scale=1.25, bold=True, wrap=False)), NoticeBar()
        self.task_list = button("Task list…", self.open_task_list, "For your maintenance system, as xlsx or CSV.")
        rename = tool("Name the plant…", "rename", "Name the plant", self.naming_requested.emit)
        report = button("Write a report…", workspace.report_requested.emit)
        self.setLayout(column(row(self.name, rename, None, self.task_list, report), self.notices, spacing=4))
        workspace.document.changed.connect(self._follow)
        workspace.task_list_requested.connect(self.open_task_list)

    def show_file(self, name: str) -> None:
        """It names a study that has no title."""
        self._file = name
        self._show_name()

    def _show_name(self) -> None:
        self.name.setText(shortened(self._workspace.document.study.title or self._file or "Whole plant", 60))

    def _follow(self) -> None:
        self._show_name()
        self.notices.show_error("")

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._workspace.planner.set_in_view(True)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._workspace.planner.set_in_view(False)

    def open_task_list(self) -> None:
        commit_typing()
        workspace = self._workspace
        workspace.planner.once_finished(lambda plan: TaskListDialog(workspace, plan, self.notices, self).open())
