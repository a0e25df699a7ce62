"""How a series looks. The window and the painter for files share this."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from maintopt.numerics import Array
from maintopt.views.drawing.chart import Chart, Series
from maintopt_gui.widgets.theme import Theme

_DASHES = {"solid": [], "dashed": [4.0, 2.5], "dotted": [1.0, 2.0], "dash-dot": [6.0, 2.0, 1.0, 2.0]}
_OUTLINES = {
    "s": ((-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)),
    "t": ((-0.8, -1.0), (1.1, 0.0), (-0.8, 1.0)),
    "d": ((0.0, -1.15), (1.15, 0.0), (0.0, 1.15), (-1.15, 0.0)),
    "x": ((-1.1, -0.7), (-0.7, -1.1), (0, -0.4), (0.7, -1.1), (1.1, -0.7), (0.4, 0), (1.1, 0.7), (0.7, 1.1), (0, 0.4),
          (-0.7, 1.1), (-1.1, 0.7), (-0.4, 0)),
}  # fmt: skip
_SWATCH, _MOST_ENTRIES = 22, 22


def line_pen(series: Series, theme: Theme, scale: float = 1.0) -> QPen:
    width = (5.0 if series.bold else 1.3) if series.kind == "segments" else 2.6 if series.bold else 1.8
    pen = QPen(theme.colour(series.colour), width * scale)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if series.dash != "solid":
        pen.setDashPattern(_DASHES[series.dash])
    return pen


def fill_opacity(series: Series) -> float:
    return {
        "band": 0.1 if series.colour == "good" else 0.17,
        "boxes": 0.85 if series.colour != "muted" else 0.3,
    }.get(series.kind, 1.0)


def symbol_radius(series: Series) -> float:
    return 4.5 if series.bold else 2.6


def symbol_path(series: Series, radius: float) -> QPainterPath:
    path = QPainterPath()
    if series.symbol == "o":
        path.addEllipse(QPointF(), radius, radius)
    else:
        path.addPolygon(QPolygonF([QPointF(x * radius, y * radius) for x, y in _OUTLINES[series.symbol]]))
        path.closeSubpath()
    return path


def placed(chart: Chart, series: Series) -> tuple[Array, Array]:
    """Points in the unit square: along a line, round a band, in pairs for segments, or as boxes' opposite corners."""
    x, y = chart.x.place(series.x), chart.y.place(series.y)
    if series.kind == "line":
        # Of the points beyond either side, only the nearest is needed.
        known, inside = ~np.isnan(x + y), (x >= 0) & (x <= 1)
        if not inside.all():
            known[:-1] &= (x[1:] >= 0) | (x[:-1] >= 0)
            known[1:] &= (x[:-1] <= 1) | (x[1:] <= 1)
        return x[known], y[known]
    if series.kind == "points":
        inside = (abs(x - 0.5) < 0.52) & (abs(y - 0.5) < 0.52)
        return x[inside], y[inside]
    far_x = x if series.x2 is None else chart.x.place(series.x2)
    far_y = y if series.y2 is None else chart.y.place(series.y2)
    known = ~np.isnan(x + y + far_x + far_y)
    x, y, far_x, far_y = x[known], y[known], far_x[known], far_y[known]
    if series.kind == "band":
        return np.r_[x, far_x[::-1]], np.clip(np.r_[y, far_y[::-1]], -0.1, 1.1)
    return np.column_stack([x, far_x]).ravel(), np.column_stack([y, far_y]).ravel()


def in_pixels(x: Array, y: Array, plot: QRectF) -> tuple[Array, Array]:
    return plot.left() + x * plot.width(), plot.bottom() - y * plot.height()


def paint_marks(painter: QPainter, series: Series, x: Array, y: Array, theme: Theme, scale: float = 1.0) -> None:
    symbol, colour = symbol_path(series, scale * symbol_radius(series)), theme.colour(series.colour)
    for place in zip(x.tolist(), y.tolist(), strict=True):
        painter.fillPath(symbol.translated(*place), colour)


def area_path(series: Series, x: Array, y: Array) -> QPainterPath:
    path, points = QPainterPath(), [QPointF(*pair) for pair in zip(x.tolist(), y.tolist(), strict=True)]
    if series.kind == "band":
        path.addPolygon(QPolygonF(points))
    else:
        for corner, opposite in zip(points[::2], points[1::2], strict=True):
            path.addRect(QRectF(corner, opposite).normalized())
    return path


def legend_layout(
    chart: Chart, metrics: QFontMetricsF, width: float
) -> tuple[list[tuple[Series, str, QPointF]], float]:
    """Each entry with its text and its top left corner, and the height that they need."""
    entries, x, y, line = [], 0.0, 0.0, metrics.height() + 2
    legend = chart.legend
    for series in (*legend[:-1][:_MOST_ENTRIES], *legend[-1:]):  # the last is the main one, such as the pool
        text = metrics.elidedText(series.label, Qt.TextElideMode.ElideRight, max(min(width - _SWATCH - 6, 260), 30))
        needed = _SWATCH + 5 + metrics.horizontalAdvance(text)
        if x and x + needed > width:
            x, y = 0.0, y + line
        entries.append((series, text, QPointF(x, y)))
        x += needed + 14
    return entries, y + line if entries else 0.0


def paint_legend(
    painter: QPainter, chart: Chart, theme: Theme, corner: QPointF, width: float, scale: float = 1.0
) -> float:
    metrics = QFontMetricsF(painter.font(), painter.device())
    entries, height = legend_layout(chart, metrics, width)
    for series, text, offset in entries:
        start = corner + offset + QPointF(0, metrics.height() / 2)
        colour = theme.colour(series.colour, min(1.3 * fill_opacity(series), 1))
        if series.kind in ("band", "boxes"):
            painter.fillRect(QRectF(start.x(), start.y() - 5, _SWATCH, 10), colour)
        elif series.kind == "points":
            painter.fillPath(symbol_path(series, 4).translated(start + QPointF(_SWATCH / 2, 0)), colour)
        else:
            painter.setPen(line_pen(series, theme, scale))
            painter.drawLine(start, start + QPointF(_SWATCH, 0))
        painter.setPen(theme.colour("ink"))
        painter.drawText(corner + offset + QPointF(_SWATCH + 5, metrics.ascent()), text)
    return height
