"""A number that is chosen in words."""

from collections.abc import Iterable
from typing import Any

from maintopt.units import number
from maintopt_gui.widgets.fields import Choice


class Presets(Choice):
    """A value that none of the words stands for, such as one from a file, is offered as a number."""

    def __init__(self, name: str, presets: Iterable[tuple[float | None, str]], other: str) -> None:
        self._presets, self._other = list(presets), other
        super().__init__(name, self._presets)

    def set_value(self, value: Any) -> None:
        own = [] if value in dict(self._presets) else [(value, self._other.format(number(value)))]
        self.set_options([*self._presets, *own])
        super().set_value(value)
