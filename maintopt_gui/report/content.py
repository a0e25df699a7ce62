"""What a report says, whatever its file type: the decision first, then the grounds for each part."""

from collections.abc import Iterator
from datetime import date
from itertools import filterfalse

from maintopt.analysis import Analysis, Context
from maintopt.files.study_file import checksum
from maintopt.planning.pieces import plan_of
from maintopt.planning.totals import Totals
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt.study.experts.anonymity import anonymised
from maintopt.version import __version__
from maintopt.views.drawing.page import Grid
from maintopt.views.evidence.calibration import scores_panel
from maintopt.views.plant.first_page import FEW_PARTS
from maintopt.views.plant.sources import sources_of
from maintopt_gui.report.blocks import Block, Text, is_empty
from maintopt_gui.report.part_pages import part_in_brief, part_pages
from maintopt_gui.report.plan_pages import first_page, plan_pages
from maintopt_gui.report.review_pages import review_pages
from maintopt_gui.state.analyses import AnalysisCache


class Report:
    def __init__(
        self,
        study: Study,
        anonymise: bool,
        cache: AnalysisCache,
        watch: Watch,
        keeps_text: bool = True,
        details: bool | None = None,
    ) -> None:
        """Unless `details` says otherwise, only a study of a few parts gets them."""
        self._details = len(study.components) <= FEW_PARTS if details is None else details
        self.checksum = checksum(study, watch.part(0, 0))
        self.study = anonymised(study, keeps_text) if anonymise else study
        self.title = self.study.title or "Maintenance plan"
        self.origin = f"MaintOpt {__version__}, {date.today().isoformat()}"
        self._cache = AnalysisCache() if anonymise else cache
        self._watch = watch
        self.totals = Totals(plan_of(self.study, watch.part(0, 0.4), self._cache.get, all_cores=True))

    def parts(self) -> Iterator[tuple[Analysis, Watch]]:
        """One at a time, so that a large plant need not fit in memory."""
        context, parts, watch = Context.of(self.study), self.study.components, self._watch.part(0.4, 1)
        for position, part in enumerate(parts):
            watch(position / len(parts))
            quiet = Watch(None, watch.cancelled)
            yield self._cache.get(position, part, context, quiet), quiet

    def blocks(self) -> Iterator[Block]:
        return filterfalse(is_empty, self._all_blocks())

    def _all_blocks(self) -> Iterator[Block]:
        yield Text(self.title, "title")
        yield from first_page(self.totals)
        yield from plan_pages(self.totals)
        yield from review_pages(self.study, self._watch.part(0.4, 0.4))
        yield Text("The parts" * (not self._details), "chapter")
        for (analysis, watch), row in zip(self.parts(), self.totals.plan.rows, strict=True):
            if self._details:
                yield from part_pages(analysis, row, self.study, watch)
            else:
                yield from part_in_brief(analysis, row, self.study)
        if any(part.pool.weights == "performance" for part in self.study.components):
            scores = scores_panel(self.study.calibration)
            yield from (
                Text("How well the experts know", "chapter"),
                scores.grid or Text(""),
                Text(scores.note, "small"),
            )
        sources = sources_of(self.study)
        yield Text("Where the records come from" * bool(sources), "chapter")
        for name, facts in sources.items():
            yield from (Text(f"The file {name}", "heading"), Grid([], facts))
        yield Text(f"Written by {self.origin}. SHA-256 of the study: {self.checksum}", "small")
        yield Text("A report with details adds each part's plots, records and model." * (not self._details), "small")
