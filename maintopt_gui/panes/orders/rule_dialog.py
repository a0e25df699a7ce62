"""How a part's orders are found and sorted: what few need to change."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from maintopt.errors import InputError
from maintopt.files.importing import Mapping
from maintopt.files.importing.cells.dates import date_text
from maintopt.files.importing.orders.part_orders import PartOrders
from maintopt.files.importing.orders.settings import ends_of, with_ends, with_on_all
from maintopt.files.importing.orders.splitting import rule_from_text, rule_text
from maintopt.files.importing.orders.texts.lexicon import checked, read_words
from maintopt.study.recorded.imports import day_of
from maintopt.views.drawing.page import shortened
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.fields import Choice, TextField
from maintopt_gui.widgets.layout import button, column, commit_typing, heading, label, quiet, row
from maintopt_gui.widgets.messages import NoticeBar

_ENDS = (
    ("renewals", "an order that renews it"),
    ("faults", "any fault too, since it is never mended"),
    ("all", "every order"),
)
_FITTED_ON = ((None, "the machines that seem to have it"), (True, "all machines"), (False, "only those that name it"))
_OWN_WORDS = {"renewing": "That renew", "mending": "That repair", "pieces": "For small pieces"}


class MachinesModel(TableModel):
    def __init__(self, part: PartOrders, new: dict[str, str]) -> None:
        super().__init__()
        self.new, self._part = dict(new), part
        self._names = [part.fleet.names[code] for code in part.machines.tolist()]
        self.reshape(("Machine", "Watched from", "New on"), len(self._names))

    def text(self, row: int, column: int) -> str:
        start = self._part.spans[0][row]
        watched = f"{start:g}" if self._part.fleet.by_meter else date_text(start)
        return (self._names[row], watched, self.new.get(self._names[row], self.new.get("", "")))[column]

    def is_editable(self, row: int, column: int) -> bool:
        return column == 2

    def field(self, row: int, column: int) -> Any:
        return "muted" if column == 2 else None

    def change(self, row: int, column: int, value: Any) -> None:
        self.new.pop(self._names[row], None)
        if value.strip():
            self.new[self._names[row]] = date_text(day_of(value.strip()))


class RuleDialog(QDialog):
    def __init__(
        self,
        part: PartOrders,
        parts: tuple[str, ...],
        mapping: Mapping,
        change: Callable[[Mapping], None],
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"The rule for {shortened(part.name, 40)}" if part.name else "The rule")
        self._name, self._parts, self._mapping, self._change = part.name, parts, mapping, change
        self._rule = next((rule for rule in mapping.rules if rule.name == part.name), None)
        self.words, self.ends = TextField("Its words", "hose, hoses, -clamp"), Choice("Its life ends with", _ENDS)
        self.words.set_value(rule_text(self._rule) if self._rule else "")
        self.ends.set_value(ends_of(mapping, part.name))
        self.on_all = Choice("It is fitted on", _FITTED_ON)
        self.on_all.set_value(mapping.for_part(mapping.on_all, part.name))
        self.own = {kind: TextField(name, "one, another") for kind, name in _OWN_WORDS.items()}
        self._show_words(mapping.words)
        self.machines, self.messages = MachinesModel(part, mapping.new), NoticeBar()
        self.machines.refused.connect(self.messages.show_error)
        self.machine_table = TableView(self.machines, "Machines")
        self.machine_table.fit_columns()
        form = QFormLayout()
        for each in ([self.words] if self._rule else []) + [self.ends, self.on_all]:
            form.addRow(label(each.accessibleName(), wrap=False), each)
        form.addRow(
            row(
                label("Your site's words, for all parts", bold=True, wrap=False),
                None,
                quiet(button("From a file…", self._load)),
            )
        )
        for field in self.own.values():
            form.addRow(label(field.accessibleName(), wrap=False), field)
        self.words.setParent(self)
        self.words.setVisible(self._rule is not None)
        apply = button("Apply", self._apply)
        apply.setDefault(True)
        why = "With that date, the time up to a unit's first renewal is a life. Without it, that time is only counted."
        self.setLayout(
            column(
                form,
                heading("When was each machine new?"),
                label(why, muted=True),
                (self.machine_table, 1),
                self.messages,
                row(None, button("Cancel", self.reject), apply),
                margin=14,
            )
        )
        self.resize(560, 500)

    def _show_words(self, words: dict[str, tuple[str, ...]]) -> None:
        self._words = words
        for kind, field in self.own.items():
            field.set_value(", ".join(words.get(kind, ())))

    def _load(self) -> None:
        if path := file_dialogs.ask_to_open(self, "A site's words", "Words (*.toml *.txt)"):
            try:
                self._show_words(read_words(path))
            except InputError as error:
                self.messages.show_error(str(error))
            else:
                self.messages.show_remark(f"Read the words of {path.name}.")

    def _apply(self) -> None:
        commit_typing()
        mapping = with_ends(self._mapping, self._name, self.ends.value(), self._parts)
        mapping = with_on_all(mapping, self._name, self.on_all.value())
        try:
            rules = (
                rule_from_text(each.name, self.words.value()) if each is self._rule else each for each in mapping.rules
            )
            words = checked(self._words | {kind: field.value() for kind, field in self.own.items()})
            mapping = mapping.but(rules=tuple(rules), words=words, new=self.machines.new)
        except InputError as error:
            self.messages.show_error(str(error))
        else:
            self.accept()
            self._change(mapping)
