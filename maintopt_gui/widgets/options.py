"""A choice in words that stands for a number. It takes its turn among number fields, and starts with nothing chosen."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QListWidget


class Options(QListWidget):
    committed = Signal()
    entered = Signal()
    returnPressed = Signal()
    is_invalid = False

    def __init__(self, name: str, options: Sequence[tuple[float, str]]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._values = [value for value, _ in options]
        self._value: float | None = None
        self.addItems([f"{place}   {text}" for place, (_, text) in enumerate(options, 1)])
        self.setSpacing(2)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(lambda item: self._choose(self.row(item)))

    @property
    def is_empty(self) -> bool:
        return self._value is None

    def value(self) -> float | None:
        return self._value

    def set_value(self, value: float | None) -> None:
        """One from a file may lie between the options, and is shown as the nearest."""
        self._value = value
        self.setFixedHeight(self.count() * (self.sizeHintForRow(0) + 4) + 6)
        if value is None:
            self.clearSelection()
        else:
            self.setCurrentRow(min(range(self.count()), key=lambda row: abs(self._values[row] - value)))

    def _choose(self, row: int) -> None:
        self.set_value(self._values[min(max(row, 0), self.count() - 1)])
        self.committed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}.get(Qt.Key(event.key()))
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.returnPressed.emit()
        elif step:
            self._choose(0 if self.is_empty else self.currentRow() + step)
        elif event.text() in map(str, range(1, self.count() + 1)):
            self._choose(int(event.text()) - 1)
        else:
            event.ignore()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if self.is_empty:  # Qt marks the first, which would look like a suggestion
            self.setCurrentRow(-1)
        self.entered.emit()

    # A choice is never half made or refused, so these have nothing to do.
    def finish(self) -> None: ...

    def mark(self, invalid: bool) -> None: ...

    def selectAll(self) -> None: ...

    def setPlaceholderText(self, text: str) -> None: ...
