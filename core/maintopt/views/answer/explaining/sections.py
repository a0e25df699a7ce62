"""The sections that explain a decision."""

from functools import partial

from maintopt.analysis import Analysis
from maintopt.planning.what_if.comparisons import objective
from maintopt.views.answer.explaining.cost_curve import cost_chart
from maintopt.views.answer.explaining.modes import modes_panel
from maintopt.views.answer.explaining.sensitivity import sensitivity_panel
from maintopt.views.drawing.page import Panel, Sections
from maintopt.views.evidence.models import view_of

CURVE, MODES, SENSITIVITY = "Cost curve", "Failure modes", "Sensitivity"


def cost_sections(analysis: Analysis, downtime: bool = False, detailed: bool = False) -> Sections:
    _, decision = objective(analysis, downtime)
    if decision is None:
        return {CURVE: lambda _: Panel(note=analysis.lack or "Enter the downtimes to see this curve.")}
    sections: Sections = {CURVE: lambda _: Panel([cost_chart(analysis, decision, downtime, detailed)])}
    if analysis.modes:
        sections[MODES] = partial(modes_panel, analysis, decision)
    if detailed:
        view = view_of(analysis.component)
        for title, (applies, build) in view.comparisons.items():
            if applies(analysis):
                sections[title] = partial(build, analysis, decision, downtime)
        strength = view.strength(analysis.pool) if analysis.pool and analysis.component.model.uses_lives else None
        sections[SENSITIVITY] = partial(sensitivity_panel, analysis, decision, downtime, strength)
    return sections
