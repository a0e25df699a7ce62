"""What the experts said about a part, for a report."""

from collections.abc import Iterator

from maintopt.analysis import Analysis
from maintopt.study import Study
from maintopt.views.drawing.page import Grid
from maintopt.views.evidence.answers import judgments_grid
from maintopt.views.evidence.pooling import pool_facts
from maintopt.views.interview.rounds import rounds_grid
from maintopt_gui.report.blocks import Block, Text


def expert_pages(analysis: Analysis, study: Study) -> Iterator[Block]:
    answers = judgments_grid(analysis, {expert.name: expert.role for expert in study.experts})
    if answers.rows:
        yield from (Text("What the experts said", "heading"), answers, Grid([], pool_facts(analysis)))
    rounds = rounds_grid(analysis.component, analysis.context.units)
    if rounds.rows:
        yield from (Text("The second round", "heading"), rounds)
        yield Text(
            "The second answers count. Experts who have seen each other's answers agree more than they know.", "small"
        )
