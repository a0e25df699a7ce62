"""Answers that are a handful of numbers, asked for one by one."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from maintopt.errors import InputError
from maintopt.views.interview.questions import Ask, Questions
from maintopt_gui.editors.base import A, AnswerEditor
from maintopt_gui.widgets.fields import AgeField, NumberField, size_text_like
from maintopt_gui.widgets.layout import column, label, prose
from maintopt_gui.widgets.options import Options
from maintopt_gui.workers.jobs import JobRunner

Field = NumberField | Options


class NumbersEditor(AnswerEditor[A]):
    def __init__(self, jobs: JobRunner, questions: Questions[A]) -> None:
        super().__init__(jobs)
        self.kind, self.questions, self._usual_questions = questions.kind, questions, questions
        self.fields: list[Field] = []
        self.grid = QGridLayout()
        self._captions: list[QLabel] = []
        self._asked = 0

    def place(self, index: int, caption: QLabel, field: Field) -> None:
        raise NotImplementedError

    def _given(self) -> list[float | None]:
        return [field.value() for field in self.fields]

    def _asks(self, given: Sequence[float | None] = ()) -> list[Ask]:
        return self.questions.asks(self.subject.units, self.subject.things, given)

    def prompt(self) -> str:
        try:
            given = self._given()
        except InputError:
            given = []
        return self._asks(given)[self._asked].prompt

    def question(self) -> str:
        return self.prompt()

    def hint(self) -> str:
        choices = self._asks()[self._asked].choices
        return "Click one, or type its number." if choices else "Type each answer, and press Enter."

    def _empty_fields(self) -> list[Field]:
        return [field for index in self.questions.order if (field := self.fields[index]).is_empty]

    def restart(self) -> QWidget:
        field = next(iter(self._empty_fields()), self.fields[self.questions.order[0]])
        self.select(self.fields.index(field))
        return field

    def select(self, index: int) -> None:
        self._asked = index
        self.prompt_changed.emit()

    def missing(self) -> str:
        empty = self._empty_fields()
        if not empty:
            return ""
        empty[0].setFocus(Qt.FocusReason.TabFocusReason)
        is_blank = len(empty) == len(self.fields)
        return (
            "There is no answer yet. Give one, or skip this part."
            if is_blank
            else "One more value is needed."
            if len(empty) == 1
            else "More values are needed."
        )

    def clear(self) -> None:
        self.questions = self.questions.like(self.answer) if self.answer else self._usual_questions
        self.show_fields()
        self._asked = self.questions.order[0]
        for field in self.fields:
            field.set_value(None)

    def show_fields(self) -> None:
        asks = self._asks()
        for widget in (*self.fields[len(asks) :], *self._captions[len(asks) :]):
            widget.hide()
            widget.deleteLater()
        del self.fields[len(asks) :], self._captions[len(asks) :]
        for index in range(len(self.fields), len(asks)):
            field = self._field_for(asks[index])
            field.entered.connect(partial(self.select, index))
            field.committed.connect(partial(self._take, field))
            field.returnPressed.connect(partial(self._go_on, index))
            self.fields.append(field)
            self._captions.append(label(bold=True, wrap=False))
            self.place(index, self._captions[-1], field)
            if self.parent():
                size_text_like(self, self._captions[-1], field)
        for ask, caption, field in zip(asks, self._captions, self.fields, strict=True):
            caption.setText(ask.caption)
            field.setAccessibleName(ask.caption)
            field.setPlaceholderText(ask.unit)
        for earlier, later in pairwise(self.questions.order):
            QWidget.setTabOrder(self.fields[earlier], self.fields[later])
        self._asked = min(self._asked, len(asks) - 1)

    def _field_for(self, ask: Ask) -> Field:
        if ask.choices:
            return Options("", ask.choices)
        return self.age_field("", 10) if ask.is_age else NumberField("", letters=10)

    def redraw(self) -> None:
        if self.answer:
            for field, value in zip(self.fields, self.questions.values(self.answer), strict=True):
                field.set_value(value)

    def _take(self, field: Field) -> None:
        """Any field commits them all, since they are only valid together."""
        if isinstance(field, AgeField) and len(self._empty_fields()) == len(self.fields) - 1 and self.answer is None:
            self.follow_unit(field)
        try:
            values = [value for value in self._given() if value is not None]
            if len(values) == len(self.fields):
                self.commit(self.questions.answer(self.subject.expert, values, self.answer))
                return
            if self.answer:
                raise InputError("An answer needs all its values. Enter one, or press Escape to take it back.")
        except InputError as error:
            field.mark(True)
            self.refused.emit(str(error))
            return
        for each in self.fields:
            each.mark(False)
        self.refused.emit("")
        self.half_given.emit(tuple(self._given()))

    def show_half_given(self, values: Sequence[float | None]) -> None:
        if self.answer is None and len(values) == len(self.fields):
            for field, value in zip(self.fields, values, strict=True):
                field.set_value(value)

    def _go_on(self, index: int) -> None:
        field, order = self.fields[index], self.questions.order
        field.finish()
        # A value that clashes with a later one may be right, and that one the next to change.
        later = [self.fields[at] for at in order[order.index(index) + 1 :]]
        wanting = [each for each in self.fields if each.is_empty or each.is_invalid]
        is_stuck = field.is_empty or (field.is_invalid and self.answer is None)
        if target := next(iter([field] if is_stuck else later or wanting), None):
            target.setFocus(Qt.FocusReason.TabFocusReason)
            target.selectAll()
        else:
            self.completed.emit()


class ListEditor(NumbersEditor[A]):
    """For a model's own questions, which have no plot to draw in."""

    def __init__(self, jobs: JobRunner, questions: Questions[A]) -> None:
        super().__init__(jobs, questions)
        self.grid.setSpacing(10)
        self.grid.setColumnStretch(2, 1)
        self._units: dict[int, QLabel] = {}
        self.inputs.setLayout(self.grid)
        self.show_fields()
        self.setLayout(column(self.inputs, None))

    def place(self, index: int, caption: QLabel, field: Field) -> None:
        self.grid.addWidget(caption, 2 * index, 0)
        if self._asks()[index].choices:
            self.grid.addWidget(field, 2 * index + 1, 0, 1, 3)
        else:
            self._units[index] = prose(muted=True)
            self.grid.addWidget(field, 2 * index, 1)
            self.grid.addWidget(self._units[index], 2 * index, 2)

    def show_fields(self) -> None:
        super().show_fields()
        for index, unit in self._units.items():
            unit.setText(self._asks()[index].unit)
            self.fields[index].setPlaceholderText("")
