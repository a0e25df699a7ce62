"""The tables of the page that splits an export: suggested words, the parts, and their rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtGui import QColor

from maintopt.files.importing import Imported, Mapping, Table
from maintopt.files.importing.cells.table import Rows, column_letter
from maintopt.files.importing.orders.splitting import rule_from_text, rule_text
from maintopt.files.importing.orders.texts.suggestions import Suggestion
from maintopt.study import Event
from maintopt.study.base import require
from maintopt.study.edits import replaced, unused_name
from maintopt.study.imports import Rule
from maintopt.units import counted, number
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets import theme


def _count(value: int) -> str:
    return counted(value, "row").split()[0]


def without_rules(mapping: Mapping, names: set[str]) -> Mapping:
    return mapping.but(
        rules=tuple(rule for rule in mapping.rules if rule.name not in names),
        moves=tuple(move for move in mapping.moves if move.part not in names),
    )


class _MappingModel(TableModel):
    def __init__(self, mapping: Callable[[], Mapping], change: Callable[[Mapping], None]) -> None:
        super().__init__()
        self._mapping, self._change = mapping, change


class WordsModel(_MappingModel):
    """A tick makes a part of a word."""

    found: tuple[Suggestion, ...] = ()

    def show_words(self, found: list[Suggestion]) -> None:
        self.found = tuple(found)
        self.reshape(("Word", "Rows", "Cost")[: 3 if any(each.cost for each in found) else 2], len(found))

    def _rules(self, row: int) -> list[Rule]:
        return [rule for rule in self._mapping().rules if {*map(str.casefold, rule.words)} & {*self.found[row].words}]

    def text(self, row: int, column: int) -> str:
        each = self.found[row]
        return (each.words[0], _count(each.rows), number(each.cost))[column]

    def tip(self, row: int, column: int) -> str:
        return ", ".join(self.found[row].words)

    def is_numeric(self, column: int) -> bool:
        return column > 0

    def ticked(self, row: int, column: int) -> bool | None:
        return None if column else bool(self._rules(row))

    def change(self, row: int, column: int, value: Any) -> None:
        mapping, words = self._mapping(), self.found[row].words
        if value:
            name = unused_name(words[0].capitalize(), [rule.name for rule in mapping.rules])
            self._change(mapping.but(rules=(*mapping.rules, Rule(name, words))))
            return
        rules = [
            rule.but(words=tuple(word for word in rule.words if word.casefold() not in words)) for rule in mapping.rules
        ]
        self._change(without_rules(mapping.but(rules=tuple(rules)), {rule.name for rule in rules if not rule.words}))


class PartsModel(_MappingModel):
    """By words, a last blank row takes a new part. By a column, a tick says whether a value makes one."""

    names: tuple[str, ...] = ()
    settled: tuple[str, ...] = ()  # under these names the study knows its parts

    def __init__(self, mapping: Callable[[], Mapping], change: Callable[[Mapping], None]) -> None:
        super().__init__(mapping, change)
        self._figures: dict[str, tuple[str, ...]] = {}

    @property
    def by_column(self) -> bool:
        return bool(self._mapping().columns.get("group"))

    def show_parts(self, result: Imported | None) -> None:
        """With no result, the figures are on their way."""
        mapping = self._mapping()
        if result is not None:
            self._figures = _figures(result)
        if not self.by_column:
            self.names = tuple(rule.name for rule in mapping.rules)
        elif result is not None:
            known = dict.fromkeys((*self._figures, *mapping.left_out))
            self.names = self.names if set(self.names) == set(known) else tuple(known)
        headers = (
            "Part",
            "Rows",
            "Failures",
            "In service",
            "Cost",
            "" if self.by_column else "Words (-word leaves out)",
        )
        self.reshape(headers, len(self.names) + (not self.by_column))

    def text(self, row: int, column: int) -> str:
        if row == len(self.names):
            return "type a word" if column == 0 else ""
        name = self.names[row]
        if column == 5:
            return "" if self.by_column else rule_text(self._mapping().rules[row])
        return self._figures.get(name, ("",) * 4)[column - 1] if column else name

    def edit_text(self, row: int, column: int) -> str:
        return "" if row == len(self.names) else self.text(row, column)

    def ink(self, row: int, column: int) -> QColor | None:
        return theme.current().colour("muted") if row == len(self.names) else None

    def is_numeric(self, column: int) -> bool:
        return 0 < column < 5

    def is_editable(self, row: int, column: int) -> bool:
        return not self.by_column and (column == 0 or (column == 5 and row < len(self.names)))

    def ticked(self, row: int, column: int) -> bool | None:
        return self.names[row] not in self._mapping().left_out if self.by_column and not column else None

    def change(self, row: int, column: int, value: Any) -> None:
        mapping = self._mapping()
        if self.by_column:
            others = tuple(name for name in mapping.left_out if name != self.names[row])
            self._change(mapping.but(left_out=others if value else (*others, self.names[row])))
        elif row == len(self.names):
            rule = rule_from_text("Part", value)
            name = unused_name(rule.words[0].rstrip("*").capitalize(), self.names)
            self._change(mapping.but(rules=(*mapping.rules, rule.but(name=name))))
        else:
            old = mapping.rules[row]
            require(
                bool(column) or old.name not in self.settled,
                "This part exists. Rename it in the list of parts instead.",
            )
            rule = rule_from_text(old.name, value) if column else old.but(name=value.strip())
            moves = tuple(move.but(part=rule.name) if move.part == old.name else move for move in mapping.moves)
            self._change(mapping.but(rules=replaced(mapping.rules, row, rule), moves=moves))


def _figures(result: Imported) -> dict[str, tuple[str, ...]]:
    split, costs, parts = result.split, result.row_costs, {part.name: part for part in result.parts}
    if split is None or not result.mapping.splits:
        return {}
    found = {}
    for name in dict.fromkeys((*split.members, *parts)):
        rows, part = split.members.get(name, split.candidates[:0]), parts.get(name)
        cost = 0.0 if costs is None else float((costs[rows] / split.takers[rows]).sum())
        counts = (part.records.total(Event.FAILURE), part.units) if part and not result.blocking else (None, None)
        found[name] = (
            *("" if each is None else _count(each) for each in (len(rows), *counts)),
            number(cost) if cost else "",
        )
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
