"""The plan's rows, filled in by a worker. A row whose inputs are unchanged is not recomputed."""

import time
from functools import partial

from PySide6.QtCore import QObject, Signal

from maintopt.analysis import Context
from maintopt.planning.plan import PlanRow, plan_row, waiting_row
from maintopt.progress import Watch
from maintopt.study import Component, Study
from maintopt_gui.state.analyses import AnalysisCache
from maintopt_gui.workers.jobs import JobRunner

_SHOW_EVERY = 0.5  # seconds


def _inputs(component: Component, study: Study) -> tuple[object, ...]:
    return (
        study.time_unit,
        study.currency,
        study.plan,
        study.calibration if component.pool.weights == "performance" else None,
    )


class Planner(QObject):
    changed = Signal()

    def __init__(self, jobs: JobRunner, cache: AnalysisCache, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs, self._cache = jobs, cache
        self._study: Study | None = None
        self._known: dict[int, tuple[tuple[object, ...], PlanRow]] = {}  # by the identity of the row's component
        self.rows: list[PlanRow] = []
        self.stale: set[int] = set()

    def plan(self, study: Study) -> None:
        if study is self._study:
            return
        self._study, self.rows, self.stale, units = study, [], set(), study.labels
        self._known = {id(part): self._known[id(part)] for part in study.components if id(part) in self._known}
        for position, part in enumerate(study.components):
            inputs, row = self._known.get(id(part)) or (None, waiting_row(part, units))
            self.rows.append(row)
            if inputs != _inputs(part, study):
                self.stale.add(position)
        self._jobs.cancel(self)
        if self.stale:
            work = partial(self._compute, study, sorted(self.stale))
            self._jobs.submit(self, work, partial(self._take, study), cancelled=self.stop, label="Planning")
        self.changed.emit()

    def stop(self) -> None:
        self._jobs.cancel(self)
        self._study = None

    def _compute(self, study: Study, positions: list[int], watch: Watch) -> dict[int, PlanRow]:
        context, found, shown = Context.of(study), {}, time.monotonic()
        for index, position in enumerate(positions):
            share = watch.part(index / len(positions), (index + 1) / len(positions))
            analysis = self._cache.get(position, study.components[position], context, share)
            found[position] = plan_row(analysis, study.plan, share)
            if time.monotonic() > shown + _SHOW_EVERY:
                self._jobs.hand_over(partial(self._take, study, found))
                found, shown = {}, time.monotonic()
        return found

    def _take(self, study: Study, found: dict[int, PlanRow]) -> None:
        for row in found.values():
            self._known[id(row.component)] = _inputs(row.component, study), row
        if study is self._study:
            for position, row in found.items():
                self.rows[position] = row
            self.stale -= found.keys()
            self.changed.emit()
