"""The list of parts, and the study's units."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from maintopt.errors import InputError
from maintopt.study import Component
from maintopt.study.edits import replaced, unused_name, with_component_name
from maintopt_gui.frame.study_units import StudyUnits
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.layout import button, column, commit_typing, label, letters_wide, row


class PartsModel(TableModel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document

    def text(self, row: int, column: int) -> str:
        return self._document.study.components[row].name

    def tip(self, row: int, column: int) -> str:
        part = self._document.study.components[row]
        return f"{part.name}\n{part.description[:300]}".strip()

    def is_editable(self, row: int, column: int) -> bool:
        return True

    def change(self, row: int, column: int, value: Any) -> None:
        self._document.edit("Rename a part", with_component_name(self._document.study, row, value.strip()))


class Sidebar(QWidget):
    details_requested = Signal()

    def __init__(self, document: Document, say: Callable[[str], None]) -> None:
        super().__init__()
        self._document, self._say = document, say
        self.model = PartsModel(document)
        self.model.refused.connect(self._refused)
        self.parts = TableView(self.model, "Parts")
        self.parts.horizontalHeader().hide()
        self.parts.setAlternatingRowColors(False)
        self.parts.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.parts.setEditTriggers(
            QAbstractItemView.EditTrigger.DoubleClicked | QAbstractItemView.EditTrigger.EditKeyPressed
        )
        self.parts.selectionModel().currentRowChanged.connect(self._select)
        self.parts.delete_requested.connect(self.remove_part)
        self.add, self.remove = button("Add", self.add_part), button("Remove", self.remove_part)
        self.units = StudyUnits(document, say)
        self.setLayout(
            column(
                label("Parts", bold=True),
                (self.parts, 1),
                row(self.add, self.remove, spacing=4),
                row(
                    button("Duplicate", self.duplicate_part),
                    button("Details…", self.details_requested.emit),
                    spacing=4,
                ),
                self.units,
                spacing=4,
            )
        )
        self.setFixedWidth(max(letters_wide(self, 23), 170))
        self._is_refreshing = False
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        study = self._document.study
        self._is_refreshing = True
        self.model.reshape(("Part",), len(study.components))
        if self.parts.currentIndex().row() != self._document.index or not self.parts.selectionModel().hasSelection():
            self.parts.setCurrentIndex(self.model.index(self._document.index, 0))
        self._is_refreshing = False
        self.remove.setEnabled(bool(study.components))

    def _refused(self, message: str) -> None:
        if message:
            self._say(message)

    def _select(self, current: QModelIndex) -> None:
        if current.isValid() and not self._is_refreshing:
            self._document.select(current.row())

    def _insert(self, label: str, part: Component, place: int) -> None:
        study = self._document.study
        named = part.but(name=unused_name(part.name, {each.name for each in study.components}))
        try:
            self._document.edit(
                label,
                study.but(components=(*study.components[:place], named, *study.components[place:])),
                select=place,
            )
        except InputError as error:
            self._say(str(error))
        else:
            self.parts.setFocus()
            self.parts.edit(self.model.index(place, 0))

    def add_part(self) -> None:
        commit_typing()
        count = len(self._document.study.components)
        self._insert("Add a part", Component(f"Part {count + 1}"), count)

    def duplicate_part(self) -> None:
        commit_typing()
        if self._document.study.components:
            self._insert("Duplicate a part", self._document.component, self._document.index + 1)

    def remove_part(self) -> None:
        commit_typing()
        study, name = self._document.study, self._document.component.name
        if study.components:
            others, plan = replaced(study.components, self._document.index), study.plan.with_part_names({name: None})
            self._document.edit("Remove a part", study.but(components=others, plan=plan))
            self._say(f"Removed '{name}'. Edit > Undo brings it back.")
