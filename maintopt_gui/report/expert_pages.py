"""What the experts said about a part, for a report."""

from collections.abc import Iterator

from maintopt.analysis import Analysis
from maintopt.study import Study
from maintopt.views.answers import judgments_grid
from maintopt.views.page import Grid
from maintopt.views.pooling import pool_facts
from maintopt_gui.report.blocks import Block, Text


def expert_pages(analysis: Analysis, study: Study) -> Iterator[Block]:
    if analysis.component.judgments:
        yield Text("What the experts said", "heading")
        yield judgments_grid(analysis, {expert.name: expert.role for expert in study.experts})
        yield Grid([], pool_facts(analysis))
