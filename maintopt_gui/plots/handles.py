"""Upright lines that are dragged, or moved with the arrow keys. They cannot cross."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen

from maintopt.units import number
from maintopt.views.drawing.chart import Chart, Colour
from maintopt_gui.plots.editable import EditableCanvas
from maintopt_gui.widgets import theme

_REACH = 14  # pixels


@dataclass(frozen=True)
class Handle:
    name: str
    value: float
    colour: Colour = "ink"
    shows_value: bool = True


class HandleCanvas(EditableCanvas):
    def __init__(self, waits_for_chart: bool = False) -> None:
        """With `waits_for_chart`, moved lines are painted along with the chart that follows them."""
        super().__init__()
        self._waits_for_chart = waits_for_chart
        self.handles: list[Handle] = []
        self.limits = (0.0, math.inf)  # never reached
        self._grip: float | None = None  # how far beside the line it was taken
        self._has_moved = False
        self.setAccessibleDescription("Left and right move a line, further with Shift; up and down choose the line.")

    @property
    def is_dragging(self) -> bool:
        return self._grip is not None

    def show_handles(self, handles: Sequence[Handle], limits: tuple[float, float] = (0.0, math.inf)) -> None:
        self.handles, self.limits = list(handles), limits
        self.selected = min(self.selected, max(len(handles) - 1, 0))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if handles else Qt.FocusPolicy.NoFocus)
        if not self._waits_for_chart:
            self.viewport().update()

    def _step(self) -> float:
        assert self.chart is not None
        return 10.0 ** math.floor(math.log10(self.chart.x.high / 60))

    def _move(self, wanted: float) -> bool:
        """Snap to a round value that keeps the order."""
        step, index = self._step(), self.selected
        values = [self.limits[0], *(handle.value for handle in self.handles), self.limits[1]]
        lowest = math.floor(values[index] / step + 1e-6) + 1
        highest = math.ceil(min(values[index + 2] / step, 1e12) - 1e-6) - 1
        value = float(f"{min(max(round(wanted / step), lowest), highest) * step:.12g}")
        if lowest > highest or value == values[index + 1]:
            return False
        self.handles[index] = replace(self.handles[index], value=value)
        self.show_handles(self.handles, self.limits)
        return True

    def _values(self) -> list[float]:
        return [handle.value for handle in self.handles]

    def _nearest(self, position: QPointF) -> int | None:
        gaps = [abs(self.to_pixels(handle.value, 0).x() - position.x()) for handle in self.handles if self.chart]
        return gaps.index(min(gaps)) if gaps and min(gaps) <= _REACH else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self.refuses():
            return
        if (index := self._nearest(event.position())) is not None:
            self.selected, self._has_moved = index, False
            self._grip = self.to_values(event.position())[0] - self.handles[index].value
            self.viewport().update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None or not self.handles:
            near = self._nearest(event.position()) is not None and not self.refusal
            self.viewport().setCursor(Qt.CursorShape.SizeHorCursor if near else Qt.CursorShape.ArrowCursor)
        elif self._move(self.to_values(event.position())[0] - self._grip):
            self._has_moved = True
            self.moved.emit(self._values())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None and event.button() == Qt.MouseButton.LeftButton:
            self._grip = None
            if self._has_moved:
                self.finished.emit(self._values(), None)

    def press_arrow(self, across: int, up: int, with_shift: bool, gesture: Hashable) -> None:
        if not self.handles:
            return
        if up:
            self.selected = min(max(self.selected + up, 0), len(self.handles) - 1)
        elif self._move(self.handles[self.selected].value + across * (10 if with_shift else 1) * self._step()):
            self.finished.emit(self._values(), gesture)

    def paint_overlay(self, painter: QPainter, chart: Chart) -> None:
        colours, metrics, whole = theme.current(), painter.fontMetrics(), self.plot_area()
        left, top, width, height, line = whole.x(), whole.y(), whole.width(), whole.height(), metrics.height()
        active, base = self.selected if self.hasFocus() else None, QColor(colours.base)
        places = [left + width * min(handle.value / chart.x.high, 1) for handle in self.handles]
        for index, (handle, x) in enumerate(zip(self.handles, places, strict=True)):
            colour, is_active = colours.colour(handle.colour), index == active
            painter.fillRect(QRectF(round(x) - is_active, top, 1 + 2 * is_active, height), colour)
            painter.setPen(QPen(colour, 2))
            painter.setBrush(colour if is_active else base)
            painter.drawEllipse(QPointF(round(x) + 0.5, top + height - 12), 6, 6)
        base.setAlphaF(0.85)
        # Each caption has its own height, so that close lines stay readable.
        for index, (handle, x) in enumerate(zip(self.handles, places, strict=True)):
            text = f"{handle.name} {number(handle.value, 4)}" if handle.shows_value else handle.name
            needed = metrics.horizontalAdvance(text) + 8
            start = x + 4 if x + 4 + needed < left + width + 18 else max(x - 4 - needed, left)
            level = top + index % 6 * (line + 3)
            painter.fillRect(QRectF(start, level, needed, line), base)
            painter.setPen(colours.colour("ink" if handle.colour != "muted" else "muted"))
            painter.drawText(QPointF(start + 4, level + metrics.ascent()), text)
