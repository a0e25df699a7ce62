"""The selected part's results, and a cache so that an unchanged part is not recomputed."""

from PySide6.QtCore import QObject, Signal

from maintopt.analysis import Analysis, Context, analyze_in
from maintopt.progress import Watch
from maintopt.study import Component
from maintopt_gui.state.document import Document
from maintopt_gui.workers.jobs import JobRunner

_MOST_KEPT = 60  # an analysis holds its sampled curves, which can take megabytes
_A_MODE = -1  # in place of a part's position


class AnalysisCache:
    """Workers share it. Each step is one dictionary operation, so it needs no lock."""

    def __init__(self) -> None:
        self._by_position: dict[int, Analysis] = {}

    def get(self, position: int, component: Component, context: Context, watch: Watch) -> Analysis:
        kept = self._by_position.copy()
        earlier = (each for at, each in kept.items() if at == position or each.component is component)
        reusable = (each.reused_for(component, context) for each in earlier)
        analysis = next(filter(None, reusable), None) or analyze_in(component, context, watch)
        if len(kept) >= _MOST_KEPT:
            self._by_position.pop(next(iter(kept)), None)
        self._by_position[position] = analysis
        return analysis

    def clear(self) -> None:
        self._by_position = {}


class Analyses(QObject):
    changed = Signal()

    def __init__(self, document: Document, jobs: JobRunner) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self.cache = AnalysisCache()
        # Both are None while they are being computed, and differ only when a failure mode is selected.
        self.current: Analysis | None = None
        self.whole: Analysis | None = None
        self.headline = ""  # why there is no result, while it `is_stopped`
        self.is_stopped = False
        self._asked: tuple[Component, Context] | None = None  # answered, or under way
        document.changed.connect(self.recompute)
        document.replaced.connect(self.cache.clear)

    def recompute(self) -> None:
        document, cache = self._document, self.cache
        position, component, context = document.index, document.component, Context.of(document.study)
        asked, part = self._asked, document.part
        if asked and asked[0] is component and asked[1] == context and not self.is_stopped:
            return
        self._asked = component, context

        def work(watch: Watch) -> tuple[Analysis, Analysis]:
            whole = cache.get(position, part, context, watch)
            return whole if component is part else cache.get(_A_MODE, component, context, watch), whole

        self.current, self.whole, self.is_stopped = None, None, False
        self._jobs.submit(self, work, self._arrived, failed=self._stopped, cancelled=self._stopped, label="Analysing")
        self.changed.emit()

    def _arrived(self, result: tuple[Analysis, Analysis]) -> None:
        self.current, self.whole = result
        self.changed.emit()

    def _stopped(self, reason: str = "The analysis was cancelled.") -> None:
        self.headline = f"There is no advice. {reason} Press F5 to try again."
        self.is_stopped = True
        self.changed.emit()
