"""The descriptions of the part and the study. Each change applies at once, and can be undone."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from maintopt.files.importing.vocabulary import TIME_UNITS
from maintopt.study import Component, Study
from maintopt.study.edits import with_component, with_component_name
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Notes, NumberField, TextField
from maintopt_gui.widgets.form import Field, Form
from maintopt_gui.widgets.layout import button, column, commit_typing, heading, row
from maintopt_gui.widgets.messages import NoticeBar


def _with_time_unit(study: Study, word: str) -> Study:
    return study.but(time_unit=TIME_UNITS.get(word.casefold(), word))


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
        of_part: list[Field] = [
            self.name,
            part.bind_key(Notes("Description", "What it is, and where it sits. Experts see this.", 3), "description"),
            part.bind_key(Notes("Counts as a failure", "Experts see this too.", 2), "failure_definition"),
            part.bind_key(NumberField("Units in service", whole=True), "units"),
            part.bind_key(NumberField(f"Use a year ({document.study.labels.times})"), "use_per_year"),
        ]
        time_unit = study.bind(TextField("Time unit"), lambda whole: whole.time_unit, _with_time_unit)
        time_unit.setToolTip("Any word. Numbers that were entered are not converted.")
        of_study: list[Field] = [
            study.bind_key(TextField("Title"), "title"),
            study.bind_key(Notes("Notes", "These stand in the report.", 3), "notes"),
            time_unit,
            study.bind_key(TextField("Downtime unit"), "downtime_unit"),
        ]
        for title, fields in (("This part", of_part), ("The study", of_study)):
            grid.addRow(heading(title))
            for field in fields:
                grid.addRow(field.accessibleName(), field)
        part.refresh()
        study.refresh()
        self.setLayout(column(grid, messages, None, row(None, button("Close", self.accept)), margin=14))
        self.resize(600, 0)

    def done(self, result: int) -> None:
        commit_typing()
        super().done(result)
