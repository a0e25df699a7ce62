"""What comes of reading a table."""

from dataclasses import dataclass, field

import numpy as np

from maintopt.files.importing.cells.header import Structure
from maintopt.files.importing.cells.table import Rows
from maintopt.files.importing.mapping import Mapping, Problem
from maintopt.files.importing.orders.assets import Silent
from maintopt.files.importing.orders.part_orders import PartOrders
from maintopt.files.importing.orders.splitting import Split
from maintopt.notices import Notice
from maintopt.numerics import Array
from maintopt.study import Count, Records
from maintopt.study.conversion import scaled
from maintopt.study.recorded.imports import Asset, Orders, RecordKind
from maintopt.study.recorded.records import NO_RECORDS
from maintopt.units import counted


@dataclass(frozen=True)
class ImportedPart:
    name: str  # empty if the table is not split
    records: Records
    kind: RecordKind | None
    costs: dict[str, float]  # the means that work orders suggest
    units: int | None  # in service
    orders: Orders | None
    gone: tuple[str, ...]  # its assets that are out of service
    sorted: PartOrders | None = None  # its work orders, each with its role
    counts: tuple[Count, ...] = ()

    @classmethod
    def of_orders(cls, part: PartOrders, factor: float = 1.0) -> "ImportedPart":
        figures = part.mean_costs, part.units, part.stored, part.gone
        return cls(part.name, part.lives.records(factor), "sequences", *figures, part, scaled(part.counts, factor))

    @property
    def is_empty(self) -> bool:
        return not len(self.records) and not self.counts


@dataclass
class Imported:
    structure: Structure
    mapping: Mapping = field(default_factory=Mapping)  # as it was applied
    parts: list[ImportedPart] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # all of them, for marking cells
    blocking: list[Problem] = field(default_factory=list)  # those that stop the import
    notices: list[Notice] = field(default_factory=list)
    codes: dict[str, str | None] = field(default_factory=dict)
    statuses: dict[str, bool | None] = field(default_factory=dict)
    source_unit: str | None = None
    time_unit: str | None = None  # of the records; None if neither the file nor the mapping says
    split: Split | None = None
    row_costs: Array | None = None  # for each row of the table
    silent: list[Silent] = field(default_factory=list)
    assets: dict[str, Asset] = field(default_factory=dict)
    latest: int | None = None  # the day of the last order
    until: int | None = None  # the day on which the records end
    currency: str = ""  # as the costs name it
    others: Orders | None = None  # the orders that no rule took
    used_rows: Rows = field(default_factory=lambda: np.empty(0, np.intp))  # not titles, totals or filtered out
    read: int = 0
    merged: int = 0
    filtered: int = 0
    skipped: int = 0

    @property
    def records(self) -> Records:
        """Of the only part."""
        return self.parts[0].records if self.parts else NO_RECORDS

    @property
    def costs(self) -> dict[str, float]:
        return self.parts[0].costs if self.parts else {}

    @property
    def tally(self) -> str:
        records = counted(sum(len(part.records) for part in self.parts), "record")
        parts = f" in {counted(len(self.parts), 'part')}" if self.mapping.splits else ""
        return (
            f"{counted(self.read, 'row')} read: {self.merged:,} merged, {self.filtered:,} filtered out, "
            f"{self.skipped:,} skipped. {records}{parts}."
        )
