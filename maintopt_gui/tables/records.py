"""The records as a table."""

import io
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QLocale
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QStyleOptionViewItem, QWidget

from maintopt.errors import InputError
from maintopt.files.exports import records_sheet, write_csv
from maintopt.progress import Watch
from maintopt.study import Records
from maintopt.study.records import NO_RECORDS
from maintopt.units import Units
from maintopt.views.records import STATE_NAMES
from maintopt_gui.tables.cells import Cells
from maintopt_gui.tables.model import Index, TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import number_text, parse_number

COLUMNS = ("time", "event", "count", "entry", "unit")


class RecordsModel(TableModel):
    """With `edit`, it can be edited, and a last blank row takes new records."""

    def __init__(self, edit: Callable[[str, Records], None] | None = None) -> None:
        super().__init__()
        self.records, self._edit = NO_RECORDS, edit
        self._next_event = 0

    def show_records(self, records: Records, units: Units) -> None:
        self.records = records
        self.reshape((units.age_axis, "State", "Count", "Watched from", "Unit"), len(records) + bool(self._edit))

    def text(self, row: int, column: int) -> str:
        if row == len(self.records):
            return ("type an age", STATE_NAMES[self._next_event], "", "", "")[column]
        value = getattr(self.records, COLUMNS[column])[row]
        if COLUMNS[column] in ("event", "unit"):
            return str((STATE_NAMES if column == 1 else self.records.unit_names)[value])
        return number_text(value)

    def edit_text(self, row: int, column: int) -> str:
        return "" if row == len(self.records) and column == 0 else self.text(row, column)

    def ink(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("muted") if row == len(self.records) else None

    def tip(self, row: int, column: int) -> str:
        return "The age at which observation began; 0 if the part was watched from new." if column == 3 else ""

    def is_numeric(self, column: int) -> bool:
        return column in (0, 2, 3)

    def is_editable(self, row: int, column: int) -> bool:
        return self._edit is not None and (row < len(self.records) or column < 2)

    def change(self, row: int, column: int, value: Any) -> None:
        assert self._edit is not None
        name = COLUMNS[column]
        cell = STATE_NAMES.index(value) if name == "event" else value.strip() if name == "unit" else parse_number(value)
        if cell is None and name == "time":
            raise InputError("The age is missing. Enter it, or delete the row.")
        cell = float(name == "count") if cell is None else cell
        if row < len(self.records):
            self._edit("Edit a record", self.records.with_cell(row, name, cell))
        elif name == "event":
            self._next_event = int(cell)
        else:
            self._edit("Add a record", self.records.appended(Records.from_codes([cell], [self._next_event])))


def as_spreadsheet_text(records: Records, watch: Watch) -> str:
    sheet, text = records_sheet(records, watch), io.StringIO()
    write_csv(sheet, text, "\t", QLocale().decimalPoint())
    return text.getvalue()


class StateDelegate(Cells):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QComboBox(parent)
        editor.addItems(STATE_NAMES)
        editor.activated.connect(lambda: self.commitData.emit(editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        editor.setCurrentText(index.data())

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, editor.currentText())
