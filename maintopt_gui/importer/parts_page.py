"""The page that splits an export into parts, and shows each part's renewals."""

from collections.abc import Callable

from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QStackedWidget, QWidget

from maintopt.errors import InputError
from maintopt.files.importing import Imported, Mapping, Table
from maintopt.files.importing.cells.table import column_letter
from maintopt.files.importing.orders.settings import renamed
from maintopt.files.importing.orders.splitting import rule_from_text, rule_text
from maintopt.study.base import require
from maintopt.views.evidence.orders import ShownOrders
from maintopt_gui.importer.part_tables import NAME, PartsModel, RowsModel
from maintopt_gui.importer.rows_view import RowsView
from maintopt_gui.panes.orders.view import OrdersView
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import Choice, TextField
from maintopt_gui.widgets.layout import button, column, holding, label, letters_wide, quiet, row
from maintopt_gui.workers.jobs import JobRunner


class PartsPage(QWidget):
    def __init__(
        self,
        jobs: JobRunner,
        mapping: Callable[[], Mapping],
        change: Callable[[Mapping], None],
        report: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._jobs, self._mapping, self._change, self._report = jobs, mapping, change, report
        self._shown: tuple[Table, Imported] | None = None
        self._worded = Mapping()  # keeps the rules while a column is tried
        self._splits, self._wants_rows = True, False
        self.by = Choice("Split by", letters=12)
        self.by.committed.connect(self._choose_split)
        self.parts = PartsModel(mapping, change)
        self.parts.refused.connect(report)
        self.part_table = TableView(self.parts, "Parts")
        self.part_table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.part_table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.part_table.selectionModel().currentRowChanged.connect(self._follow_part)
        self.name, self.words = TextField("The part's name"), TextField("Its words", "hose, hoses, -clamp")
        self.words.setToolTip("The part takes the orders that hold any of these words, but none that has a minus.")
        self.name.setFixedWidth(letters_wide(self, 22))
        for field in (self.name, self.words):
            field.committed.connect(self._take_rule)
        self._rule_row = holding(row(self.name, label("takes", muted=True, wrap=False), (self.words, 1)))
        self.orders = OrdersView(jobs, mapping, lambda _, changed: change(changed), report)
        self.rows, self.hint, self._views = RowsView(mapping, change), label(muted=True), QStackedWidget()
        self.asked_about = RowsModel()
        self._asked_table = TableView(self.asked_about, "The rows in question")
        self._hint_page = holding(column(self.hint, (self._asked_table, 100), None))
        for page in (self._hint_page, self.orders, self.rows):
            self._views.addWidget(page)
        self.switch = quiet(button("", self._switch))
        self._left = holding(column((self.part_table, 1), row((self.by, 1), self.switch)))
        self._left.setMinimumWidth(letters_wide(self, 44))
        self._left.setMaximumWidth(letters_wide(self, 56))
        self.setLayout(row((self._left, 1), (column(self._rule_row, (self._views, 1)), 2), spacing=14))

    def show_mapping(self, splits: bool) -> None:
        """At once, before its figures are known."""
        self._splits = splits
        self._left.setVisible(splits)
        self._list_parts(None)

    def show_result(self, table: Table, result: Imported) -> None:
        self._shown, structure = (table, result), result.structure
        names = ((at, f"By column {column_letter(at)}  {header[:40]}") for at, header in enumerate(structure.headers))
        self.by.set_options([(None, "By words in the text"), *names])
        self.by.set_value(structure.find(self._mapping().columns.get("group") or "\0"))
        self._list_parts(result)
        self.part_table.fit_columns()
        header = self.part_table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.rows.show_result(table, result)
        self._show_part()

    def _list_parts(self, result: Imported | None) -> None:
        """The cursor goes to a part that was just added, and otherwise stays with its part."""
        before, current = self.parts.names, self._current_part()
        self.parts.show_parts(result)
        names = self.parts.names
        added = [name for name in names if name not in before]
        wanted = added[0] if len(added) == 1 else current if current in names else None
        at, cursor = names.index(wanted) if wanted else 0, self.part_table.currentIndex()
        if names and cursor.row() != at:
            self.part_table.setCurrentIndex(self.parts.index(at, max(cursor.column(), 0)))

    def _current_part(self) -> str | None:
        at = self.part_table.currentIndex().row()
        return self.parts.names[at] if 0 <= at < len(self.parts.names) else None

    def _follow_part(self) -> None:
        self.rows.show_part(self._current_part() or "")
        self._show_part()

    def _show_part(self) -> None:
        if self._shown is None:
            return
        result, name = self._shown[1], self._current_part() if self._splits else ""
        rule = self.parts.rule(self.part_table.currentIndex().row()) if name else None
        self._rule_row.setVisible(rule is not None)
        self.name.set_value(rule.name if rule else "")
        self.words.set_value(rule_text(rule) if rule else "")
        is_orders = result.structure.layout == "orders"
        self.switch.setVisible(is_orders)
        self.switch.setText("Show renewals" if self._wants_rows else "Move rows")
        orders = next((part.sorted for part in result.parts if part.name == name), None)
        self._jobs.cancel(self.orders)
        if self._splits and (self._wants_rows or not is_orders):
            self._views.setCurrentWidget(self.rows)
        elif orders is None or result.blocking:
            rows = result.blocking[0].rows if result.blocking else None
            waits = result.blocking and (self._mapping().splits or not self._splits)
            self.hint.setText(_THESE_ROWS if rows is not None else _ANSWER_FIRST if waits else _TICK)
            if rows is None and waits and result.split:
                rows = result.split.members.get(name or "")
            self._asked_table.setVisible(rows is not None)
            if rows is not None:
                self._rule_row.hide()
                self.asked_about.show_rows(*self._shown, rows)
                self._asked_table.fit_columns()
            self._views.setCurrentWidget(self._hint_page)
        else:
            self.orders.parts = tuple(part.name for part in result.parts)
            self._jobs.submit(self.orders, lambda _: ShownOrders.of(orders), self._show_orders)

    def _show_orders(self, shown: ShownOrders) -> None:
        self.orders.show_orders(shown)
        self._views.setCurrentWidget(self.orders)

    def _switch(self) -> None:
        self._wants_rows = not self._wants_rows
        self._show_part()

    def _take_rule(self) -> None:
        mapping, old = self._mapping(), self.parts.rule(self.part_table.currentIndex().row())
        if old is None:
            return
        try:
            new = rule_from_text(self.name.value(), self.words.value())
            exists = old.name in self.parts.settled
            require(new.name == old.name or not exists, "This part exists. Rename it in the list of parts instead.")
            mapping = renamed(mapping, old.name, new.name)
            self._change(mapping.but(rules=tuple(new if each.name == new.name else each for each in mapping.rules)))
        except InputError as error:
            self._report(str(error))

    def _choose_split(self) -> None:
        assert self._shown is not None
        mapping, chosen = self._mapping(), self.by.value()
        self._worded = self._worded if self.parts.by_column else mapping
        if chosen is None:
            self._change(mapping.split_like(self._worded))
        else:
            self._change(mapping.unsplit().with_columns(group=self._shown[1].structure.reference(chosen)))


_THESE_ROWS = "The question below is about these rows. Once it is answered, the renewals show here."
_ANSWER_FIRST = "Answer the question below. Each part's renewals then show here."
_TICK = "Tick a part to see its renewals, or type another at the end of the list."
