"""The pages around a question: the part, the read-back, the reason and the end."""

from PySide6.QtWidgets import QWidget

from maintopt.study import Component
from maintopt.study.edits import (
    with_judgment,
)
from maintopt.views.answer_kinds import answer_in_words
from maintopt.views.feedback import Feedback, feedback
from maintopt_gui.interview.page import TEXT_SCALE, Page
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.fields import Notes
from maintopt_gui.widgets.layout import button, column, heading, label, row, scrolling


class AboutPage(Page):
    text_scale = TEXT_SCALE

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
    text_scale = TEXT_SCALE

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
    text_scale = TEXT_SCALE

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
