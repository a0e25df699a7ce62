"""One page for each kind of step. A page is given only this expert's own answers."""

from collections.abc import Hashable
from datetime import date
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QStackedWidget, QWidget

from maintopt.errors import InputError
from maintopt.study import Component, Histogram, Judgment, Question, ThreePoint
from maintopt.study.edits import (
    replaced,
    with_answer,
    with_component,
    with_judgment,
    with_quantiles,
    with_revision,
)
from maintopt.units import Units, percent
from maintopt.views.feedback import Feedback, answer_in_words, feedback
from maintopt_gui.editors.base import AnswerEditor, Subject
from maintopt_gui.editors.histogram import HistogramEditor
from maintopt_gui.editors.three_point import ThreePointEditor
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.facts import Sentences
from maintopt_gui.widgets.fields import Notes, NumberField, TextField
from maintopt_gui.widgets.layout import button, column, heading, label, row, scaled_font, scrolling
from maintopt_gui.widgets.messages import NoticeBar
from maintopt_gui.widgets.radios import Radios
from maintopt_gui.workspace import Workspace

_TITLE_SCALE = 2.2
_TEXT_SCALE = 1.7  # for pages with no plot


class Page(QWidget):
    forward = "&Next"
    text_scale = 1.0  # 1 leaves the font to the view
    back_requested = Signal()

    def __init__(self, workspace: Workspace, expert: str, messages: NoticeBar) -> None:
        super().__init__()
        self.document, self.jobs, self.expert, self.messages = workspace.document, workspace.jobs, expert, messages
        self.index, self.title = 0, label(scale=_TITLE_SCALE, bold=True)
        self.setFont(scaled_font(self.text_scale))
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def first_field(self) -> QWidget | None:
        return None

    def objection(self) -> str:
        """Why the interview cannot go on to the next step."""
        return ""

    def conclude(self, part: Component) -> Component:
        """The part as it is to be kept when the interview goes on."""
        return part

    @property
    def part(self) -> Component:
        return self.document.study.components[self.index]

    @property
    def answer(self) -> Judgment | None:
        return self.part.judgment_of(self.expert)

    def own_view(self) -> Component:
        return Component(self.part.name, judgments=(self.answer,) if self.answer else ())

    def store(self, label: str, part: Component, gesture: Hashable = None) -> None:
        self.document.edit(label, with_component(self.document.study, self.index, part), gesture)

    def with_history(self, part: Component, confirmed: bool) -> Component:
        """Keeps the first answer, and each confirmed one."""
        answer = part.judgment_of(self.expert)
        if answer is None or (answer.history and not confirmed):
            return part
        return with_judgment(part, with_revision(answer, date.today().isoformat(), confirmed))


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
        self.store("Change the answer", with_answer(self.part, answer, date.today().isoformat()), gesture)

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
        return Subject(self.expert, self._practice, Units("year"), 0, None)

    def _ask(self) -> None:
        super()._ask()
        self.title.setText(self.title.text().replace("new parts", "new car batteries"))

    def _describe(self, found: Feedback) -> None:
        self._meaning.show_lines([" ".join(["That would mean:", *found.sentences[:2]])] if found.sentences else [])

    def take(self, answer: Judgment, gesture: Hashable) -> None:
        self._practice = with_judgment(self._practice, answer)
        self.refresh()

    def objection(self) -> str:
        return ""


class CalibrationPage(Page):
    text_scale = _TEXT_SCALE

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
        self.document.edit("Answer a question", study.but(calibration=study.calibration.but(questions=questions)))
        return ""

    def objection(self) -> str:
        return self._take()


class AboutPage(Page):
    text_scale = _TEXT_SCALE

    def build(self) -> None:
        self._description, self._failure = label(), label()
        assume = label(
            "Imagine new parts in normal use, each left in until it fails. There are no wrong answers.", muted=True
        )
        self.setLayout(
            column(
                self.title,
                (
                    scrolling(
                        column(
                            self._description,
                            heading("What counts as a failure"),
                            self._failure,
                            assume,
                            None,
                            spacing=16,
                        )
                    ),
                    1,
                ),
                spacing=16,
            )
        )

    def refresh(self) -> None:
        self.title.setText(self.part.name)
        self._description.setText(self.part.description)
        self._description.setVisible(bool(self.part.description))
        self._failure.setText(
            self.part.failure_definition or "It no longer does its job, and has to be replaced or repaired."
        )

    def conclude(self, part: Component) -> Component:
        return self.with_history(part, confirmed=False)


class ReadBackPage(Page):
    forward = "&Yes, that sounds right"

    def build(self) -> None:
        self.title.setText("Does that sound right?")
        self.sentences, self._chart = label(scale=2.0), ChartView(self.jobs)
        self._chart.hide_menu_button()
        self.adjust = button("N&o, let me adjust it", self.back_requested.emit)
        words = column(
            label("Your answer means that:", muted=True), self.sentences, row(self.adjust, None), None, spacing=18
        )
        self.setLayout(column(self.title, (row((words, 1), (self._chart, 1), spacing=24), 1), spacing=16))

    def refresh(self) -> None:
        answer, part, units = self.answer, self.own_view(), self.document.study.labels
        self.sentences.setText("" if answer else "There is no answer for this part yet.")
        self._chart.setVisible(answer is not None)
        self.jobs.cancel(self)
        if answer:
            self.jobs.submit(self, lambda _: feedback(answer, part, units, 0), self._show)

    def _show(self, found: Feedback) -> None:
        self.sentences.setText("\n\n".join(found.sentences))
        self._chart.show_chart(found.charts["failed"])
        if self.isVisible():
            self.messages.show_notices(found.notices)

    def conclude(self, part: Component) -> Component:
        return self.with_history(part, confirmed=True)


class ReasonPage(Page):
    text_scale = _TEXT_SCALE

    def build(self) -> None:
        self.title.setText("Why do you think so?")
        self.reason = Notes("Reason", "What have you seen? What makes these parts fail sooner or later?")
        self.reason.committed.connect(self._take)
        self.setLayout(column(self.title, (self.reason, 1), spacing=16))

    def refresh(self) -> None:
        self.reason.set_value(self.answer.rationale if self.answer else "")
        self.reason.setEnabled(self.answer is not None)

    def first_field(self) -> QWidget:
        return self.reason

    def _take(self) -> None:
        if answer := self.answer:
            self.store(
                "Change the reason",
                with_judgment(self.part, answer.but(rationale=self.reason.value())),
                self.reason.gesture,
            )


class ThanksPage(Page):
    forward = "&Finish"
    text_scale = _TEXT_SCALE

    def build(self) -> None:
        self.title.setText("Thank you. That was all.")
        self._summary = label()
        self.setLayout(column(self.title, (scrolling(column(self._summary, None)), 1), spacing=16))

    def refresh(self) -> None:
        study = self.document.study
        answers = ((part.name, part.judgment_of(self.expert)) for part in study.components)
        self._summary.setText(
            "\n\n".join(f"{name}\n{answer_in_words(answer, study.labels)}" for name, answer in answers if answer)
        )
