"""A small picture of what a model assumes: a part's condition over time."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from maintopt.views.drawing.chart import Colour
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import scaled_font

Path = tuple[tuple[float, float], ...]  # time across and condition upward, both from 0 to 1


@dataclass(frozen=True)
class _Sketch:
    path: Path
    marks: tuple[tuple[float, float, str, Colour, bool], ...]  # the last says whether the caption goes above
    lost: Path = ()  # what would have happened


_RENEWED = _Sketch(
    ((0, 1), (0.18, 0.75), (0.32, 0), (0.32, 1), (0.52, 0.75), (0.62, 0.45), (0.62, 1), (0.82, 0.75), (1, 0.2)),
    (
        (0.32, 0, "fails", "alert", False),
        (0.32, 1, "as new", "good", True),
        (0.62, 0.45, "replaced", "main", False),
    ),
)
_SKETCHES = {
    "renewed": _RENEWED,
    "hidden": _Sketch(
        ((0, 1), (0.25, 0.9), (0.42, 0.7), (0.42, 0), (0.75, 0), (0.75, 1), (1, 0.9)),
        ((0.25, 0.9, "test", "main", True), (0.42, 0, "dies unseen", "alert", False),
         (0.75, 1, "a test finds it", "good", True)),
    ),
    "repaired": _Sketch(
        ((0, 1), (0.3, 0.7), (0.3, 0), (0.31, 0.69), (0.52, 0.47), (0.52, 0), (0.53, 0.46), (0.65, 0.34), (0.65, 0),
         (0.66, 0.33), (0.76, 0.23), (0.76, 1), (1, 0.76)),
        ((0.3, 0, "", "alert", False), (0.52, 0, "repaired, still as old", "alert", False),
         (0.65, 0, "", "alert", False), (0.76, 1, "overhaul", "good", True)),
    ),
    "warned": _Sketch(
        ((0, 1), (0.16, 0.85), (0.26, 0.55), (0.26, 1), (0.6, 0.85), (0.8, 0), (0.8, 1), (1, 0.88)),
        ((0.26, 1, "warns: removed", "main", True), (0.26, 0.55, "", "main", True),
         (0.38, 0, "life lost", "muted", False), (0.8, 0, "no warning", "alert", False)),
        ((0.26, 0.55), (0.38, 0)),
    ),
    "measured": _Sketch(
        ((0, 1), (0.14, 0.86), (0.28, 0.62), (0.42, 0.55), (0.56, 0.24), (0.56, 1), (0.7, 0.82), (0.84, 0.7), (1, 0.5)),
        ((0.14, 0.86, "", "main", True), (0.28, 0.62, "read", "main", False), (0.42, 0.55, "", "main", True),
         (0.56, 0.24, "", "main", False), (0.56, 1, "worn: replaced", "good", True), (0.7, 0, "limit", "muted", False)),
        ((0.56, 0.24), (0.7, 0)),
    ),
    "inspected": _Sketch(
        ((0, 1), (0.12, 1), (0.34, 0.45), (0.34, 1), (0.58, 1), (0.88, 0), (0.88, 1), (1, 1)),
        ((0.12, 1, "defect", "warm", True), (0.34, 0.45, "found", "main", False),
         (0.58, 1, "defect", "warm", True), (0.88, 0, "fails first", "alert", False)),
        ((0.34, 0.45), (0.52, 0)),
    ),
}  # fmt: skip


class Diagram(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.kind = "renewed"
        self.setFont(scaled_font(0.9))
        self.setFixedHeight(6 * self.fontMetrics().height())
        self.setAccessibleName("What the model assumes")

    def show_sketch(self, kind: str) -> None:
        self.kind = kind
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        sketch, colours, line = _SKETCHES[self.kind], theme.current(), self.fontMetrics().height()
        area = QRectF(self.rect()).adjusted(line + 6, line + 6, -8, -line - 6)

        def at(x: float, y: float) -> QPointF:
            return QPointF(area.left() + x * area.width(), area.bottom() - y * area.height())

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colours.colour("muted", 0.5))
            painter.drawPolyline([at(0, 1), at(0, 0), at(1, 0)])
            for path, style in ((sketch.lost, Qt.PenStyle.DotLine), (sketch.path, Qt.PenStyle.SolidLine)):
                painter.setPen(QPen(colours.colour("ink"), 1.5, style))
                if path:
                    painter.drawPolyline([at(*point) for point in path])
            for x, y, caption, colour, above in sketch.marks:
                painter.setPen(colours.colour(colour))
                painter.setBrush(colours.colour(colour))
                painter.drawEllipse(at(x, y), 3.5, 3.5)
                box = QRectF(at(x, y).x() - 100, 0 if above else area.bottom() + 5, 200, line)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, caption)
            painter.setPen(colours.colour("muted"))
            painter.rotate(-90)
            painter.drawText(QRectF(-self.height(), 0, self.height(), line), Qt.AlignmentFlag.AlignCenter, "condition")
