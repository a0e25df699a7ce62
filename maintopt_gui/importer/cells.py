"""A file's raw cells, with the bad ones marked."""

import numpy as np
from PySide6.QtGui import QColor

from maintopt.files.importing import Imported, Table
from maintopt.files.importing.cells.table import Rows, column_letter
from maintopt.files.importing.mapping import Problem
from maintopt_gui.importer.settings import ROLE_NAMES
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme


class CellsModel(TableModel):
    def __init__(self) -> None:
        super().__init__()
        self._table = Table([], 0, 0)
        self._problems: list[Problem] = []
        self._used_rows: Rows = np.empty(0, np.intp)

    def show_cells(self, table: Table, result: Imported | None) -> None:
        self._table, self._problems = table, result.problems if result else []
        self._used_rows = result.used_rows if result else self._used_rows[:0]
        roles = (
            {column: ROLE_NAMES.get(role, "Part") for role, column in reversed(result.structure.roles.items())}
            if result
            else {}
        )
        self.reshape(
            [f"{column_letter(column)}\n{roles.get(column, '')}" for column in range(table.width)], table.height
        )

    def _problem(self, row: int, column: int) -> Problem | None:
        return next((problem for problem in self._problems if problem.covers(row, column)), None)

    def text(self, row: int, column: int) -> str:
        return self._table.cell(row, column)[:200]

    def ink(self, row: int, column: int) -> QColor | None:
        place = np.searchsorted(self._used_rows, row)
        return None if row in self._used_rows[place : place + 1] else theme.current().colour("muted", 0.6)

    def tint(self, row: int, column: int) -> QColor | None:
        problem = self._problem(row, column)
        return theme.current().colour("warm" if problem.setting else "alert", 0.3) if problem else None

    def tip(self, row: int, column: int) -> str:
        problem = self._problem(row, column)
        return problem.describe(self._table, row) if problem else self.text(row, column)
