"""The Pooling tab."""

from PySide6.QtWidgets import QAbstractItemView, QHeaderView

from maintopt.analysis import Analysis
from maintopt.pooling.informed import pooled_settings, without_typed_settings
from maintopt.pooling.pool import uses_strength
from maintopt.study import Component
from maintopt.views.answer.plot_units import sections_in_plot_units
from maintopt.views.drawing.page import Sections
from maintopt.views.evidence.pooling import pool_facts, pool_sections
from maintopt_gui.panes.base import ResultPane
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.experts import WeightsModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import NumberField, Tick
from maintopt_gui.widgets.form import labelled
from maintopt_gui.widgets.layout import button, column, holding, label, letters_wide, row, scrolling
from maintopt_gui.widgets.radios import Radios

_WEIGHTS = (("equal", "Equally"), ("typed", "By weights that I type"), ("performance", "By how well they know"))
_MOST_ROWS = 12  # in sight at once
_STRENGTH = "Left empty, it follows from how well the experts agree. Records soon outweigh a low value."
_TRUST = "Left empty, the blend allows for experts being wrong together. A higher value trusts them more."


def _with_pool(component: Component, **changes: object) -> Component:
    return component.but(pool=component.pool.but(**changes))


def _weighting(component: Component) -> str:
    return component.pool.weights if isinstance(component.pool.weights, str) else "typed"


def _with_weighting(component: Component, choice: str) -> Component:
    if choice == _weighting(component):
        return component
    return _with_pool(component, weights=dict.fromkeys(component.experts, 1.0) if choice == "typed" else choice)


class PoolingPane(ResultPane):
    topics = ("pool", "judgment")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.weighting = self.form.bind(Radios("How do the experts count?", _WEIGHTS), _weighting, _with_weighting)
        self.weighting.buttons["performance"].setToolTip("From the calibration questions in the Experts tab.")
        self.weights = WeightsModel(self.document)
        self.weights.refused.connect(self.notices.show_error)
        self.table = TableView(self.weights, "Weights")
        self.table.setEditTriggers(self.table.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.weights.refresh({})
        header = self.table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.Fixed)
        header.resizeSection(2, letters_wide(self, 10))
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.smoothing = self.form.bind(
            Tick("Smooth the pool", "Fits a trapezoid with one peak to three-point answers."),
            lambda component: component.pool.smoothing is not None,
            lambda component, ticked: _with_pool(component, smoothing="trapezoid" if ticked else None),
        )
        self.strength = self.form.bind(
            NumberField("Strength", "automatic"),
            lambda component: component.pool.strength,
            lambda component, strength: _with_pool(component, strength=strength),
        )
        self.more, self._about_strength = Tick("Strength and smoothing"), label(muted=True)
        self._details = holding(
            column(self.smoothing, labelled(self.strength, "Worth, in observed lives"), self._about_strength)
        )
        self.more.toggled.connect(self._details.setVisible)
        self._details.hide()
        self._opened_for: object = None
        self.give_way = button("Use the experts' values", self._clear_typed, "Clears what is typed in the Model tab.")
        inputs = column(self.weighting, self.table, self.facts, self.give_way, self.more, self._details, None)
        self.arrange((row(scrolling(inputs, 38), (self.panels, 1), spacing=10), 1))

    def refresh(self) -> None:
        part = self.document.component
        self.weights.refresh(self.analysis.pool.weights if self.analysis and self.analysis.pool else {})
        rows = min(max(self.weights.size, 1), _MOST_ROWS) * self.table.verticalHeader().defaultSectionSize()
        self.table.setFixedHeight(rows + self.table.horizontalHeader().sizeHint().height() + 8)
        is_of_lives, is_set = self.weights.is_of_lives, bool(part.pool.smoothing or part.pool.strength)
        self.weighting.buttons["typed"].setEnabled(is_of_lives)
        # What is set must be in sight.
        if self._opened_for != self.document.selection or is_set or not is_of_lives:
            self._opened_for = self.document.selection
            self.more.setChecked(is_set and is_of_lives)
        self.more.setVisible(is_of_lives)
        self._about_strength.setText(_STRENGTH if uses_strength(part.model) else _TRUST)
        self.give_way.setVisible(bool(pooled_settings(part, self.document.study.calibration, []).overruled))

    def _clear_typed(self) -> None:
        part = self.document.component
        self.document.edit_component("Use the experts' values", part.but(model=without_typed_settings(part.model)))

    def sections_of(self, analysis: Analysis) -> Sections:
        return sections_in_plot_units(pool_sections(analysis), analysis)

    def show_analysis(self, analysis: Analysis) -> None:
        super().show_analysis(analysis)
        self.refresh()
        self.jobs.submit(self.facts, lambda _: pool_facts(analysis), self.show_facts)
