"""The Histogram and Three-point tabs: one expert's answer, and what it means."""

from collections.abc import Hashable
from datetime import date
from typing import Any

from maintopt.errors import InputError
from maintopt.study import Component, Histogram, Judgment
from maintopt.study.edits import (
    component_with_names,
    next_expert_name,
    with_component,
    with_expert,
    with_judgment,
)
from maintopt.study.replies import with_numbers
from maintopt.views.feedback import Feedback, history_in_words
from maintopt.views.pooling import colour_of
from maintopt_gui.editors.base import AnswerEditor, Subject
from maintopt_gui.editors.histogram import HistogramEditor
from maintopt_gui.editors.three_point import ThreePointEditor
from maintopt_gui.panes.base import Pane
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.facts import Sentences
from maintopt_gui.widgets.fields import Choice, Notes
from maintopt_gui.widgets.layout import button, column, heading, label, row, scrolling


class AnswerPane(Pane):
    def __init__(
        self, workspace: Workspace, editor: AnswerEditor[Any], charts: tuple[str, ...], invitation: str
    ) -> None:
        super().__init__(workspace)
        self.editor, self._invitation = editor, invitation
        small = {key: ChartView(self.jobs) for key in charts}
        editor.views.update(small)
        editor.edited.connect(self._store)
        editor.described.connect(self._describe)
        editor.refused.connect(self.notices.show_error)
        editor.remarked.connect(self.notices.show_remark)
        self.experts = Choice("Expert", letters=18)
        self.experts.committed.connect(self._choose_expert)
        self.new_expert = button("New expert", self._add_expert, "Experts are renamed in the Experts tab.")
        self.withdraw = button("Remove this answer", self._withdraw)
        self._question, self._history = label(scale=1.15, bold=True), label(muted=True)
        self.sentences = Sentences(lines=6)
        self.reason = self.form.bind(
            Notes("Reason", "In the expert's own words", lines=3), self._reason, self._with_reason
        )
        meaning = column(
            heading("This answer means that:"),
            self.sentences,
            heading("Why do you think so?"),
            self.reason,
            self._history,
            None,
        )
        self.arrange(
            row(label("Expert", wrap=False), self.experts, self.new_expert, None, self.withdraw),
            self._question,
            (row((editor, 1), scrolling(meaning, 36), spacing=12), 13),
            (row(*((view, 1) for view in small.values())), 7),
        )

    @property
    def _expert(self) -> str:
        return self.document.expert_for(self.editor.kind)

    def refresh(self) -> None:
        document = self.document
        study, component, expert = document.study, document.component, self._expert
        names, answered = study.expert_names or [expert], set(component.experts)
        self.experts.set_options((name, f"{name}  ✓" if name in answered else name) for name in names)
        self.experts.set_value(expert)
        subject = Subject(
            expert, component, study.labels, colour_of(expert, tuple(names)), (document.selection, expert)
        )
        self.editor.show_subject(subject)
        stored = component.judgment_of(expert)
        self._question.setText(f"{component.name}: {self.editor.question()}")
        self._history.setText(history_in_words(stored, study.labels) if stored else "")
        self.withdraw.setEnabled(stored is not None)
        self.reason.setEnabled(stored is not None)
        if not self.editor.is_counted:
            self._invite()

    def _invite(self) -> None:
        stored, text = (
            self.document.component.judgment_of(self._expert),
            f"Nothing yet. {self._invitation}",
        )
        if stored:
            tab = "Histogram" if isinstance(stored, Histogram) else "Three-point"
            text = (
                f"{stored.expert} has answered in the {tab} tab. An answer here takes its place, "
                "and the old one stays in the history."
            )
        self.sentences.show_lines([text], muted=True)

    def _describe(self, found: Feedback) -> None:
        self._question.setText(f"{self.document.component.name}: {self.editor.question()}")
        self.notices.show_notices(found.notices)
        if self.editor.is_counted:
            self.sentences.show_lines(found.sentences)
        else:
            self._invite()

    def _store(self, answer: Judgment, gesture: Hashable) -> None:
        document = self.document
        component = with_numbers(document.component, answer, date.today().isoformat())
        if component != document.component:
            study = with_component(with_expert(document.study, answer.expert), document.index, component)
            document.edit(f"Change the answer of {answer.expert}", study, gesture)
            document.select_expert(answer.expert)

    def _choose_expert(self) -> None:
        self.notices.show_error("")
        self.document.select_expert(self.experts.value())

    def _add_expert(self) -> None:
        try:
            study = with_expert(self.document.study, self._expert)
            name = next_expert_name(study.expert_names)
            self.document.edit("Add an expert", with_expert(study, name))
        except InputError as error:
            self.notices.show_error(str(error))
        else:
            self.document.select_expert(name)

    def _withdraw(self) -> None:
        document, expert = self.document, self._expert
        document.select_expert(expert)
        component = component_with_names(document.component, {expert: None})
        document.edit(
            "Remove an answer", with_component(with_expert(document.study, expert), document.index, component)
        )

    def _reason(self, component: Component) -> str:
        stored = component.judgment_of(self._expert)
        return stored.rationale if stored else ""

    def _with_reason(self, component: Component, reason: str) -> Component:
        stored = component.judgment_of(self._expert)
        return with_judgment(component, stored.but(rationale=reason)) if stored else component


class HistogramPane(AnswerPane):
    def __init__(self, workspace: Workspace) -> None:
        invitation = "Click or drag in the plot to raise a bar, or type the counts below it."
        super().__init__(workspace, HistogramEditor(workspace.jobs), ("failed", "density", "rate", "cost"), invitation)


class ThreePointPane(AnswerPane):
    def __init__(self, workspace: Workspace) -> None:
        invitation = "The grey shape is only a start and is not counted. Drag its lines, or type the three values."
        super().__init__(workspace, ThreePointEditor(workspace.jobs), ("rate", "cost"), invitation)
