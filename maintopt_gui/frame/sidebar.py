"""The list of parts, and the study's units."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from maintopt.errors import InputError
from maintopt.study import Component, Mode, new_part
from maintopt.study.edits import replaced, unused_name, with_component, with_component_name
from maintopt.study.modes import Place, part_at, with_mode_name
from maintopt.views.answer.preparation import lacks, lacks_in_words
from maintopt_gui.frame.study_units import StudyUnits
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.layout import button, column, commit_typing, label, letters_wide, row


class PartsModel(TableModel):
    """Each part, and under it its failure modes."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.places: list[Place] = []
        self._listed: object = None
        self._lacks: dict[int, str] = {}  # of the rows that have been painted

    def refresh(self) -> None:
        parts = self._document.study.components
        if parts is not self._listed:
            self._listed, self._lacks = parts, {}
            self.places = [
                Place(index, mode) for index, part in enumerate(parts) for mode in (None, *range(len(part.modes)))
            ]
        self.reshape(("Part",), len(self.places))

    def _owner(self, row: int) -> Component | Mode:
        place = self.places[row]
        part = self._document.study.components[place.part]
        return part if place.mode is None else part.modes[place.mode]

    def text(self, row: int, column: int) -> str:
        mark = "   └ " if self.places[row].mode is not None else "○ " if self._lacking(row) else ""
        return f"{mark}{self._owner(row).name}"

    def _lacking(self, row: int) -> str:
        place = self.places[row]
        if place.mode is None and place.part not in self._lacks:
            self._lacks[place.part] = lacks_in_words(lacks(self._document.study.components[place.part]))
        return "" if place.mode is not None else self._lacks[place.part]

    def edit_text(self, row: int, column: int) -> str:
        return self._owner(row).name

    def tip(self, row: int, column: int) -> str:
        part = part_at(self._document.study, self.places[row])
        return "\n".join(filter(None, [part.name, part.description[:300], self._lacking(row)]))

    def is_editable(self, row: int, column: int) -> bool:
        return True

    def change(self, row: int, column: int, value: Any) -> None:
        study, (index, mode) = self._document.study, self.places[row]
        if mode is None:
            self._document.edit("Rename a part", with_component_name(study, index, value.strip()))
        else:
            renamed = with_mode_name(study.components[index], mode, value.strip())
            self._document.edit("Rename a failure mode", with_component(study, index, renamed))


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
                    button("Describe…", self.details_requested.emit),
                    spacing=4,
                ),
                self.units,
                spacing=4,
            )
        )
        self.setFixedWidth(max(letters_wide(self, 23), 170))
        self._is_refreshing = False
        document.changed.connect(self._refresh)
        document.mode_added.connect(self._start_naming)
        self._refresh()

    def _refresh(self) -> None:
        study = self._document.study
        self._is_refreshing = True
        self.model.refresh()
        row = self.model.places.index(self._document.place) if study.components else 0
        if self.parts.currentIndex().row() != row or not self.parts.selectionModel().hasSelection():
            self.parts.setCurrentIndex(self.model.index(row, 0))
        self._is_refreshing = False
        self.remove.setEnabled(bool(study.components))

    def _refused(self, message: str) -> None:
        if message:
            self._say(message)

    def _select(self, current: QModelIndex) -> None:
        if current.isValid() and not self._is_refreshing:
            self._document.select(*self.model.places[current.row()])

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
            self._start_naming()

    def _start_naming(self) -> None:
        self.parts.setFocus()
        self.parts.edit(self.parts.currentIndex())

    def add_part(self) -> None:
        commit_typing()
        count = len(self._document.study.components)
        self._insert("Add a part", new_part(f"Part {count + 1}"), count)

    def duplicate_part(self) -> None:
        commit_typing()
        if self._document.study.components:
            self._insert("Duplicate a part", self._document.part, self._document.index + 1)

    def remove_part(self) -> None:
        commit_typing()
        study, name = self._document.study, self._document.component.name
        if (mode := self._document.mode) is not None:
            part = self._document.part
            self._document.edit_part("Remove a failure mode", part.but(modes=replaced(part.modes, mode)))
            self._say(f"Removed '{name}'. Edit > Undo brings it back.")
        elif study.components:
            others, plan = replaced(study.components, self._document.index), study.plan.with_part_names({name: None})
            self._document.edit("Remove a part", study.but(components=others, plan=plan))
            self._say(f"Removed '{name}'. Edit > Undo brings it back.")
