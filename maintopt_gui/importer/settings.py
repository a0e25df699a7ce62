"""The questions of an import. Only those that apply to the layout are shown."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from maintopt.files.importing import Imported, Mapping
from maintopt.files.importing.mapping import IGNORE, LAYOUT_ROLES
from maintopt.files.importing.table import column_letter
from maintopt.study import EVENTS
from maintopt.study.base import not_negative
from maintopt.units import COMMON_TIME_UNITS, Units
from maintopt.views.records import STATE_NAMES
from maintopt_gui.widgets.fields import Choice, NumberField, TextField, Tick
from maintopt_gui.widgets.form import Field, Form, labelled
from maintopt_gui.widgets.layout import button, column, heading, holding, label, letters_wide, row

ROLE_NAMES = {
    "time": "Age", "date": "Date", "start": "Installed", "end": "Removed", "unit": "Unit or asset",
    "event": "State or type", "count": "Count", "entry": "Watched from", "cost": "Cost",
    "failure_time": "Failure ages", "failure_count": "Failure counts", "running_time": "Survivor ages",
    "running_count": "Survivor counts", "preventive_time": "Removal ages", "preventive_count": "Removal counts",
}  # fmt: skip
_LAYOUTS = {
    "ages": "An age and a state",
    "columns": "Failures and survivors apart",
    "dates": "Installed and removed dates",
    "units": "One column for each unit",
    "orders": "A work order",
}
_MEANINGS = ((None, "choose…"), *zip(EVENTS, STATE_NAMES, strict=True), (IGNORE, "Leave these rows out"))
_MOST_CODES = 30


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
        self.codes: dict[str, Choice] = {}
        self._code_rows, self._code_heading = column(), heading("What does each code mean?")
        self._ignore_rest = button("Leave out all other codes", self._ignore_open_codes)
        self.header_row = self._form.bind(
            NumberField("Header row (0: none)", "find", 6, whole=True),
            lambda each: each.header_row,
            _with_header_row,
        )
        open_choice = (None, "as the file shows")
        self.options: dict[str, Any] = {
            "match": TextField("Only rows with", "any text"),
            "until": TextField("Records end on", "year-month-day"),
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
            "skip_bad": Tick("Skip rows with a bad cell"),
        }
        for key, field in self.options.items():
            self._form.bind_key(field, key)
        self._rows = {key: _line(field) for key, field in (self.roles | self.options).items()}
        self.setLayout(
            column(
                heading("What does a row hold?"),
                self.layout_choice,
                *(self._rows[role] for role in self.roles),
                self._code_heading,
                self._code_rows,
                self._ignore_rest,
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
            self._rows[role].setVisible(role in LAYOUT_ROLES[structure.layout])
            choice.set_options(columns)
            choice.set_value(structure.roles.get(role))
        dated = structure.layout in ("dates", "orders")
        applies = {
            "until": dated, "date_order": dated, "source_unit": not dated,
            "gaps": structure.layout in ("ages", "units"), "histories": structure.layout == "orders",
        }  # fmt: skip
        for key, shown in applies.items():
            self._rows[key].setVisible(shown)
        self._show_codes(result.codes)

    def _show_codes(self, meanings: dict[str, str | None]) -> None:
        cells = list(meanings)
        if len(cells) > _MOST_CODES:
            cells = sorted(cells, key=lambda cell: meanings[cell] is not None)[:_MOST_CODES]
        if cells != list(self.codes):
            for old in self.codes.values():
                if line := old.parentWidget():
                    line.hide()
                    line.deleteLater()
            self.codes = {cell: Choice(cell[:16] or "(empty)", _MEANINGS) for cell in cells}
            previous: QWidget = self.roles["preventive_count"]
            for cell, choice in self.codes.items():
                choice.committed.connect(partial(self._choose_meaning, cell))
                self._code_rows.addWidget(_line(choice))
                QWidget.setTabOrder(previous, choice)
                previous = choice
        for cell, choice in self.codes.items():
            choice.set_value(meanings[cell])
        self._code_heading.setVisible(bool(cells))
        self._ignore_rest.setVisible(None in meanings.values() and any(meanings.values()))

    def _choose_layout(self) -> None:
        self._change(self._mapping().but(layout=self.layout_choice.value(), columns={}))

    def _choose_column(self, role: str) -> None:
        assert self._result is not None
        structure, chosen = self._result.structure, self.roles[role].value()
        columns = dict(self._mapping().columns)
        for other, at in structure.roles.items():
            columns[other] = "" if at == chosen else f"${column_letter(at)}"
        columns[role] = "" if chosen is None else f"${column_letter(chosen)}"
        self._change(self._mapping().but(layout=structure.layout, columns=columns))

    def _choose_meaning(self, cell: str) -> None:
        codes = {**self._mapping().codes, cell: self.codes[cell].value()}
        self._change(self._mapping().but(codes={code: meaning for code, meaning in codes.items() if meaning}))

    def _ignore_open_codes(self) -> None:
        assert self._result is not None
        still_open = {cell: IGNORE for cell, meaning in self._result.codes.items() if meaning is None}
        self._change(self._mapping().but(codes=self._mapping().codes | still_open))


def _line(field: Field) -> QWidget:
    if isinstance(field, Tick):
        return holding(row(field))
    caption = label(field.accessibleName(), wrap=False)
    caption.setMinimumWidth(letters_wide(caption, 15))
    return holding(row(caption, (field, 1)))
