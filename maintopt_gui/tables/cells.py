"""Painting a table's cells."""

from functools import lru_cache

from PySide6.QtCore import QObject, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QImage, QPainter, QPen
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
        box, state, colours = option.rect, option.state, theme.current()
        if ground := QColor(colours.soft) if _SELECTED in state else model.tint(row, column):
            painter.fillRect(box, ground)
        has_focus = _FOCUSED in state
        if outline := "main" if has_focus else model.field(row, column):
            scale = painter.device().devicePixelRatioF()
            painter.drawImage(box, _field(box.width(), box.height(), scale, outline, has_focus, colours is theme.DARK))
        box = box.adjusted(PADDING, 0, -PADDING, 0)
        if mark := model.mark(row, column):
            paint_mark(painter, box.left(), box.center().y() + 1, mark, colours)
            box.setLeft(box.left() + MARK_ROOM)
        text = model.text(row, column)
        if not text:
            return
        painter.setPen(model.ink(row, column) or colours.named["ink" if _ENABLED in state else "muted"])
        side = RIGHT if model.is_numeric(column) else LEFT
        if model.wraps:
            painter.drawText(box, side | Qt.TextFlag.TextWordWrap, text)
        else:
            painter.drawText(box, side, _shortened(text.replace("\n", " "), option.fontMetrics, box.width()))


def _shortened(text: str, metrics: QFontMetrics, room: int) -> str:
    """A bracket goes whole, since half a number would be misread."""
    shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
    return f"{shown.rpartition(' (')[0]}…" if shown != text and " (" in shown else shown


@lru_cache(maxsize=64)
def _field(width: int, height: int, scale: float, colour: Colour, has_focus: bool, is_dark: bool) -> QImage:
    """A cell's outline, drawn once: a table has a hundred of them, in a few sizes."""
    image = QImage(round(width * scale), round(height * scale), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(scale)
    image.fill(Qt.GlobalColor.transparent)
    colours, inset = theme.DARK if is_dark else theme.LIGHT, 2 if has_focus else 2.5
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(colours.colour(colour, 0.32 if colour == "muted" else 1), 2 if has_focus else 1))
        if colour == "warm":
            painter.setBrush(colours.colour(colour, 0.13))
        painter.drawRoundedRect(QRectF(inset, inset, width - 2 * inset, height - 2 * inset), 3, 3)
    return image
