"""The plan as a sortable, filterable table."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from maintopt.errors import InputError
from maintopt.planning.plan import PlanRow
from maintopt.study.edits import shown_interval, with_component, with_shown_interval
from maintopt.views.plan import Column, plan_columns
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import number_text, parse_number

VIEWS = {
    "Intervals and savings": (
        "name",
        "interval",
        "window",
        "today",
        "units",
        "use",
        "now",
        "then",
        "saving",
        "notices",
        "policy",
        "model",
    ),
    "Slots, spares and budget": (
        "name",
        "interval",
        "slot",
        "rounding",
        "failures",
        "replacements",
        "budget",
        "regret",
    ),
}
_EDITED = {"today": "current_interval", "units": "units", "use": "use_per_year"}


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
        self._filter, self._sorting = "", ("", False)

    def show_rows(self, rows: Sequence[PlanRow], stale: set[int], keys: Sequence[str], wanted: str) -> None:
        self._rows, self._stale, self.keys, self._filter = rows, stale, keys, wanted.casefold()
        self._columns = plan_columns(self._document.study)
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (
            self.keys[column] if 0 <= column < len(self.keys) else "",
            order == Qt.SortOrder.DescendingOrder,
        )
        self._arrange()

    def _arrange(self) -> None:
        rows, (key, descending) = self._rows, self._sorting
        positions = list(range(len(rows)))
        if self._filter:
            searched = [self._columns[name] for name in ("name", "model", "policy")]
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
        position = self.positions[row]
        is_waiting = position in self._stale and not self._rows[position].decided and column == 1
        return "…" if is_waiting else self._columns[self.keys[column]].text(self._rows[position])

    def edit_text(self, row: int, column: int) -> str:
        key, planned = self.keys[column], self._rows[self.positions[row]]
        if key == "today":
            return number_text(shown_interval(planned.component, planned.units.time))
        return number_text(getattr(planned.component, _EDITED[key])) if key in _EDITED else self.text(row, column)

    def ink(self, row: int, column: int) -> QColor | None:
        if self.positions[row] in self._stale:
            return theme.current().colour("muted")
        return theme.current().colour("main") if self.keys[column] in _EDITED else None

    def tip(self, row: int, column: int) -> str:
        notices = "\n".join(notice.text for notice in self._rows[self.positions[row]].notices)
        return self._columns[self.keys[column]].help or notices

    def is_numeric(self, column: int) -> bool:
        return self.keys[column] not in ("name", "model", "policy")

    def is_editable(self, row: int, column: int) -> bool:
        return 0 <= column < len(self.keys) and self.keys[column] in _EDITED

    def change(self, row: int, column: int, value: Any) -> None:
        study, position, name = self._document.study, self.positions[row], _EDITED[self.keys[column]]
        typed = parse_number(value)
        if name == "units" and typed is not None:
            if typed % 1:
                raise InputError("Enter a whole number of units.")
            typed = int(typed)
        part = study.components[position]
        changed = (
            with_shown_interval(part, study.time_unit, typed)
            if name == "current_interval"
            else part.but(**{name: typed})
        )
        self._document.edit("Edit the plan", with_component(study, position, changed))
