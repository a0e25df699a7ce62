"""Which columns the plan's grid shows: those that all need, those that a part waits for, and those asked for."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton

from maintopt.files.typed_counts import typed_count
from maintopt.planning.pieces import Plan
from maintopt.views.plant.plan_words import alarm
from maintopt_gui.tables.input_columns import is_lacking

_ORDER = (
    *("name", "group", "preventive", "failure", "inspection", "down_preventive", "down_failure"),
    *("units", "use", "today", "wears", "counted", "plan", "basis", "interval", "window", "now", "then", "saving"),
)
_OPTIONAL = {
    "Group": ("group",),
    "Lost production": ("down_preventive", "down_failure"),
    "Inspection cost": ("inspection",),
    "Use a year": ("use",),
    "Counted failures": ("counted",),
    "Basis and advice": ("basis", "interval", "window"),
    "Cost today and as planned": ("now", "then"),
}
# Shown where there is room; the first goes first.
_SPARE = ("window", "interval", "counted", "use", "inspection", "now", "then", "basis")


class ColumnChoice(QPushButton):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__("More columns", autoDefault=False)
        self.chosen: set[str] = set()
        self._menu = QMenu(self)
        self.choices = {title: self._menu.addAction(title) for title in _OPTIONAL}
        for action in self.choices.values():
            action.setCheckable(True)
            action.triggered.connect(self._choose)
        self.clicked.connect(lambda: self._menu.popup(self.mapToGlobal(self.rect().bottomLeft())))

    def _choose(self) -> None:
        self.chosen = {key for title, keys in _OPTIONAL.items() if self.choices[title].isChecked() for key in keys}
        self.changed.emit()

    def _tick(self) -> None:
        for title, keys in _OPTIONAL.items():
            self.choices[title].setChecked(keys[0] in self.chosen)

    def choose(self, title: str) -> None:
        self.choices[title].setChecked(True)
        self._choose()

    def reset(self) -> None:
        self.chosen = set()
        self._tick()

    def arrange(self, plan: Plan) -> tuple[Sequence[str], Sequence[str], Sequence[str]]:
        """All columns, those that give way, and those that are hidden.

        The model always has them all, so that the cursor and half-typed text outlast a column's coming and going.
        One that was needed stays, or it would go as it is filled.
        """
        rows, parts = plan.rows, plan.study.components
        waiting = [row for row in rows if row.notices and (not row.decided or row.use is None)]
        self.chosen |= {key for key in ("inspection", "use") if any(is_lacking(key, row) for row in waiting)}
        if plan.study.downtime_cost:
            self.chosen.update(_OPTIONAL["Lost production"])
        self._tick()
        is_empty = {
            **dict.fromkeys(("group", *_OPTIONAL["Lost production"]), True),
            **dict.fromkeys(("interval", "window"), not any(row.interval for row in rows)),
            "basis": all(row.source in (None, "advice") and not (row.notices and alarm(row)) for row in rows),
            "inspection": all(part.policy.cost.inspection is None for part in parts),
            "use": not any(part.use_per_year for part in parts),
            "counted": not any(typed_count(part) for part in parts if part.counts),
        }
        hidden = [key for key, holds in is_empty.items() if holds and key not in self.chosen]
        return _ORDER, [key for key in _SPARE if key not in self.chosen], hidden
