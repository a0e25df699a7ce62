"""A chart's series and axes in pyqtgraph. Everything is placed in the unit square, so the view never rescales."""

from html import escape
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsPathItem

from maintopt.views.chart import Chart, Series
from maintopt_gui.plots import shapes
from maintopt_gui.widgets import theme


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    chart: Chart | None = None
    is_dimmed = False
    resized = Signal()

    def __init__(self) -> None:
        super().__init__(background=theme.current().base)
        self._box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self._box.setRange(xRange=(-0.004, 1.012), yRange=(-0.006, 1.025), padding=0)
        self._left, self._bottom = pg.AxisItem("left", maxTickLength=3), pg.AxisItem("bottom", maxTickLength=3)
        frame = pg.GraphicsLayout()
        frame.layout.setSpacing(0)
        frame.setContentsMargins(4, 7, 26, 3)
        for item, place in ((self._left, (0, 0)), (self._box, (0, 1)), (self._bottom, (1, 1))):
            frame.addItem(item, *place)
        for axis in (self._left, self._bottom):
            axis.linkToView(self._box)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 2.0)], tickTextOffset=5)
        self.setCentralItem(frame)
        self._box.sigResized.connect(self._box_resized)
        self._grid = pg.PlotCurveItem(connect="pairs")
        self._box.addItem(self._grid, ignoreBounds=True)
        self._items: list[tuple[tuple[object, ...], Any]] = []
        self._axes_shown: dict[str, object] = {}
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(140, 100)

    def show_chart(self, chart: Chart) -> None:
        self.chart, colours = chart, theme.current()
        if self._background != colours.base:
            self.setBackground(colours.base)
        self._show_axes(chart)
        for index, series in enumerate(chart.series):
            # Items are kept while their look stays the same, as it does throughout a drag.
            look = (series.kind, series.colour, series.dash, series.symbol, series.bold, colours.base)
            if index >= len(self._items) or self._items[index][0] != look:
                self._remove_from(index)
                self._items.append((look, self._new_item(series, index)))
            item, (x, y) = self._items[index][1], shapes.placed(chart, series)
            if series.kind in ("band", "boxes"):
                item.setPath(shapes.area_path(series, x, y))
            else:
                item.setData(x=x, y=y, **({"connect": "pairs"} if series.kind == "segments" else {}))
        self._remove_from(len(chart.series))

    def _remove_from(self, index: int) -> None:
        for _, item in self._items[index:]:
            self._box.removeItem(item)
        del self._items[index:]

    def _new_item(self, series: Series, depth: int) -> Any:
        colours = theme.current()
        fill = colours.colour(series.colour, shapes.fill_opacity(series))
        if series.kind in ("band", "boxes"):
            item = QGraphicsPathItem()
            item.setPen(QPen(Qt.PenStyle.NoPen))
            item.setBrush(fill)
        elif series.kind == "points":
            size = 2.4 * shapes.symbol_radius(series)
            item = pg.ScatterPlotItem(
                symbol=shapes.symbol_path(series, 1 / 2.4), size=size, pen=None, brush=fill, antialias=True
            )
        else:
            pen = shapes.line_pen(series, colours)
            pen.setCosmetic(True)
            item = pg.PlotCurveItem(pen=pen, antialias=series.kind == "line")
        item.setZValue(depth + 1)
        self._box.addItem(item, ignoreBounds=True)
        return item

    def _show_axes(self, chart: Chart) -> None:
        colours, metrics = theme.current(), self.fontMetrics()
        widest = max((metrics.horizontalAdvance(text) for _, text in chart.x.ticks(6)), default=20)
        room = {
            "left": (self.height() - 45) / (2.1 * metrics.height()),
            "bottom": (self.width() - 70) / (widest + 22),
        }
        if chart.y.names:
            room["left"] = (self.height() - 45) / (0.8 * metrics.height())
        if chart.x.names:
            room["bottom"] = (self.width() - 70) / (1.3 * widest + 16)
        for side, item, axis in (("left", self._left, chart.y), ("bottom", self._bottom, chart.x)):
            most = max(int(room[side]), 2) if axis.names else min(max(int(room[side]), 2), 10)
            state = (axis, most, colours.base, metrics.height(), self.height() // 8)
            if self._axes_shown.get(side) == state:
                continue
            self._axes_shown[side], ticks = state, axis.ticks(most)
            item.setPen(colours.colour("muted"))
            item.setTextPen(colours.colour("muted"))
            item.setTickFont(self.font())
            item.setTicks([ticks])
            item.label.setFont(self.font())
            length = self.height() - 40 if side == "left" else self.width() - 20
            item.setLabel(escape(axis.label), color=colours.named["muted"])
            if (needed := metrics.horizontalAdvance(axis.label)) > length:
                small = self.font()
                small.setPointSizeF(small.pointSizeF() * max(length / needed, 0.75))
                item.label.setFont(small)
            if side == "bottom":
                item.setHeight(2 * metrics.height() + 8)
                continue
            texts = [metrics.horizontalAdvance(text) for _, text in ticks]
            item.setWidth(
                max([*texts, metrics.horizontalAdvance("100")]) + 12 + bool(axis.label) * (metrics.height() + 2)
            )
            lines = [place for place, _ in ticks if axis.names is None]
            self._grid.setData(
                x=[0.0, 1.0] * len(lines), y=[y for y in lines for _ in "ab"], pen=colours.grid, connect="pairs"
            )

    def _box_resized(self) -> None:
        self.resized.emit()

    def dim(self, dimmed: bool) -> None:
        if dimmed != self.is_dimmed:
            self.is_dimmed = dimmed
            self.viewport().update()

    def to_pixels(self, x: float, y: float) -> QPointF:
        """From the chart's values to a place in the widget."""
        assert self.chart is not None
        return QPointF(self._box.mapViewToScene(QPointF(float(self.chart.x.place(x)), float(self.chart.y.place(y)))))

    def to_values(self, pixels: QPointF) -> tuple[float, float]:
        """For linear axes, which all editable plots have."""
        assert self.chart is not None
        share, x, y = self._box.mapSceneToView(pixels), self.chart.x, self.chart.y
        return x.low + share.x() * (x.high - x.low), y.low + share.y() * (y.high - y.low)

    def paint_overlay(self, painter: QPainter, chart: Chart) -> None:
        """For handles and their captions."""

    def drawForeground(self, painter: QPainter, area: QRectF) -> None:
        if self.chart:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self.font())
            self.paint_overlay(painter, self.chart)
        if self.is_dimmed:
            veil = self.palette().base().color()
            veil.setAlphaF(0.6)
            painter.fillRect(area, veil)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.chart:
            self._show_axes(self.chart)

    # pyqtgraph's own panning, zooming and hover tracking are not wanted.
    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.ignore()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        event.ignore()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.ignore()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
