"""The plan's table, worked like a spreadsheet: type down a column, fill a selection, copy, and read the totals."""

from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QGuiApplication, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QLineEdit, QMenu, QSizePolicy, QWidget

from maintopt.views.answer.action import FAILS_LIKE, WEARS_LIKE
from maintopt_gui.tables.cells import PADDING
from maintopt_gui.tables.fitted import FittedTable
from maintopt_gui.tables.input_columns import WEARS
from maintopt_gui.tables.model import LEFT, RIGHT
from maintopt_gui.tables.plan import PlanModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import scaled_font

_Hint = QAbstractItemDelegate.EndEditHint
_ENDS = {Qt.Key.Key_Up: 0, Qt.Key.Key_Down: -1}
_STEPS = {_Hint.EditNextItem: 1, _Hint.EditPreviousItem: -1}
_ANSWERS = {
    True: f"&Yes, it wears out, {WEARS_LIKE}",
    False: f"&No, it fails by chance, {FAILS_LIKE}",
    None: "&Don't know",
}


class Grid(FittedTable):
    opened = Signal(QModelIndex)  # a cell that cannot be typed in

    def __init__(self, model: PlanModel, name: str) -> None:
        super().__init__(model, name)
        self.plan, self._is_refused = model, False
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setAlternatingRowColors(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.delete_requested.connect(lambda: model.fill(self.cells(), ""))
        self.copy_requested.connect(self._copy)
        self.clicked.connect(self._offer_answers)
        self.doubleClicked.connect(self._open)

    @property
    def is_in_use(self) -> bool:
        """Also while the user is away in a spreadsheet, fetching the next column."""
        focused = self.window().focusWidget()
        return focused is not None and (focused is self or self.isAncestorOf(focused))

    def wanted_widths(self) -> list[int]:
        """With room for the totals, which are bold."""
        bold, widths = QFontMetrics(scaled_font(1, bold=True)), super().wanted_widths()
        totals = (bold.horizontalAdvance(text) + 2 * PADDING for text in self.plan.totals)
        return [
            max(width, total) if at else width for at, (width, total) in enumerate(zip(widths, totals, strict=True))
        ]

    def cells(self) -> list[tuple[int, int]]:
        """The selected ones that are in view."""
        return sorted(
            (row, column)
            for block in self.selectionModel().selection()  # type: ignore[attr-defined]
            for column in range(block.left(), block.right() + 1)
            if not self.isColumnHidden(column)
            for row in range(block.top(), block.bottom() + 1)
        )

    def column_cells(self) -> list[tuple[int, int]]:
        """The cursor's cell, and those selected above and below it."""
        here = self.currentIndex().row(), self.currentIndex().column()
        return sorted({here, *(cell for cell in self.cells() if cell[1] == here[1])})

    def commitData(self, editor: QWidget) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            row, column = editor.property("cell")
            cells = self.column_cells()
            self._is_refused = not self.plan.fill(cells if (row, column) in cells else [(row, column)], editor.text())

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down and Tab along, unless the text was refused."""
        is_refused, self._is_refused = self._is_refused, False
        super().closeEditor(editor, _Hint.NoHint)
        row, column, width = self.currentIndex().row(), self.currentIndex().column(), len(self.plan.keys)
        if is_refused or row < 0:
            return
        if hint == _Hint.SubmitModelCache and len(self.column_cells()) == 1 and row + 1 < self.plan.size:
            self.setCurrentIndex(self.plan.index(row + 1, column))
        elif step := _STEPS.get(hint):
            ahead = (
                divmod(at, width)
                for at in range(row * width + column, self.plan.size * width if step > 0 else -1, step)[1:]
            )
            if cell := next(
                (each for each in ahead if self.plan.is_editable(*each) and not self.isColumnHidden(each[1])), None
            ):
                self.setCurrentIndex(self.plan.index(*cell))
                self.edit(self.currentIndex())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if event.key() in _ENDS and Qt.KeyboardModifier.ControlModifier in event.modifiers() and index.isValid():
            self._jump(
                _ENDS[Qt.Key(event.key())] % self.plan.size, Qt.KeyboardModifier.ShiftModifier in event.modifiers()
            )
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not index.isValid():
            super().keyPressEvent(event)
        elif self.state() != QAbstractItemView.State.EditingState:
            self.edit(index) if self.plan.is_editable(index.row(), index.column()) else self._open(index)

    def _jump(self, row: int, selects: bool) -> None:
        here, flags = self.currentIndex(), QItemSelectionModel.SelectionFlag
        there = here.siblingAtRow(row)
        self.selectionModel().setCurrentIndex(there, flags.NoUpdate)
        self.selectionModel().select(
            QItemSelection(*sorted((here if selects else there, there), key=QModelIndex.row)), flags.ClearAndSelect
        )

    def go_to(self, row: int, column: int) -> None:
        """Ready for typing or pasting there. A cell with a few answers offers them."""
        index = self.plan.index(row, column)
        self.setFocus()
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)
        self._offer_answers(index)

    def _open(self, index: QModelIndex) -> None:
        if not self.plan.is_editable(index.row(), index.column()):
            self.opened.emit(index)

    def _copy(self) -> None:
        rows: dict[int, list[str]] = {}
        for row, column in self.cells():
            rows.setdefault(row, []).append(self.plan.text(row, column))
        QGuiApplication.clipboard().setText("\n".join(map("\t".join, rows.values())))

    def add_answers(self, menu: QMenu, rows: list[int]) -> None:
        """To "does it wear out?", for the parts in these rows."""
        cells = [(row, self.plan.keys.index("wears")) for row in rows]
        for answer, words in _ANSWERS.items():
            menu.addAction(words, partial(self.plan.fill, cells, WEARS[answer]))

    def _offer_answers(self, index: QModelIndex) -> None:
        if self.plan.keys[index.column()] == "wears" and self.plan.is_editable(index.row(), index.column()):
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            self.add_answers(menu, [row for row, _ in self.column_cells()])
            if QGuiApplication.keyboardModifiers() != Qt.KeyboardModifier.ControlModifier:
                menu.popup(self.viewport().mapToGlobal(self.visualRect(index).bottomLeft()))


class TotalRow(QWidget):
    """It stays in view under the table, in line with its columns."""

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self._grid, self.texts = grid, list[str]()
        self.setFont(scaled_font(1, bold=True))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAccessibleName("Totals")
        for signal in (grid.horizontalHeader().sectionResized, grid.horizontalScrollBar().valueChanged):
            signal.connect(self._repaint)

    def _repaint(self) -> None:
        self.update()

    def refresh(self) -> None:
        model = self._grid.plan
        self.texts = model.totals
        said = (
            f"{' '.join(header.split())}: {text}"
            for header, text in zip(model.headers, self.texts, strict=True)
            if text
        )
        self.setAccessibleDescription("; ".join(said))
        self.setVisible(any(self.texts))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 10)

    def paintEvent(self, event: QPaintEvent) -> None:
        grid, colours = self._grid, theme.current()
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.grid))
            painter.setBrush(QColor(colours.stripe))
            painter.drawRect(self.rect().adjusted(0, -1, -1, -1))
            painter.setPen(colours.colour("ink"))
            for column, text in enumerate(self.texts):
                if text and not grid.isColumnHidden(column):
                    box = QRect(grid.columnViewportPosition(column) + 1, 0, grid.columnWidth(column), self.height())
                    side = RIGHT if grid.plan.is_numeric(column) else LEFT
                    painter.drawText(box.adjusted(PADDING, 0, -PADDING, 0), side | Qt.TextFlag.TextDontClip, text)
