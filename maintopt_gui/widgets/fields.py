"""Input fields that follow the user's locale and leave undo to the document."""

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QEvent, QLocale, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QFont, QKeyEvent, QKeySequence, QPalette, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QWidget

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit, read_number
from maintopt.units.rounding import significant
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import letters_wide


def decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def parse_number(text: str) -> float | None:
    """None for an empty text. Either decimal mark is taken, and the locale settles "1,234"."""
    return read_number(text, decimal_mark())


def parse_age(text: str, unit: AgeUnit) -> float | None:
    """A bare number, or an age with any unit. Either comes back in the unit that is shown."""
    return unit.read(text, decimal_mark())


def parse_numbers(text: str) -> tuple[float, ...]:
    """A list, parted by spaces or semicolons."""
    if re.search(r"\d,\d+,\d", text):
        raise InputError(f"'{text[:40]}' can be read in several ways. Put a space after each number.")
    values = (parse_number(part.rstrip(",")) for part in re.split(r"[\s;]+", text.strip()))
    return tuple(value for value in values if value is not None)


def number_text(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}".replace(".", decimal_mark())


def rounded(value: float) -> float:
    """For showing a value that was converted from the stored one."""
    return float(f"{value:.7g}")


def size_text_like(parent: QWidget, *added: QWidget) -> None:
    """Under a style sheet, a widget that is added later does not take its parent's font."""
    font = QFont()
    font.setPointSizeF(parent.font().pointSizeF())
    for widget in added:
        widget.setFont(font.resolve(widget.font()))


def _is_undo_key(event: QEvent) -> bool:
    keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
    return (
        event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and any(map(event.matches, keys))
    )


class TextField(QLineEdit):
    committed = Signal()
    entered = Signal()

    def __init__(self, name: str, placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self.setAccessibleName(name)
        self.is_invalid = False
        self._accepted = ""  # what Escape goes back to
        self.editingFinished.connect(self.finish)

    @property
    def is_empty(self) -> bool:
        return not self.text().strip()

    def finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._commit()

    def _commit(self) -> None:
        self.committed.emit()
        if not self.is_invalid:
            self._accepted = self.text()

    def begin_with(self, text: str) -> None:
        """As if it had been typed here."""
        self.setFocus()
        self.selectAll()
        self.insert(text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape or not (self.isModified() or self.is_invalid):
            super().keyPressEvent(event)
            return
        self.take_back()

    def take_back(self) -> None:
        """Show what was last accepted."""
        was_refused = self.is_invalid
        self.setText(self._accepted)
        self.selectAll()
        self.mark(False)
        if was_refused:  # so that its message goes too
            self.committed.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.entered.emit()

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) and not self.isModified() else super().event(event)

    def value(self) -> Any:
        return self.text().strip()

    def set_value(self, value: Any) -> None:
        self.setText(value)
        self._accepted = value
        self.setCursorPosition(0)
        self.mark(False)

    def mark(self, invalid: bool) -> None:
        if invalid != self.is_invalid:
            self.is_invalid, palette = invalid, QPalette()
            if invalid:
                palette.setColor(QPalette.ColorRole.Text, theme.current().colour("alert"))
            self.setPalette(palette)


def take_back_refused(within: QWidget) -> bool:
    """Undo's first step. A refused value never reached the study, so undoing there would erase a good one."""
    refused = [field for field in within.findChildren(TextField) if field.is_invalid and field.isVisible()]
    for field in refused:
        field.setFocus()
        field.take_back()
    return bool(refused)


class NumberField(TextField):
    """May be empty. The up and down keys nudge it."""

    def __init__(
        self, name: str, placeholder: str = "", letters: int = 9, whole: bool = False, step: float = 0
    ) -> None:
        super().__init__(name, placeholder)
        self._whole, self._step = whole, step or whole
        self._letters = letters
        self._shown: tuple[str, float | None] = "", None
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        if letters:
            self._fit()

    def _fit(self) -> None:
        self.setFixedWidth(letters_wide(self, self._letters) + 10)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange and self._letters:
            self._fit()
        super().changeEvent(event)

    def value(self) -> float | None:
        # An untouched field gives back its exact value, not the rounded one that it shows.
        value = self._shown[1] if self.text() == self._shown[0] else self._read(self.text())
        if self._whole and value is not None and value % 1:
            raise InputError(f"{self.accessibleName()} must be a whole number.")
        return int(value) if self._whole and value is not None else value

    def _read(self, text: str) -> float | None:
        return parse_number(text)

    def _write(self, value: float | None) -> str:
        return number_text(value)

    def set_value(self, value: float | None) -> None:
        self._shown = self._write(value), value
        self._accepted = self._shown[0]
        if self.text() != self._shown[0] or self.is_invalid:
            super().set_value(self._shown[0])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        direction = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}.get(Qt.Key(event.key()))
        try:
            value = self.value() if direction else None
        except InputError:
            value = None
        if direction is None or value is None:
            super().keyPressEvent(event)
            return
        step = self._step or (10.0 ** math.floor(math.log10(value) - 1) if value > 0 else 1)
        self.setText(number_text(max(value + direction * step, 0)))
        self._commit()


