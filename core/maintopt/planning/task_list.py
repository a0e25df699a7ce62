"""The task list: one line for each running unit, as a maintenance system wants it."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple

from maintopt.files.exports import Cell, Sheet
from maintopt.planning.clocks import date_after
from maintopt.planning.forecasting.plays import PLAYS
from maintopt.planning.measured import replace_at
from maintopt.planning.pieces import Plan
from maintopt.planning.rows import PlanRow
from maintopt.policies import rule_of
from maintopt.study.adopting import endangered
from maintopt.study.planning import TaskColumn
from maintopt.units import Units

Line = dict[TaskColumn, Cell]
HEADERS: dict[TaskColumn, str] = {
    "part": "Part",
    "tag": "Unit tag",
    "units": "Units",
    "code": "Task code",
    "text": "Task",
    "frequency": "Frequency",
    "unit": "Frequency unit",
    "basis": "Counts from",
    "due": "Next due",
    "package": "Package",
    "remark": "Remark",
    "change": "Change",
    "today": "Until now",
}
UNTRIED = "No real SAP or Maximo system has loaded this list. Try it in a test system first."
_WARNINGS = {"limit_broken": "Breaks its limit", "review": "To be reviewed"}


class Job(NamedTuple):
    """The next job of one unit, or of several that are alike. Times are in the part's own unit."""

    row: PlanRow
    tag: str
    units: int
    age: float | None  # None: no running record tells it
    left: float | None  # until its interval is up; negative if it is overdue
    wait: float | None
    chance: float | None  # of failing before the job
    lives_left: tuple[float, ...] = ()  # as in `Due`
    replaces: bool = False  # in place of the usual job

    @property
    def is_overdue(self) -> bool:
        return self.left is not None and self.left < 0

    def date(self, start: datetime.date) -> datetime.date | None:
        if self.wait == 0:
            return start
        return date_after(start, self.wait / self.row.use) if self.wait is not None and self.row.use else None


def job_count(row: PlanRow) -> int:
    if not (row.every and row.due):
        return 0
    return len(row.due.ages) + (row.fleet_size > row.due.known)


def job_at(row: PlanRow, index: int) -> Job:
    """After the recorded units come those of unknown age, as one."""
    due = row.due
    assert due
    if index == len(due.ages):
        wait = 0.0 if row.untested and row.stop is None else row.stop
        return Job(row, "", row.fleet_size - due.known, None, None, wait, None)
    age, left, wait = (float(column[index]) for column in (due.ages, due.left, due.waits))
    chance = None if due.chances is None else float(due.chances[index])
    job = Job(row, due.tag_names[due.tags[index]], int(due.counts[index]), age, left, wait, chance)
    if due.lives_left is None or due.replaces is None:
        return job
    return job._replace(lives_left=tuple(due.lives_left[index].tolist()), replaces=bool(due.replaces[index]))


def verb(row: PlanRow) -> str:
    return rule_of(row.component).verb


def own_text(row: PlanRow) -> str:
    return row.component.task.text or f"{verb(row)}: {row.component.name}"


def task_text(row: PlanRow) -> str:
    then = replace_at(row.component, row.action_level)
    return own_text(row) + f"; {then}" * bool(then)


def counts_from(row: PlanRow) -> str:
    return "fixed dates" if row.stop is not None else PLAYS[row.rule].counts_from


def _warnings(row: PlanRow) -> list[str]:
    whom = "" if row.planned else endangered(row.component)
    return [words for code, words in _WARNINGS.items() if row.has(code)] + [f"A failure endangers {whom}"] * bool(whom)


def _remarks(job: Job, date: datetime.date | None) -> list[str]:
    remarks = []
    if job.replaces:
        remarks.append("Replace now, by its last reading")
    if job.is_overdue:
        remarks.append("Overdue")
    if job.wait is None:
        remarks.append("Age not known: set the first date")
    elif date is None:
        remarks.append(f"Due in {Units(job.row.units.time).span(job.wait)}")
    return remarks


def _part_line(row: PlanRow) -> Line:
    today = row.component.current_interval
    return Line.fromkeys(HEADERS) | {
        "part": row.component.name,
        "units": row.fleet_size,
        "code": row.component.task.code,
        "text": task_text(row),
        "change": row.change,
        "today": row.units.span(today) if today else "",
    }


def jobs_with_lines(row: PlanRow, start: datetime.date) -> Iterator[tuple[Job, Line]]:
    if not (row.every and row.due):
        return
    warnings = _warnings(row) + ["Never tested"] * row.due.is_untested
    shared = _part_line(row) | {
        "frequency": int(row.every.count) if row.every.count % 1 == 0 else row.every.count,
        "unit": row.every.unit,
        "basis": counts_from(row),
        "package": row.package if row.stop is not None else "",
    }
    for job in (job_at(row, index) for index in range(job_count(row))):
        remark = "; ".join(warnings + _remarks(job, date := job.date(start)))
        yield job, shared | {"tag": job.tag, "units": job.units, "due": date, "remark": remark}


def task_lines(plan: Plan) -> Iterator[Line]:
    """The tasks to stop come last, one line a part."""
    yield from (line for row in plan.rows for _, line in jobs_with_lines(row, plan.date))
    for row in plan.rows:
        if row.change == "stop":
            yield _part_line(row) | {"remark": "; ".join(["Stop this task", *_warnings(row)])}


def task_sheet(plan: Plan) -> Sheet:
    headers = list((HEADERS | plan.study.plan.headers).values())
    return Sheet("Tasks", headers, (list(line.values()) for line in task_lines(plan)))
