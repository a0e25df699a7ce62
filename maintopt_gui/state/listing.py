"""Each part's status, and the one filter that the list of parts and the plant's tables share."""

from PySide6.QtCore import QObject, Signal

from maintopt.planning.rows import PlanRow, Status
from maintopt.progress import Watch
from maintopt.study import Component, Study
from maintopt.views.answer.preparation import lacks
from maintopt.views.plant.plan_words import STATUS_NAMES, action
from maintopt_gui.state.document import Document
from maintopt_gui.state.planner import Planner
from maintopt_gui.workers.jobs import JobRunner

_WORDED_AT_ONCE = 100  # rows


class Listing(QObject):
    filtered = Signal()

    def __init__(self, document: Document, planner: Planner, jobs: JobRunner) -> None:
        super().__init__(document)
        self._document, self._planner, self._jobs = document, planner, jobs
        self.wanted = ""
        self._words: dict[int, tuple[PlanRow, str]] = {}  # by the row's id, which it keeps alive
        document.changed.connect(self._forget_old_rows)
        planner.summed.connect(self._word_ahead)

    def _word_ahead(self) -> None:
        """Wording a thousand rows at the filter's first letter would stall the window."""
        study, rows = self._document.study, tuple(filter(None, self._planner.rows))

        def work(watch: Watch) -> None:
            for row in rows:
                watch.check()
                self._words_of(row, study)

        if len(rows) > _WORDED_AT_ONCE and not self._planner.stale:
            self._jobs.submit(self, work, lambda _: None)

    def _words_of(self, row: PlanRow, study: Study) -> str:
        if (known := self._words.get(id(row))) is None:
            known = self._words[id(row)] = row, f"{STATUS_NAMES[row.status]}\n{action(row, study)}"
        return known[1]

    def _forget_old_rows(self) -> None:
        if len(self._words) > 2 * len(self._document.study.components):
            self._words = {}

    def set_filter(self, text: str) -> None:
        if (wanted := text.strip().casefold()) != self.wanted:
            self.wanted = wanted
            self.filtered.emit()

    def row_of(self, position: int) -> PlanRow | None:
        """An edited part keeps its old row until it is planned again, so that its mark does not flicker."""
        rows, part = self._planner.rows, self._document.study.components[position]
        row = rows[position] if position < len(rows) else None
        return row if row and row.component.name == part.name and (row.source or row.notices) else None

    def status_of(self, position: int) -> Status | None:
        """None while that is being worked out."""
        if row := self.row_of(position):
            return row.status
        part = self._document.study.components[position]
        return "adopted" if part.adopted else "needs_input" if lacks(part) else None

    def lets_through(self, part: Component, row: PlanRow | None, state: Status | None = None) -> bool:
        """The filter looks at the name, the group, the status and what to do. `state` is for a part with no row."""
        words = self._words_of(row, self._document.study) if row else STATUS_NAMES[state] if state else ""
        return self.wanted in f"{part.name}\n{part.group}\n{words}".casefold()

    def shows(self, position: int) -> bool:
        parts = self._document.study.components
        if not self.wanted or position >= len(parts):
            return not self.wanted
        row = self.row_of(position)
        return self.lets_through(parts[position], row, None if row else self.status_of(position))
