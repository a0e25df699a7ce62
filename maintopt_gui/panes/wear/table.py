"""The readings as a table. The renewals follow them, and a last blank row takes either."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QColor

from maintopt.files.importing.readings.typed import RENEWAL, TypedRow, read_cell, with_line, with_new_line
from maintopt.files.typed import AgeUnit
from maintopt.study import Readings
from maintopt.study.recorded.readings import NO_READINGS
from maintopt.views.drawing.chart import Colour
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import decimal_mark, number_text

COLUMNS = ("unit", "point", "date", "time", "value")
_TIPS = {
    "point": "Optional: where on the unit. A unit fails when its worst point does.",
    "date": "Optional. Once one reading of a unit has a date and an age, later ones need only the date.",
    "time": "Since the unit was first fitted. It runs on through renewals.",
    "value": f"A number, or “{RENEWAL}” if the unit was made as new at that age.",
}


class ReadingsModel(TableModel):
    """With `edit`, it can be edited."""

    def __init__(self, edit: Callable[[str, Readings], None] | None = None) -> None:
        super().__init__()
        self.readings, self._edit, self._ages = NO_READINGS, edit, AgeUnit("month")
        self._draft: TypedRow = {}
        self.suspects: frozenset[int] = frozenset()  # rows that a notice speaks of

    @property
    def lines(self) -> int:
        return len(self.readings) + len(self.readings.renewals)

    def show_readings(self, readings: Readings, ages: AgeUnit, unit: str, is_another_part: bool = False) -> None:
        self.suspects = self.suspects if readings is self.readings else frozenset()
        self.readings, self._ages = readings, ages
        if is_another_part:
            self._draft = {}
        headers = [
            "Unit",
            "Point",
            "Date",
            f"Age\n({ages.units.times})" if ages.time else "Age",
            f"Reading\n({unit})" if unit else "Reading",
        ]
        self.reshape(headers, self.lines + bool(self._edit))

    def line(self, row: int) -> TypedRow:
        readings = self.readings
        if row < len(readings):
            return {name: column[row] if (column := getattr(readings, name)) else "" for name in COLUMNS}
        if row < self.lines:
            renewal = readings.renewals[row - len(readings)]
            return {"unit": renewal.unit, "time": renewal.time, "value": RENEWAL}
        return {"unit": readings.unit[-1] if readings.unit else "", **self._draft}

    def text(self, row: int, column: int) -> str:
        value = self.line(row).get(COLUMNS[column], "")
        return value if isinstance(value, str) else number_text(value)

    def ink(self, row: int, column: int) -> QColor | None:
        colour: Colour | None = "alert" if row in self.suspects else "muted" if row == self.lines else None
        return theme.current().colour(colour) if colour else None

    def field(self, row: int, column: int) -> Colour | None:
        if row < self.lines:
            return None
        return "warm" if self._draft and column > 2 and COLUMNS[column] not in self._draft else "muted"

    def tip(self, row: int, column: int) -> str:
        return _TIPS.get(COLUMNS[column], "")

    def is_numeric(self, column: int) -> bool:
        return column > 2

    def is_editable(self, row: int, column: int) -> bool:
        is_renewal = len(self.readings) <= row < self.lines
        return self._edit is not None and not (is_renewal and COLUMNS[column] == "point")

    def change(self, row: int, column: int, value: Any) -> None:
        assert self._edit is not None
        line = read_cell(self.readings, self.line(row), COLUMNS[column], value, self._ages, decimal_mark())
        if row < self.lines:
            self._edit("Edit a reading", with_line(self.readings, row, line))
        elif {"time", "value"} <= line.keys():
            changed, self._draft = with_new_line(self.readings, line), {}
            self._edit("Add a reading", changed)
        else:
            self._draft = line
            self.reshape(self.headers, self.size)
