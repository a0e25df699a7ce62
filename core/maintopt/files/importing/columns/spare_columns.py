"""The columns that have no role, and what their numbers could be."""

import numpy as np

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.vocabulary import (
    BOUND_WORDS,
    TRAIT_WORDS,
)
from maintopt.files.importing.columns.candidates import Columns
from maintopt.files.importing.columns.order_words import cost_kind, is_called
from maintopt.files.importing.mapping import Answer, Mapping, Unsettled, flag_of

# For each role that a spare number could have: what it would be, and the button that says so.
_COULD_BE = {
    "count": ("how many parts a row stands for", "It counts parts"),
    "last_good": ("the last age at which a part was known to work", "Last known to work"),
    "entry": ("the age at which observation began", "Watched from"),
    "end_time": ("the end of a unit's observation", "Watched until"),
    "time": ("the age", "It is the age"),
}


class SpareColumns:
    def __init__(self, columns: Columns, mapping: Mapping) -> None:
        self.columns, self.mapping, self.structure = columns, mapping, columns.structure
        self.roles, self.name = self.structure.roles, self.structure.name
        self._unused = {self.structure.find(name) for name in mapping.unused}

    @property
    def spare(self) -> list[int]:
        return [c for c in self.columns.filled if c not in self.structure.used and c not in self._unused]

    def _is_open(self, role: str) -> bool:
        return role not in self.roles and role not in self.mapping.columns

    def _as(self, label: str, role: str, column: int) -> Answer:
        return Answer(label, self.mapping.with_columns(**{role: self.structure.reference(column)}))

    def _unneeded(self, column: int, label: str = "Leave it unused") -> Answer:
        return Answer(label, self.mapping.but(unused=(*self.mapping.unused, self.structure.reference(column))))

    def _numbers(self) -> None:
        columns = self.columns
        if self.structure.layout == "ages" and "time" not in self.roles:
            return
        if self.structure.header_row is None and {"count", "entry", "unit"} & set(self.mapping.columns):
            return
        for column in self.spare:
            if column in columns.numeric and column not in columns.dated and (possible := self._could_be(column)):
                meanings = ", or ".join(_COULD_BE[role][0] for role in possible)
                flags = " or ".join(map(flag_of, possible))
                raise Unsettled.asking(
                    f"The numbers in {self.name(column)} could be {meanings}.",
                    f"Name the column with {flags}, or with --unused if it is not.",
                    *(self._as(_COULD_BE[role][1], role, column) for role in possible),
                    self._unneeded(column),
                )

    def _could_be(self, column: int) -> list[str]:
        columns, header, layout = self.columns, self.structure.headers[column], self.structure.layout
        named = {*columns.named[column]}
        is_time = bool(named & {"time", "start", "end", "last_good", "end_time", "failure_time", "running_time"})
        is_time = is_time or columns.says(column, BOUND_WORDS)
        is_trait = (
            columns.says(column, TRAIT_WORDS) and not is_time and not vocabulary.COUNT_WORDS.search(header.casefold())
        )
        if vocabulary.words_of(header) in ("no", "nr"):
            is_trait = columns.rises(column) and len(set(columns.cells[column])) == len(columns.cells[column]) > 2
        if is_trait or named & {"unit", "meter"} or columns.is_work_time(column) or cost_kind(header):
            return []
        if columns.numbers_the_rows(column) or is_called("order", header):
            return []
        values = columns.values(column)
        known = values[~np.isnan(values)]
        if not len(known) or known.min() < 0:
            return []
        repeats_state = (
            column in columns.flags and "event" in self.roles and columns.follows(column, self.roles["event"])
        )
        is_count = not is_time and (known % 1 == 0).all() and (known != 1).any() and not repeats_state
        possible = ["count"] if is_count and layout != "columns" else []
        if layout == "columns":
            return ["time"] if self._is_open("time") else []
        if layout == "ages" and column not in columns.flags:
            possible += self._second_ages(column, is_time, is_count)
        return [
            role for role in possible if self._is_open(role) or (role == "time" and role not in self.mapping.columns)
        ]

    def _second_ages(self, column: int, is_time: bool, is_count: bool) -> list[str]:
        ages, values = self.columns.values(self.roles["time"]), self.columns.values(column)
        both = ~np.isnan(ages) & ~np.isnan(values)
        ratios = values[both & (ages > 0)] / ages[both & (ages > 0)]
        if len(ratios) > 1 and ratios.min() > 0 and np.ptp(ratios) < 0.02 * ratios.min():
            return []  # the same ages in another unit
        is_answered = {"entry", "last_good", "end_time"} & set(self.mapping.columns)
        looks_like_age = is_time or not is_count or (len(ratios) and np.median(ratios) > 0.2)
        if both.any() and looks_like_age and not is_answered:
            if (values[both] <= ages[both]).all():
                return ["last_good", "entry"]
            if (values[both] >= ages[both]).all() and (is_time or "unit" in self.roles):
                return ["end_time", "time"] if "unit" in self.roles else ["time"]
        return ["time"] if is_time else []
