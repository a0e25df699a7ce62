"""A chart drawn on paper, an image or SVG. It uses no widget, so it can run in a worker or with no display."""

import re
from pathlib import Path

from PySide6.QtCore import QBuffer, QLineF, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter, QPen, QPolygonF
from PySide6.QtSvg import QSvgGenerator

from maintopt.files.disk import replacing
from maintopt.files.exports import save_sheet
from maintopt.views.drawing.chart import Chart, Series
from maintopt.views.drawing.page import printable
from maintopt_gui.plots import shapes
from maintopt_gui.plots.titles import fitted_title
from maintopt_gui.widgets.theme import LIGHT

_LINE_SCALE = 0.8


def pixel_font(size: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def paint_chart(painter: QPainter, chart: Chart, area: QRectF) -> None:
    chart = chart.with_texts(printable)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(LIGHT.colour("ink"))
    painter.drawText(area.topLeft() + QPointF(0, 13), _fitted(painter, chart.title, 12, area.width(), bold=True))
    painter.setFont(pixel_font(10))
    top = (
        area.top()
        + 26
        + shapes.paint_legend(painter, chart, LIGHT, area.topLeft() + QPointF(0, 20), area.width(), _LINE_SCALE)
    )
    plot = _paint_axes(painter, chart, QRectF(QPointF(area.left(), top), area.bottomRight()))
    for series in chart.series:
        _paint_series(painter, chart, series, plot)
    painter.restore()


def _fitted(painter: QPainter, title: str, size: int, room: float, bold: bool = False) -> str:
    """In one line, for which it sets the font."""
    (line,), font = fitted_title(title, pixel_font(size, bold), room, most_lines=1)
    painter.setFont(font)
    return line


def _paint_axes(painter: QPainter, chart: Chart, area: QRectF) -> QRectF:
    metrics, ink = QFontMetricsF(painter.font(), painter.device()), LIGHT.colour("ink")
    y_ticks = chart.y.ticks(max(int((area.height() - 34) / (11 if chart.y.names else 30)), 2))
    left = max((metrics.horizontalAdvance(text) for _, text in y_ticks), default=0) + (24 if chart.y.label else 10)
    plot = area.adjusted(left, 0, -20, -34)

    def centred(text: str, x: float, y: float) -> None:
        painter.setPen(ink)
        painter.drawText(
            QPointF(x - QFontMetricsF(painter.font(), painter.device()).horizontalAdvance(text) / 2, y), text
        )

    for place, text in y_ticks:
        y = plot.bottom() - place * plot.height()
        painter.setPen(QPen(LIGHT.colour("muted", 0.2), 0.6))
        painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
        centred(text, plot.left() - 5 - metrics.horizontalAdvance(text) / 2, y + 3.5)
    widest = max((metrics.horizontalAdvance(text) + 8 for _, text in chart.x.names or ()), default=50)
    for place, text in chart.x.ticks(max(int(plot.width() / max(widest, 24)), 2)):
        x = plot.left() + place * plot.width()
        painter.setPen(QPen(ink, 0.7))
        painter.drawLine(QLineF(x, plot.bottom(), x, plot.bottom() + 3))
        centred(text, x, plot.bottom() + 15)
    painter.setPen(QPen(ink, 0.7))
    painter.drawPolyline([plot.topLeft(), plot.bottomLeft(), plot.bottomRight()])
    centred(_fitted(painter, chart.x.label, 10, plot.width() + 40), plot.center().x(), area.bottom() - 4)
    painter.save()
    painter.translate(area.left() + 10, plot.center().y())
    painter.rotate(-90)
    centred(_fitted(painter, chart.y.label, 10, plot.height() + 50), 0, 0)
    painter.restore()
    return plot


def _paint_series(painter: QPainter, chart: Chart, series: Series, plot: QRectF) -> None:
    x, y = shapes.in_pixels(*shapes.placed(chart, series), plot)
    points = [QPointF(*pair) for pair in zip(x.tolist(), y.tolist(), strict=True)]
    colour = LIGHT.colour(series.colour, shapes.fill_opacity(series))
    painter.save()
    painter.setClipRect(plot.adjusted(-6, -6, 6, 6) if series.kind == "points" else plot.adjusted(0, -1, 0, 1))
    painter.setPen(shapes.line_pen(series, LIGHT, _LINE_SCALE))
    if series.kind in ("band", "boxes"):
        painter.fillPath(shapes.area_path(series, x, y), colour)
    elif series.kind == "points":
        shapes.paint_marks(painter, series, x, y, LIGHT, _LINE_SCALE)
    elif series.kind == "segments":
        for start, end in zip(points[::2], points[1::2], strict=True):
            painter.drawLine(start, end)
    else:
        painter.drawPolyline(QPolygonF(points))
    painter.restore()


def chart_image(chart: Chart, width: int = 720, height: int = 420) -> QImage:
    image = QImage(2 * width, 2 * height, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.scale(2, 2)
        paint_chart(painter, chart, QRectF(10, 8, width - 20, height - 16))
    return image


def chart_svg(chart: Chart, width: int = 720, height: int = 420) -> bytes:
    buffer, svg = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default, Tiny, cannot clip
    svg.setOutputDevice(buffer)
    svg.setResolution(96)
    svg.setSize(QSize(width, height))
    svg.setViewBox(QRect(0, 0, width, height))
    with QPainter(svg) as painter:
        painter.fillRect(0, 0, width, height, Qt.GlobalColor.white)
        paint_chart(painter, chart, QRectF(4, 4, width - 8, height - 8))
    # Qt names a font that another machine may lack, and browsers then fall back to one with serifs.
    return re.sub(rb'(font-family="[^"]*)"', rb'\1, sans-serif"', bytes(buffer.data().data()))


def save_chart(chart: Chart, path: Path) -> None:
    """As PNG, SVG, or its data, by the name's extension."""
    if path.suffix.lower() not in (".png", ".svg"):
        save_sheet(chart.sheet(), path)
        return
    with replacing(path) as temporary:
        if path.suffix.lower() == ".svg":
            temporary.write_bytes(chart_svg(chart))
        elif not chart_image(chart).save(str(temporary), "PNG"):  # type: ignore[call-overload]
            raise OSError("the image could not be written")
