"""A part's orders as a table, in which one key changes a role."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView

from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.cells.table import Rows
from maintopt.study.recorded.imports import Role
from maintopt.units import number
from maintopt.views.evidence.orders import ROLE_NAMES, ShownOrders
from maintopt_gui.tables.cells import MARK_ROOM, PADDING
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import letters_wide

ROLE, DATE, UNIT, TEXT, COST, WHY = range(6)
_KEYS = {Qt.Key.Key_R: Role.RENEWAL, Qt.Key.Key_P: Role.REPAIR, Qt.Key.Key_O: Role.OTHER}


class OrdersModel(TableModel):
    def __init__(self, decide: Callable[[list[int], Role | None, str | None], None]) -> None:
        super().__init__()
        self._decide = decide
        self.shown: ShownOrders | None = None
        self.orders: Rows = np.empty(0, np.intp)

    def show_orders(self, shown: ShownOrders, orders: Rows) -> None:
        self.shown, self.orders = shown, orders
        clock = "Meter" if shown.part.fleet.by_meter else "Date"
        self.reshape(("Role", clock, "Unit", "Order", "Cost", "Why"), len(orders))

    def role(self, row: int) -> Role:
        assert self.shown is not None
        return Role(self.shown.part.roles[self.orders[row]])

    def _doubt(self, row: int) -> str:
        return self.shown.review.doubts.get(int(self.orders[row]), "") if self.shown else ""

    def text(self, row: int, column: int) -> str:
        assert self.shown is not None
        part, at = self.shown.part, int(self.orders[row])
        log = part.log
        if column == ROLE:
            return ROLE_NAMES[self.role(row)]
        if column == DATE:
            return number(log.reading[at], 7) if part.fleet.by_meter else date_text(log.day[at])
        if column == UNIT:
            return f"{part.fleet.names[log.asset[at]]} {part.position(at)}".strip()
        if column == COST:
            return number(round(log.cost[at]), 7) if log.cost[at] > 0 else ""
        if column == TEXT:
            return str(log.text[at])
        planned = ", planned" if self.role(row) == Role.RENEWAL and not log.failed[at] else ""
        return f"? {doubt}" if (doubt := self._doubt(row)) else part.sorted(at).reason + planned

    def edit_text(self, row: int, column: int) -> str:
        return self.shown.part.position(int(self.orders[row])) if self.shown else ""

    def tip(self, row: int, column: int) -> str:
        return "Double-click to say which one it was." if self.is_editable(row, column) else self.text(row, column)

    def ticked(self, row: int, column: int) -> bool | None:
        return self.role(row) == Role.RENEWAL if column == ROLE else None

    def is_editable(self, row: int, column: int) -> bool:
        has_positions = bool(self.shown and self.shown.part.fitting.positions)
        return column == UNIT and has_positions and row >= 0 and self.role(row) == Role.RENEWAL

    def is_numeric(self, column: int) -> bool:
        return column == COST

    def ink(self, row: int, column: int) -> QColor | None:
        is_quiet = column == WHY or self.role(row) != Role.RENEWAL
        return theme.current().colour("muted") if is_quiet and not self._doubt(row) else None

    def tint(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("warm", 0.18) if column == WHY and self._doubt(row) else None

    def change(self, row: int, column: int, value: Any) -> None:
        role = Role.RENEWAL if value or column == UNIT else Role.REPAIR
        self._decide([int(self.orders[row])], role, value.strip() if column == UNIT else None)


class OrdersTable(TableView):
    decided = Signal(object)  # a role for the selected orders, or None for what their words say

    def __init__(self, orders: OrdersModel) -> None:
        super().__init__(orders, "Orders")
        self._orders = orders
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setEditTriggers(QAbstractItemView.EditTrigger.DoubleClicked | QAbstractItemView.EditTrigger.EditKeyPressed)
        self.setMinimumHeight(4 * self.verticalHeader().defaultSectionSize())
        self.delete_requested.connect(lambda: self.decided.emit(None))

    def selected_rows(self) -> list[int]:
        return sorted({row for start, stop in self.selected_ranges() for row in range(start, stop)})

    def fit_columns(self) -> None:
        """The text and the reason share what the others leave."""
        widths = self.wanted_widths()
        if not widths:
            return
        widths[ROLE] = max(map(self.fontMetrics().horizontalAdvance, ROLE_NAMES)) + MARK_ROOM + 2 * PADDING
        widths[UNIT] = min(widths[UNIT], letters_wide(self, 16))
        room = self.viewport().width() - sum(widths) + widths[TEXT] + widths[WHY]
        widths[TEXT] = max(min(widths[TEXT] + letters_wide(self, 2), room * 2 // 3), letters_wide(self, 16))
        widths[WHY] = letters_wide(self, 8)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_columns()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        rows, is_plain = self.selected_rows(), not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
        if rows and is_plain and event.key() == Qt.Key.Key_Space:
            self.decided.emit(Role.REPAIR if self._orders.role(rows[0]) == Role.RENEWAL else Role.RENEWAL)
        elif rows and is_plain and event.key() in _KEYS:
            self.decided.emit(_KEYS[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)
