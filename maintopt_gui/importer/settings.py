"""The questions of an import. Only those that apply to the layout are shown."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from maintopt.files.importing import Imported, Mapping
from maintopt.files.importing.cells.table import column_letter
from maintopt.files.importing.cells.vocabulary import code_of
from maintopt.files.importing.mapping import IGNORE, LAYOUT_ROLES, SHARED_ROLES
from maintopt.study import EVENTS
from maintopt.study.base import not_negative
from maintopt.units import COMMON_TIME_UNITS, Units
from maintopt.views.evidence.records import STATE_NAMES
from maintopt_gui.importer.choice_list import ChoiceList, line
from maintopt_gui.widgets.fields import Choice, NumberField, TextField, Tick
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import column, heading

ROLE_NAMES = {
    "time": "Age", "date": "Date", "start": "Installed", "end": "Removed", "unit": "Unit or asset",
    "event": "State or type", "count": "Count", "entry": "Watched from", "cost": "Cost",
    "failure_time": "Failure ages", "failure_count": "Failure counts", "running_time": "Survivor ages",
    "running_count": "Survivor counts", "preventive_time": "Removal ages", "preventive_count": "Removal counts",
    "status": "Order's status", "mode": "Failure mode", "meter": "Meter reading", "last_good": "Last seen working",
    "end_time": "Watched until", "text": "Text of the work", "order": "Order number", "cancelled": "Cancelled",
    "location": "Or else location", "site": "Site",
}  # fmt: skip
_RARE = ("entry", "status", "mode", "meter", "last_good", "end_time", "text", "order", "cancelled", "location", "site")
_LAYOUTS = {
    "ages": "An age and a state",
    "columns": "Failures and survivors apart",
    "dates": "Installed and removed dates",
    "units": "One column for each unit",
    "rows": "All failures of one unit",
    "orders": "A work order",
}
_MEANINGS = (*zip(EVENTS, STATE_NAMES, strict=True), (IGNORE, "Leave these rows out"))
_FOUND = (
    (None, "as the file shows"), ("exact", "at just that age"), ("previous", "since the inspection before"),
    ("new", "at any age before"),
)  # fmt: skip


def _with_header_row(mapping: Mapping, row: int | None) -> Mapping:
    not_negative(row=row)
    return mapping.but(header_row=row)


class ImportSettings(QWidget):
    def __init__(
        self, mapping: Callable[[], Mapping], change: Callable[[Mapping], None], report: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._mapping, self._change = mapping, change
        self._result: Imported | None = None
        self._form: Form[Mapping] = Form(mapping, lambda _, changed, __: change(changed), report)
        self.layout_choice = Choice("Layout", _LAYOUTS.items())
        self.layout_choice.committed.connect(self._choose_layout)
        self.roles = {role: Choice(name) for role, name in ROLE_NAMES.items()}
        for role, choice in self.roles.items():
            choice.committed.connect(partial(self._choose_column, role))
        self.more = Tick("More kinds of column")
        self.more.committed.connect(self._show_roles)
        self._codes = ChoiceList("What does each code mean?", _MEANINGS, partial(self._choose, "codes"))
        self.statuses = ChoiceList(
            "Was the work done?", ((True, "Done"), (False, "Not done")), partial(self._choose, "done")
        )
        self.assets = ChoiceList(
            "Assets that fell silent",
            ((True, "Retired then"), (False, "Still in service")),
            partial(self._choose, "retired"),
        )
        self.header_row = self._form.bind(
            NumberField("Header row (0: none)", "find", 6, whole=True),
            lambda each: each.header_row,
            _with_header_row,
        )
        open_choice = (None, "as the file shows")
        self.options: dict[str, Any] = {
            "match": TextField("Only rows with", "any text"),
            "until": TextField("Records end on", "year-month-day"),
            "end_at_last_order": Tick("Each asset ends at its last order", "Of any kind, for any part."),
            "found": Choice("A failure came", _FOUND),
            "date_order": Choice(
                "Dates start with", (open_choice, ("day", "the day"), ("month", "the month"), ("year", "the year"))
            ),
            "decimal": Choice("Decimal mark", (open_choice, (".", "a point: 1,234.5"), (",", "a comma: 1.234,5"))),
            "source_unit": Choice("Times are in"),
            "gaps": Tick("Add up each unit's gaps", "For times between the failures of a repaired unit."),
            "histories": Tick(
                "Units are repaired, not renewed",
                "A failure then leaves the unit as old, and only planned work renews it.",
            ),
            "still_running": Tick("Unfailed parts are still in service", "Also those that the file calls suspended."),
            "skip_bad": Tick("Skip rows with a bad cell"),
        }
        for key, field in self.options.items():
            self._form.bind_key(field, key)
        self._rows = {key: line(field) for key, field in (self.roles | self.options).items()}
        self.setLayout(
            column(
                heading("What does a row hold?"),
                self.layout_choice,
                *(self._rows[role] for role in self.roles),
                self.more,
                self._codes,
                self.statuses,
                self.assets,
                heading("Reading"),
                *(self._rows[key] for key in self.options),
                labelled(self.header_row),
                None,
                spacing=4,
            )
        )

    def show_result(self, result: Imported, study_units: Units) -> None:
        self._result, structure = result, result.structure
        self.options["source_unit"].set_options(
            [
                (
                    None,
                    f"{Units(result.source_unit).times}, as the file says"
                    if result.source_unit
                    else f"{study_units.times}, like the study",
                )
            ]
            + [(unit, Units(unit).times) for unit in dict.fromkeys((*COMMON_TIME_UNITS, study_units.time))]
        )
        self._form.refresh(result.source_unit)
        self.layout_choice.set_value(structure.layout)
        columns = [
            (None, "none"),
            *((at, f"{column_letter(at)}  {header[:40]}") for at, header in enumerate(structure.headers)),
        ]
        for role, choice in self.roles.items():
            choice.set_options(columns)
            choice.set_value(structure.roles.get(role))
        dated, is_orders = structure.layout in ("dates", "orders"), structure.layout == "orders"
        applies = {
            "until": dated, "date_order": dated, "histories": is_orders, "end_at_last_order": is_orders,
            "source_unit": not is_orders or "meter" in structure.roles,
            "gaps": structure.layout in ("ages", "units", "rows"),
            "still_running": structure.layout in ("ages", "columns", "dates"),
            "found": structure.layout in ("ages", "columns") and "last_good" not in structure.roles,
        }  # fmt: skip
        for key, shown in applies.items():
            self._rows[key].setVisible(shown)
        self._show_roles()
        last = self._codes.show_values(result.codes, self.more)
        last = self.statuses.show_values(result.statuses, last)
        self.assets.show_values({asset.name: asset.retired for asset in result.silent}, last)

    @property
    def codes(self) -> dict[str, Choice]:
        return self._codes.choices

    def _show_roles(self) -> None:
        """Those in use and the usual ones; the others on request."""
        assert self._result is not None
        structure, mapping = self._result.structure, self._mapping()
        possible = [role for role in LAYOUT_ROLES[structure.layout] if role in self.roles]
        rare = [
            role for role in possible if role in _RARE and role not in structure.roles and role not in mapping.columns
        ]
        for role in self.roles:
            self._rows[role].setVisible(role in possible and (role not in rare or self.more.value()))
        self.more.setVisible(bool(rare))

    def _choose_layout(self) -> None:
        mapping = self._mapping()
        self._change(mapping.but(layout=self.layout_choice.value(), columns={}, unused=()).split_like(mapping))

    def _choose_column(self, role: str) -> None:
        assert self._result is not None
        structure, chosen, mapping = self._result.structure, self.roles[role].value(), self._mapping()
        columns = mapping.columns | structure.references()
        for other, at in structure.roles.items():
            if at == chosen and not {role, other} & {*SHARED_ROLES}:
                columns[other] = ""
        columns[role] = "" if chosen is None else structure.reference(chosen)
        unused = tuple(name for name in mapping.unused if structure.find(name) != chosen)
        self._change(mapping.but(layout=structure.layout, columns=columns, unused=unused))

    def _choose(self, key: str, name: str, value: object) -> None:
        """An entry of one of the mapping's tables; None takes it out."""
        entries = {cell: each for cell, each in getattr(self._mapping(), key).items() if code_of(cell) != code_of(name)}
        self._change(self._mapping().but(**{key: entries if value is None else entries | {name: value}}))
