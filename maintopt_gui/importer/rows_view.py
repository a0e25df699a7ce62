"""The file's own rows by the part that takes them, for moving some by hand."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QAbstractItemView, QWidget

from maintopt.files.importing import Imported, Mapping, Table
from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.orders.splitting import with_moves
from maintopt.units import counted
from maintopt.views.drawing.page import shortened
from maintopt_gui.importer.part_tables import RowsModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import Choice
from maintopt_gui.widgets.layout import column, row

_SEVERAL, _NONE, _BY_RULES = 1, 2, 3  # beside the parts' names


class RowsView(QWidget):
    def __init__(self, mapping: Callable[[], Mapping], change: Callable[[Mapping], None]) -> None:
        super().__init__()
        self._mapping, self._change = mapping, change
        self._shown: tuple[Table, Imported] | None = None
        self.model = RowsModel()
        self.table = TableView(self.model, "Rows")
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.selectionModel().selectionChanged.connect(self._offer_move)
        self.showing, self.move_to = Choice("Show", letters=20), Choice("Move the selected rows", letters=19)
        self.showing.committed.connect(self._show_rows)
        self.move_to.committed.connect(self._move)
        self.setLayout(column(row(self.showing, self.move_to, None), (self.table, 1)))

    def show_result(self, table: Table, result: Imported) -> None:
        self._shown, chosen = (table, result), self.showing.value() if self.showing.count() > 2 else None
        members = result.split.members if result.split and result.mapping.splits else {}
        options: list[tuple[object, str]] = [
            (name, f"{shortened(name, 30)}: {counted(len(rows), 'row')}") for name, rows in members.items()
        ]
        for key, text in ((_SEVERAL, "Taken by several parts"), (_NONE, "Taken by no part")):
            options.append((key, f"{text}: {counted(len(self._rows_of(key)), 'row')}"))
        self.showing.set_options(options)
        self.showing.set_value(chosen if chosen in dict(options) else options[0 if members else -1][0])
        targets = [(name, f"to {shortened(name, 30)}") for name in members]
        self.move_to.set_options(
            [(None, "Move the selected rows…"), *targets, ("", "to no part"), (_BY_RULES, "back to the rules")]
        )
        self._show_rows()

    def show_part(self, name: str) -> None:
        if self._shown and (split := self._shown[1].split) and name in split.members:
            self.showing.set_value(name)
            self._show_rows()

    def _rows_of(self, key: object) -> Rows:
        result = self._shown[1] if self._shown else None
        if result is None or (split := result.split) is None:
            return np.empty(0, np.intp)
        if not result.mapping.splits:
            return split.candidates if key == _NONE else split.candidates[:0]
        if isinstance(key, str) and key in split.members:
            return split.members[key]
        return split.shared if key == _SEVERAL else split.untaken

    def _show_rows(self) -> None:
        if self._shown:
            self.table.clearSelection()
            self.model.show_rows(*self._shown, self._rows_of(self.showing.value()))
            self.table.fit_columns()
            self._offer_move()

    def _offer_move(self) -> None:
        self.move_to.set_value(None)
        self.move_to.setEnabled(self.table.selectionModel().hasSelection() and self._mapping().splits)

    def _move(self) -> None:
        ranges, target = self.table.selected_ranges(), self.move_to.value()
        if self._shown and ranges and target is not None:
            table, result = self._shown
            rows = np.concatenate([self.model.rows[start:stop] for start, stop in ranges])
            part = None if target == _BY_RULES else target
            self._change(with_moves(self._mapping(), table, result.structure, rows, part))
