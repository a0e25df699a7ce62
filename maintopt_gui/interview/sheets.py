"""Paper: choosing what goes on the questionnaire, and typing the filled sheets in."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QDialog, QHeaderView, QWidget

from maintopt.errors import InputError
from maintopt.study import Study
from maintopt.study.base import require
from maintopt.study.experts.asked_units import with_units_settled
from maintopt.study.experts.steps import asked_places
from maintopt.units import counted
from maintopt.views.drawing.page import shortened
from maintopt.views.interview.paper import REASON, Section, sections_of, with_section
from maintopt_gui.interview.page import today
from maintopt_gui.interview.part_choice import PartChoice
from maintopt_gui.interview.setup import ExpertBox
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import parse_age, parse_number
from maintopt_gui.widgets.layout import button, column, commit_typing, label, letters_wide, row
from maintopt_gui.widgets.messages import NoticeBar

_ANSWER = 3  # the column


class PrintSetup(QDialog):
    chosen = Signal(object)  # the sections

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self.choice, self._messages = document, PartChoice(document), NoticeBar()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Paper questionnaire")
        self.write = button("&Write the PDF…", self._write)
        self.write.setDefault(True)
        self.choice.changed.connect(lambda: self._messages.show_error(""))
        self.setLayout(
            column((self.choice, 1), self._messages, row(None, button("Cancel", self.reject), self.write), margin=14)
        )
        self.resize(700, 440)

    def _write(self) -> None:
        commit_typing()
        study = self._document.study
        if sections := sections_of(study, self.choice.parts, self.choice.questions):
            self._document.edit(
                "Print the questions", with_units_settled(study, asked_places(study, self.choice.parts))
            )
            self.accept()
            self.chosen.emit(sections)
        else:
            self._messages.show_error("There is nothing to ask. Tick at least one part.")


class SheetModel(TableModel):
    """The boxes of a sheet, in its order and with its marks."""

    def __init__(self, sections: list[Section]) -> None:
        super().__init__()
        self.sections, self.typed = sections, dict[int, str]()
        self._rows = [
            (section, index) for section in sections for index in range(len(section.asks) + section.has_reason)
        ]
        self.reshape(("Box", "About", "Question", "Answer"), len(self._rows))

    def text(self, row: int, column: int) -> str:
        section, index = self._rows[row]
        ask = (*section.asks, REASON)[index]
        unit = f"ticked box, 1 to {len(ask.choices)}" if ask.choices else ask.unit
        return (
            section.mark_of(index),
            "" if index else section.title,
            f"{ask.caption} ({unit})" if unit else ask.caption,
            self.typed.get(row, ""),
        )[column]

    def tip(self, row: int, column: int) -> str:
        return self.text(row, column)

    def tint(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("main", 0.08) if column == _ANSWER else None

    def is_editable(self, row: int, column: int) -> bool:
        return column == _ANSWER

    def change(self, row: int, column: int, value: Any) -> None:
        self.typed[row] = value.strip()
        self.reshape(self.headers, self.size)

    def rows_of(self, section: Section) -> list[int]:
        return [row for row, (each, _) in enumerate(self._rows) if each is section]

    @property
    def filled(self) -> list[Section]:
        return list(dict.fromkeys(self._rows[row][0] for row in sorted(self.typed) if self.typed[row]))

    def applied(self, study: Study, section: Section, expert: str) -> Study:
        texts = [self.typed.get(row, "") for row in self.rows_of(section)]
        values = (
            parse_age(text, section.ages) if ask.is_age and section.ages else parse_number(text)
            for ask, text in zip(section.asks, texts, strict=False)
        )
        numbers = {at: value for at, value in enumerate(values) if value is not None}
        return with_section(study, section, expert, numbers, texts[-1] if section.has_reason else "", today())


class _SheetTable(TableView):
    """Enter goes down a box, so a sheet is typed with one hand."""

    def go_to(self, row: int) -> None:
        self.setCurrentIndex(self.model().index(min(row, self.model().rowCount() - 1), _ANSWER))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self.go_to(self.currentIndex().row() + 1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_editing = self.state() == QAbstractItemView.State.EditingState
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not is_editing:
            self.go_to(self.currentIndex().row() + 1)
            return
        if event.text() and not is_editing:
            self.go_to(max(self.currentIndex().row(), 0))
        super().keyPressEvent(event)


class SheetEntry(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, study = document, document.study
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Type in paper sheets")
        self.model = SheetModel(
            sections_of(study, [part.name for part in study.components], range(len(study.calibration.questions)))
        )
        self.expert, self.table, self.messages = ExpertBox(), _SheetTable(self.model, "Sheet"), NoticeBar()
        self._was_warned = False
        self.model.refused.connect(self._typed)
        self.table.delete_requested.connect(lambda: self.model.change(self.table.currentIndex().row(), _ANSWER, ""))
        for place, letters in enumerate((7, 28, 40)):
            self.table.setColumnWidth(place, letters_wide(self, letters))
        self.table.horizontalHeader().setSectionResizeMode(_ANSWER, QHeaderView.ResizeMode.Stretch)
        self.add = button("&Add this sheet", self._add, "Ctrl+Enter")
        QShortcut(QKeySequence("Ctrl+Return"), self).activated.connect(self._add)
        if field := self.expert.lineEdit():
            field.returnPressed.connect(self.table.setFocus)
        advice = label("Type each box and press Enter. Leave empty what the expert left empty.", muted=True)
        self.setLayout(
            column(
                row(label("Whose sheet?", wrap=False), self.expert, (advice, 1)),
                (self.table, 1),
                self.messages,
                row(None, button("Close", self.reject), self.add),
                margin=14,
            )
        )
        self.resize(900, 520)
        self._start_a_sheet()

    def _start_a_sheet(self) -> None:
        self.model.typed.clear()
        self.model.reshape(self.model.headers, self.model.size)
        self.table.go_to(0)
        self.expert.offer(self._document.study)

    def _typed(self) -> None:
        self._was_warned = False
        self.messages.show_error("")

    def _add(self) -> None:
        self.add.setFocus()  # which closes the box that is being typed in
        study, name, filled = self._document.study, self.expert.name, self.model.filled
        was_known = name in study.expert_names
        try:
            require(bool(name), "The sheet has no name. Enter a name or a role.")
            require(bool(filled), "Nothing is typed yet. Type the sheet's answers in the last column.")
            for section in filled:
                study = self._with_section(study, section, name)
        except InputError as error:
            self.messages.show_error(str(error))
            return
        self._document.edit(f"Add the sheet of {name}", study)
        self._start_a_sheet()
        earlier = " An earlier answer about the same part stays in its history." * was_known
        self.messages.show_remark(
            f"Added {counted(len(filled), 'answer')} of {shortened(name, 40)}.{earlier} Type the next sheet, or close."
        )

    def _with_section(self, study: Study, section: Section, name: str) -> Study:
        try:
            return self.model.applied(study, section, name)
        except InputError as error:
            self.table.go_to(self.model.rows_of(section)[0])
            self.table.setFocus()
            raise InputError(f"{section.mark}, {shortened(section.title, 40)}: {error}") from error

    def reject(self) -> None:
        self.add.setFocus()
        if self.model.filled and not self._was_warned:
            self._was_warned = True
            self.messages.show_error("This sheet is not added yet. Add it, or close again to drop it.")
        else:
            super().reject()
