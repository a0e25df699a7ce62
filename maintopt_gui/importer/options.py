"""What is to become of the records: whether they join those there, and whether costs and modes come along."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from maintopt.files.importing import Imported
from maintopt.files.importing.updating.adoption import Choices
from maintopt.files.importing.updating.merging import How, new_modes
from maintopt.study import Component, Costs, Study, new_part
from maintopt.study.lost_production import is_imported
from maintopt.study.recorded.imports import ImportRecipe
from maintopt.study.settings import COST_NAMES
from maintopt.study.study import MAX_MODES
from maintopt.units import Units, counted
from maintopt.views.drawing.page import shortened
from maintopt_gui.widgets.fields import NumberField, Tick
from maintopt_gui.widgets.layout import column, holding, label, row
from maintopt_gui.widgets.radios import Radios

_STOPS = ("failure", "preventive")


class ImportOptions(QWidget):
    def __init__(self, study: Study, part: Component, changed: Callable[[], None]) -> None:
        super().__init__()
        self._part, self._changed = part, changed
        self.chosen: How | None = None  # until the user says, it follows the file
        there = counted(len(part.records), "row")
        ways = (("update", f"Bring the {there} there up to date"), ("add", "Add to them"), ("replace", "Replace them"))
        self.how = Radios("", ways, across=True)
        self.how.committed.connect(self._choose)
        self.take_costs, self.create_modes = Tick(""), Tick("", "Each mode then has its own life, answers and cost.")
        self.take_costs.setChecked(part.policy.cost.failure is None or is_imported(part, "failure"))
        self._offered_costs = self.take_costs.isChecked()
        self.hour_cost = NumberField("Cost of an hour down", "optional", letters=7)
        self.hours = {event: NumberField(f"Hours down for {COST_NAMES[event]}", letters=4) for event in _STOPS}
        self.hour_cost.set_value(study.downtime_cost)
        self.hour_cost.setToolTip("Orders hold no lost production. This adds it to the costs of the new parts.")
        unit = shortened(study.downtime_unit, 10)
        captions = (
            f"Lost production: one {unit.removesuffix('s')} down costs",
            f"{unit.capitalize()} down for a failure",
            "for planned work",
        )
        pairs = zip((label(each, wrap=False) for each in captions), (self.hour_cost, *self.hours.values()), strict=True)
        self._stops = holding(row(*(each for pair in pairs for each in pair), None, spacing=6))
        self.setLayout(column(self._stops, self.take_costs, self.create_modes, self.how, spacing=2))
        if layout := self.how.layout():
            layout.setAlignment(Qt.AlignmentFlag.AlignLeft)
        for each in (self.how, self.take_costs, self.create_modes, self._stops):
            each.hide()

    def _choose(self) -> None:
        self.chosen = self.how.value()
        self._changed()

    def show_result(self, result: Imported, splits: bool, comes_again: bool, units: Units) -> None:
        """`comes_again` says that the file continues the part's records, or the parts'."""
        self.how.setVisible(bool(len(self._part.records)) and not splits)
        self.how.set_value(self.chosen or ("update" if comes_again or not len(self._part.records) else "add"))
        orders = result.parts[0].sorted if result.parts else None
        prices = orders.prices[0] if orders else result.costs
        means = " and ".join(f"{units.money(price)} for {COST_NAMES[event]}" for event, price in prices.items())
        self.take_costs.setText(f"Use the mean costs: {means}".replace("&", "&&"))
        self.take_costs.setVisible(bool(result.costs) and not splits and not result.blocking)
        self._stops.setVisible(
            splits and not comes_again and not result.blocking and any(each.costs for each in result.parts)
        )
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
        """`place` is the part's, or None for a split table. Raises `InputError` for a bad number."""
        modes = self.create_modes.isVisible() and self.create_modes.value()
        if place is None:
            hours = {event: field.value() for event, field in self.hours.items() if not self._stops.isHidden()}
            downtime = Costs(**hours) if any(each is not None for each in hours.values()) else None
            price = None if self._stops.isHidden() else self.hour_cost.value()
            return Choices(source, recipe, modes=modes, downtime=downtime, downtime_cost=price)
        # Left as offered, the tick spares a cost that was typed.
        costs = self.take_costs.value() and (None if self._offered_costs else True)
        return Choices(source, recipe, place, self.how.value(), costs, modes)
