"""A table model made of plain methods."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from maintopt.errors import InputError
from maintopt.views.drawing.chart import Colour
from maintopt_gui.widgets.layout import tooltip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag
_READ_ONLY = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
_EDITABLE, _TICKABLE = _READ_ONLY | _Flag.ItemIsEditable, _READ_ONLY | _Flag.ItemIsUserCheckable
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    wraps = False  # long texts take several lines
    refused = Signal(str)  # with "" once an edit has been taken

    def __init__(self) -> None:
        super().__init__()
        self.headers: Sequence[str] = ()
        self.size = 0
        self._by_role: dict[int, Callable[[int, int], Any]] = {
            _Role.DisplayRole: self.text,
            _Role.EditRole: self.edit_text,
            _Role.ForegroundRole: self.ink,
            _Role.BackgroundRole: self.tint,
            _Role.ToolTipRole: lambda row, column: tooltip(self.tip(row, column)) or None,
            _Role.AccessibleDescriptionRole: self.tip,
            _Role.TextAlignmentRole: self._alignment,
            _Role.CheckStateRole: self._check_state,
        }

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def edit_text(self, row: int, column: int) -> str:
        return self.text(row, column)

    def ink(self, row: int, column: int) -> QColor | None:
        return None

    def tint(self, row: int, column: int) -> QColor | None:
        return None

    def tip(self, row: int, column: int) -> str:
        return ""

    def ticked(self, row: int, column: int) -> bool | None:
        return None

    def mark(self, row: int, column: int) -> str | None:
        """A part's status."""
        return None

    def field(self, row: int, column: int) -> Colour | None:
        """The outline that shows a cell to be one for typing in: "muted", or "warm" where something is lacking."""
        return None

    def is_numeric(self, column: int) -> bool:
        return False

    def is_editable(self, row: int, column: int) -> bool:
        return False

    def change(self, row: int, column: int, value: Any) -> None:
        """Edit the document, or raise `InputError`. The value is a text, or a bool for a tick."""
        raise NotImplementedError

    def reshape(self, headers: Sequence[str], size: int) -> None:
        """Show new content, keeping the selection and the scroll position where possible."""
        if len(headers) != len(self.headers) or abs(size - self.size) > 1000:
            self.beginResetModel()
            self.headers, self.size = headers, size
            self.endResetModel()
            return
        if size > self.size:
            self.beginInsertRows(ROOT, self.size, size - 1)
            self.size = size
            self.endInsertRows()
        elif size < self.size:
            self.beginRemoveRows(ROOT, size, self.size - 1)
            self.size = size
            self.endRemoveRows()
        self.headers = headers
        if size and headers:
            self.dataChanged.emit(self.index(0, 0), self.index(size - 1, len(headers) - 1))
        if headers:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(headers) - 1)

    def _alignment(self, row: int, column: int) -> Qt.AlignmentFlag:
        return RIGHT if self.is_numeric(column) else LEFT

    def _check_state(self, row: int, column: int) -> Qt.CheckState | None:
        ticked = self.ticked(row, column)
        return None if ticked is None else Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.size

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        reader = self._by_role.get(role)
        try:
            return reader(index.row(), index.column()) if reader else None
        except IndexError:  # a view may still ask for a row that is being removed
            return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.TextAlignmentRole and orientation == Qt.Orientation.Horizontal:
            return self._alignment(0, section) if section < len(self.headers) else None
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        lines = self.headers[section].split("\n") if section < len(self.headers) else ()
        return "\n".join(f"\xa0{line}\xa0" for line in lines)

    def flags(self, index: Index) -> Qt.ItemFlag:
        row, column = index.row(), index.column()
        try:
            if row >= 0 and self.ticked(row, column) is not None:
                return _TICKABLE
        except IndexError:
            return _READ_ONLY
        return _EDITABLE if self.is_editable(row, column) else _READ_ONLY

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        row, column = index.row(), index.column()
        if role == _Role.CheckStateRole:
            value = Qt.CheckState(value) == Qt.CheckState.Checked
        elif self.data(index, _Role.EditRole) in (value, None):  # unchanged, or its row has gone
            return True
        try:
            self.refused.emit("")
            self.change(row, column, value)
        except InputError as error:
            self.refused.emit(f"Row {row + 1}, {' '.join(self.headers[column].split())}: {error}")
            return False
        return True
