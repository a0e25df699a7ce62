"""Painting a table's cells."""

from PySide6.QtCore import QObject, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from maintopt.views.drawing.chart import Colour
from maintopt_gui.tables.model import LEFT, RIGHT, Index, TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.marks import MARK_SIZE, paint_mark

PADDING = 7
MARK_ROOM = MARK_SIZE + 6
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

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Only as it opens: results that arrive later must not wipe what is being typed."""
        if editor.property("cell") is None:
            editor.setProperty("cell", [index.row(), index.column()])
            editor.setAccessibleName(" ".join(self._model.headers[index.column()].split()))
            if isinstance(editor, QLineEdit) and self._model.is_numeric(index.column()):
                editor.setAlignment(RIGHT)
            super().setEditorData(editor, index)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        model, row, column = self._model, index.row(), index.column()
        taken = 2 * PADDING + MARK_ROOM * (model.mark(row, column) is not None or model.ticked(row, column) is not None)
        room = QRect(0, 0, option.rect.width() - taken if model.wraps and option.rect.isValid() else 9999, 9999)
        size = option.fontMetrics.boundingRect(room, Qt.TextFlag.TextWordWrap, model.text(row, column)).size()
        return size + QSize(taken + 2, 8)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, row, column = self._model, index.row(), index.column()
        if model.ticked(row, column) is not None:
            super().paint(painter, option, index)
            return
        box, state, palette, colours = option.rect, option.state, option.palette, theme.current()
        if ground := QColor(colours.soft) if _SELECTED in state else model.tint(row, column):
            painter.fillRect(box, ground)
        if _FOCUSED in state:
            _outline(painter, box, colours.colour("main"), 2)
        elif field := model.field(row, column):
            _paint_field(painter, box, field, colours)
        box = box.adjusted(PADDING, 0, -PADDING, 0)
        if mark := model.mark(row, column):
            paint_mark(painter, box.left(), box.center().y() + 1, mark, colours)
            box.setLeft(box.left() + MARK_ROOM)
        painter.setPen(
            model.ink(row, column) or (palette.text() if _ENABLED in state else palette.placeholderText()).color()
        )
        text, side = model.text(row, column), RIGHT if model.is_numeric(column) else LEFT
        if model.wraps:
            painter.drawText(box, side | Qt.TextFlag.TextWordWrap, text)
        else:
            painter.drawText(box, side, _shortened(text.replace("\n", " "), option.fontMetrics, box.width()))


def _shortened(text: str, metrics: QFontMetrics, room: int) -> str:
    """A bracket goes whole, since half a number would be misread."""
    shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
    return f"{shown.rpartition(' (')[0]}…" if shown != text and " (" in shown else shown


def _paint_field(painter: QPainter, box: QRect, colour: Colour, colours: theme.Theme) -> None:
    if colour != "muted":
        painter.fillRect(box.adjusted(3, 3, -3, -3), colours.colour(colour, 0.13))
    _outline(painter, box, colours.colour(colour, 0.32 if colour == "muted" else 0.9), 1)


def _outline(painter: QPainter, box: QRect, colour: QColor, width: int) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    pen = painter.pen()
    pen.setColor(colour)
    pen.setWidth(width)
    painter.setPen(pen)
    inset = 3 - width / 2
    painter.drawRoundedRect(box.toRectF().adjusted(inset, inset, -inset, -inset), 3, 3)
    painter.restore()
