"""analyze(component) -> results. The window, the command and the reports all call it."""

from dataclasses import replace

from maintopt.analysis.deciding import cautions, decide_only, decided
from maintopt.analysis.either_way import WEAR_UNSTATED, either_way
from maintopt.analysis.learning import evidence_of, learn, opinion_of
from maintopt.analysis.plausibility import odd_sum, oversights
from maintopt.analysis.results import Analysis, Context, Opinion
from maintopt.analysis.second_opinion import DISAGREEMENT, second_opinion
from maintopt.notices import Notice
from maintopt.progress import UNWATCHED, CancelCallback, ProgressCallback, Watch
from maintopt.study import Component, Study

__all__ = ["Analysis", "Context", "Opinion", "analyze", "analyze_in", "decide_only", "opinion_of"]


def analyze(
    component: Component,
    study: Study | None = None,
    *,
    progress: ProgressCallback | None = None,
    cancelled: CancelCallback | None = None,
) -> Analysis:
    """Analyse one component. `study` supplies the time unit for messages and the calibration questions."""
    return analyze_in(component, Context.of(study), Watch(progress, cancelled))


def analyze_in(component: Component, context: Context, watch: Watch = UNWATCHED) -> Analysis:
    watch(0.0)
    learnt = learn(component, context.of_part(component), watch.part(0, 0.3))
    learnt = replace(learnt, notices=(*learnt.notices, *_oversights(learnt)))
    watch(0.3)
    analysis = decided(learnt, watch.part(0.3, 0.7))
    if analysis.belief and analysis.decision:
        evidence = evidence_of(analysis, watch.part(0.7, 1))
        second = second_opinion(analysis.component, evidence, analysis.decision)
        both = either_way(analysis.component, evidence, analysis.decision)
        notices = [
            *cautions(analysis.decision, analysis.belief, evidence),
            *odd_sum(analysis.component, evidence.units, analysis.decision.cost_rate),
            *[DISAGREEMENT] * bool(second and second.disagrees),
            *[WEAR_UNSTATED] * bool(both),
        ]
        analysis = replace(analysis, second_opinion=second, either_way=both, notices=(*analysis.notices, *notices))
    watch(1.0)
    return analysis


def _oversights(learnt: Analysis) -> list[Notice]:
    answers = [
        (
            each.component.name if learnt.modes else "",
            {said.expert: said.life for said in each.opinions if said.life and each.pool.weights[said.expert]},
        )
        for each in learnt.modes or [learnt]
        if each.pool
    ]
    return oversights(learnt.component, learnt.context.units, answers)
