"""The study's time unit and currency."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QWidget

from maintopt.study import Study
from maintopt.units import COMMON_TIME_UNITS, Units
from maintopt_gui.frame.unit_change import change_time_unit
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Choice, TextField
from maintopt_gui.widgets.form import Form


class StudyUnits(QWidget):
    def __init__(self, document: Document, say: Callable[[str], None]) -> None:
        super().__init__()
        self._document, self._say = document, say
        self._form: Form[Study] = Form(lambda: document.study, document.edit, self._refused)
        self.time_unit = Choice("Time unit", letters=5)
        self.time_unit.setToolTip("Of the study. Describe… gives a part a unit of its own.")
        self.time_unit.committed.connect(self._change)
        self.currency = self._form.bind_key(TextField("Currency", "EUR, $…"), "currency")
        fields = QFormLayout(verticalSpacing=4, horizontalSpacing=6)
        fields.setContentsMargins(4, 0, 0, 0)
        for field in (self.time_unit, self.currency):
            fields.addRow(field.accessibleName(), field)
        self.setLayout(fields)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        offered = dict.fromkeys((*COMMON_TIME_UNITS, self._document.study.time_unit))
        self.time_unit.set_options((unit, Units(unit).times) for unit in offered)
        self.time_unit.set_value(self._document.study.time_unit)
        self._form.refresh(self._document.loads)

    def _refused(self, message: str) -> None:
        if message:
            self._say(message)

    def _change(self) -> None:
        change_time_unit(self._document, self.time_unit.value(), None, self, self._refresh)
