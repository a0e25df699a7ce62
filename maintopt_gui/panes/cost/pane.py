"""The Cost optimization tab."""

import re
from collections.abc import Hashable
from functools import partial

from PySide6.QtWidgets import QWidget

from maintopt.analysis import Analysis
from maintopt.planning.what_if.comparisons import objective
from maintopt.units.rounding import significant
from maintopt.views.answer.explaining.details import decision_facts, versus_today
from maintopt.views.answer.explaining.sections import CURVE, cost_sections
from maintopt.views.answer.plot_units import plot_units
from maintopt.views.answer.recommendation import advice
from maintopt.views.answer.tasks import words_of
from maintopt.views.drawing.page import Fact, Sections
from maintopt_gui.panes.answering import AnsweringPane
from maintopt_gui.panes.cost.inputs import CostInputs
from maintopt_gui.panes.cost.task_table import TaskTableView
from maintopt_gui.panes.cost.what_if import WhatIf
from maintopt_gui.panes.model.blend_offer import BlendOffer
from maintopt_gui.plots.handles import Handle, HandleCanvas
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import column
from maintopt_gui.widgets.radios import Radios

_PLAIN_SENTENCES = 2  # the rest are among the details


def _meaning(analysis: Analysis, downtime: bool, detailed: bool, _: object) -> tuple[str, list[Fact]]:
    """What the task's own words add to the answer above the tabs."""
    decision = objective(analysis, downtime)[1]
    remark = words_of(decision).remark(analysis, decision) if decision else ""
    if downtime and decision:
        return f"For least downtime: {advice(analysis, True)}", decision_facts(analysis, decision) if detailed else []
    if detailed:
        return remark, decision_facts(analysis, decision)
    return " ".join(re.split(r"(?<=\.) ", remark)[:_PLAIN_SENTENCES]), []


class CostPane(AnsweringPane):
    topics = ("cost",)
    shows_whole_part = True

    def __init__(self, workspace: Workspace) -> None:
        canvas = HandleCanvas()
        super().__init__(workspace, canvas)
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
        self._plotted = 1.0  # how many of the plot's unit make one of the field's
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

    def go_to_what_is_lacking(self) -> None:
        costs = (field for (key, _), field in self.inputs.prices.items() if key == "cost" and field.isVisible())
        if empty := next((field for field in costs if not field.text()), None):
            empty.setFocus()

    def sections_of(self, analysis: Analysis) -> Sections:
        return cost_sections(analysis, self.objective.value(), self.is_detailed)

    def show_page(self, page: QWidget, analysis: Analysis) -> None:
        self.tasks.show_analysis(analysis)

    def show_analysis(self, analysis: Analysis) -> None:
        super().show_analysis(analysis)
        self.jobs.submit(
            self.summary, partial(_meaning, analysis, self.objective.value(), self.is_detailed), self._show_meaning
        )
        self.what_if.show_analysis(analysis)

    def mark_stale(self) -> None:
        super().mark_stale()
        self.tasks.mark_stale()

    def _show_meaning(self, meaning: tuple[str, list[Fact]]) -> None:
        self.summarise(meaning[0])
        self.show_facts(meaning[1])

    def _change_objective(self) -> None:
        if self.analysis:
            self.show_analysis(self.analysis)

    def _show_today(self) -> None:
        """With no interval today, a grey line invites trying one."""
        chart, analysis = self.canvas.chart, self.analysis
        if self.canvas.is_dragging:
            return
        if analysis:
            self._plotted = plot_units(analysis).factor
        if not analysis or not chart or self.panels.section != CURVE:
            self.canvas.show_handles([])
        elif today := self.subject.current_interval:
            self.canvas.show_handles([Handle("Today", today * analysis.interval_units.factor * self._plotted)])
        else:
            self.canvas.show_handles([Handle("Drag to today's interval", 0.85 * chart.x.high, "muted", False)])

    def _preview_today(self, values: list[float]) -> None:
        self.canvas.show_handles([Handle("Today", values[0])])
        self.inputs.today.set_value(today := self._as_typed(values[0]))
        analysis, downtime = self.analysis, self.objective.value()
        if analysis and (decision := objective(analysis, downtime)[1]):
            self.jobs.submit(
                self.canvas,
                lambda _: versus_today(analysis, decision, today / analysis.interval_units.factor),
                self._show_trial,
                essential=True,
            )

    def _show_trial(self, fact: Fact) -> None:
        if self.canvas.is_dragging:
            self.canvas.show_handles([Handle(f"{fact[0]}: {fact[1]}", self.canvas.handles[0].value, "ink", False)])

    def _set_today(self, values: list[float], gesture: Hashable) -> None:
        self.canvas.show_handles([Handle("Today", values[0])])
        moved = self.inputs.with_today(self.subject, self._as_typed(values[0]))
        self.document.edit_part("Move today's interval", moved, gesture)

    def _as_typed(self, plotted: float) -> float:
        return plotted if self._plotted == 1 else significant(plotted / self._plotted, 4)
