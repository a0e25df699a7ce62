"""A choice for each of a file's codes, statuses or assets."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from maintopt.views.drawing.page import shortened
from maintopt_gui.widgets.fields import Choice, Tick
from maintopt_gui.widgets.form import Field
from maintopt_gui.widgets.layout import column, heading, holding, label, letters_wide, row, tooltip

_MOST = 30


def line(field: Field) -> QWidget:
    if isinstance(field, Tick):
        return holding(row(field))
    caption = label(shortened(field.accessibleName(), 17), wrap=False)
    caption.setToolTip(tooltip(field.accessibleName()))
    caption.setMinimumWidth(letters_wide(caption, 15))
    return holding(row(caption, (field, 1)))


class ChoiceList(QWidget):
    def __init__(self, title: str, options: Iterable[tuple[Any, str]], choose: Callable[[str, Any], None]) -> None:
        super().__init__()
        self._options, self._choose = ((None, "choose…"), *options), choose
        self.choices: dict[str, Choice] = {}
        self._lines = column(heading(title), spacing=4)
        self.setLayout(self._lines)
        self.hide()

    def show_values(self, values: dict[str, Any], after: QWidget) -> QWidget:
        """The keyboard reaches the list from `after`. Returns its last stop."""
        names = list(values)
        if len(names) > _MOST:
            names = sorted(names, key=lambda name: values[name] is not None)[:_MOST]
        if names != list(self.choices):
            for old in self.choices.values():
                if holder := old.parentWidget():
                    holder.hide()
                    holder.deleteLater()
            self.choices = {name: Choice(name or "(empty)", self._options) for name in names}
            for name, choice in self.choices.items():
                choice.committed.connect(partial(self._chosen, name))
                self._lines.addWidget(line(choice))
        for name, choice in self.choices.items():
            choice.set_value(values[name])
            QWidget.setTabOrder(after, choice)
            after = choice
        self.setVisible(bool(names))
        return after

    def _chosen(self, name: str) -> None:
        self._choose(name, self.choices[name].value())
