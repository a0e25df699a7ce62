"""What a report says, whatever its file type: the decision first, then the grounds for each part."""

from collections.abc import Iterator
from datetime import date

from maintopt.analysis import Analysis, Context
from maintopt.files.study_file import checksum
from maintopt.planning.plan import PlanRow, plan_row
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt.study.anonymity import anonymised
from maintopt.units import counted
from maintopt.version import __version__
from maintopt.views.calibration import scores_panel
from maintopt.views.page import Grid
from maintopt.views.plan import plan_charts, plan_columns, plan_facts
from maintopt.views.recommendation import advice, sentence
from maintopt_gui.report.blocks import Block, Figures, Text
from maintopt_gui.report.part_pages import part_pages
from maintopt_gui.state.analyses import AnalysisCache

_SIGNATURES = Grid(["", "Name", "Date", "Signature"], [["\nPrepared by", "", "", ""], ["\nApproved by", "", "", ""]])


class Report:
    def __init__(self, study: Study, anonymise: bool, cache: AnalysisCache, watch: Watch) -> None:
        self.checksum = checksum(study)
        self.study = anonymised(study) if anonymise else study
        self.title = self.study.title or "Maintenance plan"
        self.origin = f"MaintOpt {__version__}, {date.today().isoformat()}"
        self._cache = AnalysisCache() if anonymise else cache
        self._watch = watch
        self.rows: list[PlanRow] = []
        self._advice: list[str] = []
        for analysis, share in self._analyses(watch.part(0, 0.4)):
            self.rows.append(plan_row(analysis, study.plan, share))
            self._advice.append(sentence(advice(analysis)))

    def _analyses(self, watch: Watch) -> Iterator[tuple[Analysis, Watch]]:
        context, parts = Context.of(self.study), self.study.components
        for position, part in enumerate(parts):
            watch(position / len(parts))
            quiet = Watch(None, watch.cancelled)
            yield self._cache.get(position, part, context, quiet), quiet

    def parts(self) -> Iterator[tuple[Analysis, Watch]]:
        """One at a time, so that a large plant need not fit in memory."""
        return self._analyses(self._watch.part(0.4, 1))

    def blocks(self) -> Iterator[Block]:
        blocks = self._all_blocks()
        return (
            block
            for block in blocks
            if (block.text if isinstance(block, Text) else block.rows if isinstance(block, Grid) else block.charts)
        )

    def _all_blocks(self) -> Iterator[Block]:
        yield from self._decision()
        for (analysis, watch), row in zip(self.parts(), self.rows, strict=True):
            yield from part_pages(analysis, row, self.study, watch)
        if any(part.pool.weights == "performance" for part in self.study.components):
            scores = scores_panel(self.study.calibration)
            yield from (
                Text("How well the experts know", "chapter"),
                scores.grid or Text(""),
                Text(scores.note, "small"),
            )

    def _table(self, *keys: str) -> Grid:
        columns = plan_columns(self.study)
        used = [columns[key] for key in keys if any(columns[key].text(row) for row in self.rows)]
        return Grid([each.header for each in used], [[each.text(row) for each in used] for row in self.rows])

    def _decision(self) -> Iterator[Block]:
        study, rows = self.study, self.rows
        yield Text(self.title, "title")
        yield Text(f"{self.origin}. SHA-256 of the study: {self.checksum}", "small")
        yield Text("The decision", "heading")
        slot = [plan_columns(study)["slot"]] if study.plan.slots else []
        decisions = [
            [row.component.name, text, *(each.text(row) for each in slot)]
            for row, text in zip(rows, self._advice, strict=True)
        ]
        yield Grid(["Part", "What to do", *(each.header for each in slot)], decisions)
        yield Grid([], plan_facts(rows, study))
        if notices := sum(len(row.notices) for row in rows):
            yield Text(f"The parts' pages hold {counted(notices, 'notice')}, to be read before signing.")
        yield Text(study.notes)
        yield _SIGNATURES
        yield Text("The plan in figures", "heading")
        yield self._table("name", "interval", "today", "units", "now", "then", "saving")
        if any(row.budget for row in rows):
            yield self._table("name", "slot", "rounding", "failures", "replacements", "budget")
            yield Text("A range in brackets holds 9 outcomes in 10. The budget includes the cost of failures.", "small")
        yield Figures([chart for chart in plan_charts(rows, study.labels) if len(chart.series[0].x) > 1])
