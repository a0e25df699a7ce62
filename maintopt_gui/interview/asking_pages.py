"""The pages that ask for numbers."""

from collections.abc import Hashable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.study import Component, Histogram, Question, Study
from maintopt.study.base import require
from maintopt.study.edits import replaced, with_quantiles, with_questions
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.judgments import Reply, Topic
from maintopt.study.experts.replies import confirmed, latest_of, reply_of, with_draft, with_first_thought
from maintopt.study.experts.steps import with_interview
from maintopt.units import percent
from maintopt.views.drawing.page import shortened
from maintopt.views.evidence.answer_kinds import KINDS, kinds_for
from maintopt.views.interview.feedback import Feedback
from maintopt.views.interview.paper import calibration_asks
from maintopt.views.interview.questions import SETTINGS
from maintopt_gui.editors.base import AnswerEditor, Subject
from maintopt_gui.editors.switcher import Editors
from maintopt_gui.editors.unit_choice import UnitChoice
from maintopt_gui.interview.page import TEXT_SCALE, Page, today
from maintopt_gui.widgets.facts import Sentences
from maintopt_gui.widgets.fields import NumberField
from maintopt_gui.widgets.layout import column, label, prose, row, scrolling
from maintopt_gui.widgets.radios import Radios


class QuestionPage(Page):
    def build(self) -> None:
        self.method = Radios("", ((kind, f"&{KINDS[kind].invitation}") for kind in kinds_for("life")), across=True)
        self.method.set_value(Histogram)
        self.method.committed.connect(self._switch)
        self._editors, self.hint = Editors(self.jobs, self.prepare), prose(muted=True)
        self.unit = UnitChoice(self.choose_unit)
        self._shown: object = None
        # Two lines, so that the plot stays put from one question to the next.
        self.title.setMinimumHeight(2 * self.title.fontMetrics().lineSpacing())
        self.title.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.box = column(self.title, row((self.hint, 1), self.method, self.unit), (self._editors, 1))
        self.setLayout(self.box)

    def prepare(self, editor: AnswerEditor[Any]) -> None:
        editor.simplify()
        editor.edited.connect(self.take)
        editor.refused.connect(self.messages.show_error)
        editor.remarked.connect(self.messages.show_remark)
        editor.prompt_changed.connect(self._ask)
        editor.completed.connect(self.completed)
        editor.unit_named.connect(self.choose_unit)
        editor.half_given.connect(lambda values: self.keep_typed(values, self._named(editor.kind)))

    @property
    def editor(self) -> AnswerEditor[Any]:
        return self._editors.current

    def refresh(self) -> None:
        subject, kinds = self.subject(), kinds_for(self.topic)
        stored = latest_of(subject.component, self.expert, self.topic)
        if stored and self._shown != (self.step.place, type(stored)):
            self.method.set_value(type(stored))
        self._shown = self.step.place, type(stored)
        self.method.setVisible(len(kinds) > 1)
        kind: type[Reply] = self.method.value() if len(kinds) > 1 else kinds[0]
        self.unit.show_ages(subject.ages)
        self._editors.show_kind(kind).show_subject(subject)
        self._ask()

    def _named(self, kind: type[Reply]) -> str:
        """With the unit, so that half an answer does not come back under another."""
        return f"{KINDS[kind].name} ({self.subject().units.time})"

    def _ask(self) -> None:
        self.title.setText(self.editor.prompt())
        self.hint.setText(self.editor.hint())

    def _switch(self) -> None:
        self.messages.show_error("")
        self.refresh()
        self.editor.restart().setFocus(Qt.FocusReason.TabFocusReason)

    def choose_unit(self, unit: str) -> None:
        chosen = self.interview.but(asked_in=unit)
        self.document.edit("Answer in another time unit", with_interview(self.document.study, self.expert, chosen))

    @property
    def has_new_answer(self) -> bool:
        return self.change is not None and not self.change.unasked

    def skip_text(self) -> str:
        return "&Skip, and keep my answer" if self.has_new_answer else super().skip_text()

    def arrive(self) -> QWidget:
        self._shown, interview = None, self.interview
        begun = next((kind for kind in KINDS if self._named(kind) == interview.typed_as), None)
        self.method.set_value(begun)
        self.refresh()
        if self.editor.kind is begun:
            self.editor.show_half_given(interview.typed)
        return self.editor.restart()

    def take(self, draft: Draft, gesture: Hashable) -> None:
        counted = reply_of(self.part, self.expert, self.topic)
        if counted is None or self.answer is not counted or Draft(counted.bare()) != draft:
            self.store("Change the answer", with_draft(self.part, draft, today()), gesture)

    def objection(self) -> str:
        return self.editor.objection()

    def concluded(self) -> Study:
        return self.with_part(with_first_thought(self.part, self.expert, self.topic, today()))


