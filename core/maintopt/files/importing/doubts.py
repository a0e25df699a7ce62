"""Questions about the columns. A column is left unused in silence only if it could not change the records."""

import numpy as np

from maintopt.files.importing import vocabulary
from maintopt.files.importing.columns import Columns
from maintopt.files.importing.mapping import Answer, Mapping, Unsettled, flag_of
from maintopt.files.importing.order_words import cost_kind, is_called
from maintopt.files.importing.vocabulary import INSPECTION_WORDS, INSTALL_WORDS, LIFE_WORDS, TRAIT_WORDS
from maintopt.study import Event

# For each role that a spare number could have: what it would be, and the button that says so.
_COULD_BE = {
    "count": ("how many parts a row stands for", "It counts parts"),
    "last_good": ("the last age at which a part was known to work", "Last known to work"),
    "entry": ("the age at which observation began", "Watched from"),
    "end_time": ("the end of a unit's observation", "Watched until"),
    "time": ("the age", "It is the age"),
}


class Doubts:
    """Each check raises `Unsettled` with its question, unless the mapping has answered it."""

    def __init__(self, columns: Columns, mapping: Mapping) -> None:
        self.columns, self.mapping, self.structure = columns, mapping, columns.structure
        self.roles, self.name = self.structure.roles, self.structure.name
        self._unused = {self.structure.find(name) for name in mapping.unused}

    @property
    def spare(self) -> list[int]:
        return [c for c in self.columns.filled if c not in self.structure.used and c not in self._unused]

    def check(self) -> None:
        checks = {
            "ages": (self._no_age, self._dates_beside_ages, self._state, self._numbers, self._inspections),
            "columns": (self._numbers, self._inspections),
            "dates": (self._stops, self._second_state, self._numbers),
            "orders": (self._meter, self._asset, self._type),
        }
        for check in checks.get(self.structure.layout, ()):
            check()

    def _is_open(self, role: str) -> bool:
        return role not in self.roles and role not in self.mapping.columns

    def _as(self, label: str, role: str, column: int) -> Answer:
        return Answer(label, self.mapping.with_columns(**{role: self.structure.reference(column)}))

    def _unneeded(self, column: int, label: str = "Leave it unused") -> Answer:
        return Answer(label, self.mapping.but(unused=(*self.mapping.unused, self.structure.reference(column))))

    def _no_age(self) -> None:
        if "time" in self.roles:
            return
        for column in self.spare:
            if column in self.columns.numeric and "meter" in self.columns.named[column]:
                raise Unsettled.asking(
                    f"{self.name(column)} may hold a meter's readings, or the parts' own ages.",
                    "Name it with --meter for readings, or with --time for ages.",
                    self._as("Readings", "meter", column),
                    self._as("Ages", "time", column),
                )
        for column in self.spare:
            if column in self.columns.numeric and self.columns.is_work_time(column):
                raise Unsettled.asking(
                    f"No column holds ages or dates: {self.name(column)} seems to measure the work or the stop.",
                    "Export the dates too, or name the ages' column with --time.",
                    self._as("It is the part's age", "time", column),
                    remedy="Export the dates too, or choose the ages' column.",
                )

    def _dates_beside_ages(self) -> None:
        columns, mapping = self.columns, self.mapping
        dates = [column for column in self.spare if column in columns.dated]
        if "time" not in self.roles or "time" in mapping.columns or mapping.layout or not dates:
            return
        time = self.roles["time"]
        since_fitting = any(columns.says(column, INSTALL_WORDS) for column in dates) and not columns.are_orders
        if columns.says(time, LIFE_WORDS) or (since_fitting and columns.named[time]):
            return
        raise Unsettled.asking(
            f"These may be work orders, dated in {self.name(dates[0])}, and {self.name(time)} may not be a part's age.",
            "Name it with --time for ages or --meter for readings, or name the dates with --date.",
            Answer("Go by the dates", mapping.but(layout="orders")),
            self._as("It is the part's age", "time", time),
            self._as("It is a meter's reading", "meter", time),
        )

    def _state(self) -> None:
        columns = self.columns
        if "time" not in self.roles:
            return
        spare = [column for column in self.spare if column not in columns.dated]
        has_plus = any(cell.endswith("+") for cell in columns.cells[self.roles["time"]])
        if self._is_open("event") and spare and not has_plus:
            flags = [column for column in spare if column in columns.flags]
            if len(flags) != 1:
                raise Unsettled.asking(
                    f"No column is known to hold the state; it may be {self.name(spare[0])}.",
                    "Name it with --event, or give --event '' if every row is a failure.",
                    self._as("It is the state", "event", spare[0]),
                    Answer("Every row is a failure", self.mapping.with_columns(event="")),
                )
            self.roles["event"] = flags[0]
        self._second_state()

    def _second_state(self) -> None:
        columns = self.columns
        if "event" not in self.roles or "event" in self.mapping.columns:
            return
        for column in self.spare:
            is_flag = column in columns.flags and {"event", "running_time", "failure_time"} & {*columns.named[column]}
            if (is_flag or column in columns.states) and not columns.follows(column, self.roles["event"]):
                raise Unsettled.asking(
                    f"The state could be in {self.name(self.roles['event'])} or {self.name(column)}, which disagree.",
                    "Choose with --event.",
                    *(self._as(self.name(each).strip("'"), "event", each) for each in (self.roles["event"], column)),
                )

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
        is_trait = (
            columns.says(column, TRAIT_WORDS) and not is_time and not vocabulary.COUNT_WORDS.search(header.casefold())
        )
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

    def _inspections(self) -> None:
        column, mapping = self.roles.get("time", self.roles.get("failure_time")), self.mapping
        if column is None or mapping.found or not self._is_open("last_good"):
            return
        is_findings = "event" in self.roles and any(
            vocabulary.STATES.get(vocabulary.code_of(cell), 0) > Event.RUNNING
            for cell in self.columns.cells[self.roles["event"]]
        )
        if self.columns.says(column, INSPECTION_WORDS) and not is_findings:
            raise Unsettled.asking(
                f"The ages in {self.name(column)} seem to be those of inspections, so a failure came some time before.",
                "Give --found previous if the parts still worked at the inspection before, --found new if each was "
                "inspected once, or --found exact.",
                Answer("Since the inspection before", mapping.but(found="previous")),
                Answer("At any age before", mapping.but(found="new")),
                Answer("At just that age", mapping.but(found="exact")),
                remedy="When?",
            )

    def _stops(self) -> None:
        """A log of stops has a start and an end too."""
        columns, mapping = self.columns, self.mapping
        if mapping.layout or {"start", "end"} & set(mapping.columns) or not {"start", "end"} <= set(self.roles):
            return
        start, end = self.roles["start"], self.roles["end"]
        if columns.says(start, INSTALL_WORDS) or start not in columns.dated:
            return
        starts, spans = columns.days(start), columns.days(end) - columns.days(start)
        if np.isnan(spans).all():
            return
        usual = np.nanmedian(spans)
        if usual <= 3 or (usual < 0.05 * (np.nanmax(starts) - np.nanmin(starts)) and usual < 30):
            raise Unsettled.asking(
                f"From {self.name(start)} to {self.name(end)} is so short that it may be a repair, not a part's life.",
                "Name the work's date with --date, or give --layout dates for lives.",
                Answer("These are work orders", mapping.but(layout="orders")),
                Answer("These are lives", mapping.but(layout="dates")),
            )

    def _meter(self) -> None:
        if self._is_open("meter") and "date" not in self.mapping.columns:
            for column in self.spare:
                if "meter" in self.columns.named[column] and column in self.columns.numeric:
                    raise Unsettled.asking(
                        f"Lives could be measured by the dates, or by the readings in {self.name(column)}.",
                        "Name the readings with --meter, or give --meter '' for the dates.",
                        self._as("By the meter", "meter", column),
                        Answer("By the dates", self.mapping.with_columns(meter="")),
                    )

    def _asset(self) -> None:
        columns = self.columns
        if not self._is_open("unit"):
            return
        found = [
            column
            for column in self.spare
            if 1 < len(set(columns.cells[column])) < len(columns.cells[column])
            and column not in (*columns.dated, *columns.states, *columns.of_orders("text"))
            and not (
                columns.is_work_time(column) or cost_kind(columns.headers[column]) or "time" in columns.named[column]
            )
        ]
        if found:
            raise Unsettled.asking(
                f"No column is known to name the asset; it may be {self.name(found[0])}.",
                "Name it with --unit, or give --unit '' if all orders are for one asset.",
                *(self._as(self.name(column).strip("'"), "unit", column) for column in found[:3]),
                Answer("All are for one asset", self.mapping.with_columns(unit="")),
            )

    def _type(self) -> None:
        dated = self.roles.get("date")
        if self._is_open("event") and not (dated is not None and self.columns.says(dated, vocabulary.FAILURE_WORDS)):
            raise Unsettled.asking(
                "No column is known to say which orders were failures, and which were planned.",
                "Name it with --event, or give --event '' if every row is a failure.",
                Answer("Every row is a failure", self.mapping.with_columns(event="")),
                remedy="Choose the column of types.",
            )
