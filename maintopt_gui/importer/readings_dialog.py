"""Importing readings of wear: the table, what was made of it, and the part that it is for."""

import re
from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from maintopt.errors import InputError
from maintopt.files.importing import Mapping, Table, read_table, table_from_text
from maintopt.files.importing.cells.table import column_letter
from maintopt.files.importing.mapping import Answer
from maintopt.files.importing.readings import ImportedReadings, Target, read_readings
from maintopt.files.importing.readings.parts import target_of, with_readings
from maintopt.files.typed import AgeUnit
from maintopt.study import Blend, Component, Study, Wear
from maintopt.study.conversion import has_times
from maintopt.study.edits import unused_name, with_component, with_component_name
from maintopt.units import COMMON_TIME_UNITS, Units
from maintopt.views.drawing.page import shortened
from maintopt_gui.importer.question import Question
from maintopt_gui.panes.wear.table import ReadingsModel
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import Choice, NumberField, TextField
from maintopt_gui.widgets.layout import button, column, commit_typing, heading, label, primary, quiet, row
from maintopt_gui.widgets.messages import NoticeBar
from maintopt_gui.widgets.progress import JobProgress

NOT_READINGS = 2  # as the dialog's result
_ROLES = {"unit": "Unit", "point": "Point", "time": "Age", "date": "Date", "start": "Date when new", "value": "Reading"}


class _Cells(TableModel):
    table: Table | None = None

    def text(self, row: int, column: int) -> str:
        return self.table.cell(row, column) if self.table else ""


def _is_blank(part: Component) -> bool:
    return isinstance(part.model, Blend | Wear) and not (has_times(part) or part.modes)


