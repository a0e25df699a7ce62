"""An axis along a canvas. It redoes only what has changed, since it is shown again at every mouse move."""

from html import escape

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QGraphicsItem

from maintopt.views.chart import Axis
from maintopt_gui.widgets import theme

_SMALLEST = 0.8  # of a title's font, against the window's


class Ruler(pg.AxisItem):  # type: ignore[misc]
    _bounds = QRectF()
    _title_height = 0
    second_line = 0  # its height, where the title needs one

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=3)
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 2.0)], tickTextOffset=5)
        for item in (self, self.label):
            item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._axis: Axis | None = None
        self._look: object = None

    def show_axis(self, axis: Axis, look: object, length: int, font: QFont) -> list[tuple[float, str]] | None:
        """The ticks, if they were set anew. `look` stands for the theme, the font and the canvas's size."""
        if (axis, look) == (self._axis, self._look):
            return None
        metrics, is_upright = QFontMetrics(font), self.orientation == "left"
        if look != self._look or self._axis is None or axis.label != self._axis.label:
            self._restyle(axis.label, font, self._room_for_title(length, metrics))
        self._axis, self._look = axis, look
        if is_upright:
            room = (length - 45) / ((0.8 if axis.names else 2.1) * metrics.height())
        else:
            widest = max((metrics.horizontalAdvance(text) for _, text in axis.ticks(6)), default=20)
            room = (length - 70) / (widest + (14 if axis.names else 22))
        ticks = axis.ticks(max(int(room if axis.names else min(room, 10)), 2))
        self.setTicks([ticks])
        if is_upright:
            widest = max(metrics.horizontalAdvance(text) for text in ("100", *(text for _, text in ticks)))
            if (width := widest + 12 + self._title_height) != self.fixedWidth:
                self.setWidth(width)
        return ticks

    def resizeEvent(self, event: object = None) -> None:
        margins = (0, -12, 4, 12) if self.orientation == "left" else (-45, -4, 45, 0)  # for the labels at the ends
        self.prepareGeometryChange()
        self._bounds = QRectF(QPointF(), self.size()).adjusted(*margins)
        super().resizeEvent(event)

    def boundingRect(self) -> QRectF:
        return self._bounds

    def _room_for_title(self, length: int, metrics: QFontMetrics) -> int:
        """A title is centred on the plot, which the other axis pushes off the canvas's centre."""
        return length - (2 * metrics.height() + 22 if self.orientation == "left" else 78)

    def _restyle(self, label: str, font: QFont, room: int) -> None:
        muted, metrics, fitted = theme.current().named["muted"], QFontMetrics(font), QFont(font)
        self.setPen(muted)
        self.setTextPen(muted)
        self.setTickFont(font)
        lines = _title_lines(label, metrics, room / _SMALLEST)
        widest = max(map(metrics.horizontalAdvance, lines)) + 1
        fitted.setPointSizeF(font.pointSizeF() * min(max(room / widest, _SMALLEST), 1))
        small = QFontMetrics(fitted)
        lines = [small.elidedText(line, Qt.TextElideMode.ElideRight, max(room, 20) + 6) for line in lines]
        self.label.setFont(fitted)
        self.setLabel("<br>".join(map(escape, lines)), color=muted)
        self.second_line = (len(lines) - 1) * small.height()
        self._title_height = bool(label) * (metrics.height() + 2 + self.second_line)
        if self.orientation == "bottom":
            self.setHeight(metrics.height() + 6 + max(self._title_height, 2))
        self.resizeEvent()  # which centres the title


def _title_lines(title: str, metrics: QFontMetrics, room: float) -> list[str]:
    """In two even lines, if one is too long."""
    if metrics.horizontalAdvance(title) <= room:
        return [title]
    splits = ([title[:at], title[at + 1 :]] for at, letter in enumerate(title) if letter == " ")
    return min(splits, key=lambda lines: max(map(metrics.horizontalAdvance, lines)), default=[title])