class _AnswerWithMeaning(QuestionPage):
    """For an answer that has no read-back of its own."""

    def build(self) -> None:
        super().build()
        self._meaning = Sentences(lines=1)
        self.box.addWidget(self._meaning)

    def prepare(self, editor: AnswerEditor[Any]) -> None:
        super().prepare(editor)
        editor.described.connect(self._describe)

    def _describe(self, found: Feedback) -> None:
        self._meaning.show_lines([" ".join(found.sentences[:2])] if found.sentences else [])

    @property
    def has_new_answer(self) -> bool:
        return False


class CountPage(_AnswerWithMeaning):
    """How many really failed. Going on confirms it, and it may be left empty."""

    @property
    def topic(self) -> Topic:
        return "count"

    def build(self) -> None:
        super().build()
        self.box.setStretchFactor(self._editors, 0)
        self.box.addStretch(1)

    def _ask(self) -> None:
        super()._ask()
        self.hint.setText(SETTINGS["count"])

    def skip_text(self) -> str:
        return super().skip_text().replace(" this part", "")

    def objection(self) -> str:
        is_empty = all(field.is_empty for field in self.editor.findChildren(NumberField))
        return "" if is_empty else super().objection()

    def concluded(self) -> Study:
        return self.with_part(confirmed(self.part, self.expert, self.topic, today()))


class PracticePage(_AnswerWithMeaning):
    """Its answer stays in the page, and never reaches the study."""

    def build(self) -> None:
        super().build()
        self._practice, self._ages = Component("Car battery"), AgeUnit("year")

    def choose_unit(self, unit: str) -> None:
        self._ages = AgeUnit("year", shown_in=unit)
        self.refresh()

    @property
    def topic(self) -> Topic:
        return "life"

    def subject(self) -> Subject:
        return Subject(self.expert, self._practice, self._ages, 0, None, "car batteries")

    def take(self, draft: Draft, gesture: Hashable) -> None:
        self._practice = with_draft(self._practice, draft, today())
        self.refresh()

    def objection(self) -> str:
        return ""

    def concluded(self) -> Study:
        return self.document.study


class CalibrationPage(Page):
    text_scale = TEXT_SCALE

    def build(self) -> None:
        levels, grid = self.document.study.calibration.levels, QGridLayout()
        self.fields = [NumberField(f"The {percent(level)} value", letters=9) for level in levels]
        self._shown: object = None
        self._at_first: tuple[float, ...] = ()
        for place, (ask, field) in enumerate(zip(calibration_asks(levels), self.fields, strict=True)):
            grid.addWidget(label(ask.caption, wrap=False), place, 0)
            grid.addWidget(field, place, 1)
            grid.addWidget(label(ask.prompt, muted=True), place, 2)
            field.committed.connect(partial(self._take, field))
            field.returnPressed.connect(partial(self._go_on, place))
        grid.setColumnStretch(2, 1)
        grid.setSpacing(14)
        note = label(
            "Nobody expects you to know this exactly. A wide range is a good answer when you are unsure.", muted=True
        )
        self.setLayout(column(scrolling(column(self.title, note, grid, None, spacing=22))))

    @property
    def _question(self) -> Question:
        return self.document.study.calibration.questions[self.step.question]

    def refresh(self) -> None:
        given = self._question.answers.get(self.expert, ())
        self.title.setText(shortened(self._question.text, 600))
        if (self.step.question, given) != self._shown:
            self._shown = self.step.question, given
            for place, field in enumerate(self.fields):
                field.set_value(given[place] if given else None)

    def arrive(self) -> QWidget:
        self._at_first, self._shown = self._question.answers.get(self.expert, ()), None
        self.refresh()
        if not self._at_first:
            for field, value in zip(self.fields, self.interview.typed, strict=False):
                field.set_value(value)
        return next((field for field in self.fields if field.is_empty), self.fields[0])

    def _go_on(self, place: int) -> None:
        self.fields[place].finish()
        if place + 1 < len(self.fields):
            self.fields[place + 1].setFocus(Qt.FocusReason.TabFocusReason)
        elif not self.messages.text():
            self.completed.emit()

    def _with_values(self, values: tuple[float, ...]) -> Study:
        study = self.document.study
        answered = with_quantiles(self._question, self.expert, values)
        return with_questions(study, replaced(study.calibration.questions, self.step.question, answered))

    def _take(self, typed: NumberField | None = None) -> str:
        try:
            values = tuple(value for field in self.fields if (value := field.value()) is not None)
            is_whole = len(values) in (0, len(self.fields))
            require(
                not is_whole or list(values) == sorted(set(values)),
                "Each value must be above the one before it. Change one.",
            )
            require(
                self._question.scale == "linear" or all(value > 0 for value in values),
                "Enter values above 0, such as 0.1.",
            )
            study = self._with_values(values) if is_whole else self.document.study
        except InputError as error:
            if typed:
                typed.mark(True)
            self.messages.show_error(str(error))
            return str(error)
        for field in self.fields:
            field.mark(False)
        self.messages.show_error("")
        if is_whole:
            self.document.edit("Answer a question", study)
            return ""
        self.keep_typed(tuple(field.value() for field in self.fields))
        return "Fill in every value, or skip this question."

    def objection(self) -> str:
        return self._take()

    def skipped(self) -> Study:
        return self._with_values(self._at_first)
