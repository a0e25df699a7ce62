"""The tables of the page that splits an export: the parts, and their rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtGui import QColor

from maintopt.files.importing import Imported, Mapping, Table
from maintopt.files.importing.cells.table import Rows, column_letter
from maintopt.files.importing.orders.settings import renamed, with_fitted
from maintopt.files.importing.orders.splitting import rule_from_text, rule_text
from maintopt.files.importing.orders.suggestions import Suggestion, with_suggested
from maintopt.study.base import require
from maintopt.study.edits import unused_name
from maintopt.study.recorded.imports import Rule
from maintopt.units import counted, rough
from maintopt.views.drawing.chart import Colour
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import parse_number

NAME, FOUND, COST, FITTED = range(4)


def _count(value: int) -> str:
    return counted(value, "row").split()[0]


class PartsModel(TableModel):
    """A tick makes a part: of a suggestion, or of a column's value. By words, a last blank row takes a new one."""

    def __init__(self, mapping: Callable[[], Mapping], change: Callable[[Mapping], None]) -> None:
        super().__init__()
        self._mapping, self._change = mapping, change
        self.names: tuple[str, ...] = ()
        self.settled: tuple[str, ...] = ()  # under these names the study knows its parts
        self.suggestions: list[Suggestion] = []
        self._offered: dict[str, Suggestion] = {}  # those that are no part now
        self._figures: dict[str, tuple[str, str, str]] = {}
        self._headers: tuple[str, ...] = ("Part", "Rows")

    @property
    def by_column(self) -> bool:
        return bool(self._mapping().columns.get("group"))

    def rule(self, row: int) -> Rule | None:
        return next((rule for rule in self._mapping().rules if self.names[row : row + 1] == (rule.name,)), None)

    def show_parts(self, result: Imported | None) -> None:
        """With no result, the figures are on their way."""
        mapping = self._mapping()
        if result is not None:
            self._figures, is_orders = _figures(result), result.structure.layout == "orders"
            found = "Renewals" if mapping.renewals and is_orders else "Rows"
            self._headers = ("Part", found, "Cost", "On each\nmachine")[: 4 if is_orders else 2]
        if not self.by_column:
            self._list_rules(mapping.rules)
        elif result is not None:
            known = dict.fromkeys((*self._figures, *mapping.left_out))
            self.names = self.names if set(self.names) == set(known) else tuple(known)
        self.reshape(self._headers, len(self.names) + (not self.by_column))

    def _list_rules(self, rules: tuple[Rule, ...]) -> None:
        """A suggestion keeps its place when it is ticked, renamed or given more words."""
        names, self._offered = list[str](), {}
        for each in self.suggestions:
            words = {*each.rule.words}
            own = [
                rule.name for rule in rules if words & {*map(str.casefold, rule.words)} or rule.name == each.rule.name
            ]
            self._offered |= {} if own else {each.rule.name: each}
            names += own or [each.rule.name]
        self.names = tuple(dict.fromkeys((*(rule.name for rule in rules if rule.name not in names), *names)))

    def text(self, row: int, column: int) -> str:
        if row == len(self.names):
            return "type another part" if column == NAME else ""
        name = self.names[row]
        if column == NAME:
            return name
        if name in self._figures and self.ticked(row, NAME):
            return self._figures[name][column - 1]
        each = next((each for each in self.suggestions if each.rule.name == name and not self.by_column), None)
        found = each and (each.renewals if self._mapping().renewals else each.orders)
        return (_count(found or 0), rough(each.cost) if each.cost else "", "")[column - 1] if each else ""

    def edit_text(self, row: int, column: int) -> str:
        return "" if row == len(self.names) else self.text(row, column).replace("?", "")

    def tip(self, row: int, column: int) -> str:
        if column == FITTED:
            return "How many of this part each machine has."
        rule = self.rule(row) or next(
            (each.rule for each in self.suggestions if (each.rule.name,) == self.names[row : row + 1]), None
        )
        return rule_text(rule) if rule else ""

    def ink(self, row: int, column: int) -> QColor | None:
        return None if self.ticked(row, NAME) else theme.current().colour("muted")

    def field(self, row: int, column: int) -> Colour | None:
        return "warm" if column == FITTED and self.text(row, column) == "?" else None

    def is_numeric(self, column: int) -> bool:
        return column != NAME

    def is_editable(self, row: int, column: int) -> bool:
        return column == NAME if row == len(self.names) else column == FITTED and bool(self.ticked(row, NAME))

    def ticked(self, row: int, column: int) -> bool | None:
        if column != NAME or row == len(self.names):
            return None
        return self.names[row] not in (self._mapping().left_out if self.by_column else self._offered)

    def change(self, row: int, column: int, value: Any) -> None:
        mapping = self._mapping()
        if row == len(self.names):
            rule = rule_from_text("Part", value)
            name = unused_name(rule.words[0].strip("*").capitalize(), [each.name for each in mapping.rules])
            self._change(mapping.but(rules=(*mapping.rules, rule.but(name=name))))
            return
        name = self.names[row]
        if column == FITTED:
            size = parse_number(value)
            require(size is None or size.is_integer(), "Enter a whole number.")
            self._change(with_fitted(mapping, name, None if size is None else int(size)))
        elif self.by_column:
            others = tuple(each for each in mapping.left_out if each != name)
            self._change(mapping.but(left_out=others if value else (*others, name)))
        else:
            self._change(with_suggested(mapping, self._offered[name]) if value else renamed(mapping, name, None))


def _figures(result: Imported) -> dict[str, tuple[str, str, str]]:
    split, parts = result.split, {part.name: part.sorted for part in result.parts}
    if (
        split is None
        or not result.mapping.splits
        or (result.blocking and result.mapping.renewals and result.mapping.rules)
    ):
        return {}
    found = {}
    for name in dict.fromkeys((*split.members, *parts)):
        rows, orders = len(split.members.get(name, ())), parts.get(name)
        if orders is None or result.blocking:
            found[name] = _count(rows), "", ""
            continue
        cost, size = float(np.nansum(orders.log.cost[orders.renewals])), orders.fitting.size
        renewals = int(orders.jobs[1].sum()) if result.mapping.renewals else rows
        found[name] = _count(renewals), rough(cost) if cost else "", "?" if size is None else _count(size)
    return found


class RowsModel(TableModel):
    """Some rows of the file, with the parts that take each."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: Rows = np.empty(0, np.intp)
        self._columns: list[int] = []
        self._shown: tuple[Table, Imported] | None = None

    def show_rows(self, table: Table, result: Imported, rows: Rows) -> None:
        structure, roles = result.structure, result.structure.roles
        wanted = [roles.get("date"), roles.get("unit"), roles.get("event"), roles.get("cost"), *structure.texts[:1]]
        self._columns = [column for column in dict.fromkeys(wanted) if column is not None]
        self._shown, self.rows = (table, result), rows
        self.reshape(
            ("Row", "Goes to", *(structure.headers[c][:24] or column_letter(c) for c in self._columns)), len(rows)
        )

    def text(self, row: int, column: int) -> str:
        assert self._shown is not None
        (table, result), at = self._shown, int(self.rows[row])
        if column == 1:
            return ", ".join(result.split.parts_of(at)) if result.split and result.split.takers[at] else ""
        return table.cell(at, self._columns[column - 2])[:200] if column else str(at + 1)

    def tip(self, row: int, column: int) -> str:
        return self.text(row, column)
