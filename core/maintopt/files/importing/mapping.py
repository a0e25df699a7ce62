"""The roles that columns can have, and what is still in question about a file."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from maintopt.files.importing.cells.table import Rows, Table, column_letter
from maintopt.study.recorded.imports import IGNORE, Layout, Mapping

__all__ = [
    "IGNORE", "LAYOUT_ROLES", "SHARED_ROLES", "Answer", "Layout", "Mapping", "Problem", "Setting", "Unsettled",
    "flag_of",
]  # fmt: skip

Setting = Literal["", "columns", "codes", "date_order", "decimal", "until", "source_unit", "gaps", "parts"]
_SPLITTING = ("text", "group")
LAYOUT_ROLES: dict[Layout, tuple[str, ...]] = {
    "ages": ("last_good", "end_time", "time", "event", "count", "entry", "unit", "mode", "cancelled", *_SPLITTING),
    "columns": (
        "failure_time", "failure_count", "running_time", "running_count", "preventive_time", "preventive_count", "time",
        *_SPLITTING,
    ),
    "dates": ("start", "end", "event", "end_time", "count", "unit", "mode", "cancelled", *_SPLITTING),
    "units": (),
    "rows": ("unit", "end_time", *_SPLITTING),
    "orders": (
        "date", "meter", "order", "unit", "location", "site", "event", "status", "cancelled", "cost", "mode",
        *_SPLITTING,
    ),
}  # fmt: skip
SHARED_ROLES = ("mode", *_SPLITTING)  # their column may have another role too


def flag_of(role: str) -> str:
    return "--" + role.replace("_", "-")


class Answer(NamedTuple):
    """One way to settle a question, which the window offers as a button."""

    label: str
    mapping: Mapping


@dataclass(frozen=True)
class Problem:
    """Something that stops an import: bad cells, or a question that only the user can settle."""

    cause: str  # "{cell}" stands for the cell's text
    remedy: str
    flag: str = ""  # the remedy on the command line, if it differs
    setting: Setting = ""  # empty for bad cells, which can be skipped
    column: int | None = None
    rows: Rows | None = None
    answers: tuple[Answer, ...] = ()

    def covers(self, row: int, column: int) -> bool:
        if column != self.column or self.rows is None:
            return False
        index = int(np.searchsorted(self.rows, row))
        return index < len(self.rows) and bool(self.rows[index] == row)

    def describe(self, table: Table, row: int | None = None, command_line: bool = False) -> str:
        remedy = self.flag if command_line and self.flag else self.remedy
        if self.rows is None or self.column is None:
            return f"{self.cause} {remedy}"
        others = f" ({len(self.rows) - 1:,} more like it)" if row is None and len(self.rows) > 1 else ""
        row = int(self.rows[0]) if row is None else row
        cell = table.cell(row, self.column)
        text = f"{self.cause} {remedy}".replace("{cell}", f"'{cell[:60]}'" if cell else "an empty cell")
        return f"Row {row + 1}, column {column_letter(self.column)}{others}: {text}"


class Unsettled(Exception):
    """A `Problem` with the whole file, after which reading cannot go on."""

    def __init__(self, cause: str, remedy: str = "", flag: str = "", *answers: Answer, setting: Setting = "columns"):
        super().__init__(cause)
        self.problem = Problem(cause, remedy, flag, setting, answers=answers)
