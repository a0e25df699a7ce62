"""Which task: every kind that the part's inputs allow, and a button to adopt each."""

import re
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QWidget

from maintopt.analysis import Analysis
from maintopt.planning.adopting.decisions import decision_of, hazard_of
from maintopt.planning.rows import PlanRow
from maintopt.study import Adopted
from maintopt.study.adopting import with_decision
from maintopt.views.answer.explaining.task_choice import TaskLine, TaskTable, task_table
from maintopt_gui.panes.planning.adopt import AdoptDialog, planning_of
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, holding, label, scrolling

_PERIOD = re.compile(r" (?=(?:a|per) )")


def _rule() -> QFrame:
    line = QFrame(frameShape=QFrame.Shape.HLine)
    line.setForegroundRole(QPalette.ColorRole.Mid)
    return line


class TaskTableView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document, self._jobs = workspace, workspace.document, workspace.jobs
        self.table: TaskTable | None = None
        self.buttons: dict[str, QPushButton] = {}
        self._area = scrolling(column())
        self.setLayout(column(self._area))

    def show_analysis(self, analysis: Analysis) -> None:
        self._jobs.submit(self, partial(task_table, analysis), self._show, label="Comparing tasks")

    def mark_stale(self) -> None:
        self._jobs.cancel(self)
        self._area.setEnabled(False)  # a row of the old table must not be adopted

    def _show(self, table: TaskTable) -> None:
        self.table, self.buttons, grid = table, {}, QGridLayout()
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(4)
        last, right = len(table.headers), Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        headers = [_PERIOD.sub("\n", each, count=1) for each in table.headers]  # so that the tasks' names get the room
        shown = [(headers, None), *(([line.name, *line.cells], line) for line in table.lines if line.cells)]
        for place, (cells, line) in enumerate(shown if len(shown) > 1 else ()):
            for across, cell in enumerate(cells):
                text = label(cell, bold=line is not None and line.is_best, muted=line is None)
                if across:
                    text.setAlignment(right)
                grid.addWidget(text, 2 * place, across)
            if line:
                grid.addWidget(self._button(line), 2 * place, last)
            grid.addWidget(_rule(), 2 * place + 1, 0, 1, last + 1)
        grid.setColumnStretch(0, 1)
        locked = [label(text, muted=True) for text in table.locked]
        others = [label("Not compared", bold=True), *locked] if locked else []
        content = holding(column(grid, label(table.note, muted=True), *others, None, margin=6))
        if old := self._area.takeWidget():
            old.deleteLater()
        self._area.setWidget(content)
        content.setAutoFillBackground(False)
        self._area.setEnabled(True)

    def _button(self, line: TaskLine) -> QPushButton:
        is_adopted = line.is_adopted_for(self._document.part)
        made = self.buttons[line.name] = button("Adopted" if is_adopted else "Adopt", partial(self._adopt, line))
        made.setAccessibleName(f"Adopt: {line.name}")
        made.setEnabled(not is_adopted and line.task.is_a_choice)
        return made

    def _adopt(self, line: TaskLine) -> None:
        """At one click, unless there is something to read first."""
        study, position = self._document.study, self._document.index
        chosen = line.task.chosen_for(self._document.part)
        proposed = chosen.but(adopted=Adopted(line.interval))

        def planned(row: PlanRow) -> None:
            if self._document.study is not study or self._document.index != position:
                return
            if hazard_of(row) or row.doubts:
                AdoptDialog(self._workspace, position, self, proposed).open()
            else:
                self._document.edit_part("Adopt a task", with_decision(chosen, decision_of(row, line.name)))

        self._jobs.submit((id(self), "adopt"), planning_of(self._workspace, position, proposed), planned)
