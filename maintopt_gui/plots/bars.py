"""Histogram bars that are dragged, clicked, swept, or moved with the arrow keys."""

import math
from collections.abc import Hashable

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen

from maintopt.lifetimes.reshaping import with_count
from maintopt.numerics import floats
from maintopt.study import Histogram
from maintopt.units import Units, number
from maintopt.views.drawing.chart import Axis, Chart, Series, round_up
from maintopt_gui.plots.editable import EditableCanvas
from maintopt_gui.widgets import theme

_TITLE = "Parts that fail in each interval"
_CENTRED_WHOLE = int(Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip)


def bars_chart(answer: Histogram | None, units: Units, colour: int, top: float | None, is_unfinished: bool) -> Chart:
    """The survivors stand in a last, grey column. Until all is asked, the scale is 100 and hints at nothing."""
    if answer is None:
        return Chart(_TITLE, Axis(units.age_axis, names=()), Axis("", names=()))
    if is_unfinished or not answer.implies_a_life:
        top = top or 100
    counts, intervals = floats(answer.counts), len(answer.counts) - 1
    starts = answer.width * np.arange(intervals + 1.0)
    top = top or min(round_up(max(30, 1.4 * counts[:-1].max())), 100)
    x = Axis(
        units.age_axis,
        float(starts[-1] + answer.width),
        names=tuple((age, number(age, 4)) for age in starts.tolist()),
    )
    left, right, ground = starts + 0.04 * answer.width, starts + 0.96 * answer.width, np.zeros(intervals + 1)
    series = [
        Series("", left[:-1], ground[:-1], colour, "boxes", x2=right[:-1], y2=counts[:-1]),
        Series("", left[-1:], ground[-1:], "muted", "boxes", x2=right[-1:], y2=counts[-1:]),
    ]
    return Chart(_TITLE, x, Axis("Parts of 100", top), series)


class BarCanvas(EditableCanvas):
    selection_changed = Signal()
    exhausted = Signal()  # a bar was asked for more parts than are left
    typed = Signal(str)  # the first digit of a count

    def __init__(self) -> None:
        super().__init__()
        self.answer: Histogram | None = None
        self.unasked: tuple[int, ...] = ()
        self.placeholder = "The bars appear once a rough age is given."
        self._last: tuple[float, float] | None = None  # the mouse, while it is down
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription("Left and right choose a bar; up and down change it, by 5 with Shift.")
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)

    @property
    def is_dragging(self) -> bool:
        return self._last is not None

    def show_answer(self, answer: Histogram | None, unasked: tuple[int, ...]) -> None:
        self.answer, self.unasked = answer, unasked
        self.selected = min(self.selected, answer.steps - 1) if answer else 0
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if answer else Qt.FocusPolicy.NoFocus)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not (self.answer and event.text().isdigit()):
            super().keyPressEvent(event)
        elif not self.refuses():
            self.typed.emit(event.text())

    def _set(self, index: int, count: float) -> None:
        assert self.answer is not None
        counts = with_count(self.answer.counts, index, count)
        self.selected, self.answer = index, self.answer.but(counts=counts)
        self.unasked = tuple(each for each in self.unasked if each != index)
        if counts[index] < min(count, 100):
            self.exhausted.emit()

    def _position(self, event: QMouseEvent) -> tuple[float, float]:
        assert self.answer is not None
        age, count = self.to_values(event.position())
        return age / self.answer.width, count

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.answer and self.chart and event.button() == Qt.MouseButton.LeftButton and not self.refuses():
            bar, count = self._position(event)
            if 0 <= bar < len(self.answer.counts) - 1 and count > -0.04 * self.chart.y.high:
                self._last = bar, count
                self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.answer or self._last is None:
            return
        (start, start_count), (end, end_count) = self._last, self._position(event)
        step, before = 1 if end >= start else -1, self.answer
        # A quick sweep jumps over bars, which get the height at which the mouse crossed them.
        for index in range(math.floor(start) + step, math.floor(end), step):
            if 0 <= index < len(before.counts) - 1:
                self._set(index, round(start_count + (end_count - start_count) * (index + 0.5 - start) / (end - start)))
        if 0 <= end < len(before.counts) - 1:
            self._set(math.floor(end), round(end_count))
        self._last = end, end_count
        if self.answer != before:
            self.moved.emit(self.answer)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._last is not None and event.button() == Qt.MouseButton.LeftButton:
            self._last = None
            self.finished.emit(self.answer, None)
            self.viewport().update()

    def press_arrow(self, across: int, up: int, with_shift: bool, gesture: Hashable) -> None:
        if not self.answer:
            return
        if across:
            self.selected = min(max(self.selected + across, 0), len(self.answer.counts) - 2)
            self.selection_changed.emit()
        else:
            self._set(self.selected, self.answer.counts[self.selected] + up * (5 if with_shift else 1))
            self.finished.emit(self.answer, gesture)

    def paint_overlay(self, painter: QPainter, chart: Chart) -> None:
        if not self.answer:
            return
        colours, counts, line = theme.current(), self.answer.counts, painter.fontMetrics().height()
        whole = self.plot_area()
        left, ceiling, width, tall = whole.x(), whole.y(), whole.width() / len(counts), whole.height()
        if self.hasFocus() or self.unasked:
            painter.setPen(QPen(colours.colour("main"), 1, Qt.PenStyle.DashLine))
            painter.drawRect(QRectF(left + self.selected * width, ceiling, width, tall))
        painter.setPen(colours.colour("ink"))
        for index, count in enumerate(counts):
            is_last = index == len(counts) - 1
            text = "?" if index in self.unasked else number(count)
            if is_last and self.unasked:
                text += "\nleft"
            elif is_last and width > 3 * line:
                has_headroom = tall * (1 - count / chart.y.high) > 3 * line + 4
                text += "\nstill working" if width > 5 * line else "\nstill\nworking" if has_headroom else "\nworking"
            if width < line and not is_last:
                continue
            height = line * (1 + text.count("\n"))
            top = max(ceiling + tall * (1 - count / chart.y.high) - height - 2, ceiling + 2)
            painter.drawText(QRectF(left + index * width - 20, top, width + 40, height), _CENTRED_WHOLE, text)
