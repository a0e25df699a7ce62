"""The Cost optimization tab."""

from collections.abc import Hashable
from functools import partial

from maintopt.analysis import Analysis
from maintopt.planning.comparisons import objective
from maintopt.study import DelayTime
from maintopt.views.costs import CURVE, cost_sections
from maintopt.views.page import Fact, Sections
from maintopt.views.recommendation import advice, decision_facts, rate_unit, sentence, versus_today
from maintopt_gui.panes.base import ResultPane
from maintopt_gui.panes.cost_inputs import CostInputs
from maintopt_gui.panes.what_if import WhatIf
from maintopt_gui.plots.handles import Handle, HandleCanvas
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import column, heading, label
from maintopt_gui.widgets.radios import Radios


def _meaning(analysis: Analysis, downtime: bool, _: object) -> tuple[str, list[Fact]]:
    decision = objective(analysis, downtime)[1]
    facts = decision_facts(analysis, decision, rate_unit(analysis, downtime))
    return sentence(advice(analysis, downtime)) if decision and downtime else "", facts


class CostPane(ResultPane):
    topics = ("cost",)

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
        self.advice = label(bold=True)  # for downtime; the status line gives it for cost
        self.what_if.hide()
        self.arrange_columns(
            column(self.inputs, self.objective, None),
            column((self.panels, 1), self.what_if),
            column(heading("What it means"), self.advice, self.facts, None),
        )

    def refresh(self) -> None:
        self.inputs.refresh()

    def sections_of(self, analysis: Analysis) -> Sections:
        return cost_sections(analysis, self.objective.value())

    def show_analysis(self, analysis: Analysis) -> None:
        super().show_analysis(analysis)
        self.jobs.submit(self.facts, partial(_meaning, analysis, self.objective.value()), self._show_meaning)
        self._show_what_if()

    def mark_stale(self) -> None:
        super().mark_stale()
        if self.workspace.analyses.is_stopped:
            self.advice.clear()

    def _show_meaning(self, meaning: tuple[str, list[Fact]]) -> None:
        self.advice.setText(meaning[0])
        self.advice.setVisible(bool(meaning[0]))
        self.show_facts(meaning[1])

    def _change_objective(self) -> None:
        if self.analysis:
            self.show_analysis(self.analysis)

    def _show_what_if(self) -> None:
        analysis = self.analysis
        if analysis:
            applies = isinstance(analysis.component.model, DelayTime) and analysis.decision is not None
            self.what_if.setVisible(applies)
            if applies:
                self.what_if.show_analysis(analysis)

    def _show_today(self) -> None:
        """With no interval today, a grey line invites trying one."""
        chart, analysis = self.canvas.chart, self.analysis
        if self.canvas.is_dragging:
            return
        if not analysis or not chart or self.panels.section != CURVE:
            self.canvas.show_handles([])
        elif today := self.document.component.current_interval:
            self.canvas.show_handles([Handle("Today", today * analysis.interval_units.factor)])
        else:
            self.canvas.show_handles([Handle("Drag to today's interval", 0.85 * chart.x.high, "muted", False)])

    def _preview_today(self, values: list[float]) -> None:
        self.canvas.show_handles([Handle("Today", values[0])])
        self.inputs.today.set_value(values[0])
        analysis, downtime = self.analysis, self.objective.value()
        if analysis and (decision := objective(analysis, downtime)[1]):
            units, unit = analysis.interval_units, rate_unit(analysis, downtime)
            self.jobs.submit(
                self.canvas,
                lambda _: versus_today(decision, values[0] / units.factor, units, unit),
                self._show_trial,
                essential=True,
            )

    def _show_trial(self, fact: Fact) -> None:
        if self.canvas.is_dragging:
            self.canvas.show_handles([Handle(f"{fact[0]}: {fact[1]}", self.canvas.handles[0].value, "ink", False)])

    def _set_today(self, values: list[float], gesture: Hashable) -> None:
        self.canvas.show_handles([Handle("Today", values[0])])
        self.document.edit_component(
            "Move today's interval", self.inputs.with_today(self.document.component, values[0]), gesture
        )
