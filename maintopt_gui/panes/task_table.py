"""Which task: every kind that the part's inputs allow, and a button to adopt each."""

import re
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QWidget

from maintopt.analysis import Analysis
from maintopt.study.adopting import with_adopted
from maintopt.views.answer.task_choice import TaskLine, TaskTable, task_table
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
        self._document, self._jobs = workspace.document, workspace.jobs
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
        part = self._document.part
        is_own = isinstance(part.model, line.task.model) and part.policy_kind == line.task.policy
        is_adopted = bool(is_own and part.adopted and part.adopted.interval == line.interval)
        made = self.buttons[line.name] = button("Adopted" if is_adopted else "Adopt", partial(self._adopt, line))
        made.setAccessibleName(f"Adopt: {line.name}")
        made.setEnabled(not is_adopted and (line.interval is not None or line.task.key == "none"))
        return made

    def _adopt(self, line: TaskLine) -> None:
        decision = line.task.decision
        assert decision is not None
        excess = line.task.cost_rate / decision.cost_rate - 1 if decision.cost_rate else 0.0
        chosen = line.task.chosen_for(self._document.part)
        self._document.edit_part("Adopt a task", with_adopted(chosen, line.interval, line.name, excess=excess))
