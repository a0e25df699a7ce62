"""Painting a table's cells."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from maintopt_gui.tables.model import LEFT, RIGHT, Index, TableModel

PADDING = 6
_SELECTED, _FOCUSED, _ENABLED = (
    QStyle.StateFlag.State_Selected,
    QStyle.StateFlag.State_HasFocus,
    QStyle.StateFlag.State_Enabled,
)


class Cells(QStyledItemDelegate):
    """Asks the model directly. Qt's own painting calls into Python seven times a cell, which scrolling would show."""

    def __init__(self, model: TableModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, row, column = self._model, index.row(), index.column()
        if model.wraps or model.ticked(row, column) is not None:
            super().paint(painter, option, index)
            return
        box, state, palette = option.rect, option.state, option.palette
        if _SELECTED in state:
            painter.fillRect(box, palette.highlight())
            painter.setPen(palette.highlightedText().color())
        else:
            if tint := model.tint(row, column):
                painter.fillRect(box, tint)
            painter.setPen(
                model.ink(row, column) or (palette.text() if _ENABLED in state else palette.placeholderText()).color()
            )
        if _FOCUSED in state:
            painter.drawRect(box.adjusted(1, 1, -2, -2))
        box = box.adjusted(PADDING, 0, -PADDING, 0)
        text = option.fontMetrics.elidedText(
            model.text(row, column).replace("\n", " "), Qt.TextElideMode.ElideRight, box.width()
        )
        painter.drawText(box, RIGHT if model.is_numeric(column) else LEFT, text)
