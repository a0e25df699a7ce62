"""The page that shows a file's cells beside the records that they become."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from maintopt.files.importing import Imported, Mapping, Table
from maintopt.study.recorded.records import NO_RECORDS
from maintopt.units import Units
from maintopt.views.drawing.page import shortened
from maintopt_gui.importer.cells import CellsModel
from maintopt_gui.importer.settings import ImportSettings
from maintopt_gui.tables.records import RecordsModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.layout import column, heading, row, scrolling

ENCODINGS = (
    (None, "Letters: as found"), ("utf-8", "UTF-8"), ("cp1252", "Western European"), ("cp1250", "Central European"),
    ("cp1251", "Cyrillic"), ("cp1253", "Greek"), ("cp1254", "Turkish"), ("cp1257", "Baltic"), ("cp850", "DOS"),
    ("cp932", "Japanese"), ("gb18030", "Chinese"), ("cp949", "Korean"),
)  # fmt: skip


class ReadingPage(QWidget):
    def __init__(
        self, mapping: Callable[[], Mapping], change: Callable[[Mapping], None], report: Callable[[str], None]
    ) -> None:
        super().__init__()
        self.settings = ImportSettings(mapping, change, report)
        self.settings.hide()
        self.cells, self.records = CellsModel(), RecordsModel()
        self.cell_table = TableView(self.cells, "The file's cells", numbered=True)
        self.record_table, self._title = TableView(self.records, "Records"), heading("Records")
        self._title.setMinimumWidth(1)  # a long name is cut off, and never widens the dialog
        self.setLayout(
            row(
                scrolling(column(self.settings), 42),
                (column(heading("As it stands"), (self.cell_table, 1)), 6),
                (column(self._title, (self.record_table, 1)), 5),
                spacing=12,
            )
        )

    def show_table(self, table: Table, result: Imported | None = None) -> None:
        self.cells.show_cells(table, result)
        self.cell_table.fit_columns()

    def show_result(self, table: Table, result: Imported, part: str, units: Units) -> None:
        """`units` are the part's."""
        self.settings.show_result(result, units)
        self.settings.show()
        self.show_table(table, result)
        is_unsettled = result.blocking and result.blocking[0].setting
        self.records.show_records(NO_RECORDS if is_unsettled else result.records, units.of_part(result.time_unit))
        name = (result.parts[0].name if result.parts else "") or part
        self._title.setText(f"Records for {shortened(name, 30)}" if name else "Records")
        self.record_table.fit_columns()
        self.record_table.setEnabled(not result.blocking)
        if result.blocking and (first := result.blocking[0]).rows is not None:
            self.cell_table.scrollTo(self.cells.index(int(first.rows[0]), first.column or 0))
