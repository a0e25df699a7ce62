"""The descriptions of the part and the study. Each change applies at once, and can be undone."""

from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from maintopt.files.importing.vocabulary import TIME_UNITS
from maintopt.study import Component, Study
from maintopt.study.edits import with_component, with_component_name
from maintopt_gui.document import Document
from maintopt_gui.widgets.fields import Notes, NumberField, TextField
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.layout import button, column, commit_typing, heading, row
from maintopt_gui.widgets.messages import NoticeBar

T = TypeVar("T", Component, Study)


def _read(key: str, subject: T) -> Any:
    return getattr(subject, key)


def _write(key: str, subject: T, value: Any) -> T:
    return subject.but(**{key: TIME_UNITS.get(value.casefold(), value) if key == "time_unit" else value})


class DetailsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Details")
        messages, grid = NoticeBar(), QFormLayout()
        part: Form[Component] = Form(lambda: document.component, document.edit_component, messages.show_error)
        study: Form[Study] = Form(lambda: document.study, document.edit, messages.show_error)
        self.name = study.bind(
            TextField("Name"),
            lambda _: document.component.name,
            lambda whole, name: with_component_name(
                with_component(whole, document.index, document.component), document.index, name
            ),
        )
        of_part: dict[str, TextField | Notes] = {
            "description": Notes("Description", "What it is, and where it sits. Experts see this.", lines=3),
            "failure_definition": Notes("Counts as a failure", "Experts see this too.", lines=2),
            "units": NumberField("Units in service", whole=True),
            "use_per_year": NumberField(f"Use a year ({document.study.labels.times})"),
        }
        of_study: dict[str, TextField | Notes] = {
            "title": TextField("Title"),
            "notes": Notes("Notes", "These stand in the report.", lines=3),
            "time_unit": TextField("Time unit"),
            "downtime_unit": TextField("Downtime unit"),
        }
        of_study["time_unit"].setToolTip("Any word. Numbers that were entered are not converted.")
        self.fields = of_part | of_study
        grid.addRow(heading("This part"))
        grid.addRow("Name", self.name)
        for key, field in of_part.items():
            grid.addRow(field.accessibleName(), part.bind(field, partial(_read, key), partial(_write, key)))
        grid.addRow(heading("The study"))
        for key, field in of_study.items():
            grid.addRow(field.accessibleName(), study.bind(field, partial(_read, key), partial(_write, key)))
        part.refresh()
        study.refresh()
        self.setLayout(column(grid, messages, None, row(None, button("Close", self.accept)), margin=14))
        self.resize(600, 0)

    def done(self, result: int) -> None:
        commit_typing()
        super().done(result)
