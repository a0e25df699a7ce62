"""A table model made of plain methods, and a view that stays quick with millions of rows."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from maintopt.errors import InputError
from maintopt.views.page import text

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag
_READ_ONLY = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
_EDITABLE, _TICKABLE = _READ_ONLY | _Flag.ItemIsEditable, _READ_ONLY | _Flag.ItemIsUserCheckable
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def tooltip(plain: str) -> str | None:
    """Tooltips render HTML, so users' text is escaped."""
    return f"<qt>{text(plain)}</qt>" if plain else None


class TableModel(QAbstractTableModel):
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
            _Role.ToolTipRole: lambda row, column: tooltip(self.tip(row, column)),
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

    def _alignment(self, row: int, column: int) -> Qt.AlignmentFlag | None:
        if self.is_numeric(column):
            return _RIGHT
        # Text is kept from running into the number on its left.
        return Qt.AlignmentFlag.AlignCenter if column and self.is_numeric(column - 1) else None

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
            return self._alignment(0, section) or _LEFT if section < len(self.headers) else None
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        return self.headers[section] if section < len(self.headers) else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.isValid() and self.data(index, _Role.CheckStateRole) is not None:
            return _TICKABLE
        return _EDITABLE if self.is_editable(index.row(), index.column()) else _READ_ONLY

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


class TableView(QTableView):
    copy_requested = Signal()
    paste_requested = Signal()
    delete_requested = Signal()

    def __init__(self, model: TableModel, name: str, numbered: bool = False) -> None:
        super().__init__(wordWrap=False)
        model.setParent(self)
        self.setModel(model)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)  # Tab leaves the table, or the keyboard could never get out
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.setVisible(numbered)
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        # With the real selection, painting a header asks every row whether it is selected.
        columns.setSelectionModel(QItemSelectionModel(model, self))
        columns.setResizeContentsPrecision(20)
        columns.setStretchLastSection(True)

    def fit_columns(self) -> None:
        """From the headers and the first rows; Qt's own way asks the model far more."""
        model, metrics = self.model(), self.fontMetrics()
        assert isinstance(model, TableModel)
        for column, header in enumerate(model.headers):
            texts = [*header.split("\n"), *(model.text(row, column)[:34] for row in range(min(model.size, 20)))]
            self.setColumnWidth(column, max(map(metrics.horizontalAdvance, texts)) + 18)

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entered from Python, painting keeps the interpreter, instead of queueing behind a worker for every cell.
        super().paintEvent(event)

    def selected_ranges(self) -> list[tuple[int, int]]:
        """Rows from and up to, without listing each."""
        return [(block.top(), block.bottom() + 1) for block in self.selectionModel().selection()]  # type: ignore[attr-defined]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        for key, signal in (
            (keys.Copy, self.copy_requested),
            (keys.Paste, self.paste_requested),
            (keys.Delete, self.delete_requested),
        ):
            if event.matches(key):
                signal.emit()
                if key != keys.Copy:
                    return
        super().keyPressEvent(event)
