"""The page that splits an export into parts."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QWidget

from maintopt.files.importing import Imported, Mapping, Table
from maintopt.files.importing.cells.table import Rows, column_letter
from maintopt.files.importing.orders.splitting import with_moves
from maintopt.units import counted
from maintopt.views.drawing.page import shortened
from maintopt_gui.importer.part_tables import PartsModel, RowsModel, WordsModel, without_rules
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import Choice
from maintopt_gui.widgets.form import labelled
from maintopt_gui.widgets.layout import button, column, holding, label, letters_wide, row

_SEVERAL, _NONE, _BY_RULES = 1, 2, 3  # beside the parts' names


class PartsPage(QWidget):
    def __init__(
        self, mapping: Callable[[], Mapping], change: Callable[[Mapping], None], report: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._mapping, self._change = mapping, change
        self._shown: tuple[Table, Imported] | None = None
        self._worded = Mapping()  # keeps the rules while a column is tried
        self.by = Choice("Split by")
        self.by.committed.connect(self._choose_split)
        self.words, self.parts, self.rows = WordsModel(mapping, change), PartsModel(mapping, change), RowsModel()
        self.parts.refused.connect(report)
        self.word_table = TableView(self.words, "Suggested words")
        self.part_table, self.row_table = TableView(self.parts, "Parts"), TableView(self.rows, "Rows")
        self.row_table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.row_table.selectionModel().selectionChanged.connect(self._offer_move)
        self.part_table.selectionModel().currentRowChanged.connect(self._follow_part)
        self.part_table.delete_requested.connect(self._remove)
        self.remove = button("Remove the rule", self._remove)
        self.showing, self.move_to = Choice("Show", letters=20), Choice("Move the selected rows", letters=19)
        self.showing.committed.connect(self._show_rows)
        self.move_to.committed.connect(self._move)
        self._hint = label("Tick the words that name parts. The dearest come first.", muted=True)
        self._suggestions = holding(column(self._hint, (self.word_table, 1)))
        self._column_hint = label("Each value makes a part. Untick those that should not.", muted=True)
        left = holding(column(labelled(self.by), self._column_hint, (self._suggestions, 100), None))
        left.setFixedWidth(letters_wide(self, 36))
        right = column((self.part_table, 1), row(self.showing, self.move_to, None, self.remove), (self.row_table, 1))
        self.setLayout(row(left, (right, 1), spacing=12))

    def show_mapping(self) -> None:
        """At once, before its figures are known."""
        self.words.show_words(list(self.words.found))
        self.parts.show_parts(None)

    def show_result(self, table: Table, result: Imported) -> None:
        self._shown, structure = (table, result), result.structure
        names = ((at, f"column {column_letter(at)}  {header[:40]}") for at, header in enumerate(structure.headers))
        self.by.set_options([(None, "words in the text"), *names])
        self.by.set_value(structure.find(self._mapping().columns.get("group") or "\0"))
        self._suggestions.setVisible(not self.parts.by_column)
        self._column_hint.setVisible(self.parts.by_column)
        self.parts.show_parts(result)
        self.part_table.fit_columns()
        self.part_table.setColumnWidth(0, self.part_table.columnWidth(0) + letters_wide(self, 4))  # for a tick
        members = result.split.members if result.split and result.mapping.splits else {}
        listed = self.showing.count()
        chosen = self.showing.value() if listed > 2 else None  # the first parts come into view
        options: list[tuple[object, str]] = [
            (name, f"{shortened(name, 30)}: {counted(len(rows), 'row')}") for name, rows in members.items()
        ]
        for key, text in ((_SEVERAL, "Taken by several parts"), (_NONE, "Taken by no part")):
            options.append((key, f"{text}: {counted(len(self._rows_of(key)), 'row')}"))
        self.showing.set_options(options)
        is_new_part = not self.parts.by_column and listed and len(options) == listed + 1
        self.showing.set_value(
            options[-3][0] if is_new_part else chosen if chosen in dict(options) else options[0 if members else -1][0]
        )
        targets = [(name, f"to {shortened(name, 30)}") for name in members]
        self.move_to.set_options(
            [(None, "Move the selected rows…"), *targets, ("", "to no part"), (_BY_RULES, "back to the rules")]
        )
        self._show_rows()

    def fit_words(self) -> None:
        self.word_table.fit_columns()
        header = self.word_table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def _rows_of(self, key: object) -> Rows:
        result = self._shown[1] if self._shown else None
        if result is None or result.split is None:
            return np.empty(0, np.intp)
        split = result.split
        if not result.mapping.splits:
            return split.candidates if key == _NONE else split.candidates[:0]
        return (
            split.shared
            if key == _SEVERAL
            else split.members[key]
            if key in split.members and isinstance(key, str)
            else split.untaken
        )

    def _show_rows(self) -> None:
        if self._shown:
            self.row_table.clearSelection()
            self.rows.show_rows(*self._shown, self._rows_of(self.showing.value()))
            self.row_table.fit_columns()
            self._offer_move()

    def _offer_move(self) -> None:
        self.move_to.set_value(None)
        self.move_to.setEnabled(self.row_table.selectionModel().hasSelection() and bool(self.parts.names))
        self.remove.setVisible(not self.parts.by_column)
        self.remove.setEnabled(self._current_part() is not None)

    def _current_part(self) -> str | None:
        at = self.part_table.currentIndex().row()
        return self.parts.names[at] if 0 <= at < len(self.parts.names) else None

    def _follow_part(self) -> None:
        result = self._shown[1] if self._shown else None
        if result and result.split and self._current_part() in result.split.members:
            self.showing.set_value(self._current_part())
            self._show_rows()
        self._offer_move()

    def _move(self) -> None:
        ranges, target = self.row_table.selected_ranges(), self.move_to.value()
        if self._shown and ranges and target is not None:
            table, result = self._shown
            rows = np.concatenate([self.rows.rows[start:stop] for start, stop in ranges])
            self._change(
                with_moves(self._mapping(), table, result.structure, rows, None if target == _BY_RULES else target)
            )

    def _remove(self) -> None:
        if (name := self._current_part()) is not None and not self.parts.by_column:
            self._change(without_rules(self._mapping(), {name}))

    def _choose_split(self) -> None:
        assert self._shown is not None
        mapping, chosen = self._mapping(), self.by.value()
        self._worded = self._worded if self.parts.by_column else mapping
        if chosen is None:
            self._change(mapping.unsplit().but(rules=self._worded.rules, moves=self._worded.moves))
        else:
            self._change(mapping.unsplit().with_columns(group=self._shown[1].structure.reference(chosen)))
