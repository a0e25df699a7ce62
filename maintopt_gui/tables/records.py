"""The records as a table."""

import io
import math
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QLocale
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QStyleOptionViewItem, QWidget

from maintopt.errors import InputError
from maintopt.files.exports import records_sheet, write_csv
from maintopt.files.typed import AgeUnit
from maintopt.progress import Watch
from maintopt.study import Records
from maintopt.study.conversion import RECORD_TIMES
from maintopt.study.recorded.records import NO_RECORDS
from maintopt.units import Units
from maintopt.views.evidence.records import STATE_NAMES
from maintopt_gui.tables.cells import Cells
from maintopt_gui.tables.model import Index, TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import number_text, parse_age, parse_number

_HEADERS = {
    "event": "State",
    "count": "Count",
    "entry": "Watched\nfrom",
    "unit": "Unit",
    "last_good": "Last known\nto work",
    "mode": "Failure\nmode",
}
_TIPS = {
    "entry": "The age at which observation began; 0 if the part was watched from new.",
    "last_good": "For a failure found at an inspection or a test: the last age at which the part was known to work.",
    "mode": "The name of one of the part's failure modes.",
}
_TEXTS = ("event", "unit", "mode")
_CLEARED = {"count": 1.0, "entry": 0.0, "last_good": math.nan}


class RecordsModel(TableModel):
    """With `edit`, it can be edited, and a last blank row takes new records."""

    def __init__(self, edit: Callable[[str, Records], None] | None = None) -> None:
        super().__init__()
        self.records, self._edit = NO_RECORDS, edit
        self.columns: list[str] = []
        self._next_event = 0
        self.ages = AgeUnit("month")  # of what is typed; an owner that edits sets it

    def show_records(self, records: Records, units: Units, wanted: Collection[str] = ()) -> None:
        """The columns that are in use, and the `wanted` ones."""
        shown = {"event", "count", *wanted, *records.used_columns()}
        self.records, self.columns = records, ["time", *(name for name in _HEADERS if name in shown)]
        headers = [units.age_axis.replace(" ", "\n", 1), *(_HEADERS[name] for name in self.columns[1:])]
        self.reshape(headers, len(records) + bool(self._edit))

    def text(self, row: int, column: int) -> str:
        name, records = self.columns[column], self.records
        if row == len(records):
            return {"time": "type an age", "event": STATE_NAMES[self._next_event]}.get(name, "")
        value = getattr(records, name)[row]
        if name in _TEXTS:
            return str({"event": STATE_NAMES, "unit": records.unit_names, "mode": records.mode_names}[name][value])
        return "" if math.isnan(value) else number_text(value)

    def edit_text(self, row: int, column: int) -> str:
        return "" if row == len(self.records) and column == 0 else self.text(row, column)

    def ink(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("muted") if row == len(self.records) else None

    def tip(self, row: int, column: int) -> str:
        return _TIPS.get(self.columns[column], "")

    def is_numeric(self, column: int) -> bool:
        return self.columns[column] not in _TEXTS

    def is_editable(self, row: int, column: int) -> bool:
        return self._edit is not None and (row < len(self.records) or column < 2)

    def change(self, row: int, column: int, value: Any) -> None:
        assert self._edit is not None
        name = self.columns[column]
        read: Callable[[str], Any] = partial(parse_age, unit=self.ages) if name in RECORD_TIMES else parse_number
        cell = STATE_NAMES.index(value) if name == "event" else value.strip() if name in _TEXTS else read(value)
        if cell is None and name == "time":
            raise InputError("The age is missing. Enter it, or delete the row.")
        cell = _CLEARED[name] if cell is None else cell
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
