"""The page that shows which recommendations an import has moved."""

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from maintopt.views.answer.explaining.changes import Change, headline
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import column, label


class ChangesModel(TableModel):
    found: tuple[Change, ...] = ()

    def text(self, row: int, column: int) -> str:
        change = self.found[row]
        now = change.answers[1] if change.moved else "the same"
        return (change.name, *map(str, change.records), change.answers[0], now, change.alarm)[column]

    def is_numeric(self, column: int) -> bool:
        return column in (1, 2)

    def tint(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("warm", 0.25) if column == 4 and self.found[row].moved else None


class OutcomePage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline, self.model = (
            label("The records are in. Looking at what they change…", 1.3, bold=True),
            ChangesModel(),
        )
        self.table, self._undo = TableView(self.model, "Changes"), label(muted=True)
        self.table.hide()
        self.setLayout(column(self.headline, self._undo, (self.table, 100), None, spacing=10))

    def show_changes(self, found: list[Change], created: int) -> None:
        self.headline.setText(headline(found, created))
        self._undo.setText("Answers and typed costs are kept. Edit > Undo takes the import back." if found else "")
        self.model.found = tuple(found)
        headers = ["Part", "Records before", "Records now", "Interval before", "Interval now"]
        self.model.reshape(headers + ["Needs review"] * any(change.alarm for change in found), len(found))
        self.table.fit_columns()
        self.table.setVisible(bool(found))
