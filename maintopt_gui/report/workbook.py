"""The plan, the task list and the curves as xlsx."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from maintopt.files.exports import Cell, Sheet, write_xlsx
from maintopt.planning.task_list import task_sheet
from maintopt.views.answer.explaining.sections import CURVE, cost_sections
from maintopt.views.evidence.models import model_sections
from maintopt.views.plant.cautions import stale_ages
from maintopt.views.plant.plan import plan_sheet
from maintopt.views.plant.sources import sources_of
from maintopt_gui.report.content import Report

_HEADERS = (
    "Part",
    "Plot",
    "Series",
    "Across",
    "Upward",
    "Across, up to",
    "Upward, up to",
    "Across is",
    "Upward is",
)


def _curves(report: Report) -> Iterator[Sequence[Cell]]:
    for analysis, watch in report.parts():
        panels = [cost_sections(analysis, downtime)[CURVE] for downtime in (False, True)]
        for build in (*panels, next(iter(model_sections(analysis).values()))):
            for chart in build(watch).charts:
                for cells in chart.sheet().rows:
                    yield [analysis.component.name, chart.title, *cells, chart.x.label, chart.y.label]


def write_workbook(report: Report, path: Path) -> None:
    facts = {
        "Study": report.title,
        "Written by": report.origin,
        "SHA-256 of the study": report.checksum,
        "Prepared by": report.study.plan.prepared_by,
        "Approved by": report.study.plan.approved_by,
        "Source files": "; ".join(sources_of(report.study)),
        "Warning": stale_ages(report.totals.plan),
    }
    about = Sheet("About", list(facts), [list(facts.values())])
    write_xlsx(
        [plan_sheet(report.totals), task_sheet(report.totals.plan), Sheet("Curves", _HEADERS, _curves(report)), about],
        path,
    )
