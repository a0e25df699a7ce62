"""A report's pages on one part: the answer, and then its grounds."""

from collections.abc import Iterable, Iterator

from maintopt.analysis import Analysis
from maintopt.notices import Notice
from maintopt.planning.plan import PlanRow
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt.views.answer.action import SAID_IN_THE_ACTION
from maintopt.views.answer.explaining.cost_curve import with_today
from maintopt.views.answer.explaining.details import decision_facts
from maintopt.views.answer.explaining.inputs import input_facts, records_in_words
from maintopt.views.answer.explaining.sections import CURVE, MODES, SENSITIVITY, cost_sections
from maintopt.views.answer.explaining.task_choice import task_table
from maintopt.views.answer.plot_units import in_plot_units
from maintopt.views.answer.recommendation import advice, answer
from maintopt.views.answer.wording import sentence
from maintopt.views.drawing.chart import Chart
from maintopt.views.drawing.page import Fact, Grid, Sections
from maintopt.views.evidence.models import UNITS, model_facts, model_sections, view_of
from maintopt.views.evidence.pooling import pool_sections
from maintopt.views.evidence.records import tally, timeline
from maintopt.views.plant.plan_words import action, decided_by
from maintopt.views.review.findings import finding_for
from maintopt_gui.report.blocks import Block, Figures, Text
from maintopt_gui.report.expert_pages import expert_pages

_MOST_WITH_COMPARISONS = 30  # parts; they repeat each analysis many times


def _answer(analysis: Analysis, row: PlanRow, study: Study) -> Iterator[Block]:
    found = answer(analysis)
    advised = f"{found.action} {found.leeway}".strip()
    if row.source in (None, "advice"):
        yield from (Text(sentence(advised), "lead"), Text(" ".join(found.lines), "note"))
    else:
        yield Text(f"{action(row, study)}. {decided_by(row)}", "alert" if row.breaks_limit else "lead")
        yield Text(" ".join([f"The advice itself: {advised}", *found.lines]), "note")
    yield Text(finding_for(study, row.component) if row.remedies else "", "note")
    yield Text(f"For least downtime: {advice(analysis, downtime=True)}" if analysis.downtime_decision else "", "note")


def _notices(analysis: Analysis, row: PlanRow, notices: Iterable[Notice]) -> list[Fact]:
    unsaid = (each for each in notices if each.text != analysis.lack and each.code not in SAID_IN_THE_ACTION)
    return [("To check" if each in row.doubts else "Note", each.text) for each in dict.fromkeys(unsaid)]


def part_in_brief(analysis: Analysis, row: PlanRow, study: Study) -> Iterator[Block]:
    part = analysis.component
    yield Text(part.name, "heading")
    yield from _answer(analysis, row, study)
    said = [
        (each.expert, each.rationale) for owner in part.answered_about for each in owner.judgments if each.rationale
    ]
    inputs = [fact for fact in input_facts(analysis) if fact[0] not in ("Model", "Policy", "Limit")]
    yield Grid([], [*_notices(analysis, row, row.to_read), *inputs, *said])


def part_pages(analysis: Analysis, row: PlanRow, study: Study, watch: Watch) -> Iterator[Block]:
    part, compares = analysis.component, len(study.components) <= _MOST_WITH_COMPARISONS
    costs = cost_sections(analysis)
    yield Text(part.name, "chapter", over_figures=analysis.decision is not None)
    yield from _answer(analysis, row, study)
    yield Grid([], _notices(analysis, row, (*row.to_read, *row.notices)))
    curve = [with_today(chart, analysis) for chart in costs[CURVE](watch).charts]
    yield Figures([in_plot_units(each, analysis) for each in (*curve, *_first_chart(model_sections(analysis), watch))])
    if (each_unit := model_sections(analysis).get(UNITS)) and (units := each_unit(watch)).grid:
        yield from (Text(UNITS, "heading"), units.grid, Text(units.note, "small"))
    if MODES in costs and (modes := costs[MODES](watch)).grid:
        yield from (Text("Failure modes", "heading"), modes.grid, Text(modes.note, "small"))
    if compares and len((table := task_table(analysis, watch)).grid().rows) > 1:
        yield from (Text("Which task", "heading"), table.grid(), Text(table.note, "small"))
    yield from _evidence(analysis, study, watch)
    yield from _details(analysis, compares, watch)


def _first_chart(sections: Sections, watch: Watch) -> list[Chart]:
    return list(next(iter(sections.values()))(watch).charts[:1])


def _evidence(analysis: Analysis, study: Study, watch: Watch) -> Iterator[Block]:
    part = analysis.component
    yield Text("The part", "heading") if part.description or part.failure_definition else Text("")
    yield Text(part.description)
    yield Text(part.failure_definition and f"What counts as a failure: {part.failure_definition}")
    yield from expert_pages(analysis, study)
    for mode in analysis.modes:
        yield Text(f"Failure mode: {mode.component.name}", "heading")
        yield Text(mode.component.failure_definition)
        yield Grid([], [("Model", view_of(mode.component).name), *model_facts(mode, detailed=True)])
        yield from expert_pages(mode, study)
    charts = _first_chart(pool_sections(analysis), watch) if part.judgments else []
    if len(part.records):
        charts.append(timeline(part, analysis.context.units, most=30))
    yield Text("Records", "heading", over_figures=bool(charts))
    said = f"{tally(part.records)} {records_in_words(analysis)}" if len(part.records) or not len(part.readings) else ""
    yield Text(f"{said} {part.readings.tally if len(part.readings) else ''}".strip())
    yield Figures(charts)


def _details(analysis: Analysis, compares: bool, watch: Watch) -> Iterator[Block]:
    yield Text("Details, for analysts", "heading")
    yield Text(view_of(analysis.component).assumptions)
    facts = [*input_facts(analysis), *decision_facts(analysis, analysis.decision)]
    yield Grid([], [*facts, *model_facts(analysis, detailed=True)])
    costs = cost_sections(analysis, detailed=True) if compares else {}
    for title, build in costs.items():
        if title == SENSITIVITY:
            yield Figures(build(watch).charts)
        elif title not in (CURVE, MODES) and (panel := build(watch)).grid:
            yield from (panel.grid, Text(panel.note, "small"))
