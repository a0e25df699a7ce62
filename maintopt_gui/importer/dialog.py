"""The import view."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from maintopt.errors import InputError
from maintopt.files.importing import Imported, Mapping, Table, convert, read_table, table_from_text
from maintopt.files.importing.adoption import target_unit, unit_of, with_import
from maintopt.notices import Notice
from maintopt.progress import Watch
from maintopt.study.records import NO_RECORDS
from maintopt.study.settings import COST_NAMES
from maintopt.units import Units, counted
from maintopt_gui.importer.cells import CellsModel
from maintopt_gui.importer.memory import layout_key, recall_mapping, remember_mapping
from maintopt_gui.importer.settings import ImportSettings
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.records import RecordsModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import Choice, Tick
from maintopt_gui.widgets.layout import button, column, commit_typing, heading, label, row, scrolling
from maintopt_gui.widgets.messages import NoticeBar
from maintopt_gui.widgets.progress import JobProgress
from maintopt_gui.widgets.radios import Radios

KINDS = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)"
_ENCODINGS = (
    (None, "Letters: as found"), ("utf-8", "UTF-8"), ("cp1252", "Western European"), ("cp1250", "Central European"),
    ("cp1251", "Cyrillic"), ("cp1253", "Greek"), ("cp1254", "Turkish"), ("cp1257", "Baltic"), ("cp850", "DOS"),
    ("cp932", "Japanese"), ("gb18030", "Chinese"), ("cp949", "Korean"),
)  # fmt: skip


class ImportDialog(QDialog):
    def __init__(self, workspace: Workspace, source: Path | str, parent: QWidget) -> None:
        super().__init__(parent)
        self._source, self._jobs, self._document = source, workspace.jobs, workspace.document
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import records")
        self._table: Table | None = None
        self._layout_key: str | None = None
        self.mapping = Mapping()
        self.imported: Imported | None = None  # None while the records on show are out of date
        self._is_recalled = False
        self.messages, self.tally = NoticeBar(most=5), label(bold=True, wrap=False)
        self.settings = ImportSettings(lambda: self.mapping, self._remap, self.messages.show_error)
        self.settings.hide()
        self.sheet, self.encoding = Choice("Sheet", letters=16), Choice("Encoding", _ENCODINGS, letters=16)
        for choice in (self.sheet, self.encoding):
            choice.committed.connect(self._read)
        self.sheet.hide()
        self.encoding.setVisible(isinstance(source, Path))
        self.cells, self.records = CellsModel(), RecordsModel()
        self.cell_table, self._record_table = (
            TableView(self.cells, "The file's cells", numbered=True),
            TableView(self.records, "Records"),
        )
        present = len(self._document.component.records)
        self.mode = Radios(
            "", ((False, f"Add to the {counted(present, 'row')} there"), (True, "Replace them")), across=True
        )
        self.mode.set_value(False)
        self.mode.setVisible(bool(present))
        self.take_costs = Tick("")
        self.take_costs.hide()
        self.take_costs.setChecked(self._document.component.policy.cost.failure is None)
        self.accept_button = button("&Import", self._import)
        self.accept_button.setEnabled(False)
        name = source.name if isinstance(source, Path) else "The clipboard"
        tables = row(
            (column(heading("As it stands"), (self.cell_table, 1)), 6),
            (column(heading(f"Records for {self._document.component.name[:40]}"), (self._record_table, 1)), 5),
        )
        self.setLayout(
            column(
                row((label(name[:90], 1.15, bold=True), 1), self.sheet, self.encoding),
                (
                    row(scrolling(column(self.settings), 42), (column((tables, 1), self.messages), 1), spacing=12),
                    1,
                ),
                self.take_costs,
                row(
                    self.tally,
                    None,
                    JobProgress(self._jobs),
                    self.mode,
                    button("Cancel", self.reject),
                    self.accept_button,
                ),
                margin=12,
            )
        )
        self.resize(parent.size() * 0.94)
        self._read()

    def _read(self) -> None:
        source, sheet, encoding = self._source, self.sheet.value(), self.encoding.value()

        def work(watch: Watch) -> tuple[Table, str | None]:
            table = (
                read_table(source, sheet, encoding, watch)
                if isinstance(source, Path)
                else table_from_text(source, watch)
            )
            return table, layout_key(table)

        self._wait()
        self._jobs.submit(self, work, self._show_table, failed=self._refuse, cancelled=self.reject, label="Reading")

    def _wait(self) -> None:
        self.imported = None
        self.accept_button.setEnabled(False)
        self._record_table.setEnabled(False)

    def _refuse(self, message: str) -> None:
        self.messages.show_notices([])
        self.messages.show_error(message)

    def _show_table(self, found: tuple[Table, str | None]) -> None:
        table, self._layout_key = found
        self._table, recalled = table, recall_mapping(self._layout_key)
        self.sheet.set_options((name, f"Sheet: {name}") for name in table.sheets)
        self.sheet.set_value(table.sheet)
        self.sheet.setVisible(len(table.sheets) > 1)
        self.encoding.setVisible(isinstance(self._source, Path) and not table.sheets)
        self.cells.show_cells(table, None)
        self.cell_table.fit_columns()
        self._remap(recalled.but(time_unit=target_unit(self._document.study)))
        self._is_recalled = recalled != Mapping()

    def _remap(self, mapping: Mapping) -> None:
        if (table := self._table) is not None:
            self.mapping = mapping
            self._wait()
            self._jobs.submit(
                self,
                lambda watch: convert(table, mapping, watch),
                self._show_result,
                failed=self._refuse,
                cancelled=self.reject,
                label="Converting",
            )

    def _show_result(self, result: Imported) -> None:
        table, mapping, units = self._table, self.mapping, self._document.study.labels
        assert table is not None
        self.imported = result
        self.settings.show_result(result, units)
        self.settings.show()
        self.cells.show_cells(table, result)
        self.cell_table.fit_columns()
        unit = unit_of(result, mapping, self._document.study)
        self.records.show_records(
            NO_RECORDS if result.blocking and result.blocking[0].setting else result.records, Units(unit)
        )
        self._record_table.fit_columns()
        self._record_table.setEnabled(not result.blocking)
        self.tally.setText("" if any(problem.setting for problem in result.blocking) else result.tally)
        self.accept_button.setEnabled(not result.blocking)
        self._explain(table, result)
        means = " and ".join(f"{units.money(price)} for {COST_NAMES[event]}" for event, price in result.costs.items())
        self.take_costs.setText(f"Use the mean costs: {means}".replace("&", "&&"))
        self.take_costs.setVisible(bool(result.costs))

    def _explain(self, table: Table, result: Imported) -> None:
        notices = [replace(notice, remedy="") if "--" in notice.remedy else notice for notice in result.notices]
        if self._is_recalled:
            notices.insert(0, Notice("recalled", "The settings are those of the last file with these headers."))
        self.messages.show_notices([] if result.blocking else notices)
        self.messages.show_error("\n".join(problem.describe(table) for problem in result.blocking[:4]))
        if result.blocking and (first := result.blocking[0]).rows is not None:
            self.cell_table.scrollTo(self.cells.index(int(first.rows[0]), first.column or 0))

    def _import(self) -> None:
        commit_typing()
        document, result = self._document, self.imported
        if result is None or result.blocking:
            return
        try:
            costs = bool(result.costs) and self.take_costs.value()
            study = with_import(
                document.study, document.index, document.component, result, self.mapping, self.mode.value(), costs
            )
        except InputError as error:
            self.messages.show_error(str(error))
            return
        document.edit("Import records", study)
        remember_mapping(self._layout_key, self.mapping)
        self.accept()

    def done(self, result: int) -> None:
        self._jobs.cancel(self)
        self._table = None
        super().done(result)