class ReadingsDialog(QDialog):
    def __init__(self, workspace: Workspace, source: Path | str, parent: QWidget, sheet: str | None = None) -> None:
        super().__init__(parent)
        self._workspace, self._document, self._jobs = workspace, workspace.document, workspace.jobs
        self._source, self._sheet, self.mapping = source, sheet, Mapping()
        self._name = source.stem.replace("_", " ").capitalize() if isinstance(source, Path) else "Pasted readings"
        self.found: ImportedReadings | None = None  # None while it is out of date
        self.setWindowTitle("Import readings of wear")
        self._build()
        self.resize(parent.size() * 0.9)

    def _build(self) -> None:
        part = self._document.part
        places = [(self._document.index, shortened(part.name, 24))] * (not part.modes)
        self.into = Choice("Part", [*places, (None, "A new part")], letters=14)
        self.into.set_value(self._document.index if isinstance(part.model, Wear) or _is_blank(part) else None)
        self.sheet, self.time_unit = Choice("Sheet", letters=12), Choice("Ages are in", letters=9)
        self.time_unit.set_options([(None, "choose…"), *((unit, Units(unit).times) for unit in COMMON_TIME_UNITS)])
        self.columns = {role: Choice(name, letters=9) for role, name in _ROLES.items()}
        self.new, self.limit = (
            NumberField("Reading when new", letters=8),
            NumberField("Reading at the limit", letters=8),
        )
        self.unit, self.born = TextField("Measured in", "such as mm"), TextField("New on", "2015-06-01")
        self._born_label, grid = label("All were new on", wrap=False), QGridLayout()
        fields = self.into, self.time_unit, self.new, self.limit, self.unit
        for down, line in enumerate((tuple(self.columns.values()), fields)):
            for across, field in enumerate(line):
                grid.addWidget(label(field.accessibleName(), muted=True, wrap=False), 2 * down, across)
                grid.addWidget(field, 2 * down + 1, across)
                grid.setColumnStretch(across, 1)
        grid.addWidget(self._born_label, 2, 5)
        grid.addWidget(self.born, 3, 5)
        for role, choice in self.columns.items():
            choice.committed.connect(lambda role=role: self._choose_column(role))
        self.sheet.committed.connect(self._read)
        self.into.committed.connect(self._choose_part)
        self.time_unit.committed.connect(lambda: self._remap(self.mapping.but(source_unit=self.time_unit.value())))
        self.born.committed.connect(self._choose_date)
        self._cells, self.preview = _Cells(), ReadingsModel()
        self._views = TableView(self._cells, "The table", True), TableView(self.preview, "Readings", True)
        self.question, self.messages, self.tally = Question(self._remap), NoticeBar(most=2), label(bold=True)
        self.accept_button = primary(button("&Import", self._import))
        self.way_back = quiet(button("These are failure records", lambda: self.done(NOT_READINGS)))
        for hidden in (self.way_back, self.sheet, self.born, self._born_label):
            hidden.hide()
        title = self._source.name if isinstance(self._source, Path) else "The clipboard"
        sides = (
            (column(heading(text), view), 1)
            for text, view in zip((shortened(title, 40), "As it is read"), self._views, strict=True)
        )
        buttons = JobProgress(self._jobs), self.way_back, button("Cancel", self.reject), self.accept_button
        self.setLayout(
            column(
                (row(*sides), 1),
                grid,
                self.question,
                self.messages,
                row((self.tally, 1), self.sheet, *buttons),
                margin=12,
            )
        )
        self._choose_part()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._read()

    def done(self, result: int) -> None:
        self._jobs.cancel(self)
        super().done(result)
        self.deleteLater()

    def _wait(self) -> None:
        self.found = None
        self.accept_button.setEnabled(False)

    def _read(self) -> None:
        source, sheet = self._source, self.sheet.value() or self._sheet
        self._wait()
        self._jobs.submit(
            self,
            lambda watch: (
                read_table(source, sheet, None, watch) if isinstance(source, Path) else table_from_text(source)
            ),
            self._start,
            failed=self.messages.show_error,
            cancelled=self.reject,
            label="Reading",
        )

    def _start(self, table: Table) -> None:
        self._cells.table = table
        self._cells.reshape([column_letter(at) for at in range(table.width)], table.height)
        self._views[0].fit_columns()
        self.sheet.set_options((name, f"Sheet: {name}") for name in table.sheets)
        self.sheet.set_value(table.sheet)
        self.sheet.setVisible(len(table.sheets) > 1)
        self._remap(Mapping())

    @property
    def _is_fresh(self) -> bool:
        """Whether the part can take the file's time unit."""
        return self.into.value() is None or _is_blank(self._document.part)

    def _target(self) -> Target:
        return Target() if self._is_fresh else target_of(self._document.study, self.into.value())

    def _choose_part(self) -> None:
        model = self._document.part.model
        model = model if isinstance(model, Wear) and self.into.value() is not None else Wear()
        for field, value in ((self.new, model.new), (self.limit, model.limit), (self.unit, model.unit or None)):
            if value is not None:
                field.set_value(value)
        self._remap(self.mapping)

    def _choose_column(self, role: str) -> None:
        """It leaves any role that it had."""
        chosen = self.columns[role].value()
        stated = {each: name for each, name in self.mapping.columns.items() if not name or name != chosen}
        self._remap(self.mapping.but(columns=stated | {role: chosen}))

    def _choose_date(self) -> None:
        try:
            self._remap(self.mapping.but(new={"": self.born.value().strip()} if self.born.value().strip() else {}))
        except InputError as error:
            self.messages.show_error(str(error))

    def _remap(self, mapping: Mapping) -> None:
        if (table := self._cells.table) is not None:
            self.mapping, target = mapping, self._target()
            self._wait()
            work = partial(read_readings, table, mapping, target)
            self._jobs.submit(self, work, self._show, failed=self.messages.show_error, label="Converting")

    def _show(self, found: ImportedReadings) -> None:
        table, structure, self.found = self._cells.table, found.structure, found
        assert table is not None
        options = [(structure.reference(at), structure.name(at).strip("'")) for at in range(min(table.width, 200))]
        listed = "+".join(map(structure.reference, structure.listing))
        chosen = structure.references() | {"value": listed}
        for role, choice in self.columns.items():
            several = [(listed, f"{len(structure.listing)} columns")] * (role == "value" and len(structure.listing) > 1)
            choice.set_options([("", "none"), *several, *options])
            choice.set_value(chosen.get(role, ""))
        is_dated = "time" not in structure.roles and "start" not in structure.roles
        is_dated = is_dated and bool(found.readings.date or any(each.setting == "until" for each in found.problems))
        for each in (self.born, self._born_label):
            each.setVisible(is_dated)
        self.time_unit.set_value(self.mapping.source_unit or found.source_unit or found.time_unit)
        self.time_unit.setEnabled(not is_dated)
        if found.unit and not self.unit.value():
            self.unit.set_value(found.unit)
        self.preview.show_readings(found.readings, AgeUnit(found.time_unit or ""), self.unit.value())
        self._views[1].fit_columns()
        self.messages.show_error("")
        self.messages.show_notices(found.notices)
        self.tally.setText("" if found.problems else found.tally)
        self._ask(table, found)
        self.accept_button.setEnabled(not self.question.text())

    def _ask(self, table: Table, found: ImportedReadings) -> None:
        if first := next((each for each in found.problems if each.setting), None):
            self.question.ask(first.describe(table), first.answers)
        elif found.problems:
            cells = "\n".join(each.describe(table) for each in found.problems[:3])
            self.question.ask(cells, (Answer("Leave such rows out", self.mapping.but(skip_bad=True)),), is_fault=True)
        elif found.time_unit is None:
            units = ("hour", "day", "month", "year", "km")
            answers = tuple(
                Answer(Units(each).times.capitalize(), self.mapping.but(source_unit=each)) for each in units
            )
            self.question.ask("What are the ages counted in?", answers)
        else:
            self.question.ask("")

    def _import(self) -> None:
        commit_typing()
        study, place, found = self._document.study, self.into.value(), self.found
        if found is None:
            return
        try:
            settings = {"new": self.new.value(), "limit": self.limit.value(), "unit": self.unit.value().strip()}
            if place is not None and self._is_fresh:
                study = _made_ready(study, place, self._name, found.time_unit)
            target = target_of(study, place)
            study = with_readings(study, self._name if place is None else place, found, target, settings)
        except InputError as error:
            self.messages.show_error(str(error))
            return
        self._document.edit("Import readings", study, select=len(study.components) - 1 if place is None else place)
        self._workspace.tab_requested.emit("Data")
        self.accept()


def _made_ready(study: Study, place: int, name: str, time_unit: str | None) -> Study:
    """A part that nobody has worked on takes the file's time unit, and its name unless it was given one."""
    if len(study.components) == 1 and time_unit and not has_times(study):
        study = study.but(time_unit=time_unit)
    part = study.components[place].but(time_unit=None if time_unit == study.time_unit else time_unit)
    study = with_component(study, place, part)
    if re.fullmatch(r"Part \d+", part.name):
        study = with_component_name(study, place, unused_name(name, [each.name for each in study.components]))
    return study
