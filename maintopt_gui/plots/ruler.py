"""An axis along a canvas. It redoes only what has changed, since it is shown again at every mouse move."""

from html import escape

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QGraphicsItem

from maintopt.views.drawing.chart import Axis
from maintopt_gui.plots.titles import fitted_title
from maintopt_gui.widgets import theme

_ABOVE_PLOT = 8  # pixels
_BESIDE_TITLE = {"left": 16, "bottom": 80}  # the bottom one is centred on the plot, and so off the canvas's centre


class Ruler(pg.AxisItem):  # type: ignore[misc]
    _bounds = QRectF()
    _title_height = 0
    more_lines = 0  # the height of the title's lines after the first

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=3)
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 2.0)], tickTextOffset=5)
        for item in (self, self.label):
            item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._axis: Axis | None = None
        self._look: object = None
        self._styled_as: tuple[object, ...] = ()

    def show_axis(self, axis: Axis, look: object, length: int, font: QFont) -> list[tuple[float, str]] | None:
        """The ticks, if they were set anew. `look` stands for the theme, the font and the canvas's size."""
        if (axis, look) == (self._axis, self._look):
            return None
        metrics, is_upright = QFontMetrics(font), self.orientation == "left"
        if look != self._look or self._axis is None or axis.label != self._axis.label:
            self._restyle(axis.label, font, length - _BESIDE_TITLE[self.orientation])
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
        if self.orientation == "left" and self.label:  # too long to centre, it reaches into the empty corner below
            self.label.setY(max(self.label.y(), self.label.boundingRect().width() - _ABOVE_PLOT))

    def boundingRect(self) -> QRectF:
        return self._bounds

    def _restyle(self, label: str, font: QFont, room: int) -> None:
        muted, metrics = theme.current().named["muted"], QFontMetrics(font)
        lines, fitted = fitted_title(label, font, room)
        if (style := (muted, font.key(), lines, fitted.key())) == self._styled_as:
            return
        if self._styled_as[:1] != style[:1]:
            self.setPen(muted)
            self.setTextPen(muted)
        self._styled_as = style
        self.setTickFont(font)
        self.label.setFont(fitted)
        self.setLabel("<br>".join(map(escape, lines)), color=muted)
        self.more_lines = (len(lines) - 1) * QFontMetrics(fitted).height()
        self._title_height = bool(label) * (metrics.height() + 2 + self.more_lines)
        if self.orientation == "bottom":
            self.setHeight(metrics.height() + 6 + max(self._title_height, 2))
        self.resizeEvent()  # which centres the title