class AgeField(NumberField):
    """Also takes an age with its unit, such as "5 years", and then shows what that is in its own."""

    def __init__(
        self, name: str, unit: Callable[[], AgeUnit], placeholder: str = "", letters: int = 9, step: float = 0
    ) -> None:
        super().__init__(name, placeholder, letters, step=step)
        self._unit = unit
        self.setToolTip("A number, or an age with its unit, such as 5 years")

    def _read(self, text: str) -> float | None:
        return parse_age(text, self._unit())

    def _write(self, value: float | None) -> str:
        """Without the long tail that a conversion leaves."""
        is_converted = value is not None and value != rounded(value)
        return number_text(significant(value, max(len(str(int(value))), 4)) if value and is_converted else value)

    def _commit(self) -> None:
        super()._commit()
        if not self.is_invalid and any(map(str.isalpha, self.text())):
            with suppress(InputError):
                self.set_value(self.value())


class Notes(QPlainTextEdit):
    """Free text that reaches the study at every key, so that none is lost. One visit is one undo step."""

    committed = Signal()

    def __init__(self, name: str, placeholder: str = "", lines: int = 0) -> None:
        super().__init__(placeholderText=placeholder, tabChangesFocus=True, undoRedoEnabled=False)
        self.setAccessibleName(name)
        self.gesture = object()
        if lines:
            self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 14)
        self.textChanged.connect(self.committed)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.gesture = object()
        super().focusInEvent(event)

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) else super().event(event)

    def value(self) -> str:
        return self.toPlainText()

    def set_value(self, value: str) -> None:
        if value != self.toPlainText():
            with QSignalBlocker(self):
                self.setPlainText(value)


class Choice(QComboBox):
    committed = Signal()

    def __init__(self, name: str, options: Iterable[tuple[Any, str]] = (), letters: int = 8) -> None:
        super().__init__(minimumContentsLength=letters)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._options: list[tuple[Any, str]] = []
        self.set_options(options)
        self.activated.connect(self.committed)

    def set_options(self, options: Iterable[tuple[Any, str]]) -> None:
        if (options := list(options)) != self._options:
            self._options = options
            self.clear()
            self.addItems([text for _, text in options])
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))

    def value(self) -> Any:
        return self._options[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        self.setCurrentIndex(next((index for index, (key, _) in enumerate(self._options) if key == value), -1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a form must not change an answer


class Tick(QCheckBox):
    committed = Signal()

    def __init__(self, text: str, tip: str = "") -> None:
        super().__init__(text)
        self.setToolTip(tip)
        self.clicked.connect(self.committed)

    def value(self) -> bool:
        return self.isChecked()

    def set_value(self, value: bool) -> None:
        self.setChecked(value)
