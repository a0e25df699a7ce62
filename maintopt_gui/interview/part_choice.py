"""Choosing the parts to ask about, and saying what counts as a failure of each."""

from collections.abc import Collection
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QWidget

from maintopt.pooling.informed import settings_of
from maintopt.study.base import require
from maintopt.study.experts.asked_units import with_asked_unit
from maintopt.study.experts.replies import is_worth_asking, replies, topic_of
from maintopt.study.experts.steps import answers_at, asked_questions
from maintopt.study.modes import places, with_part_at
from maintopt.units import Units, counted
from maintopt.views.drawing.page import shortened
from maintopt.views.interview.paper import asked_ages
from maintopt_gui.panes.ready_questions import ReadyQuestions
from maintopt_gui.state.document import Document
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.fields import Tick
from maintopt_gui.widgets.layout import button, column, heading, letters_wide, row
from maintopt_gui.widgets.messages import Strip

_UNIT = 2  # the column


class PartsModel(TableModel):
    """A row for each part or mode. A part's modes are ticked together."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, study = document, document.study
        self._places = places(study)
        self._askable = [is_worth_asking(answers_at(study, place)) for place in self._places]
        # A part that calibration questions are drawn from is left out, until someone has answered about it.
        sources = {question.about for question in study.calibration.questions}
        self.chosen = {
            place.part
            for place in self._places
            if study.components[place.part].name not in sources or replies(answers_at(study, place))
        }
        self.reshape(("Part", "What counts as a failure", "Ask in"), len(self._places))

    def _is_asked(self, row: int) -> bool:
        return self._askable[row] and self._places[row].part in self.chosen

    @property
    def names(self) -> tuple[str, ...]:
        parts = self._document.study.components
        return tuple(
            dict.fromkeys(parts[place.part].name for row, place in enumerate(self._places) if self._is_asked(row))
        )

    @property
    def undefined(self) -> list[int]:
        return [row for row in range(self.size) if self._is_asked(row) and not self.edit_text(row, 1).strip()]

    @property
    def first_open(self) -> tuple[int, int]:
        """The cell to start at."""
        asked = ((row, 0) for row in range(self.size) if self._is_asked(row))
        return next(((row, 1) for row in self.undefined), next(asked, (0, 0)))

    @property
    def overruled(self) -> list[str]:
        """Chosen parts whose models have typed values in place of what the experts will be asked."""
        parts = (self._document.study.components[index] for index in sorted(self.chosen))
        return [
            part.name
            for part in parts
            if any(each.is_typed(part.model) for each in settings_of(part.model)[1]) and topic_of(part) != "life"
        ]

    def choose(self, parts: set[int]) -> None:
        self.chosen = parts
        self.reshape(self.headers, self.size)

    def edit_text(self, row: int, column: int) -> str:
        study, place = self._document.study, self._places[row]
        if column == _UNIT:
            return asked_ages(study, place).units.times if self._askable[row] else ""
        part = answers_at(study, place)
        return part.failure_definition if column else part.name

    def text(self, row: int, column: int) -> str:
        if column == _UNIT:
            return self.edit_text(row, column)
        if column and not self._askable[row]:
            return "nothing to ask: its life is typed in the Model tab"
        return " ".join(self.edit_text(row, column).split()) or "type it here"

    def tip(self, row: int, column: int) -> str:
        return self.edit_text(row, column)

    def ink(self, row: int, column: int) -> QColor | None:
        return None if self._askable[row] and self.edit_text(row, column) else theme.current().colour("muted")

    def tint(self, row: int, column: int) -> QColor | None:
        return (
            theme.current().colour("warm", 0.18)
            if self._is_asked(row) and not self.edit_text(row, column).strip()
            else None
        )

    def ticked(self, row: int, column: int) -> bool | None:
        return None if column else self._is_asked(row)

    def is_editable(self, row: int, column: int) -> bool:
        return column > 0 and self._askable[row]

    def change(self, row: int, column: int, value: Any) -> None:
        study, place = self._document.study, self._places[row]
        if column == _UNIT:
            ages = asked_ages(study, place)
            unit = ages.named_in(f"1 {value}")
            require(unit in ages.choices, f"Type {' or '.join(Units(each).times for each in ages.choices)}.")
            self._document.edit("Ask in another time unit", with_asked_unit(study, place, unit))
        elif column:
            part = answers_at(study, place).but(failure_definition=value.strip())
            self._document.edit("Change what counts as a failure", with_part_at(study, place, part))
        self.choose(self.chosen if column else self.chosen | {place.part} if value else self.chosen - {place.part})


class PartChoice(QWidget):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.model = document, PartsModel(document)
        self.table = TableView(self.model, "Parts")
        self.table.setColumnWidth(0, letters_wide(self, 26))
        self.table.setColumnWidth(_UNIT, letters_wide(self, 10))
        self.table.horizontalHeader().setStretchLastSection(False)
        self.table.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.table.clicked.connect(
            lambda index: self.table.edit(index) if index.column() and index.row() in self.model.undefined else None
        )
        self.table.setCurrentIndex(self.model.index(*self.model.first_open))
        self.reminder, self.calibration = Strip(), Tick("")
        self.calibration.setChecked(True)
        self.suggest = button(
            "&Questions from the records…", self._suggest, "Calibration questions about the parts that are not ticked."
        )
        everything = set(range(len(document.study.components)))
        tools = row(
            (heading("About which parts?"), 1),
            button("&All", lambda: self.model.choose(everything)),
            button("N&one", lambda: self.model.choose(set())),
        )
        self.setLayout(column(tools, (self.table, 1), self.reminder, row(self.calibration, None, self.suggest)))
        self.model.dataChanged.connect(self.refresh)
        self.model.refused.connect(lambda message: self.reminder.say(message) if message else self.refresh())
        self.offers_calibration = True
        self.refresh()

    def choose_only(self, names: Collection[str]) -> None:
        self.model.choose({index for index, part in enumerate(self._document.study.components) if part.name in names})
        self.table.setCurrentIndex(self.model.index(*self.model.first_open))

    @property
    def parts(self) -> tuple[str, ...]:
        return self.model.names

    @property
    def questions(self) -> list[int]:
        is_wanted = self.offers_calibration and self.calibration.value()
        return asked_questions(self._document.study, self.parts) if is_wanted else []

    def refresh(self) -> None:
        study, undefined = self._document.study, self.model.undefined
        count, held = len(asked_questions(study, self.parts)), len(study.calibration.questions)
        left_out = f" ({held - count} about ticked parts are left out)" * (held > count)
        self.calibration.setText(f"Also ask {counted(count, '&calibration question')}{left_out}")
        self.calibration.setVisible(self.offers_calibration and held > 0)
        self.suggest.setVisible(self.offers_calibration and any(len(part.records) for part in study.components))
        which = (
            shortened(self.model.text(undefined[0], 0), 40) if len(undefined) == 1 else counted(len(undefined), "part")
        )
        message = f"Nothing says what counts as a failure of {which}. Type it above, so that all experts mean the same."
        overruled = shortened(", ".join(self.model.overruled), 60)
        typed = f"{overruled}: what is typed in the Model tab wins over the answers, until you clear it."
        self.reminder.say("\n".join([message] * bool(undefined) + [typed] * bool(overruled)))
        self.changed.emit()

    def _suggest(self) -> None:
        dialog = ReadyQuestions(self._document, self.parts, self)
        dialog.accepted.connect(lambda: self.calibration.setChecked(True))
        dialog.accepted.connect(self.refresh)
        dialog.open()
