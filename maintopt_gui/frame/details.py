"""The descriptions of the part and the study. Each change applies at once, and can be undone."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from maintopt.files.importing.cells.vocabulary import TIME_UNITS
from maintopt.study import Component, Study
from maintopt.study.edits import with_component, with_component_name
from maintopt.views.drawing.page import shortened
from maintopt_gui.frame.unit_change import change_time_unit
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Notes, NumberField, TextField
from maintopt_gui.widgets.form import Field, Form
from maintopt_gui.widgets.layout import button, column, commit_typing, heading, label, row
from maintopt_gui.widgets.messages import NoticeBar


class DetailsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Describe the part and the study")
        self._document, messages, grid = document, NoticeBar(), QFormLayout()
        part: Form[Component] = Form(lambda: document.part, document.edit_part, messages.show_error)
        shown: Form[Component] = Form(lambda: document.component, document.edit_component, messages.show_error)
        study: Form[Study] = Form(lambda: document.study, document.edit, messages.show_error)
        self._forms = part, shown, study
        self.name = study.bind(
            TextField("Name"),
            lambda _: document.part.name,
            lambda whole, name: with_component_name(
                with_component(whole, document.index, document.part), document.index, name
            ),
        )
        self.part_unit, self.time_unit = TextField("Its own time unit"), TextField("Time unit")
        for field, position in ((self.part_unit, document.index), (self.time_unit, None)):
            field.setToolTip("Any word, such as hours, km or starts. You are asked whether to convert the numbers.")
            field.committed.connect(partial(self._change_unit, field, position))
        self.use = part.bind_key(NumberField("Use a year"), "use_per_year")
        self._use_label = label(wrap=False)
        mode = "" if document.mode is None else " of this mode"
        of_part: list[Field] = [
            self.name,
            part.bind_key(TextField("Group", "The heading under which it is listed"), "group"),
            part.bind_key(Notes("Description", "What it is, and where it sits. Experts see this.", 3), "description"),
            shown.bind_key(Notes(f"Counts as a failure{mode}", "Experts see this too.", 2), "failure_definition"),
            part.bind_key(NumberField("Units in service", whole=True), "units"),
            self.part_unit,
            self.use,
        ]
        self.title = study.bind_key(TextField("Title", "The plant's name, which heads the report"), "title")
        of_study: list[Field] = [
            self.title,
            study.bind_key(Notes("Notes", "These stand in the report.", 3), "notes"),
            self.time_unit,
            study.bind_key(TextField("Downtime unit"), "downtime_unit"),
        ]
        for title, fields in (("This part", of_part), ("The study", of_study)):
            grid.addRow(heading(title))
            for each in fields:
                grid.addRow(self._use_label if each is self.use else label(each.accessibleName(), wrap=False), each)
        self._refresh()
        self.setLayout(column(grid, messages, None, row(None, button("Close", self.accept)), margin=14))
        self.resize(600, 0)

    def _refresh(self) -> None:
        document = self._document
        for form in self._forms:
            form.refresh()
        self.time_unit.set_value(document.study.time_unit)
        self.part_unit.set_value(document.part.time_unit or "")
        self.part_unit.setPlaceholderText(f"{document.study.labels.times}, like the study")
        self._use_label.setText(f"Use a year ({shortened(document.units.times, 16)})")

    def _change_unit(self, field: TextField, position: int | None) -> None:
        word = field.value() or self._document.study.time_unit
        change_time_unit(self._document, TIME_UNITS.get(word.casefold(), word), position, self, self._refresh)

    def done(self, result: int) -> None:
        commit_typing()
        # A unit that was still being typed has just asked its question, which must not go with this dialog.
        if not any(each.isVisible() for each in self.findChildren(QDialog)):
            super().done(result)
