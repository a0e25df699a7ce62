"""Writing the task list, with the site's own codes, texts and headers."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from maintopt.files.exports import save_sheet
from maintopt.planning.pieces import Plan
from maintopt.planning.tasks import HEADERS, UNTRIED, counts_from, job_count, task_sheet, task_text
from maintopt.study.edits import with_component
from maintopt.units import counted
from maintopt.views.plant.plan_words import day_text
from maintopt_gui.state.document import Document
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.fitted import FittedTable
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import file_dialogs, theme
from maintopt_gui.widgets.layout import button, column, commit_typing, label, row
from maintopt_gui.widgets.messages import NoticeBar

_KINDS = "Excel workbook (*.xlsx);;CSV (*.csv)"


class _Editable(TableModel):
    editable: tuple[int, ...] = ()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def is_editable(self, row: int, column: int) -> bool:
        return column in self.editable

    def ink(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("main") if column in self.editable else None


class _Tasks(_Editable):
    editable = (1, 2)

    def __init__(self, document: Document, plan: Plan) -> None:
        super().__init__(document)
        self._rows = [(position, row) for position, row in enumerate(plan.rows) if job_count(row)]
        self.reshape(["Part", "Task code", "Task", "Frequency", "Counts from"], len(self._rows))

    def text(self, row: int, column: int) -> str:
        position, planned = self._rows[row]
        part = self.document.study.components[position]
        every = planned.every.text if planned.every else ""
        return (part.name, part.task.code, part.task.text or task_text(planned), every, counts_from(planned))[column]

    def change(self, row: int, column: int, value: Any) -> None:
        study, position = self.document.study, self._rows[row][0]
        part = study.components[position]
        task = part.task.but(**{"code" if column == 1 else "text": value.strip()})
        self.document.edit("Describe a task", with_component(study, position, part.but(task=task)))


class _Headers(_Editable):
    editable = (1,)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.reshape(["Column", "Your system's name for it"], len(HEADERS))

    def text(self, row: int, column: int) -> str:
        return list((HEADERS | self.document.study.plan.headers if column else HEADERS).values())[row]

    def change(self, row: int, column: int, value: Any) -> None:
        study, key = self.document.study, list(HEADERS)[row]
        named = study.plan.headers | {key: value.strip()}
        headers = {each: name for each, name in named.items() if name and name != HEADERS[each]}
        self.document.edit("Rename a column", study.but(plan=study.plan.but(headers=headers)))


class TaskListDialog(QDialog):
    def __init__(self, workspace: Workspace, plan: Plan, report: NoticeBar, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Task list")
        self._workspace, self._plan, self._report, self.messages = workspace, plan, report, NoticeBar()
        tasks, headers = _Tasks(workspace.document, plan), _Headers(workspace.document)
        self.tasks, self.headers = FittedTable(tasks, "Tasks"), FittedTable(headers, "Column names")
        for model in (tasks, headers):
            model.refused.connect(self.messages.show_error)
        self.tabs = QTabWidget()
        for table, names in ((self.tasks, [0, 2]), (self.headers, [1])):
            self.tabs.addTab(table, table.accessibleName())
            table.fit(names)
        lines, waiting = sum(map(job_count, plan.rows)), sum(not each.source for each in plan.rows)
        about = f"The list has {counted(lines, 'line')}, with each unit's next date counted from {day_text(plan.date)}."
        if waiting:
            about += f" It leaves out {counted(waiting, 'part')} with no interval yet."
        self.save = button("Save the list…", self._save)
        self.save.setEnabled(lines > 0)
        self.setLayout(
            column(
                label(f"{about} Blue cells can be typed in, and the study remembers them."),
                (self.tabs, 1),
                label(UNTRIED, muted=True),
                self.messages,
                row(None, button("Close", self.reject), self.save),
                margin=14,
                spacing=8,
            )
        )
        self.resize(820, 500)

    def _save(self) -> None:
        commit_typing()
        study, report = self._workspace.document.study, self._report
        # Only texts can have changed here, so the figures need not be made again.
        rows = (replace(each, component=part) for each, part in zip(self._plan.rows, study.components, strict=True))
        plan = replace(self._plan, study=study, rows=tuple(rows))
        if path := file_dialogs.ask_to_save(self, "Save the task list", _KINDS, f"{study.title} tasks"):
            self._workspace.jobs.submit(
                path,
                lambda _: save_sheet(task_sheet(plan), path),
                lambda _: report.show_remark(f"Wrote the task list to '{path.name}'."),
                failed=report.show_error,
                essential=True,
            )
            self.accept()
