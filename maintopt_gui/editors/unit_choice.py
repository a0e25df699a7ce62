"""The time unit in which an expert answers."""

from collections.abc import Callable

from maintopt.files.typed import AgeUnit
from maintopt.units import Units
from maintopt_gui.widgets.fields import Choice


class UnitChoice(Choice):
    def __init__(self, chosen: Callable[[str], None]) -> None:
        super().__init__("Time unit of the answer", letters=8)
        self.setToolTip("An age can also be typed with its unit, such as 5 years")
        self.committed.connect(lambda: chosen(self.value()))

    def show_ages(self, ages: AgeUnit) -> None:
        self.set_options((unit, f"in {Units(unit).times}") for unit in ages.choices)
        self.set_value(ages.units.time)
        self.setVisible(len(ages.choices) > 1)
