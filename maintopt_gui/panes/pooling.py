"""The Pooling tab."""

from PySide6.QtWidgets import QAbstractItemView, QHeaderView

from maintopt.analysis import Analysis
from maintopt.study import Component
from maintopt.views.page import Sections
from maintopt.views.pooling import pool_facts, pool_sections
from maintopt_gui.panes.base import ResultPane
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.experts import WeightsModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.fields import NumberField, Tick
from maintopt_gui.widgets.form import labelled
from maintopt_gui.widgets.layout import column, heading, label
from maintopt_gui.widgets.radios import Radios

_WEIGHTS = (("equal", "Equally"), ("typed", "By weights that I type"), ("performance", "By how well they know"))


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
        inputs = column(
            self.weighting,
            (self.table, 1),
            self.smoothing,
            heading("What are they worth?"),
            labelled(self.strength, "Observed lives"),
            label(
                "Left empty, it follows from how well the experts agree. Records soon outweigh a low value.",
                muted=True,
            ),
        )
        self.arrange_columns(inputs, column(self.panels), column(heading("The pool"), self.facts, None))

    def refresh(self) -> None:
        self.weights.refresh(self.analysis.pool.weights if self.analysis and self.analysis.pool else {})

    def sections_of(self, analysis: Analysis) -> Sections:
        return pool_sections(analysis)

    def show_analysis(self, analysis: Analysis) -> None:
        super().show_analysis(analysis)
        self.refresh()
        self.jobs.submit(self.facts, lambda _: pool_facts(analysis), self.show_facts)
