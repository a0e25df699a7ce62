"""The units' next jobs as a list, the soonest first."""

from collections.abc import Callable

import numpy as np

from maintopt.planning.pieces import Plan
from maintopt.planning.task_list import Job, job_at, job_count, verb
from maintopt.units import Units, counted, percent
from maintopt.views.drawing.page import Grid
from maintopt.views.plant.plan_words import day_text
from maintopt.views.wear.words import life_left, line_left

HEADERS = ("Due", "Part", "Unit", "Job", "Age", "Overdue by", "Chance of having\nfailed by then")
_OF_WEAR = ("Life left\n(8 in 10)", "By straight\nline")
NUMERIC = (4, 5, 6, 7, 8)


class DueList:
    """Sorted as arrays, and put into words one line at a time, since a fleet can have a million units."""

    def __init__(self, plan: Plan, wanted: Callable[[str], bool] = bool) -> None:
        self.plan, pieces = plan, [np.empty((4, 0))]
        for place, row in enumerate(plan.rows):
            if row.due and (count := job_count(row)) and wanted(row.component.name):
                wait = job_at(row, count - 1).wait
                unknown = [np.inf if wait is None else wait] * (count - len(row.due.ages))
                waits, left = np.r_[row.due.waits, unknown], np.r_[row.due.left, unknown]
                # What has no date comes after what has one.
                years = waits / row.use if row.use else np.where(waits > 0, 1e9, 0)
                pieces.append(np.array([left / (row.use or 1), years, np.full(count, place), np.arange(count)]))
        is_read = any(row.due and row.due.lives_left is not None and job_count(row) for row in plan.rows)
        self.headers = HEADERS + _OF_WEAR * is_read
        keys = np.hstack(pieces)
        self._places = keys[2:, np.lexsort(keys[:2])].astype(np.intp)

    def __len__(self) -> int:
        return int(self._places.shape[1])

    def job(self, line: int) -> Job:
        return job_at(self.plan.rows[self.position(line)], int(self._places[1, line]))

    def position(self, line: int) -> int:
        return int(self._places[0, line])

    def cells(self, line: int) -> list[str]:
        job = self.job(line)
        row, date = job.row, job.date(self.plan.date)
        several = "" if job.units == 1 and job.tag else counted(job.units, "unit")
        units = Units(row.units.time)
        return [
            day_text(date) if date else "not known" if job.wait is None else f"in {units.about(job.wait)}",
            row.component.name,
            f"{job.tag} ({several})" if job.tag and several else job.tag or several,
            "Replace" if job.replaces else verb(row),
            "not recorded" if job.age is None else units.span(job.age),
            _lateness(-job.left, units) if job.left and job.is_overdue else "",
            percent(min(job.chance, 0.9999)) if job.chance else "",
            life_left(job.lives_left, units) if job.lives_left else "",
            line_left(job.lives_left[3], units) if job.lives_left else "",
        ][: len(self.headers)]

    def grid(self, most: int) -> Grid:
        return Grid(self.headers, [self.cells(line) for line in range(min(len(self), most))], NUMERIC)


def _lateness(late: float, units: Units) -> str:
    return units.span(float(f"{late:.2g}"))
