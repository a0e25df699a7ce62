"""A part's status as a mark, which differs in shape as well as in colour."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from maintopt.views.drawing.chart import Colour
from maintopt_gui.widgets.theme import Theme

MARK_SIZE = 14
_COLOURS: dict[str, Colour] = {
    "needs_input": "muted",
    "doubt": "warm",
    "advised": "main",
    "adopted": "good",
    "review": "alert",
    "breaks_limit": "alert",
}
_OUTLINES = {
    "breaks_limit": ((1.6, 1.6), (12.4, 1.6), (12.4, 12.4), (1.6, 12.4)),
    "doubt": ((7, 1), (13.4, 12.6), (0.6, 12.6)),
    "review": ((7, 0.4), (13.6, 7), (7, 13.6), (0.4, 7)),
}
_SIGNS = {
    "doubt": (((7, 5.2), (7, 8.2)), ((7, 10.7), (7, 10.8))),
    "review": (((7, 3.9), (7, 7.2)), ((7, 9.8), (7, 9.9))),
    "breaks_limit": (((4.6, 4.6), (9.4, 9.4)), ((9.4, 4.6), (4.6, 9.4))),
    "adopted": (((4, 7.2), (6.2, 9.4), (10, 4.9)),),
}
_RADII = {"needs_input": 4.6, "advised": 4.0, "adopted": 6.2}


def paint_mark(painter: QPainter, left: float, middle: float, status: str, colours: Theme) -> None:
    def pen(colour: QColor, width: float) -> QPen:
        return QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)

    colour = colours.colour(_COLOURS[status])
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(left, middle - MARK_SIZE / 2)
    painter.setPen(pen(colour, 1.3))
    painter.setBrush(Qt.BrushStyle.NoBrush if status == "needs_input" else colour)
    if status in _OUTLINES:
        painter.drawPolygon([QPointF(*corner) for corner in _OUTLINES[status]])
    else:
        painter.drawEllipse(QPointF(7, 7), _RADII[status], _RADII[status])
    painter.setPen(pen(QColor(colours.base), 1.7))
    for stroke in _SIGNS.get(status, ()):
        painter.drawPolyline([QPointF(*point) for point in stroke])
    painter.restore()


def mark_icon(status: str, colours: Theme) -> QIcon:
    picture = QPixmap(64, 64)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setWindow(QRectF(0, 0, 16, 16).toRect())
        paint_mark(painter, 1, 8, status, colours)
    return QIcon(picture)
