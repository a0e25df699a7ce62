"""What the user has said about a file, and what is still in question."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from msgspec import field

from maintopt.files.importing.table import Rows, Table, column_letter
from maintopt.study.base import Frozen

Layout = Literal["ages", "columns", "dates", "units", "orders"]
Setting = Literal["", "columns", "codes", "date_order", "decimal", "until", "source_unit", "gaps"]
IGNORE = "ignore"
LAYOUT_ROLES: dict[Layout, tuple[str, ...]] = {
    "ages": ("time", "event", "count", "entry", "unit"),
    "columns": (
        "failure_time", "failure_count", "running_time", "running_count", "preventive_time", "preventive_count", "time",
    ),
    "dates": ("start", "end", "event", "count", "unit"),
    "units": (),
    "orders": ("date", "unit", "event", "cost"),
}  # fmt: skip


class Mapping(Frozen, frozen=True):
    """Anything left open is worked out from the file, where that is safe."""

    layout: Layout | None = None
    header_row: int | None = None  # as a spreadsheet numbers it; 0 for none
    columns: dict[str, str] = field(default_factory=dict)  # role: header, letter or number; "" for none
    codes: dict[str, str] = field(default_factory=dict)  # state cell: event, or IGNORE
    match: str = ""
    until: str = ""
    time_unit: str | None = None  # of the records
    source_unit: str | None = None  # of the file's numbers
    date_order: Literal["day", "month", "year"] | None = None
    decimal: Literal[".", ","] | None = None
    gaps: bool = False  # a unit's times are those between its events
    histories: bool = False  # work orders are those of a repaired unit
    skip_bad: bool = False


@dataclass(frozen=True)
class Problem:
    """Something that stops an import: bad cells, or a question that only the user can settle."""

    cause: str  # "{cell}" stands for the cell's text
    remedy: str
    flag: str = ""  # the remedy on the command line, if it differs
    setting: Setting = ""  # empty for bad cells, which can be skipped
    column: int | None = None
    rows: Rows | None = None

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
    """A problem after which reading cannot go on."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.cause)
        self.problem = problem
