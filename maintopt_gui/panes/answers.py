"""The Answers tab: one expert's answer, what it means, and whether it counts."""

from collections.abc import Hashable
from datetime import date
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.pooling.usage import why_unused
from maintopt.study import Component, Histogram
from maintopt.study.edits import next_expert_name, with_component, with_expert
from maintopt.study.experts.asked_units import with_asked_unit
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.judgments import Reply, Topic
from maintopt.study.experts.replies import (
    confirmed,
    is_worth_asking,
    latest_of,
    replies,
    reply_of,
    topic_of,
    with_draft,
    with_latest,
    with_numbers,
    without_draft,
    without_reply,
)
from maintopt.study.modes import with_part_at
from maintopt.views.drawing.page import shortened
from maintopt.views.evidence.answer_kinds import KINDS, answer_in_words, kinds_for
from maintopt.views.evidence.answers import confirmation
from maintopt.views.evidence.pooling import colour_of
from maintopt.views.interview.feedback import Feedback, history_in_words
from maintopt.views.interview.paper import asked_ages
from maintopt_gui.editors.base import AnswerEditor, Subject
from maintopt_gui.editors.switcher import Editors
from maintopt_gui.editors.unit_choice import UnitChoice
from maintopt_gui.panes.base import Pane
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.facts import Sentences
from maintopt_gui.widgets.fields import Choice, Notes
from maintopt_gui.widgets.layout import (
    button,
    column,
    commit_typing,
    heading,
    holding,
    label,
    prose,
    quiet,
    row,
    scrolling,
)
from maintopt_gui.widgets.messages import Strip

_ROOMY = 560  # pixels of height, below which the small plots give way


def _today() -> str:
    return date.today().isoformat()


class AnswersPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._chosen: tuple[int, str] = -1, ""  # the study, and its expert
        self._expert = ""
        self._kind: type[Reply] = Histogram
        self._seen: object = None  # the answer from which the kind was last taken
        self._revising: object = None
        self._small = {key: ChartView(self.jobs) for key in ("failed", "density", "rate", "cost")}
        self._small_row = holding(row(*((view, 1) for view in self._small.values())))
        self.experts, self.method = Choice("Expert", letters=12), Choice("Way of asking", letters=15)
        self.experts.committed.connect(lambda: self._choose_expert(self.experts.value()))
        self.method.committed.connect(self._choose_kind)
        self.unit = UnitChoice(self._choose_unit)
        self.new_expert = button("New expert", self._add_expert, "Experts are renamed in the Experts tab.")
        self.withdraw = quiet(button("Remove this answer", self._withdraw))
        self.state = Strip()
        self.revise = button("Revise", self._revise, "The confirmed answer counts until you confirm the new one.")
        self.confirm = button("Confirm", self._confirm, "The expert agrees with what this answer means.")
        self.discard = button("Discard the draft", self._discard)
        for each in (self.revise, self.confirm, self.discard):
            self.state.box.addWidget(each)
        self._question, self._history = prose(scale=1.15, bold=True), label(muted=True)
        self._editors = Editors(self.jobs, self._prepare)
        self.sentences = Sentences(lines=7)
        self.reason = Notes("Reason", "In the expert's own words", lines=3)
        self.reason.committed.connect(self._take_reason)
        meaning = column(
            heading("This answer means that:"),
            self.sentences,
            heading("Why do you think so?"),
            self.reason,
            self._history,
            row(self.withdraw, None),
            None,
        )
        self.arrange(
            row(label("Expert", wrap=False), self.experts, self.new_expert, self.method, self.unit, None),
            self.state,
            self._question,
            (row((self._editors, 1), scrolling(meaning, 32), spacing=12), 13),
            (self._small_row, 7),
        )

    @property
    def editor(self) -> AnswerEditor[Any]:
        return self._editors.current

    @property
    def _topic(self) -> Topic:
        return self._kind.topic

    def _prepare(self, editor: AnswerEditor[Any]) -> None:
        editor.edited.connect(self._store)
        editor.unit_named.connect(self._choose_unit)
        editor.described.connect(self._describe)
        editor.prompt_changed.connect(self._ask)
        editor.refused.connect(self.notices.show_error)
        editor.remarked.connect(self.notices.show_remark)

    def _pick_expert(self, part: Component, names: list[str]) -> str:
        """The chosen one, or else the first who has something to show."""
        loads, name = self._chosen
        if loads == self.document.loads and name in names:
            return name
        answers = (*replies(part, topic_of(part)), *part.elicitation.drafted, *replies(part))
        return answers[0].expert if answers else names[0]

    def _pick_kind(self, part: Component) -> None:
        """It follows the expert's answer, and stays as chosen while that does."""
        wanted, own = (
            topic_of(part),
            [each for each in (*part.elicitation.drafted, *replies(part)) if each.expert == self._expert],
        )
        kinds = list(dict.fromkeys([*kinds_for(wanted), *map(type, own)]))
        place = self.document.selection, self._expert, wanted
        shown = latest_of(part, self._expert, self._topic)
        if not isinstance(self._seen, tuple) or self._seen[0] != place:
            shown = latest_of(part, self._expert, wanted) or next(iter(own), None)
        if shown and (place, type(shown)) != self._seen:
            self._kind = type(shown)
        self._kind = self._kind if self._kind in kinds else kinds[0]
        self._seen = place, shown and type(shown)
        self.method.set_options((kind, KINDS[kind].invitation) for kind in kinds)
        self.method.set_value(self._kind)
        self.method.setVisible(len(kinds) > 1)

    def refresh(self) -> None:
        document, part = self.document, self.document.component
        names = document.study.expert_names or [next_expert_name(())]
        expert = self._expert = self._pick_expert(part, names)
        marks = {each.expert: "  (draft)" for each in part.elicitation.drafted} | {
            each.expert: "  ✓" for each in replies(part) if each.topic != "count"
        }
        self.experts.set_options((name, name + marks.get(name, "")) for name in names)
        self.experts.set_value(expert)
        self._pick_kind(part)
        editor, latest = self._editors.show_kind(self._kind), latest_of(part, expert, self._topic)
        study = document.study
        ages = asked_ages(study, document.place) if study.components else AgeUnit.of(part, study)
        self.unit.show_ages(ages)
        colour, identity = colour_of(expert, tuple(names)), (document.selection, expert)
        editor.show_subject(Subject(expert, part, ages, colour, identity, currency=study.currency))
        self._show_state(part)
        self._show_small_charts()
        self._history.setText(history_in_words(editor.subject.shown(latest), ages.units) if latest else "")
        self.reason.set_value(latest.rationale if latest else "")
        self.reason.setEnabled(latest is not None)

    @property
    def _is_revising(self) -> bool:
        return self._revising == (
            self.document.selection,
            self._expert,
            reply_of(self.document.component, self._expert, self._topic),
        )

    def _show_state(self, part: Component) -> None:
        answer, draft = reply_of(part, self._expert, self._topic), part.elicitation.draft_of(self._expert, self._topic)
        is_locked = bool(answer and answer.is_confirmed and not draft and not self._is_revising)
        doubt = why_unused(part, answer, self.document.study.calibration) if answer else ""
        if part.modes and not answer:
            doubt = "This part is judged by its failure modes. Choose one in the list."
        elif not answer and not is_worth_asking(part):
            doubt = "The life is typed in the Model tab, so an answer here would not be used."
        if draft:
            said = "Draft: it does not count until it is confirmed." + " The earlier answer stands." * bool(answer)
        elif answer and self._is_revising:
            said = "Change it now. The confirmed answer stands until you confirm the new one."
        else:
            said = confirmation(answer) if answer else ""
        self.state.say(f"{said} {doubt}".strip(), "warm" if draft or doubt else "good")
        self.revise.setVisible(is_locked)
        self.confirm.setVisible(draft is not None)
        self.discard.setVisible(draft is not None or self._is_revising)
        self.discard.setText("Discard the draft" if draft else "Keep it as it is")
        self.withdraw.setVisible(answer is not None and not is_locked)
        self.editor.lock(is_locked)
        self._editors.setEnabled(not part.modes)

    def _show_small_charts(self) -> None:
        wanted = self.editor.small_charts
        for key, view in self._small.items():
            view.setVisible(key in wanted)
        self._small_row.setVisible(bool(wanted) and self.height() >= _ROOMY)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._expert:
            self._show_small_charts()

    def _ask(self) -> None:
        part, mode = self.document.part, self.document.mode
        about = "" if mode is None else f"{shortened(part.modes[mode].name, 50)}: "
        self._question.setText(about + self.editor.question())

    def _describe(self, found: Feedback) -> None:
        editor = self.editor
        for key in editor.small_charts:
            editor.show_in(self._small[key], found.charts[key])
        self.notices.show_notices(found.notices)
        other = latest_of(self.document.component, self._expert, self._topic)
        if editor.is_whole:
            self.sentences.show_lines(found.sentences)
        elif other and type(other) is not self._kind:
            words = answer_in_words(editor.subject.shown(other), editor.subject.units)
            self.sentences.show_lines(
                ["An answer here replaces this one, which stays in the history:", shortened(words, 110)], muted=True
            )
        else:
            self.sentences.show_lines([f"Nothing yet. {editor.hint()}"], muted=True)

    def _edit(self, label: str, part: Component, gesture: Hashable = None) -> None:
        document = self.document
        if part != document.component:
            self._chosen = document.loads, self._expert
            document.edit(label, with_part_at(with_expert(document.study, self._expert), document.place, part), gesture)

    def _store(self, draft: Draft, gesture: Hashable) -> None:
        part, expert = self.document.component, self._expert
        answer, has_draft = reply_of(part, expert, self._topic), part.elicitation.draft_of(expert, self._topic)
        if not has_draft and answer and answer.bare() == draft.answer:
            return
        if has_draft or draft.unasked or (answer and answer.is_confirmed):
            self._edit(f"Change the draft of {expert}", with_draft(part, draft, _today()), gesture)
        else:
            self._edit(f"Change the answer of {expert}", with_numbers(part, draft.answer, _today()), gesture)

    def _revise(self) -> None:
        self._revising = (
            self.document.selection,
            self._expert,
            reply_of(self.document.component, self._expert, self._topic),
        )
        self.notices.show_error("")
        self.refresh()
        self.editor.restart().setFocus(Qt.FocusReason.TabFocusReason)

    def _confirm(self) -> None:
        commit_typing()
        part = self.document.component
        if objection := self.editor.objection():
            self.notices.show_error(objection)
            return
        self._revising = None
        self._edit("Confirm an answer", confirmed(part, self._expert, self._topic, _today()))

    def _discard(self) -> None:
        self._revising = None
        self.notices.show_error("")
        self._edit("Discard a draft", without_draft(self.document.component, self._expert, self._topic))
        self.refresh()

    def _choose_expert(self, name: str) -> None:
        self.notices.show_error("")
        self._chosen, self._revising = (self.document.loads, name), None
        self.refresh()

    def _choose_kind(self) -> None:
        self.notices.show_error("")
        self._kind = self.method.value()
        shown = latest_of(self.document.component, self._expert, self._topic)
        self._seen = (self.document.selection, self._expert, topic_of(self.document.component)), shown and type(shown)
        self.refresh()

    def _choose_unit(self, unit: str) -> None:
        document = self.document
        study = with_component(document.study, document.index, document.part)
        document.edit("Ask in another time unit", with_asked_unit(study, document.place, unit))

    def _add_expert(self) -> None:
        try:
            study = with_expert(self.document.study, self._expert)
            name = next_expert_name(study.expert_names)
            self.document.edit("Add an expert", with_expert(study, name))
        except InputError as error:
            self.notices.show_error(str(error))
        else:
            self._choose_expert(name)

    def _withdraw(self) -> None:
        self._revising = None
        self._edit("Remove an answer", without_reply(self.document.component, self._expert, self._topic))
        self.notices.show_remark("The answer is removed. Edit > Undo brings it back.")

    def _take_reason(self) -> None:
        reason = self.reason.value()
        part = with_latest(self.document.component, self._expert, self._topic, lambda each: each.but(rationale=reason))
        self._edit("Change the reason", part, self.reason.gesture)
