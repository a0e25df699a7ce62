"""Taking in answers that were given on another machine, or in another program."""

from datetime import date
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QWidget

from maintopt.errors import InputError
from maintopt.study import Study
from maintopt.study.experts.exchange import Incoming, merged
from maintopt.study.experts.judgments import Reply
from maintopt.units import Units, counted, number
from maintopt.views.evidence.answer_kinds import answer_in_words
from maintopt.views.evidence.answers import draft_in_words
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import button, column, label, row
from maintopt_gui.widgets.messages import NoticeBar


def _in_words(answer: Reply | tuple[float, ...] | None, units: Units) -> str:
    if answer is None:
        return "–"
    if isinstance(answer, tuple):
        return "; ".join(number(value, 6) for value in answer)
    return f"{answer_in_words(answer, units)} {answer.rationale}".strip()


class IncomingModel(TableModel):
    wraps = True

    def __init__(self, incoming: list[Incoming], theirs: Study) -> None:
        super().__init__()
        self._incoming, self._theirs = sorted(incoming, key=lambda each: not each.conflicts), theirs
        self._taken = [not each.conflicts for each in self._incoming]
        self.reshape(("Take", "Expert", "About", "Their answer", "The answer here"), len(incoming))

    @property
    def accepted(self) -> list[Incoming]:
        return [each for each, taken in zip(self._incoming, self._taken, strict=True) if taken]

    def text(self, row: int, column: int) -> str:
        each = self._incoming[row]
        kind = "conflict" if each.conflicts else "new" if each.known_subject else "new subject"
        theirs = self._theirs
        units = theirs.units_of(theirs.components[each.origin.part]) if each.origin else theirs.labels
        return (
            kind + " (draft)" * bool(each.draft),
            each.expert,
            each.subject,
            draft_in_words(each.draft, units) if each.draft else _in_words(each.theirs, units),
            _in_words(each.ours, units),
        )[column]

    def tip(self, row: int, column: int) -> str:
        return self.text(row, column)

    def tint(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("warm", 0.2) if self._incoming[row].conflicts else None

    def ticked(self, row: int, column: int) -> bool | None:
        return None if column else self._taken[row]

    def change(self, row: int, column: int, value: Any) -> None:
        self._taken[row] = value
        self.reshape(self.headers, self.size)


class MergeDialog(QDialog):
    def __init__(
        self, document: Document, theirs: Study, incoming: list[Incoming], parent: QWidget, remark: str = ""
    ) -> None:
        super().__init__(parent)
        self._document, self._theirs = document, theirs
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Merge answers")
        self.model, self._messages = IncomingModel(incoming, theirs), NoticeBar()
        self._messages.show_remark(remark)
        self.table = TableView(self.model, "Incoming answers")
        self.table.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().height() + 8)
        self.table.fit_columns()
        self.table.setColumnWidth(0, self.table.columnWidth(0) + 30)
        self.table.setColumnWidth(3, 340)
        conflicts = sum(each.conflicts for each in incoming)
        summary = f"{counted(len(incoming) - conflicts, 'new answer')} and {counted(conflicts, 'conflict')}."
        advice = " Tick a conflict to take their answer; an answer about a part that gives way stays in its history."
        self.merge = button("&Merge", self._merge)
        self.setLayout(
            column(
                label(summary + advice * bool(conflicts)),
                (self.table, 1),
                self._messages,
                row(None, button("Cancel", self.reject), self.merge),
                margin=12,
            )
        )
        self.resize(min(parent.width() - 24, 1100), 460)

    def _merge(self) -> None:
        try:
            study = merged(self._document.study, self._theirs, self.model.accepted, date.today().isoformat())
        except InputError as error:
            self._messages.show_error(str(error))
            return
        self._document.edit("Merge answers", study)
        self.accept()
