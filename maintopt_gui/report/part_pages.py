"""A report's pages on one part: the answer, and its grounds."""

from collections.abc import Iterator

from maintopt.analysis import Analysis
from maintopt.planning.plan import PlanRow
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt.views.costs import CURVE, cost_sections, with_today
from maintopt.views.inputs import input_facts, records_in_words
from maintopt.views.models import ASSUMPTIONS, model_facts, model_sections
from maintopt.views.page import Grid
from maintopt.views.pooling import pool_sections
from maintopt.views.recommendation import advice, decision_facts, headline, sentence
from maintopt.views.records import tally, timeline
from maintopt_gui.report.blocks import Block, Figures, Text
from maintopt_gui.report.expert_pages import expert_pages

_MOST_WITH_SENSITIVITY = 30  # parts; it repeats each analysis many times


def part_pages(analysis: Analysis, row: PlanRow, study: Study, watch: Watch) -> Iterator[Block]:
    part, units = analysis.component, analysis.context.units
    yield Text(part.name, "chapter", over_figures=analysis.decision is not None)
    yield Text(sentence(advice(analysis)), "lead")
    yield Text(headline(analysis, downtime=True) if analysis.downtime_decision else "")
    yield Text(part.description)
    yield Text(part.failure_definition and f"What counts as a failure: {part.failure_definition}")
    yield Grid(
        [],
        [
            *decision_facts(analysis, analysis.decision, units.cost_rate),
            *(("Notice", each.text) for each in row.notices),
        ],
    )
    costs = cost_sections(analysis)
    charts = [with_today(chart, analysis) for chart in costs[CURVE](watch).charts]
    charts += next(iter(model_sections(analysis).values()))(watch).charts
    is_detailed = "Sensitivity" in costs and len(study.components) <= _MOST_WITH_SENSITIVITY
    yield Figures([*charts, *costs["Sensitivity"](watch).charts] if is_detailed else charts)
    if is_detailed and (comparison := list(costs.values())[1](watch)).grid:
        yield from (comparison.grid, Text(comparison.note, "small"))
    yield Text("Assumptions", "heading")
    yield Text(ASSUMPTIONS[part.model.kind])
    yield Grid([], [*input_facts(analysis), *model_facts(analysis)])
    yield from expert_pages(analysis, study)
    evidence = list(next(iter(pool_sections(analysis).values()))(watch).charts[:1]) if part.judgments else []
    if len(part.records):
        evidence.append(timeline(part, units, most=30))
    yield Text("Records", "heading", over_figures=bool(evidence))
    yield Text(f"{tally(part.records)} {records_in_words(analysis)}")
    yield Figures(evidence)
