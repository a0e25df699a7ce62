"""The pages around a question: the part, the others' answers, the read-back, the reason and the end."""

from PySide6.QtWidgets import QWidget

from maintopt.files.typed import AgeUnit
from maintopt.study import Component, Study
from maintopt.study.conversion import scaled
from maintopt.study.experts.replies import confirmed, reply_of, topic_of, with_latest
from maintopt.study.experts.steps import answers_at, places_of
from maintopt.views.drawing.page import shortened
from maintopt.views.evidence.answer_kinds import answer_in_words
from maintopt.views.interview.feedback import Feedback, feedback
from maintopt.views.interview.paper import asked_ages
from maintopt.views.interview.questions import SETTINGS
from maintopt.views.interview.rounds import Others, others_for
from maintopt_gui.interview.page import TEXT_SCALE, Page, today
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.facts import RichLabel
from maintopt_gui.widgets.fields import Notes
from maintopt_gui.widgets.layout import button, column, heading, label, prose, row, scrolling, yielding


class AboutPage(Page):
    text_scale = TEXT_SCALE

    def build(self) -> None:
        self._description, self._failure, self._setting = prose(), prose(), label(muted=True)
        words = self.title, self._description, heading("What counts as a failure"), self._failure, self._setting
        self.setLayout(column(scrolling(column(*words, None, spacing=16))))

    def refresh(self) -> None:
        part, place = self.part, self.step.place
        is_mode = place is not None and place.mode is not None
        self.title.setText(part.name)
        self._description.setText(part.description)
        self._description.setVisible(bool(part.description))
        usual = (
            "It fails in this one way." if is_mode else "It no longer does its job, and has to be replaced or repaired."
        )
        self._failure.setText(part.failure_definition or usual)
        only = " Think of this kind of failure only, as if no other could happen." * is_mode
        self._setting.setText(f"{SETTINGS[self.topic]}{only} There are no wrong answers.")


class OthersPage(Page):
    """The one page that shows other experts' answers: in a second round, and without their names."""

    def build(self) -> None:
        self.title.setText("This is what the others said")
        self.chart, self.voices = ChartView(self.jobs), RichLabel()
        self.chart.hide_menu_button()
        note = label(
            "You need not agree. Change your answer on the next page only if a reason convinces you.", muted=True
        )
        both = row((scrolling(column(yielding(self.voices))), 2), (self.chart, 3), spacing=24)
        self.setLayout(column(self.title, note, (both, 1), spacing=10))

    def refresh(self) -> None:
        subject, roster = self.subject(), self.document.study.roster
        part, units = self.part, subject.units
        part = part.but(judgments=subject.shown(part.judgments), elicitation=subject.shown(part.elicitation))
        self.voices.show_content(())
        self.chart.hide()
        self.jobs.submit(self, lambda _: others_for(self.expert, part, units, roster), self._show)

    def _show(self, others: Others) -> None:
        self.voices.show_content(others.voices)
        if others.chart:
            self.chart.show_chart(others.chart)
            self.chart.show()


class ReadBackPage(Page):
    forward = "&Yes, that sounds right"

    def build(self) -> None:
        self.title.setText("Does that sound right?")
        self.sentences, self._chart = label(scale=1.7), ChartView(self.jobs)
        self._chart.hide_menu_button()
        self.adjust = button("N&o, let me adjust it", self.back_requested.emit)
        self.adjust.setAutoDefault(True)
        words = column(label("Your answer means that:", muted=True), self.sentences, None, spacing=14)
        words.insertLayout(2, row(self.adjust, None))
        left = column(scrolling(words))
        self.setLayout(column(self.title, (row((left, 1), (self._chart, 1), spacing=24), 1), spacing=14))

    def refresh(self) -> None:
        subject = self.subject()
        answer, part, units = subject.shown(self.answer), subject.component, subject.units
        self.sentences.setText(self.objection())
        self._chart.hide()
        self.jobs.cancel(self)
        if answer and not self.objection():
            self.jobs.submit(self, lambda _: feedback(answer, part, units, 0), self._show)

    def _show(self, found: Feedback) -> None:
        self.sentences.setText("\n\n".join(found.sentences))
        if chart := found.charts.get("failed"):
            self._chart.show_chart(chart)
            self._chart.show()
        if self.isVisible():
            self.messages.show_notices(found.notices)

    def objection(self) -> str:
        draft = self.part.elicitation.draft_of(self.expert, self.topic)
        is_whole = self.answer is not None and not (draft and draft.unasked)
        return "" if is_whole else "There is no whole answer for this part yet. Go back, or skip it."

    def concluded(self) -> Study:
        return self.with_part(confirmed(self.part, self.expert, self.topic, today(), self.interview.second_round))


class ReasonPage(Page):
    text_scale = TEXT_SCALE
    can_be_skipped = False  # the answer is confirmed by now, and Skip would seem to take it back

    def build(self) -> None:
        self.title.setText("Why do you think so?")
        self.reason = Notes("Reason", "What have you seen? What makes these parts fail sooner or later?")
        self.reason.committed.connect(self._take)
        self.setLayout(column(self.title, (self.reason, 1), label("Page Down goes on.", muted=True), spacing=10))

    def refresh(self) -> None:
        self.reason.set_value(self.answer.rationale if self.answer else "")
        self.reason.setEnabled(self.answer is not None)

    def arrive(self) -> QWidget:
        self.reason.moveCursor(self.reason.textCursor().MoveOperation.End)
        return self.reason

    def _take(self) -> None:
        reason = self.reason.value()
        part = with_latest(self.part, self.expert, self.topic, lambda each: each.but(rationale=reason))
        self.store("Change the reason", part, self.reason.gesture)


class ThanksPage(Page):
    forward = "&Finish"
    text_scale = TEXT_SCALE
    can_be_skipped = False

    def build(self) -> None:
        self.title.setText("Thank you. That was all.")
        self.summary = RichLabel()
        self.setLayout(column(self.title, (scrolling(column(yielding(self.summary), None)), 1), spacing=16))

    def _outcome(self, part: Component, ages: AgeUnit) -> str:
        answer, count = (reply_of(part, self.expert, topic) for topic in (topic_of(part), "count"))
        said = "\n".join(answer_in_words(scaled(each, ages.factor), ages.units) for each in (answer, count) if each)
        if not part.elicitation.draft_of(self.expert, topic_of(part)):
            return said or "Skipped."
        return (
            f"{said} A change was not confirmed, and does not count."
            if answer
            else f"Not confirmed, so it does not count. {said}".strip()
        )

    def refresh(self) -> None:
        study = self.document.study
        asked = [
            (answers_at(study, place), asked_ages(study, place, self.interview.asked_in))
            for place in places_of(study, self.interview)
        ]
        self.summary.show_content([(shortened(part.name, 120), self._outcome(part, ages)) for part, ages in asked])
