"""The study's time unit and currency."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from maintopt.files.importing.adoption import holds_times
from maintopt.study import Study
from maintopt.units import COMMON_TIME_UNITS, Units
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Choice, TextField
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import column


class StudyUnits(QWidget):
    def __init__(self, document: Document, say: Callable[[str], None]) -> None:
        super().__init__()
        self._document, self._say = document, say
        self._form: Form[Study] = Form(lambda: document.study, document.edit, self._refused)
        self.time_unit = self._form.bind(
            Choice("Time unit", letters=5), lambda study: study.time_unit, self._with_time_unit
        )
        self.currency = self._form.bind_key(TextField("Currency", "EUR, $…"), "currency")
        self.setLayout(column(labelled(self.time_unit), labelled(self.currency), spacing=4))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        offered = dict.fromkeys((*COMMON_TIME_UNITS, self._document.study.time_unit))
        self.time_unit.set_options((unit, Units(unit).times) for unit in offered)
        self._form.refresh(self._document.loads)

    def _refused(self, message: str) -> None:
        if message:
            self._say(message)

    def _with_time_unit(self, study: Study, unit: str) -> Study:
        if unit != study.time_unit and holds_times(study):
            self._say(
                f"The numbers in this study were not converted: they now mean {Units(unit).times}. "
                "Edit > Undo goes back."
            )
        return study.but(time_unit=unit)
