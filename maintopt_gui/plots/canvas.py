"""A chart's series and axes in pyqtgraph. Everything is placed in the unit square, so the view never rescales."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPainterPath, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem, QGraphicsScene

from maintopt.numerics import Array
from maintopt.views.drawing.chart import Chart, Series
from maintopt_gui.plots import shapes
from maintopt_gui.plots.ruler import Ruler
from maintopt_gui.widgets import theme

_BOUNDS = QRectF(-0.1, -0.1, 1.2, 1.2)


class _Curve(pg.PlotCurveItem):  # type: ignore[misc]
    """Its bounds are fixed, since working them out from the data takes a good part of a frame."""

    def boundingRect(self) -> QRectF:
        return _BOUNDS

    def informViewBoundsChanged(self) -> None:
        pass


class Canvas(pg.GraphicsView):  # type: ignore[misc]
    chart: Chart | None = None
    is_dimmed = False
    resized = Signal()

    def __init__(self) -> None:
        super().__init__(background=theme.current().base)
        self._box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self._box.setRange(xRange=(-0.004, 1.012), yRange=(-0.006, 1.025), padding=0)
        self._left, self._bottom = Ruler("left"), Ruler("bottom")
        frame = pg.GraphicsLayout()
        frame.layout.setSpacing(0)
        frame.setContentsMargins(4, 7, 26, 3)
        for item, place in ((self._left, (0, 0)), (self._box, (0, 1)), (self._bottom, (1, 1))):
            frame.addItem(item, *place)
        for axis in (self._left, self._bottom):
            axis.linkToView(self._box)
        for item in (frame, self._box):
            item.setFlag(QGraphicsItem.GraphicsItemFlag.ItemHasNoContents)
        self.setCentralItem(frame)
        self._box.sigResized.connect(self._box_resized)
        self._grid = QGraphicsPathItem()
        self._grid.setPen(pg.mkPen(theme.current().grid))
        self._box.addItem(self._grid, ignoreBounds=True)
        self._items: list[tuple[tuple[object, ...], Any]] = []
        self._marks: list[tuple[Series, Array, Array]] = []
        # Each frame paints everything once, and nothing behind it. Left to the scenes, each canvas would be a frame.
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.scene().changed.connect(self._repaint_soon)  # else the scene paints the window before it is laid out
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(140, 100)

    def show_chart(self, chart: Chart) -> None:
        self.chart, colours = chart, theme.current()
        self.scene().update()  # first, so that the scene need not track each changed item
        self.viewport().update()
        if self._background != colours.base:
            self.setBackground(colours.base)
            self._grid.setPen(pg.mkPen(colours.grid))
        self._show_axes(chart)
        self._marks = [(series, *shapes.placed(chart, series)) for series in chart.series if series.kind == "points"]
        drawn = [series for series in chart.series if series.kind != "points"]
        scale = self.devicePixelRatioF()
        for index, series in enumerate(drawn):
            # Items are kept while their look stays the same, as it does throughout a drag.
            look = (series.kind, series.colour, series.dash, series.bold, colours.base, scale)
            if index >= len(self._items) or self._items[index][0] != look:
                self._remove_from(index)
                self._items.append((look, self._new_item(series, index)))
            item, (x, y) = self._items[index][1], shapes.placed(chart, series)
            if series.kind in ("band", "boxes"):
                item.setPath(shapes.area_path(series, x, y))
            else:
                item.setData(x=x, y=y, connect="pairs" if series.kind == "segments" else "all", skipFiniteCheck=True)
        self._remove_from(len(drawn))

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
        else:
            pen = shapes.line_pen(series, colours, self.devicePixelRatioF())  # a cosmetic pen counts device pixels
            pen.setCosmetic(True)
            item = _Curve(pen=pen, antialias=series.kind == "line")
            item.setSegmentedLineMode("on" if series.dash == "solid" else "off")  # quicker, but it restarts dashes
        item.setZValue(depth + 1)
        self._box.addItem(item, ignoreBounds=True)
        return item

    def _show_axes(self, chart: Chart) -> None:
        font = self.font()
        look = (self._background, font.key(), self.width() // 8, self.height() // 8)
        self._bottom.show_axis(chart.x, look, self.width(), font)
        below = self._bottom.more_lines
        if (ticks := self._left.show_axis(chart.y, (look, below), self.height() - below, font)) is not None:
            grid = QPainterPath()
            for place, _ in ticks if chart.y.names is None else ():
                grid.moveTo(0, place)
                grid.lineTo(1, place)
            self._grid.setPath(grid)

    def _repaint_soon(self) -> None:
        self.viewport().update()

    def _box_resized(self) -> None:
        self.viewport().update()
        self.resized.emit()

    def dim(self, dimmed: bool) -> None:
        if dimmed != self.is_dimmed:
            self.is_dimmed = dimmed
            self.viewport().update()

    def plot_area(self) -> QRectF:
        return QRectF(self._box.childGroup.mapRectToScene(QRectF(0, 0, 1, 1)))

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
            for series, x, y in self._marks:
                shapes.paint_marks(painter, series, *shapes.in_pixels(x, y, self.plot_area()), theme.current())
            self.paint_overlay(painter, self.chart)
        if self.is_dimmed:
            veil = self.palette().base().color()
            veil.setAlphaF(0.6)
            painter.fillRect(area, veil)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.scene().update()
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
