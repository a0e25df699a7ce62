"""The Data tab of a part whose wear is measured."""

import io
from functools import partial

from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut

from maintopt.analysis import Analysis
from maintopt.errors import InputError
from maintopt.files.exports import save_sheet, write_csv
from maintopt.files.importing import Mapping, table_from_text
from maintopt.files.importing.readings import ImportedReadings, read_readings
from maintopt.files.importing.readings.parts import readings_sheet, target_of
from maintopt.files.importing.readings.typed import without_lines
from maintopt.files.typed import AgeUnit
from maintopt.models.wear.belief import WearBelief
from maintopt.models.wear.doubts import jump_words, unit_name
from maintopt.models.wear.histories import Jump
from maintopt.progress import Watch
from maintopt.study import Readings, Renewal, Wear
from maintopt.units import counted
from maintopt.views.drawing.page import Panel
from maintopt.views.wear.charts import wear_panel
from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.wear.dragging import LevelDragging
from maintopt_gui.panes.wear.table import ReadingsModel
from maintopt_gui.plots.levels import LevelCanvas
from maintopt_gui.plots.panel_view import PanelView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.fields import decimal_mark
from maintopt_gui.widgets.layout import button, label, letters_wide, row
from maintopt_gui.widgets.messages import Strip

_EMPTY = "No readings yet. Type a unit, its age and its reading in the row above, or paste them from a spreadsheet."


