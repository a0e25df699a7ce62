"""A plain question with a few answers."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from maintopt_gui.widgets.layout import column, heading, row


class Radios(QWidget):
    committed = Signal()

    def __init__(self, question: str, options: Iterable[tuple[Any, str]], across: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(question)
        self.buttons = {key: QRadioButton(text) for key, text in options}
        self._group = QButtonGroup(self)
        for each in self.buttons.values():
            self._group.addButton(each)
        items = [*([heading(question)] if question else []), *self.buttons.values()]
        self.setLayout(row(*items, spacing=14) if across else column(*items, spacing=2))
        self._group.buttonClicked.connect(self.committed)

    def value(self) -> Any:
        return next((key for key, each in self.buttons.items() if each.isChecked()), None)

    def set_value(self, value: Any) -> None:
        if value in self.buttons:
            self.buttons[value].setChecked(True)
