"""Adopting the plan for many parts in one step. It names those that it holds back, and why."""

import datetime
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from maintopt.errors import InputError
from maintopt.planning.adopting.decisions import Adoption, adopt_several
from maintopt.planning.pieces import Plan
from maintopt.units import counted
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.plan_words import action
from maintopt_gui.panes.planning.dates import DateField
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import TextField, Tick
from maintopt_gui.widgets.layout import button, column, label, letters_wide, row
from maintopt_gui.widgets.messages import NoticeBar

_MOST_NAMED, _MOST_IN_VIEW = 6, 40


class _Lines(TableModel):
    def __init__(self, plan: Plan, header: str) -> None:
        super().__init__()
        self._plan, self._header = plan, header
        self.lines: Sequence[tuple[int, str]] = ()

    def show_lines(self, lines: Sequence[tuple[int, str]]) -> None:
        """Each is a part's position, and words; with none, it says what to do."""
        self.lines = lines
        self.reshape(("Part", self._header), len(lines))

    def text(self, row: int, column: int) -> str:
        position, words = self.lines[row]
        planned = self._plan.rows[position]
        return words or action(planned, self._plan.study) if column else planned.component.name

    def mark(self, row: int, column: int) -> str | None:
        return None if column else self._plan.rows[self.lines[row][0]].status


class _Reasons(_Lines):
    wraps = True


class AdoptSeveralDialog(QDialog):
    def __init__(
        self, workspace: Workspace, plan: Plan, positions: Sequence[int], notices: NoticeBar, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Adopt the plan")
        self._document, self._jobs, self._notices = workspace.document, workspace.jobs, notices
        self._plan, self._positions = plan, positions
        self.taken, self.held = _Lines(plan, "What to do"), _Reasons(plan, "Why")
        self._tables = TableView(self.taken, "Parts to adopt"), TableView(self.held, "Parts held back")
        self._titles = label(scale=1.15, bold=True), label(scale=1.15, bold=True)
        self._tables[1].horizontalHeader().sectionResized.connect(self._fit_reasons)
        self._tables[1].verticalScrollBar().valueChanged.connect(self._fit_reasons)
        self.despite = Tick("")
        self.despite.committed.connect(self._preview)
        self.reason, self.date = TextField("Reason", "such as: agreed at the planning meeting"), DateField("Date")
        self.date.set_value(datetime.date.today().isoformat())
        self.messages, self.confirm = NoticeBar(), button("Adopt", self._adopt)
        self.confirm.setDefault(True)
        details = QFormLayout()
        for field in (self.reason, self.date):
            details.addRow(field.accessibleName(), field)
        self._box = column(
            self._titles[0],
            (self._tables[0], 1),
            self._titles[1],
            (self._tables[1], 1),
            self.despite,
            details,
            self.messages,
            row(None, button("Cancel", self.reject), self.confirm),
            margin=16,
            spacing=8,
        )
        self.setLayout(self._box)
        self.resize(letters_wide(self, 96), min(parent.window().height() - 40, 680))
        self.despite.hide()
        self._preview()
        self.reason.setFocus()

    def _work_out(self, done: Callable[[Adoption], None], reason: str = "", date: str = "") -> None:
        plan, positions, despite = self._plan, self._positions, self.despite.value()
        self.confirm.setEnabled(False)
        self._jobs.submit(
            self, lambda _: adopt_several(plan, positions, reason, date, despite), done, failed=self._refuse
        )

    def _refuse(self, message: str) -> None:
        self.messages.show_error(message)
        self.confirm.setEnabled(True)

    def _preview(self) -> None:
        self._work_out(self._show)

    def _show(self, found: Adoption) -> None:
        if doubtful := sum(each.is_doubt for each in found.held_back):
            parts = counted(doubtful, "more part" if found.adopted else "part")
            self.despite.setText(f"I have read what there is to check. Adopt {parts} all the same")
            self.despite.show()
        self.taken.show_lines([(position, "") for position in found.adopted])
        self.held.show_lines([(each.position, each.why) for each in found.held_back])
        count, held = counted(len(found.adopted), "part"), counted(len(found.held_back), "part")
        nothing = "No part is ready to adopt" if found.held_back else "These parts are adopted already"
        self._titles[0].setText(f"Ready to adopt: {count}" if found.adopted else nothing)
        self._titles[1].setText(f"Held back: {held}" if found.held_back else "")
        self._titles[1].setVisible(bool(found.held_back))
        for table, model in zip(self._tables, (self.taken, self.held), strict=True):
            table.setVisible(bool(model.size))
            self._box.setStretchFactor(table, min(model.size, 12) * (1 + table.wordWrap()) + 2)
            table.horizontalHeader().hide()
            table.setColumnWidth(0, letters_wide(self, 26))
        self._fit_reasons()
        self.confirm.setText(f"Adopt {count}" if found.adopted else "Adopt")
        self.confirm.setEnabled(bool(found.adopted))

    def _fit_reasons(self) -> None:
        """Those in view, since measuring a thousand would stall the window."""
        table = self._tables[1]
        top = max(table.rowAt(0), 0)
        for line in range(top, min(self.held.size, top + _MOST_IN_VIEW)):
            table.resizeRowToContents(line)

    def _adopt(self) -> None:
        try:
            self._work_out(self._finish, self.reason.value(), self.date.value())
        except InputError as error:
            self._refuse(str(error))

    def _finish(self, found: Adoption) -> None:
        if not self.isVisible():  # it was cancelled meanwhile
            return
        if self._document.study is not self._plan.study:
            self.messages.show_error("The study has changed meanwhile. Cancel, and adopt again.")
            return
        self._document.edit(f"Adopt {counted(len(found.adopted), 'part')}", found.study)
        names = [shortened(found.study.components[each.position].name, 30) for each in found.held_back]
        rest = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
        held = f" Held back: {', '.join(names[:_MOST_NAMED])}{rest}." if names else ""
        self._notices.show_remark(f"Adopted {counted(len(found.adopted), 'part')}.{held}")
        self.accept()
