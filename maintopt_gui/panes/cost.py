"""The Cost optimization tab."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtWidgets import QWidget

from maintopt.analysis import Analysis
from maintopt.planning.comparisons import objective
from maintopt.views.answer.details import decision_facts, versus_today
from maintopt.views.answer.recommendation import Answer, answer
from maintopt.views.answer.sections import CURVE, cost_sections
from maintopt.views.answer.wording import sentence
from maintopt.views.drawing.page import Fact, Sections
from maintopt_gui.panes.answering import AnsweringPane
from maintopt_gui.panes.blend_offer import BlendOffer
from maintopt_gui.panes.cost_inputs import CostInputs
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.panes.task_table import TaskTableView
from maintopt_gui.panes.what_if import WhatIf
from maintopt_gui.plots.handles import Handle, HandleCanvas
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, commit_typing
from maintopt_gui.widgets.radios import Radios


def _meaning(analysis: Analysis, downtime: bool, detailed: bool, _: object) -> tuple[Answer, list[Fact]]:
    return answer(analysis, downtime), decision_facts(analysis, objective(analysis, downtime)[1]) if detailed else []


class CostPane(AnsweringPane):
    topics = ("cost",)
    shows_whole_part = True

    def __init__(self, workspace: Workspace) -> None:
        canvas = HandleCanvas()
        adopt = button(
            "Adopt…", lambda: self._ask_to_adopt(), "Record your decision: the advice, or any other interval"
        )
        super().__init__(workspace, adopt, canvas=canvas)
        self.adopt = adopt
        self.canvas, self.inputs, self.what_if = canvas, CostInputs(self.document, self.form), WhatIf(self.jobs)
        canvas.moved.connect(self._preview_today)
        canvas.finished.connect(self._set_today)
        self.panels.shown.connect(self._show_today)
        self.objective = Radios("What should be least?", ((False, "Cost"), (True, "Downtime")))
        self.objective.set_value(False)
        self.objective.committed.connect(self._change_objective)
        self.offer = BlendOffer(self.document)
        self.tasks = TaskTableView(workspace)
        self.add_page("Which task", self.tasks)
        self.what_if.hide()
        self.arrange_answer(
            column(self.inputs, self.objective, None, self.offer), column(self.facts, self.what_if, None)
        )

    def refresh(self) -> None:
        self.inputs.refresh(self.is_detailed)
        self.offer.refresh()
        has_downtime = self.subject.policy.downtime is not None
        self.objective.setVisible(has_downtime)
        if not has_downtime:
            self.objective.set_value(False)

    def sections_of(self, analysis: Analysis) -> Sections:
        return cost_sections(analysis, self.objective.value(), self.is_detailed)

    def show_page(self, page: QWidget, analysis: Analysis) -> None:
        self.tasks.show_analysis(analysis)

    def show_analysis(self, analysis: Analysis) -> None:
        super().show_analysis(analysis)
        self.jobs.submit(
            self.card, partial(_meaning, analysis, self.objective.value(), self.is_detailed), self._show_meaning
        )
        self.what_if.show_analysis(analysis)

    def mark_stale(self) -> None:
        super().mark_stale()
        self.tasks.mark_stale()

    def _show_meaning(self, meaning: tuple[Answer, list[Fact]]) -> None:
        found, analysis = meaning[0], self.analysis
        if analysis and objective(analysis, self.objective.value())[1]:
            self.card.show_answer(sentence(found.action), [found.leeway, *found.lines], "good")
        else:
            is_unreachable = analysis is not None and analysis.has_notice("limit_unreachable")
            self.card.show_answer(sentence(found.action), [], "alert" if is_unreachable else "muted")
        self.adopt.setVisible(analysis is not None and analysis.decision is not None)
        self.show_facts(meaning[1])

    def _ask_to_adopt(self) -> None:
        commit_typing()
        AdoptDialog(self.workspace, self.document.index, self).open()

    def _change_objective(self) -> None:
        if self.analysis:
            self.show_analysis(self.analysis)

    def _show_today(self) -> None:
        """With no interval today, a grey line invites trying one."""
        chart, analysis = self.canvas.chart, self.analysis
        if self.canvas.is_dragging:
            return
        if not analysis or not chart or self.panels.section != CURVE:
            self.canvas.show_handles([])
        elif today := self.subject.current_interval:
            self.canvas.show_handles([Handle("Today", today * analysis.interval_units.factor)])
        else:
            self.canvas.show_handles([Handle("Drag to today's interval", 0.85 * chart.x.high, "muted", False)])

    def _preview_today(self, values: list[float]) -> None:
        self.canvas.show_handles([Handle("Today", values[0])])
        self.inputs.today.set_value(values[0])
        analysis, downtime = self.analysis, self.objective.value()
        if analysis and (decision := objective(analysis, downtime)[1]):
            self.jobs.submit(
                self.canvas,
                lambda _: versus_today(analysis, decision, values[0] / analysis.interval_units.factor),
                self._show_trial,
                essential=True,
            )

    def _show_trial(self, fact: Fact) -> None:
        if self.canvas.is_dragging:
            self.canvas.show_handles([Handle(f"{fact[0]}: {fact[1]}", self.canvas.handles[0].value, "ink", False)])

    def _set_today(self, values: list[float], gesture: Hashable) -> None:
        self.canvas.show_handles([Handle("Today", values[0])])
        self.document.edit_part("Move today's interval", self.inputs.with_today(self.subject, values[0]), gesture)
