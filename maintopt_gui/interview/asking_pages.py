"""The pages that ask for numbers."""

from collections.abc import Hashable
from datetime import date
from typing import Any

from PySide6.QtWidgets import QGridLayout, QStackedWidget, QWidget

from maintopt.errors import InputError
from maintopt.study import Component, Histogram, Judgment, Question, ThreePoint
from maintopt.study.edits import (
    replaced,
    with_judgment,
    with_quantiles,
    with_questions,
)
from maintopt.study.replies import with_numbers
from maintopt.units import Units, percent
from maintopt.views.feedback import Feedback
from maintopt_gui.editors.base import AnswerEditor, Subject
from maintopt_gui.editors.histogram import HistogramEditor
from maintopt_gui.editors.three_point import ThreePointEditor
from maintopt_gui.interview.page import TEXT_SCALE, Page
from maintopt_gui.widgets.facts import Sentences
from maintopt_gui.widgets.fields import NumberField, TextField
from maintopt_gui.widgets.layout import column, label, row
from maintopt_gui.widgets.radios import Radios


class QuestionPage(Page):
    def build(self) -> None:
        self.method = Radios(
            "", ((Histogram, "&Count failures out of 100"), (ThreePoint, "&Give three ages")), across=True
        )
        self.method.set_value(Histogram)
        self.method.committed.connect(self._switch)
        self.editors: dict[type, AnswerEditor[Any]] = {
            Histogram: HistogramEditor(self.jobs),
            ThreePoint: ThreePointEditor(self.jobs),
        }
        self._stack, self.hint, self._shown = QStackedWidget(), label(muted=True), -1
        for editor in self.editors.values():
            editor.simplify()
            editor.edited.connect(self.take)
            editor.refused.connect(self.messages.show_error)
            editor.remarked.connect(self.messages.show_remark)
            editor.prompt_changed.connect(self._ask)
            self._stack.addWidget(editor)
        self.box = column(self.title, row((self.hint, 1), self.method), (self._stack, 1))
        self.setLayout(self.box)

    @property
    def editor(self) -> AnswerEditor[Any]:
        return self.editors[self.method.value()]

    def subject(self) -> Subject:
        return Subject(self.expert, self.own_view(), self.document.study.labels, 0, self.index)

    def refresh(self) -> None:
        subject = self.subject()
        if self._shown != self.index and (stored := subject.component.judgment_of(self.expert)):
            self.method.set_value(type(stored))
        self._shown = self.index
        self._stack.setCurrentWidget(self.editor)
        self.editor.show_subject(subject)
        self._ask()

    def _ask(self) -> None:
        self.title.setText(self.editor.prompt())
        self.hint.setText(self.editor.hint)

    def _switch(self) -> None:
        self.messages.show_error("")
        self.refresh()
        self.first_field().setFocus()

    def first_field(self) -> QWidget:
        return self.editor.restart()

    def take(self, answer: Judgment, gesture: Hashable) -> None:
        self.store("Change the answer", with_numbers(self.part, answer, date.today().isoformat()), gesture)

    def objection(self) -> str:
        if any(field.is_invalid for field in self.editor.findChildren(TextField)):
            return "The marked value could not be used. Correct it first."
        return "" if self.editor.is_counted else "There is no answer yet. Give one, or skip this part."

    def conclude(self, part: Component) -> Component:
        return self.with_history(part, confirmed=False)


class PracticePage(QuestionPage):
    """Its answer stays in the page, and never reaches the study."""

    def build(self) -> None:
        super().build()
        self._practice, self._meaning = Component("Car battery"), Sentences(lines=1)
        self.box.insertWidget(0, label("First a practice question, which does not count."))
        self.box.addWidget(self._meaning)
        for editor in self.editors.values():
            editor.described.connect(self._describe)

    def subject(self) -> Subject:
        return Subject(self.expert, self._practice, Units("year"), 0, None, "car batteries")

    def _describe(self, found: Feedback) -> None:
        self._meaning.show_lines([" ".join(["That would mean:", *found.sentences[:2]])] if found.sentences else [])

    def take(self, answer: Judgment, gesture: Hashable) -> None:
        self._practice = with_judgment(self._practice, answer)
        self.refresh()

    def objection(self) -> str:
        return ""


class CalibrationPage(Page):
    text_scale = TEXT_SCALE

    def build(self) -> None:
        levels, grid = self.document.study.calibration.levels, QGridLayout()
        self.fields = [NumberField(f"The {percent(level)} value", letters=9) for level in levels]
        self._shown: object = None
        for place, (level, field) in enumerate(zip(levels, self.fields, strict=True)):
            words = {
                levels[0]: "I would be surprised if it were below",
                levels[-1]: "I would be surprised if it were above",
            }
            odds = (
                f"a chance of {percent(1 - level)} that it is higher"
                if level > 0.5
                else f"a chance of {percent(level)} that it is lower"
            )
            grid.addWidget(
                label(
                    "My best guess is"
                    if level == 0.5
                    else words.get(level, "It may be below" if level < 0.5 else "It may be above"),
                    wrap=False,
                ),
                place,
                0,
            )
            grid.addWidget(field, place, 1)
            grid.addWidget(
                label("as likely higher as lower" if level == 0.5 else odds, muted=True, wrap=False), place, 2
            )
            field.committed.connect(self._take)
            field.returnPressed.connect(self.focusNextChild)
        grid.setColumnStretch(2, 1)
        grid.setSpacing(14)
        note = label(
            "Nobody expects you to know this exactly. A wide range is a good answer when you are unsure.",
            muted=True,
        )
        self.setLayout(column(self.title, note, grid, None, spacing=22))

    @property
    def _question(self) -> Question:
        return self.document.study.calibration.questions[self.index]

    def refresh(self) -> None:
        given = self._question.answers.get(self.expert, ())
        self.title.setText(self._question.text)
        if (self.index, given) != self._shown:
            self._shown = self.index, given
            for place, field in enumerate(self.fields):
                field.set_value(given[place] if given else None)

    def first_field(self) -> QWidget:
        return self.fields[0]

    def _take(self) -> str:
        study = self.document.study
        try:
            values = tuple(value for field in self.fields if (value := field.value()) is not None)
            if 0 < len(values) < len(self.fields):
                return "Fill in every value, or skip this question."
            questions = replaced(
                study.calibration.questions, self.index, with_quantiles(self._question, self.expert, values)
            )
        except InputError as error:
            self.messages.show_error(str(error))
            return str(error)
        self.messages.show_error("")
        self.document.edit("Answer a question", with_questions(study, questions))
        return ""

    def objection(self) -> str:
        return self._take()
