"""What a chosen inspection interval loses, if the truth is otherwise."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from maintopt.analysis import Analysis
from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.study import DelayTime, Study
from maintopt.study.base import positive
from maintopt.views.evidence.inspection import what_if
from maintopt_gui.widgets.fields import AgeField, NumberField
from maintopt_gui.widgets.layout import column, heading, label
from maintopt_gui.workers.jobs import JobRunner


class WhatIf(QWidget):
    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs = jobs
        self._analysis: Analysis | None = None
        self.true_rate = NumberField("True delay rate", letters=0)
        self.interval = AgeField("Interval", partial(self._ages, True), "as advised", letters=0)
        self.planned_rate = NumberField("Or planned rate", letters=0)
        self.fleet, self.period = NumberField("Units", "1", letters=0), AgeField("Period", self._ages, letters=0)
        self.result, grid = label(), QGridLayout()
        for place, field in enumerate((self.true_rate, self.interval, self.planned_rate, self.fleet, self.period)):
            grid.addWidget(label(field.accessibleName(), muted=True, wrap=False), place, 0)
            grid.addWidget(field, place, 1)
            field.committed.connect(self._compute)
        grid.setVerticalSpacing(2)
        self.setLayout(column(heading("What if the truth is otherwise?"), grid, self.result, spacing=4))

    def _ages(self, as_intervals: bool = False) -> AgeUnit:
        if self._analysis is None:
            return AgeUnit("month")  # it is hidden then
        return AgeUnit.of(
            self._analysis.component, Study((), time_unit=self._analysis.context.units.time), as_intervals
        )

    def show_analysis(self, analysis: Analysis) -> None:
        applies = analysis.decision is not None and isinstance(analysis.component.model, DelayTime)
        self.setVisible(applies)
        self._analysis, units = analysis if applies else None, analysis.context.units
        for field in (self.true_rate, self.planned_rate):
            field.setPlaceholderText(f"per {units.time}")
        self.period.setPlaceholderText(units.times)
        self._compute()

    def _compute(self) -> None:
        self._jobs.cancel(self)
        if not (analysis := self._analysis):
            return
        try:
            true_rate, planned, interval = self.true_rate.value(), self.planned_rate.value(), self.interval.value()
            fleet, period = self.fleet.value(), self.period.value()
            positive(true_rate=true_rate, planned_rate=planned, interval=interval, units=fleet, period=period)
        except InputError as error:
            self.result.setText(str(error))
            return
        units = analysis.interval_units
        if true_rate is None or period is None:
            self.result.setText(
                "Enter a true rate (1 ÷ the time from defect to failure) and a period. "
                f"The interval is in {units.times}."
            )
            return
        chosen = interval and interval / units.factor
        self._jobs.submit(
            self, lambda _: what_if(analysis, planned, chosen, true_rate, fleet or 1, period), self.result.setText
        )
