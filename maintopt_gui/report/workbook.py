"""The plan, the task list and the curves as xlsx."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from maintopt.files.exports import Cell, Sheet, write_xlsx
from maintopt.planning.tasks import task_sheet
from maintopt.views.answer.sections import CURVE, cost_sections
from maintopt.views.evidence.models import model_sections
from maintopt.views.plant.plan import plan_sheet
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
    about = Sheet(
        "About", ["Study", "Written by", "SHA-256 of the study"], [[report.title, report.origin, report.checksum]]
    )
    write_xlsx(
        [plan_sheet(report.totals), task_sheet(report.totals.plan), Sheet("Curves", _HEADERS, _curves(report)), about],
        path,
    )
