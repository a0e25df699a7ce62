"""Writing the task list, with the site's own codes, texts and headers."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from maintopt.errors import InputError
from maintopt.files.exports import save_sheet
from maintopt.planning.adopting.decisions import put_into_effect
from maintopt.planning.pieces import Plan
from maintopt.planning.task_list import HEADERS, UNTRIED, counts_from, job_count, own_text, task_sheet
from maintopt.study.adopting import awaits_effect, today
from maintopt.study.edits import with_component
from maintopt.units import counted
from maintopt.views.drawing.chart import Colour
from maintopt.views.plant.cautions import list_cautions
from maintopt.views.plant.first_page import changes_sentence
from maintopt.views.plant.plan_words import day_text, today_text
from maintopt_gui.panes.planning.dates import DateField
from maintopt_gui.state.document import Document
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.fitted import FittedTable
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.layout import button, column, commit_typing, holding, label, primary, row
from maintopt_gui.widgets.messages import NoticeBar, Strip

_KINDS = "Excel workbook (*.xlsx);;CSV (*.csv)"


class _Editable(TableModel):
    editable: tuple[int, ...] = ()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def is_editable(self, row: int, column: int) -> bool:
        return column in self.editable

    def field(self, row: int, column: int) -> Colour | None:
        return "muted" if column in self.editable else None


class _Tasks(_Editable):
    editable = (1, 2)

    def __init__(self, document: Document, plan: Plan) -> None:
        super().__init__(document)
        listed = [(position, row) for position, row in enumerate(plan.rows) if job_count(row) or row.change == "stop"]
        self._rows = sorted(listed, key=lambda each: each[1].change == "same")
        self.reshape(["Part", "Task code", "Task", "Change", "Until now", "From now", "Counts from"], len(self._rows))

    def text(self, row: int, column: int) -> str:
        position, planned = self._rows[row]
        part = self.document.study.components[position]
        change = "" if planned.change == "same" else planned.change.capitalize()
        every, basis = (planned.every.text, counts_from(planned)) if planned.every else ("none", "")
        text = own_text(replace(planned, component=part))
        return (part.name, part.task.code, text, change, today_text(planned), every, basis)[column]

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
        self.tabs.tabBar().setAccessibleName("Sections")
        for table, names in ((self.tasks, [0, 2]), (self.headers, [1])):
            self.tabs.addTab(table, table.accessibleName())
            table.fit(names)
        lines, waiting = (
            sum(job_count(each) + (each.change == "stop") for each in plan.rows),
            sum(not each.source for each in plan.rows),
        )
        about = f"The list has {counted(lines, 'line')}, with each unit's next date counted from {day_text(plan.date)}."
        if waiting:
            about += f" It leaves out {counted(waiting, 'part')} with no interval yet."
        self.save, self.cautions = primary(button("Save the list…", self._save)), Strip()
        self.save.setEnabled(lines > 0)
        self.cautions.say(list_cautions(plan))
        self.setLayout(
            column(
                label(changes_sentence(plan), 1.15, bold=True),
                label(f"{about} Type your own codes and texts, and the study remembers them.", muted=True),
                self.cautions,
                (self.tabs, 1),
                label(UNTRIED, muted=True),
                self.messages,
                row(self._effect_row(), None, button("Close", self.reject), self.save),
                margin=14,
                spacing=8,
            )
        )
        self.resize(900, 520)

    def _effect_row(self) -> QWidget:
        self._waiting = sum(map(awaits_effect, self._plan.study.components))
        self.date = DateField("In effect from")
        self.date.set_value(today())
        tip = "Once the changes are made: the adopted intervals become today's, so their saving is not counted twice."
        self.effect = button("Put into effect", self._put_into_effect, tip)
        self.effect.setAutoDefault(False)
        found = holding(row(self.effect, label("from", wrap=False), self.date))
        if not self._waiting:
            found.hide()
        return found

    def _put_into_effect(self) -> None:
        commit_typing()
        document = self._workspace.document
        try:
            document.edit("Put the plan into effect", put_into_effect(document.study, self.date.value()))
        except InputError as error:
            self.messages.show_error(str(error))
            return
        done = counted(self._waiting, "adopted decision is", "adopted decisions are")
        self._report.show_remark(f"{done} now today's practice. From here on, savings count against that.")
        self.accept()

    def _save(self) -> None:
        commit_typing()
        study, report = self._workspace.document.study, self._report
        then = " When the changes are made, open it again to put them into effect." * bool(self._waiting)
        # Only texts can have changed here, so the figures need not be made again.
        rows = (replace(each, component=part) for each, part in zip(self._plan.rows, study.components, strict=True))
        plan = replace(self._plan, study=study, rows=tuple(rows))
        if path := file_dialogs.ask_to_save(self, "Save the task list", _KINDS, f"{study.title} tasks"):
            self._workspace.jobs.submit(
                path,
                lambda _: save_sheet(task_sheet(plan), path),
                lambda _: report.show_remark(f"Wrote the task list to '{path.name}'.{then}"),
                failed=report.show_error,
                essential=True,
            )
            self.accept()
