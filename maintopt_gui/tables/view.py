"""A table view that stays quick with millions of rows."""

from PySide6.QtCore import QItemSelectionModel, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from maintopt_gui.tables.cells import MARK_ROOM, PADDING, Cells
from maintopt_gui.tables.model import TableModel


class TableView(QTableView):
    copy_requested = Signal()
    delete_requested = Signal()

    def __init__(self, model: TableModel, name: str, numbered: bool = False) -> None:
        super().__init__(wordWrap=model.wraps)
        model.setParent(self)
        self.setModel(model)
        self.setItemDelegate(Cells(model, self))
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

    def wanted_widths(self) -> list[int]:
        """From the headers and the first rows; Qt's own way asks the model far more."""
        model, metrics, widths = self.model(), self.fontMetrics(), []
        assert isinstance(model, TableModel)
        for column, header in enumerate(model.headers):
            texts = {*header.split("\n"), *(model.text(row, column)[:60] for row in range(min(model.size, 20)))}
            marked = bool(model.size and model.mark(0, column))
            widths.append(max(map(metrics.horizontalAdvance, texts)) + 2 * PADDING + 2 + marked * MARK_ROOM)
        return widths

    def fit_columns(self) -> None:
        for column, width in enumerate(self.wanted_widths()):
            self.setColumnWidth(column, width)

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entered from Python, painting keeps the interpreter, instead of queueing behind a worker for every cell.
        super().paintEvent(event)

    def selected_ranges(self) -> list[tuple[int, int]]:
        """Rows from and up to, without listing each."""
        return [(block.top(), block.bottom() + 1) for block in self.selectionModel().selection()]  # type: ignore[attr-defined]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Delete):
            self.delete_requested.emit()
            return
        super().keyPressEvent(event)  # which copies one cell, where the owner does not copy more
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_requested.emit()