class ReadingsPane(Pane):
    topics = ("data",)
    shows_whole_part = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.model = ReadingsModel(self._store)
        self.model.refused.connect(self.notices.show_error)
        self.table = TableView(self.model, "Readings", numbered=True)
        self.table.copy_requested.connect(self._copy)
        self.table.delete_requested.connect(self._delete)
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self._paste)
        self.canvas = LevelCanvas()
        self.plot, self._dragging = PanelView(self.jobs, self.canvas), LevelDragging(workspace, self.canvas)
        self.plot.shown.connect(lambda: self._dragging.show_analysis(self.analysis if self.plot.panel.charts else None))
        self.import_file = button("Import a file…", lambda: workspace.readings_requested.emit(None))
        self.paste = button("Paste", self._paste, "Adds the rows that were copied from a spreadsheet.")
        self.renewed = button("It was renewed", self._renew, "Marks the selected unit as new after its last reading.")
        self.delete, self.export = button("Delete rows", self._delete), button("Export…", self._export)
        self.question, self.tally = Strip(), label(muted=True)
        self.yes, self.show_jump = button("Yes, renewed", self._confirm), button("No, show me", self._show_jump)
        for each in (self.yes, self.show_jump):
            self.question.box.addWidget(each)
        self._jumps: list[Jump] = []
        self._unit: str | None = None  # the one that the plot follows
        self._owner: object = None
        self.arrange(
            row(self.import_file, self.paste, self.renewed, self.delete, self.export, None),
            self.question,
            (row((self.table, 1), (self.plot, 1)), 1),
            self.tally,
        )

    def refresh(self) -> None:
        part, is_another = self.subject, self._owner != self.document.selection
        readings, self._owner = part.readings, self.document.selection
        if is_another:
            self.table.clearSelection()
        is_wider = is_another or not self.model.lines or abs(len(readings) - len(self.model.readings)) > 1
        unit = part.model.unit if isinstance(part.model, Wear) else ""
        self.model.show_readings(readings, AgeUnit.of(part, self.document.study), unit, is_another)
        if is_wider:
            self.table.fit_columns()
        for column, letters in enumerate((7, 6, 12 if readings.date else 6, 8)):
            self.table.setColumnWidth(column, max(self.table.columnWidth(column), letters_wide(self, letters)))
        for each in (self.renewed, self.delete, self.export):
            each.setEnabled(bool(len(readings)))
        lives = f" It also has {counted(len(part.records), 'record')} of lives." * bool(len(part.records))
        self.tally.setText((readings.tally if len(readings) else _EMPTY) + lives)

    def mark_stale(self) -> None:
        self._jumps = []
        self.plot.mark_stale()

    def show_analysis(self, analysis: Analysis) -> None:
        belief, text = analysis.belief, ""
        found = belief.readings if isinstance(belief, WearBelief) else None
        self._jumps = found.jumps if found else []
        self.model.suspects = frozenset([*(jump.after for jump in self._jumps), *(found.wild if found else ())])
        self.table.viewport().update()
        if self._jumps and isinstance(belief, WearBelief):
            text = jump_words(self._jumps, analysis.component.readings, belief.ruler, analysis.context.units)
            self.yes.setText("Yes, renewed" if len(self._jumps) == 1 else "Yes, each time")
        self.question.say(text and f"{text} Was it renewed?")
        self._draw()

    def _draw(self) -> None:
        if (analysis := self.analysis) and isinstance(analysis.belief, WearBelief):
            self.plot.show_sections({"": partial(wear_panel, analysis, unit=self._unit)})
        elif analysis:
            self.plot.show_sections({"": lambda _: Panel(note=analysis.lack)})

    def _selected(self) -> set[int]:
        return {at for start, stop in self.table.selected_ranges() for at in range(start, min(stop, self.model.lines))}

    def _follow_selection(self) -> None:
        ranges = self.table.selected_ranges()
        ends = {
            self.model.line(at)["unit"] for start, stop in ranges for at in (start, stop - 1) if at < self.model.lines
        }
        if (unit := ends.pop() if len(ends) == 1 else None) != self._unit:
            self._unit = unit
            self._draw()

    def _store(self, label: str, readings: Readings) -> None:
        self.document.edit_part(label, self.subject.but(readings=readings))

    def _add_renewals(self, renewals: list[Renewal]) -> None:
        readings = self.subject.readings
        self._store("Mark a renewal", readings.but(renewals=tuple(dict.fromkeys((*readings.renewals, *renewals)))))
        if renewals:
            names = ", ".join(dict.fromkeys(unit_name(each.unit) for each in renewals[:6]))
            self.notices.show_remark(f"Marked as renewed: {names}. The ages stand in the last rows, to be corrected.")

    def _confirm(self) -> None:
        self._add_renewals([jump.renewal for jump in self._jumps])

    def _show_jump(self) -> None:
        for jump in self._jumps[:1]:
            self.table.setCurrentIndex(self.model.index(jump.after, len(self.model.headers) - 1))
            self.table.setFocus()

    def _renew(self) -> None:
        units, ages = {self.model.line(at)["unit"] for at in self._selected()}, dict[str, float]()
        for reading in self.subject.readings.rows():
            if reading.unit in units or self.subject.readings.unit_count == 1:
                ages[reading.unit] = max(ages.get(reading.unit, 0), reading.time)
        if ages:
            self._add_renewals([Renewal(*each) for each in ages.items()])
        else:
            self.notices.show_remark("Select a reading of the renewed unit first.")

    def _delete(self) -> None:
        if chosen := self._selected():
            self.table.clearSelection()
            self._store("Delete readings", without_lines(self.subject.readings, chosen))
            self.notices.show_remark(f"Deleted {counted(len(chosen), 'row')}.")
        else:
            self.notices.show_remark("Select the rows to delete first.")

    def _copy(self) -> None:
        readings, others = self.subject.readings, set(range(self.model.lines)) - self._selected()
        write_csv(readings_sheet(without_lines(readings, others)), text := io.StringIO(), "\t", decimal_mark())
        QGuiApplication.clipboard().setText(text.getvalue())

    def _paste(self) -> None:
        text, selection = QGuiApplication.clipboard().text(), self.document.selection
        target = target_of(self.document.study, self.document.index)
        if not text.strip():
            self.notices.show_error("The clipboard holds no table. Copy rows with a unit, its age and its reading.")
            return

        def work(watch: Watch) -> ImportedReadings:
            return read_readings(table_from_text(text, watch), Mapping(), target, watch)

        def done(found: ImportedReadings) -> None:
            is_nameless = any(target.readings.unit) and not any(found.readings.unit)
            if found.problems or is_nameless or selection != self.document.selection:
                self.workspace.readings_requested.emit(text)
                return
            try:
                self._store("Paste readings", self.subject.readings.merged(found.readings))
            except InputError as error:
                self.notices.show_error(str(error))
            else:
                self.notices.show_remark(" ".join([f"Pasted {found.tally}", *(each.text for each in found.notices)]))

        self.jobs.submit(self, work, done, failed=self.notices.show_error, label="Pasting")

    def _export(self) -> None:
        part = self.subject
        if path := file_dialogs.ask_to_save(self, "Export the readings", "CSV (*.csv);;Excel (*.xlsx)", part.name):
            self.jobs.submit(
                path,
                lambda _: save_sheet(readings_sheet(part.readings), path),
                lambda _: self.notices.show_remark(f"Saved the readings as {path.name}."),
                failed=self.notices.show_error,
                label=f"Writing {path.name}",
                essential=True,
            )
