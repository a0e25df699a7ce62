"""The plan as a sortable, filterable table that fits its width."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from maintopt.errors import InputError
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import Totals
from maintopt.study.edits import with_component
from maintopt.views.plant.plan import TEXTS, Column, plan_columns
from maintopt.views.plant.plan_words import alarm
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import number_text, parse_number, rounded

_EDITED = {"today": "current_interval", "units": "units", "use": "use_per_year", "lead": "lead_time"}
_SPANS = ("today", "lead")  # typed in the unit that the part shows


class PlanModel(TableModel):
    """It sorts and filters in Python, which is far quicker than a proxy that calls back for each comparison."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.keys: Sequence[str] = ()
        self._columns: dict[str, Column] = {}
        self._rows: Sequence[PlanRow] = ()
        self._stale: set[int] = set()
        self.positions: list[int] = []  # in the study, for each row shown
        self._order: list[int] = []
        self._filter, self._sorting = "", ("", False)

    def show_rows(self, totals: Totals, stale: set[int], keys: Sequence[str], wanted: str) -> None:
        self._rows, self._stale, self.keys, self._filter = totals.plan.rows, stale, keys, wanted.casefold()
        self._columns, self._order = plan_columns(totals), totals.order
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (
            self.keys[column] if 0 <= column < len(self.keys) else "",
            order == Qt.SortOrder.DescendingOrder,
        )
        self._arrange()

    def _arrange(self) -> None:
        rows, (key, descending) = self._rows, self._sorting
        positions = self._order
        if self._filter:
            searched = [self._columns[name] for name in TEXTS]
            positions = [
                at for at in positions if any(self._filter in each.text(rows[at]).casefold() for each in searched)
            ]
        if key:
            values: dict[int, Any] = {at: self._columns[key].value(rows[at]) for at in positions}
            known = [at for at in positions if values[at] is not None]
            known.sort(
                key=lambda at: values[at].casefold() if isinstance(values[at], str) else values[at],
                reverse=descending,
            )
            positions = known + [at for at in positions if values[at] is None]
        self.positions = positions
        self.reshape([self._columns[name].header for name in self.keys], len(positions))

    def text(self, row: int, column: int) -> str:
        position, key = self.positions[row], self.keys[column]
        is_waiting = key == "plan" and position in self._stale and not self._rows[position].decided
        return "…" if is_waiting else self._columns[key].text(self._rows[position])

    def edit_text(self, row: int, column: int) -> str:
        key, planned = self.keys[column], self._rows[self.positions[row]]
        if key not in _EDITED:
            return self.text(row, column)
        value = getattr(planned.component, _EDITED[key])
        return number_text(rounded(value * planned.units.factor) if value and key in _SPANS else value)

    def ink(self, row: int, column: int) -> QColor | None:
        key, planned = self.keys[column], self._rows[self.positions[row]]
        if self.positions[row] in self._stale:
            return theme.current().colour("muted")
        if (key == "basis" and alarm(planned)) or (key == "plan" and not planned.source):
            return theme.current().colour("alert")
        return theme.current().colour("main") if key in _EDITED else None

    def tip(self, row: int, column: int) -> str:
        notices = [notice.text for notice in self._rows[self.positions[row]].notices]
        return self._columns[self.keys[column]].help or "\n".join([self.text(row, column), *notices])

    def is_numeric(self, column: int) -> bool:
        return self.keys[column] not in TEXTS

    def is_editable(self, row: int, column: int) -> bool:
        return 0 <= column < len(self.keys) and self.keys[column] in _EDITED

    def change(self, row: int, column: int, value: Any) -> None:
        study, position, key = self._document.study, self.positions[row], self.keys[column]
        typed = parse_number(value)
        if key == "units" and typed is not None:
            if typed % 1:
                raise InputError("Enter a whole number of units.")
            typed = int(typed)
        if key in _SPANS and typed:
            typed /= self._rows[position].units.factor
        changed = study.components[position].but(**{_EDITED[key]: typed})
        self._document.edit("Edit the plan", with_component(study, position, changed))
