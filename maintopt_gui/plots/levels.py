"""Level lines that are dragged up and down, or moved with the arrow keys."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen

from maintopt.views.drawing.chart import Chart, Colour
from maintopt_gui.plots.editable import EditableCanvas
from maintopt_gui.widgets import theme

_REACH = 10  # pixels


@dataclass(frozen=True)
class Level:
    key: str
    value: float
    bounds: tuple[float, float]  # never reached
    colour: Colour


class LevelCanvas(EditableCanvas):
    """The chart draws the lines where they stand. Its signals carry the `Level` that has moved."""

    def __init__(self) -> None:
        super().__init__()
        self.levels: list[Level] = []
        self.caption = ""  # of the line that is being moved
        self._grip: float | None = None
        self._has_moved = False

    @property
    def is_dragging(self) -> bool:
        return self._grip is not None

    def show_levels(self, levels: Sequence[Level]) -> None:
        self.levels, self.caption = list(levels), ""
        self.selected = min(self.selected, max(len(levels) - 1, 0))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if levels else Qt.FocusPolicy.NoFocus)
        self.setAccessibleDescription("Up and down move a line; left and right choose it." * bool(levels))
        self.viewport().update()

    def show_caption(self, text: str) -> None:
        self.caption = text
        self.viewport().update()

    def _step(self) -> float:
        assert self.chart is not None
        return 10.0 ** math.floor(math.log10((self.chart.y.high - self.chart.y.low) / 30))

    def _move(self, wanted: float) -> bool:
        level, step = self.levels[self.selected], self._step()
        low, high = (min(max(bound / step, -1e12), 1e12) for bound in level.bounds)
        lowest, highest = math.floor(low + 1e-6) + 1, math.ceil(high - 1e-6) - 1
        value = float(f"{min(max(round(wanted / step), lowest), highest) * step:.12g}")
        if lowest > highest or value == level.value:
            return False
        self.levels[self.selected] = replace(level, value=value)
        self.viewport().update()
        return True

    def _nearest(self, position: QPointF) -> int | None:
        gaps = [abs(self.to_pixels(0, level.value).y() - position.y()) for level in self.levels if self.chart]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= _REACH else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (index := self._nearest(event.position())) is not None:
            self.selected, self._has_moved = index, False
            self._grip = self.to_values(event.position())[1] - self.levels[index].value
            self.viewport().update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None or not self.levels:
            is_near = self._nearest(event.position()) is not None
            self.viewport().setCursor(Qt.CursorShape.SizeVerCursor if is_near else Qt.CursorShape.ArrowCursor)
        elif self._move(self.to_values(event.position())[1] - self._grip):
            self._has_moved = True
            self.moved.emit(self.levels[self.selected])

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None and event.button() == Qt.MouseButton.LeftButton:
            self._grip = None
            if self._has_moved and self.levels:
                self.finished.emit(self.levels[self.selected], None)

    def press_arrow(self, across: int, up: int, with_shift: bool, gesture: Hashable) -> None:
        if across and self.levels:
            self.selected = (self.selected + across) % len(self.levels)
        elif self.levels and self._move(self.levels[self.selected].value + up * self._step() * 10**with_shift):
            self.finished.emit(self.levels[self.selected], gesture)

    def paint_overlay(self, painter: QPainter, chart: Chart) -> None:
        colours, area, metrics = theme.current(), self.plot_area(), painter.fontMetrics()
        for index, level in enumerate(self.levels):
            y = min(max(self.to_pixels(0, level.value).y(), area.top()), area.bottom())
            colour, is_active = colours.colour(level.colour), index == self.selected and self.hasFocus()
            if is_moving := index == self.selected and bool(self.caption):
                painter.fillRect(QRectF(area.left(), round(y) - 1, area.width(), 3), colour)
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour if is_active else QColor(colours.base))
            painter.drawEllipse(QPointF(area.right() + 10, y), 6, 6)
            if is_moving:
                flags = Qt.TextFlag.TextWordWrap
                size = metrics.boundingRect(0, 0, int(area.width()) - 16, 1000, flags, self.caption).size()
                top = y + 5 if y < area.center().y() else y - 5 - size.height()
                painter.fillRect(QRectF(area.left() + 4, top, size.width() + 8, size.height()), QColor(colours.base))
                painter.setPen(colours.colour("ink"))
                painter.drawText(QRectF(area.left() + 8, top, area.width() - 16, size.height()), flags, self.caption)
