"""What the plots that can be edited share: gestures, the arrow keys, and a selection that shows with the focus."""

from collections.abc import Callable, Hashable

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter

from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.widgets import theme

_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Down: (0, -1), Qt.Key.Key_Up: (0, 1)}


class EditableCanvas(Canvas):
    moved = Signal(object)  # the value, while a gesture lasts
    finished = Signal(object, object)  # the value, and the gesture that it belongs to

    def __init__(self) -> None:
        super().__init__()
        self.selected = 0
        self._key_gesture: Hashable = None
        self.refusal: Callable[[], object] | None = None  # while it is locked, this is called in place of any edit
        self.placeholder = ""  # shown while the chart is empty

    @property
    def is_dragging(self) -> bool:
        raise NotImplementedError

    def refuses(self) -> bool:
        if self.refusal:
            self.refusal()
        return self.refusal is not None

    def drawForeground(self, painter: QPainter, area: QRectF) -> None:
        super().drawForeground(painter, area)
        if self.placeholder and self.chart and not self.chart.series:
            painter.setPen(theme.current().colour("muted"))
            painter.drawText(
                self.plot_area(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.placeholder
            )

    def press_arrow(self, across: int, up: int, with_shift: bool, gesture: Hashable) -> None:
        raise NotImplementedError

    def keyPressEvent(self, event: QKeyEvent) -> None:
        arrow = _ARROWS.get(Qt.Key(event.key()))
        if arrow is None or self.chart is None:
            event.ignore()
            return
        if self.refuses():
            return
        if not event.isAutoRepeat():  # a key that is held down is one gesture
            self._key_gesture = object()
        self.press_arrow(*arrow, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier), self._key_gesture)
        self.viewport().update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()
