"""The question that comes with another time unit: convert the numbers, or were they meant that way all along?"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from maintopt.errors import InputError
from maintopt.study import Component, Study
from maintopt.study.conversion import (
    calendar_use,
    fixed_factor,
    has_times,
    study_in_unit,
    use_per_year,
    with_part_in_unit,
)
from maintopt.units import Units, number
from maintopt.views.drawing.page import shortened
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import NumberField, rounded
from maintopt_gui.widgets.layout import button, column, holding, label, row
from maintopt_gui.widgets.messages import NoticeBar

Change = Callable[[Study, float | None], Study]


def _usual_factor(parts: list[Component], old: str, new: str) -> float | None:
    """From the parts' use a year, where they agree on it."""
    uses, in_a_year = {use_per_year(part, old) for part in parts}, calendar_use(new)
    return in_a_year / use if in_a_year and len(uses) == 1 and (use := uses.pop()) else None


class UnitChangeDialog(QDialog):
    def __init__(
        self, document: Document, old: str, new: str, parts: list[Component], change: Change, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Change the time unit")
        self._document, self._change, self._fixed = document, change, fixed_factor(old, new)
        olds, news = (shortened(Units(each).times, 20) for each in (old, new))
        # People know the kilometres in a month, and not the months in a kilometre.
        self._is_inverse = bool(calendar_use(new))
        one, many = (new, olds) if self._is_inverse else (old, news)
        self.amount, self.messages = NumberField(f"{many} in one {one}"), NoticeBar()
        if usual := _usual_factor(parts, old, new):
            self.amount.set_value(rounded(1 / usual))
        asked = holding(row(label(f"1 {shortened(one, 20)} =", wrap=False), self.amount, label(many, wrap=False), None))
        effect = "Every age, interval and rate is converted, so the advice and the yearly costs stay as they are."
        if self._fixed:
            effect += f" 12 {olds} become {number(12 * self._fixed)} {news}."
        self.convert = button("Convert the numbers", self._convert)
        self.convert.setDefault(True)
        keep = button("Keep the numbers", partial(self._apply, None))
        self.setLayout(
            column(
                label(f"Convert the numbers from {olds} to {news}?", 1.15, bold=True),
                label(effect),
                asked,
                label(f"Keep them only if they were meant as {news} all along: the results then change.", muted=True),
                self.messages,
                row(keep, None, button("Cancel", self.reject), self.convert),
                margin=14,
                spacing=10,
            )
        )
        asked.setVisible(not self._fixed)
        (self.convert if self._fixed else self.amount).setFocus()
        self.resize(560, self.heightForWidth(560) + 8)

    def _convert(self) -> None:
        try:
            amount = self._fixed or self.amount.value()
        except InputError:
            amount = None
        if not amount or amount < 0:
            self.messages.show_error(f"Enter the {self.amount.accessibleName()}, as a number above 0.")
            return
        self._apply(1 / amount if self._is_inverse and not self._fixed else amount)

    def _apply(self, factor: float | None) -> None:
        try:
            self._document.edit("Change the time unit", self._change(self._document.study, factor))
        except InputError as error:
            self.messages.show_error(f"Nothing was converted. {error}")
        else:
            self.accept()


def change_time_unit(
    document: Document, unit: str, position: int | None, parent: QWidget, then: Callable[[], None]
) -> None:
    """Of the part at `position`, or of the study. It asks only if there are numbers to convert."""
    study = document.study
    parts = [part for part in study.components if not part.time_unit] if position is None else [document.part]
    old = study.time_unit if position is None else document.units.time

    def change(whole: Study, factor: float | None) -> Study:
        if position is None:
            return study_in_unit(whole, unit, factor)
        return with_part_in_unit(whole, position, document.part, unit, factor)

    if unit != old and has_times((*parts, study.plan if position is None else None)):
        dialog = UnitChangeDialog(document, old, unit, parts, change, parent)
        dialog.finished.connect(lambda _: then())
        dialog.open()
        return
    document.edit("Change the time unit", change(study, None))
    then()
