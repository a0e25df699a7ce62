"""The plan as a table that can be sorted, filtered and typed in."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QLocale, Qt, Signal
from PySide6.QtGui import QColor

from maintopt.errors import InputError
from maintopt.files.part_inputs import INPUTS, Entry, with_entries
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import Totals
from maintopt.study.base import require
from maintopt.views.drawing.chart import Colour
from maintopt.views.plant.plan import TEXTS, Column, plan_columns
from maintopt.views.plant.plan_words import STATUS_NAMES, alarm, exactly
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.input_columns import INPUT_COLUMNS, is_lacking, is_used, typed_text
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme

_MONEY = ("now", "then", "saving")
_WORDS = (*TEXTS, "group", "wears")


class PlanModel(TableModel):
    """It sorts and filters in Python, which is far quicker than a proxy that calls back for each comparison."""

    reordered = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._listing = workspace.document, workspace.listing
        self.keys: Sequence[str] = ()
        self._columns: dict[str, Column] = {}
        self._totals: Totals | None = None
        self._rows: Sequence[PlanRow] = ()
        self._stale: set[int] = set()
        self.positions: list[int] = []  # in the study, for each row shown
        self._texts: dict[tuple[int, int], str] = {}  # of the cells that have been measured or painted
        self.totals: list[str] = []  # under each column
        self._filter, self._sorting = "", ("", False)

    def show_rows(self, totals: Totals, stale: set[int], keys: Sequence[str], holds_still: bool) -> None:
        """Rows hold still under someone who is typing down a column, whatever that does to their money."""
        same = [row.component.name for row in self._rows] == [row.component.name for row in totals.plan.rows]
        self._totals, self._rows, self._stale, self.keys = totals, totals.plan.rows, stale, keys
        self._columns = plan_columns(totals) | INPUT_COLUMNS
        self._show(self.positions if holds_still and same and self._filter == self._listing.wanted else self._ranked())

    def clear(self) -> None:
        self._totals, self._rows = None, ()
        self._show([])

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = self.keys[column] if 0 <= column < len(self.keys) else "", order == Qt.SortOrder.DescendingOrder
        self._show(self._ranked())

    def _ranked(self) -> list[int]:
        rows, (key, descending), listing = self._rows, self._sorting, self._listing
        positions, self._filter = self._totals.order if self._totals else [], listing.wanted
        if self._filter:
            positions = [at for at in positions if listing.lets_through(rows[at].component, rows[at])]
        if not key:
            return positions
        values: dict[int, Any] = {at: self._columns[key].value(rows[at]) for at in positions}
        known = [at for at in positions if values[at] is not None]
        known.sort(
            key=lambda at: values[at].casefold() if isinstance(values[at], str) else values[at], reverse=descending
        )
        return known + [at for at in positions if values[at] is None]

    def _show(self, positions: list[int]) -> None:
        has_moved, self.positions = positions != self.positions, positions
        sums = self._totals_of(self._totals) if self._totals and len(positions) > 1 else {}
        self.totals, self._texts = [sums.get(key, "") for key in self.keys], {}
        self.reshape([self._columns[name].header for name in self.keys], len(positions))
        if has_moved:
            self.reordered.emit()

    def planned(self, row: int) -> PlanRow:
        return self._rows[self.positions[row]]

    def text(self, row: int, column: int) -> str:
        if (row, column) not in self._texts:
            key, planned = self.keys[column], self.planned(row)
            is_waiting = key == "plan" and self.positions[row] in self._stale and not planned.decided
            self._texts[row, column] = "…" if is_waiting else self._columns[key].text(planned)
        return self._texts[row, column]

    def edit_text(self, row: int, column: int) -> str:
        key = self.keys[column]
        return typed_text(key, self.planned(row)) if key in INPUTS else self.text(row, column)

    def _totals_of(self, totals: Totals) -> dict[str, str]:
        """Of the rows shown. The packages' set-ups count when that is all of them."""
        rows = [self._rows[at] for at in self.positions]
        if len(rows) == len(self._rows):
            name = "Total, with set-ups" if totals.set_ups else "Total"
            money = [(totals.today, totals.planned, totals.saving)] if totals.priced else []
        else:
            name, money = "Total of these", [totals.money(row) for row in rows if row.cost_planned is not None]
        sums = {key: exactly(sum(each[side] for each in money)) for side, key in enumerate(_MONEY) if money}
        return {"name": name, "units": exactly(sum(row.fleet_size for row in rows)), **sums}

    def mark(self, row: int, column: int) -> str | None:
        planned = self.planned(row)
        return None if column else planned.status if planned.source or planned.notices else "needs_input"

    def ink(self, row: int, column: int) -> QColor | None:
        key, planned = self.keys[column], self.planned(row)
        if key in ("basis", "plan") and alarm(planned):
            return theme.current().colour("alert")
        is_assumed = (key == "units" and planned.component.units is None) or (
            key in ("today", "wears") and self.text(row, column) in ("none", "?")
        )
        is_waiting = key not in INPUTS and column and self.positions[row] in self._stale
        return (
            theme.current().colour("muted")
            if is_assumed or is_waiting or (key == "plan" and not planned.source)
            else None
        )

    def field(self, row: int, column: int) -> Colour | None:
        if not self.is_editable(row, column):
            return None
        return "warm" if is_lacking(self.keys[column], self.planned(row)) else "muted"

    def tip(self, row: int, column: int) -> str:
        state = "" if column else STATUS_NAMES[self.planned(row).status]
        return self._columns[self.keys[column]].help or f"{self.text(row, column)}\n{state}".strip()

    def is_numeric(self, column: int) -> bool:
        return self.keys[column] not in _WORDS

    def is_editable(self, row: int, column: int) -> bool:
        if not (0 <= column < len(self.keys) and 0 <= row < len(self.positions)):
            return False
        key, part = self.keys[column], self.planned(row).component
        return key in INPUTS and INPUTS[key].applies(part) and is_used(key, part)

    def require_current(self) -> None:
        """The rows follow the study a moment later, and an edit must never reach another part."""
        require(
            [row.component.name for row in self._rows] == [part.name for part in self._document.study.components],
            "The list of parts has just changed. Try again.",
        )

    def fill(self, cells: Iterable[tuple[int, int]], text: str) -> bool:
        """Puts the text in each of the cells that can take one, in one step. False if it was refused."""
        entries = [Entry(self.positions[row], self.keys[at], text) for row, at in cells if self.is_editable(row, at)]
        try:
            self.require_current()
            study, _ = with_entries(self._document.study, entries, QLocale().decimalPoint())
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.refused.emit("")
        self._document.edit(f"Change the {INPUTS[entries[0].key].name}" if entries else "", study)
        return True
