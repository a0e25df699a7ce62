"""The plan's rows, filled in by a worker. A piece whose inputs are unchanged is not recomputed."""

import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from maintopt.planning.pieces import Piece, Plan, Planned, pieces_of, plan_pieces
from maintopt.planning.rows import PlanRow, waiting_row
from maintopt.planning.stops.packages import PackagePlan
from maintopt.planning.totals import Totals
from maintopt.progress import Watch
from maintopt.study import Study
from maintopt_gui.state.analyses import Analyses
from maintopt_gui.state.document import Document
from maintopt_gui.workers.jobs import JobRunner

_SHOW_EVERY = 0.5  # seconds
_QUIET_MS = 800  # with no edit, after which a plan that is out of sight catches up
_FEW = 100  # parts, whose rows can be laid out without stalling the window
Done = list[tuple[Piece, Planned]]


def _key(piece: Piece) -> Hashable:
    return tuple(map(id, piece.parts)), piece.package


def _still_holds(earlier: Piece, planned: Planned, piece: Piece) -> bool:
    old, new = earlier.settings, piece.settings
    if old != new:  # these two touch few parts, and are tried out often
        if not any(row.due and row.due.overdue for row in planned.rows):
            old = old.but(catch_up_months=new.catch_up_months)
        if all(part.lead_time is None for part in piece.parts):
            old = old.but(service_level=new.service_level)
    is_scored = any(each.pool.weights == "performance" for part in piece.parts for each in part.answered_about)
    return (
        old == new
        and earlier.context.units == piece.context.units
        and (not is_scored or earlier.context.calibration == piece.context.calibration)
    )


class _Start(NamedTuple):
    rows: list[PlanRow]
    known: Done
    waiting: list[Piece]


def _start(study: Study, earlier: dict[Hashable, tuple[Piece, Planned]], shown: list[PlanRow]) -> _Start:
    """Until its turn comes, an edited part keeps its old figures, so that the table holds still."""
    units, old = study.labels, {row.component.name: row for row in shown}
    rows = [
        (row if row.component is part else replace(row, component=part))
        if (row := old.get(part.name))
        else waiting_row(part, units)
        for part in study.components
    ]
    start = _Start(rows, [], [])
    for piece in pieces_of(study):
        found = earlier.get(_key(piece))
        if found and _still_holds(*found, piece):
            start.known.append((piece, found[1]))
        else:
            start.waiting.append(piece)
    return start


class Planner(QObject):
    """It follows the document: at once while the plan is in view, and else in the pauses, for the list's marks."""

    changed = Signal()  # the rows
    summed = Signal()  # the totals

    def __init__(self, document: Document, jobs: JobRunner, analyses: Analyses) -> None:
        super().__init__(document)
        self._document, self._jobs, self._analyses = document, jobs, analyses
        self._study: Study | None = None  # that was last asked for
        self._shown = Study(())  # that the rows are of
        self._known: dict[Hashable, tuple[Piece, Planned]] = {}  # which keeps the parts, and so their ids, alive
        self._loads, self._is_in_view = document.loads, False
        self.rows: list[PlanRow] = []
        self.packages: dict[str, PackagePlan] = {}
        self.stale: set[int] = set()
        self.totals: Totals | None = None
        self.left_out: set[int] = set()  # the parts that were still stale when the totals were made
        self.is_stopped = False  # by the user
        self._awaited: Callable[[Plan], object] | None = None
        self._pause = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._pause.timeout.connect(self._use_the_pause)
        document.changed.connect(self._follow)

    @property
    def finished(self) -> Totals | None:
        """The totals, if they are whole and of the study as it is now."""
        totals = self.totals
        return totals if totals and totals.plan.study is self._document.study and not self.left_out else None

    def once_finished(self, act: Callable[[Plan], object]) -> None:
        """At once, or when the plan has caught up. Another edit, or leaving the plant, calls it off."""
        if totals := self.finished:
            act(totals.plan)
        else:
            self._follow()
            self._awaited = act

    def set_in_view(self, is_in_view: bool) -> None:
        self._is_in_view, self._awaited = is_in_view, None
        if self.stale:
            self.stop()
        elif is_in_view and self._study is self._document.study and not self.finished:
            self._sum_up()
        self._follow()

    def resume(self) -> None:
        """After the user has stopped it."""
        self._follow()

    def _follow(self) -> None:
        if self._loads != self._document.loads:
            self._loads, self.rows, self.totals = self._document.loads, [], None
            self.stop()
        if self._document.study is self._study:
            return
        self.stop()
        self._plan() if self._is_in_view else self._pause.start()

    def _use_the_pause(self) -> None:
        """Never beside a drag or other work, and never taking up what the user has stopped."""
        is_dragging = QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton
        self._plan() if self._jobs.is_idle and not (is_dragging or self._analyses.is_stopped) else self._pause.start()

    def _plan(self) -> None:
        study = self._study = self._document.study
        self.stale, self.is_stopped = set(range(len(study.components))), False
        earlier, shown = self._known.copy(), self.rows.copy()
        if len(study.components) <= _FEW:
            self._begin(study, _start(study, earlier, shown))
        else:
            self._jobs.submit(self, lambda _: _start(study, earlier, shown), partial(self._begin, study))

    def _begin(self, study: Study, start: _Start) -> None:
        self._shown, self.rows, self.packages, self._known = study, start.rows, {}, {}
        if start.waiting:
            work, label = partial(self._compute, study, start.waiting), "Planning" if self._is_in_view else ""
            self._jobs.submit(self, work, partial(self._take, study), cancelled=self._stopped, label=label)
        self._take(study, start.known)

    def so_far(self) -> Plan:
        return Plan.with_rows(self._shown, self.rows, self.packages.values())

    def stop(self) -> None:
        self._jobs.cancel(self)
        self._pause.stop()
        self._study = self._awaited = None

    def _stopped(self) -> None:
        self.stop()
        self.is_stopped = True
        self.summed.emit()

    def _sum_up(self) -> None:
        plan, stale, loads = self.so_far(), self.stale.copy(), self._loads

        def arrived(totals: Totals) -> None:
            if loads == self._loads:
                self.totals, self.left_out = totals, stale
                self.summed.emit()
                if self.finished and (act := self._awaited):
                    self._awaited = None
                    act(totals.plan)

        self._jobs.submit((self, "totals"), partial(Totals, plan), arrived, essential=True)

    def _compute(self, study: Study, pieces: list[Piece], watch: Watch) -> Done:
        found: Done = []
        shown = time.monotonic()

        def arrived(piece: Piece, planned: Planned) -> None:
            nonlocal found, shown
            found.append((piece, planned))
            if time.monotonic() > shown + _SHOW_EVERY:
                self._jobs.hand_over(partial(self._take, study, found))
                found, shown = [], time.monotonic()

        plan_pieces(pieces, watch, self._analyses.cache.get, arrived, spare_this_process=True)
        return found

    def _place(self, piece: Piece, planned: Planned) -> None:
        self._known[_key(piece)] = piece, planned
        for position, row in zip(piece.positions, planned.rows, strict=True):
            self.rows[position] = row
        self.stale.difference_update(piece.positions)
        if planned.package:
            self.packages[planned.package.package.name] = planned.package

    def _take(self, study: Study, found: Done) -> None:
        if study is not self._study or study is not self._shown:
            self._known.update((_key(piece), (piece, planned)) for piece, planned in found)
            return
        for piece, planned in found:
            self._place(piece, planned)
        self.changed.emit()
        if self._is_in_view:
            self._sum_up()
