"""Questions about the columns. A column is left unused in silence only if it could not change the records."""

import numpy as np

from maintopt.files.importing.cells import vocabulary
from maintopt.files.importing.cells.vocabulary import (
    DURATION_WORDS,
    INSPECTION_WORDS,
    INSTALL_WORDS,
    LIFE_WORDS,
    MACHINE_WORDS,
)
from maintopt.files.importing.columns.order_words import cost_kind
from maintopt.files.importing.columns.spare_columns import SpareColumns
from maintopt.files.importing.mapping import Answer, Unsettled
from maintopt.study import Event
from maintopt.study.records import Labels


class Doubts(SpareColumns):
    """Each check raises `Unsettled` with its question, unless the mapping has answered it."""

    def check(self) -> None:
        checks = {
            "ages": (
                self._start_and_end,
                self._no_age,
                self._dates_beside_ages,
                self._undated_jobs,
                self._state,
                self._numbers,
                self._inspections,
            ),
            "columns": (self._numbers, self._inspections),
            "dates": (self._stops, self._second_state, self._numbers),
            "orders": (self._meter, self._asset, self._type),
        }
        for check in checks.get(self.structure.layout, ()):
            check()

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
        is_life = columns.says(time, LIFE_WORDS) and not columns.says(time, MACHINE_WORDS) and not columns.are_orders
        if (is_life and not self._runs_with(time, dates[0])) or (since_fitting and columns.named[time]):
            return
        raise Unsettled.asking(
            f"These may be work orders, dated in {self.name(dates[0])}, and {self.name(time)} may not be a part's age.",
            "Name it with --time for ages or --meter for readings, or name the dates with --date.",
            Answer("Go by the dates", mapping.but(layout="orders")),
            self._as("It is the part's age", "time", time),
            self._as("It is a meter's reading", "meter", time),
        )

    def _runs_with(self, column: int, dates: int) -> bool:
        """Whether each unit's numbers rise with its dates, as a meter's do."""
        if "unit" not in self.roles:
            return False
        units = Labels().encode(self.columns.aligned[self.roles["unit"]])
        order = np.lexsort((self.columns.days(dates), units))
        steps = np.diff(self.columns.values(column)[order])[np.diff(units[order]) == 0]
        return bool(len(steps) > 1 and (steps >= 0).all())

    def _undated_jobs(self) -> None:
        columns, time = self.columns, self.roles.get("time")
        if time is None or "time" in self.mapping.columns or self.mapping.layout or columns.says(time, LIFE_WORDS):
            return
        states = (
            {vocabulary.code_of(cell) for cell in columns.cells[self.roles["event"]]}
            if "event" in self.roles
            else set()
        )
        if columns.are_orders or (columns.says(time, DURATION_WORDS) and states & {"corrective", "cm", "breakdown"}):
            raise Unsettled.asking(
                f"These seem to be jobs, so {self.name(time)} may be how long the work took, not a part's age.",
                "Export the dates too, or name the ages' column with --time.",
                self._as("It is the part's age", "time", time),
                remedy="If so, export the dates too.",
            )

    def _start_and_end(self) -> None:
        starts, ends = (
            [c for c in self.columns.called(role) if c in self.columns.numeric] for role in ("start", "end")
        )
        if "time" in self.roles or not starts or not ends:
            return
        start, end = self.structure.reference(starts[0]), self.structure.reference(ends[0])
        raise Unsettled.asking(
            f"What happened between {self.name(starts[0])} and {self.name(ends[0])}?",
            "Name them with --start and --end for a meter's readings at fitting and removal, with --entry and --time "
            "for the ages watched, or with --last-good and --time for those around a failure.",
            Answer("The part was in use", self.mapping.but(layout="dates").with_columns(start=start, end=end)),
            Answer("It was watched at those ages", self.mapping.with_columns(entry=start, time=end)),
            Answer("It failed at an age between", self.mapping.with_columns(last_good=start, time=end)),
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
