"""What is to become of the records: whether they join those there, and whether costs and modes come along."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from maintopt.files.importing import Imported
from maintopt.files.importing.updating.adoption import Choices
from maintopt.files.importing.updating.merging import How, new_modes
from maintopt.study import Component, new_part
from maintopt.study.imports import ImportRecipe, Origin
from maintopt.study.settings import COST_NAMES
from maintopt.study.study import MAX_MODES
from maintopt.units import Units, counted
from maintopt.views.drawing.page import shortened
from maintopt_gui.widgets.fields import Tick
from maintopt_gui.widgets.layout import column
from maintopt_gui.widgets.radios import Radios


class ImportOptions(QWidget):
    def __init__(self, part: Component, changed: Callable[[], None]) -> None:
        super().__init__()
        self._part, self._changed = part, changed
        self.chosen: How | None = None  # until the user says, it follows the file
        there = counted(len(part.records), "row")
        ways = (("update", f"Bring the {there} there up to date"), ("add", "Add to them"), ("replace", "Replace them"))
        self.how = Radios("", ways, across=True)
        self.how.committed.connect(self._choose)
        self.take_costs, self.create_modes = Tick(""), Tick("", "Each mode then has its own life, answers and cost.")
        self.take_costs.setChecked(part.policy.cost.failure in (None, (part.origin or Origin()).cost.failure))
        self._offered_costs = self.take_costs.isChecked()
        self.setLayout(column(self.take_costs, self.create_modes, self.how, spacing=2))
        if layout := self.how.layout():
            layout.setAlignment(Qt.AlignmentFlag.AlignLeft)
        for each in (self.how, self.take_costs, self.create_modes):
            each.hide()

    def _choose(self) -> None:
        self.chosen = self.how.value()
        self._changed()

    def show_result(self, result: Imported, splits: bool, comes_again: bool, units: Units) -> None:
        """`comes_again` says that the file continues the part's records."""
        self.how.setVisible(bool(len(self._part.records)) and not splits)
        self.how.set_value(self.chosen or ("update" if comes_again or not len(self._part.records) else "add"))
        means = " and ".join(f"{units.money(price)} for {COST_NAMES[event]}" for event, price in result.costs.items())
        self.take_costs.setText(f"Use the mean costs: {means}".replace("&", "&&"))
        self.take_costs.setVisible(bool(result.costs) and not splits and not result.blocking)
        owner = new_part("Part") if splits else self._part
        parts = [] if result.blocking or (splits and not result.mapping.splits) else result.parts
        modes = list(
            dict.fromkeys(name for each in parts if each.kind != "histories" for name in new_modes(owner, each.records))
        )
        most = f" (the {MAX_MODES} most frequent)" if len(modes) >= MAX_MODES else ""
        what = "each part's failure modes" if splits else counted(len(modes), "failure mode")
        self.create_modes.setText(f"Create {what}{most}: {shortened(', '.join(modes), 50)}".replace("&", "&&"))
        self.create_modes.setVisible(bool(modes))

    def choices(self, source: str, recipe: ImportRecipe | None, place: int | None) -> Choices:
        """`place` is the part's, or None for a split table."""
        modes = self.create_modes.isVisible() and self.create_modes.value()
        if place is None:
            return Choices(source, recipe, modes=modes)
        # Left as offered, the tick spares a cost that was typed.
        costs = self.take_costs.value() and (None if self._offered_costs else True)
        return Choices(source, recipe, place, self.how.value(), costs, modes)
