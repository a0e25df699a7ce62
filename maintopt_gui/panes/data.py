"""The Data tab."""

import numpy as np
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut

from maintopt.analysis.imported import has_other_use, lacks_number
from maintopt.errors import InputError
from maintopt.files.exports import records_sheet, save_sheet
from maintopt.files.importing import Imported, Mapping, convert, table_from_text
from maintopt.files.importing.updating.redoing import can_redo
from maintopt.files.typed import AgeUnit
from maintopt.progress import Watch
from maintopt.study import Records
from maintopt.study.experts.replies import takes_counts
from maintopt.units import counted
from maintopt.views.drawing.chart import Chart
from maintopt.views.evidence.records import STATE_NAMES, tally, timeline
from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.counted_failures import CountedFailures
from maintopt_gui.panes.orders.kept import KeptOrders
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.records import RecordsModel, StateDelegate, as_spreadsheet_text
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.fields import Tick
from maintopt_gui.widgets.layout import button, column, holding, label, letters_wide, quiet, row
from maintopt_gui.widgets.section_bar import SectionBar

_EMPTY = "No records yet. Type them in, paste them from a spreadsheet, or drop a file on the window."


class DataPane(Pane):
    topics = ("data",)
    shows_whole_part = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.model = RecordsModel(self._store)
        self.model.refused.connect(self.notices.show_error)
        self.table = TableView(self.model, "Records", numbered=True)
        self.table.setItemDelegateForColumn(1, StateDelegate(self.model, self.table))
        self.table.copy_requested.connect(self._copy)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self._paste)
        self.table.delete_requested.connect(self._delete)
        self.timeline, self.tally = ChartView(self.jobs), label(muted=True)
        self.import_file = button("Import a file…", lambda: workspace.import_requested.emit(None))
        self.paste = button("Paste", self._paste, "Adds the rows that were copied from a spreadsheet.")
        self.delete, self.export = button("Delete rows", self._delete), button("Export…", self._export)
        self.more = Tick("All columns", "For units, late entry, failures found at an inspection, and failure modes.")
        self.more.committed.connect(self.refresh)
        self._drawn: object = None
        self.orders, self.sections = KeptOrders(workspace, self.notices.show_error), SectionBar()
        self.sections.currentChanged.connect(self.refresh)
        self.counts = CountedFailures(self.document, self.notices.show_error)
        self.add_count = quiet(button("Only counted…", self._offer_count, "Such as: we have 40, and 12 failed."))
        self.redo = button("Redo the ages", self.orders.redo_ages, "From the orders' dates, at the part's use a year.")
        self._counting: object = None  # the part for which that was asked
        self._tools = holding(row(self.paste, self.delete, self.export, self.add_count, None, self.more))
        self._records = holding(column((row((self.table, 6), (self.timeline, 5)), 1), self.tally, self.counts))
        self.arrange(
            row(self.sections, self.import_file, self.redo, (self._tools, 100), None),
            (self._records, 1),
            (self.orders, 1),
        )

    def _offer_count(self) -> None:
        self._counting = self.document.selection
        self.refresh()
        self.counts.units.setFocus()

    def go_to_what_is_lacking(self) -> None:
        if lacks_number(self.subject) and self.sections.count():
            self.sections.setCurrentIndex(0)
            self.orders.ask_for_the_number()

    def refresh(self) -> None:
        component, units = self.subject, self.document.units
        self.sections.show_titles(["Orders", "Records"] if can_redo(self.document.study, component) else [])
        self.redo.setVisible(bool(self.sections.count()) and has_other_use(component))
        shows_orders = self.sections.currentIndex() == 0
        self.orders.setVisible(shows_orders)
        for widget in (self._tools, self._records):
            widget.setVisible(not shows_orders)
        if shows_orders:
            self.orders.refresh()
            return
        is_counting = bool(component.counts) or self._counting == self.document.selection
        self.counts.setVisible(is_counting)
        self.add_count.setVisible(not is_counting and takes_counts(component))
        self.counts.refresh()
        self.model.ages = AgeUnit.of(self.document.part, self.document.study)
        records = component.records
        suits = {
            "unit": component.model.holds_histories,
            "last_good": component.traits.is_hidden,
            "mode": component.modes,
        }
        wanted = [name for name in ("entry", *suits) if self.more.value() or suits.get(name)]
        if (state := (id(records), units, component.model.kind, wanted, bool(component.counts))) == self._drawn:
            return
        self._drawn = state
        self.model.show_records(records, units, wanted)
        self._fit_columns()
        for each in (self.delete, self.export):
            each.setEnabled(bool(len(records)))

        def show(result: tuple[Chart, str]) -> None:
            self.timeline.show_chart(result[0])
            self.tally.setText(result[1])

        self.jobs.submit(
            self.timeline,
            lambda _: (timeline(component, units), tally(records) if len(records) or component.counts else _EMPTY),
            show,
        )

    def _fit_columns(self) -> None:
        """The states keep their room even before a long one is chosen."""
        self.table.fit_columns()
        for place, texts in ((0, ["type an age"]), (1, STATE_NAMES)):
            needed = max(map(self.table.fontMetrics().horizontalAdvance, texts)) + letters_wide(self, 3)
            self.table.setColumnWidth(place, max(self.table.columnWidth(place), needed))

    def _store(self, label: str, records: Records) -> None:
        self.document.edit_part(label, self.subject.but(records=records))

    def _selected(self) -> np.typing.NDArray[np.bool_]:
        chosen = np.zeros(len(self.model.records), dtype=bool)
        for start, stop in self.table.selected_ranges():
            chosen[start:stop] = True
        return chosen

    def _delete(self) -> None:
        if (chosen := self._selected()).any():
            self.table.clearSelection()
            self._store("Delete records", self.model.records.take(~chosen))
            self.notices.show_remark(f"Deleted {counted(int(chosen.sum()), 'row')}.")
        else:
            self.notices.show_remark("Select the rows to delete first.")

    def _copy(self) -> None:
        records, chosen = self.model.records, self._selected()
        self.jobs.submit(
            "clipboard",
            lambda watch: as_spreadsheet_text(records.take(chosen), watch),
            QGuiApplication.clipboard().setText,
            label="Copying",
        )

    def _paste(self) -> None:
        text, mapping = QGuiApplication.clipboard().text(), Mapping(time_unit=self.document.units.time)
        selection = self.document.selection
        if not text.strip():
            self.notices.show_error(
                "The clipboard holds no table. Copy rows with an age and a state, such as “18, failure”."
            )
            return

        def work(watch: Watch) -> Imported:
            return convert(table_from_text(text, watch.part(0, 0.5)), mapping, watch.part(0.5, 1))

        def done(result: Imported) -> None:
            if (
                result.blocking
                or result.skipped
                or result.structure.layout == "orders"
                or result.parts[0].kind
                in (("lives", "sequences") if self.subject.model.holds_histories else ("histories",))
                or selection != self.document.selection
            ):
                self.workspace.import_requested.emit(text)
                return
            try:
                self._store("Paste records", self.subject.records.appended(result.records))
            except InputError as error:
                self.notices.show_error(str(error))
            else:
                self.notices.show_remark(" ".join([result.tally, *(notice.text for notice in result.notices)]))

        self.jobs.submit(self, work, done, failed=self.notices.show_error, label="Pasting")

    def _export(self) -> None:
        component = self.subject
        if path := file_dialogs.ask_to_save(self, "Export the records", "CSV (*.csv);;Excel (*.xlsx)", component.name):
            self.jobs.submit(
                path,
                lambda watch: save_sheet(records_sheet(component.records, watch), path),
                lambda _: self.notices.show_remark(f"Saved the records as {path.name}."),
                failed=self.notices.show_error,
                label=f"Writing {path.name}",
                essential=True,
            )
