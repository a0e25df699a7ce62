"""Lives that are given as a few ages, which are typed and can then be dragged."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel

from maintopt.errors import InputError
from maintopt.lifetimes import QuantileLife
from maintopt.numerics import floats
from maintopt.study import Quantiles, ThreePoint
from maintopt.study.base import require
from maintopt.units import number
from maintopt.views.interview.questions import AgeQuestions, QuantileQuestions, ThreePointQuestions
from maintopt_gui.editors.numbers import Field, NumbersEditor
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.plots.handles import Handle, HandleCanvas
from maintopt_gui.widgets.fields import NumberField, TextField, Tick, number_text, parse_numbers, rounded
from maintopt_gui.widgets.layout import column, holding, label, letters_wide, row, scrolling
from maintopt_gui.workers.jobs import JobRunner

_ROOM_FOR_BOTH = 80  # letters, for two plots side by side
L = TypeVar("L", bound=ThreePoint | Quantiles)


class AgesEditor(NumbersEditor[L]):
    questions: AgeQuestions[L]
    small_charts = ("rate", "cost")
    main_view: str
    _is_simple = False

    def __init__(self, jobs: JobRunner, questions: AgeQuestions[L]) -> None:
        super().__init__(jobs, questions)
        self.density, self.failed = HandleCanvas(waits_for_chart=True), HandleCanvas(waits_for_chart=True)
        self.canvases = self.density, self.failed
        self.views = {"density": ChartView(jobs, self.density), "failed": ChartView(jobs, self.failed)}
        for canvas in self.canvases:
            canvas.moved.connect(self._dragged)
            canvas.finished.connect(self._dropped)
            canvas.placeholder = "The curve appears once the ages are given."
        self.minimum, self.maximum = (
            self.age_field("Shortest possible life", 7),
            self.age_field("Longest possible life", 7),
        )
        self.shares = TextField("Per cent failed by the ages")
        self.minimum.committed.connect(lambda: self._take_limits(self.minimum))
        self.maximum.committed.connect(lambda: self._take_limits(self.maximum))
        self.shares.committed.connect(self._take_shares)
        self._share_row = holding(row(label("% failed", wrap=False), self.shares))
        self._details = holding(
            row(
                label("Possible lives", wrap=False),
                self.minimum,
                label("to", wrap=False),
                self.maximum,
                (self._share_row, 1),
                None,
            )
        )
        self._details.hide()
        self.more = Tick("Limits and shares")
        self.more.toggled.connect(self._details.setVisible)
        self.grid.setHorizontalSpacing(14)
        self.grid.setVerticalSpacing(2)
        self._area = scrolling(row(self.grid, None))
        self._area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.inputs.setLayout(column(row((self._area, 1), self.more), self._details))
        self.show_fields()
        self.setLayout(column(self.inputs, (row(*((view, 1) for view in self.views.values())), 1)))

    def place(self, index: int, caption: QLabel, field: Field) -> None:
        self.grid.addWidget(caption, 0, index)
        self.grid.addWidget(field, 1, index)

    def hint(self) -> str:
        return "Type other ages, or drag the lines." if self.answer else super().hint()

    def simplify(self) -> None:
        self._is_simple = True
        self._show_views()
        for view in self.views.values():
            view.hide_menu_button()
        self._share_row.hide()
        self.more.setText("Limits")

    def redraw(self) -> None:
        super().redraw()
        answer = self.answer
        named = list(zip(self.questions.captions, self.questions.values(answer), strict=True)) if answer else []
        limits = (answer.minimum, answer.maximum or float("inf")) if answer else (0.0, float("inf"))
        for canvas in (self.density, self.failed):
            canvas.show_handles([Handle(name.replace("%", "% by"), value) for name, value in named], limits)
        self.minimum.set_value(answer.minimum if answer else None)
        self.maximum.set_value(answer.maximum if answer else None)
        for field in (self.minimum, self.maximum):
            field.setEnabled(answer is not None)
        self.shares.set_value("  ".join(number_text(rounded(100 * share)) for share in self.questions.shares))
        self._fit_fields()

    def _fit_fields(self) -> None:
        is_crowded = self.grid.sizeHint().width() + 6 > self.width() - self.more.sizeHint().width() - 8
        scroll_bar = self._area.horizontalScrollBar().sizeHint().height() if is_crowded else 0
        self._area.setFixedHeight(2 * self.fontMetrics().height() + 16 + scroll_bar)

    def _show_views(self) -> None:
        shows_both = not self._is_simple and self.width() >= letters_wide(self, _ROOM_FOR_BOTH)
        for key, view in self.views.items():
            view.setVisible(shows_both or key == self.main_view)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_fields()
        self._show_views()

    def _moved_to(self, values: list[float]) -> L:
        return self.questions.answer(self.subject.expert, values, self.answer)

    def _dragged(self, values: list[float]) -> None:
        self._asked = next((each.selected for each in (self.density, self.failed) if each.is_dragging), self._asked)
        self.preview(self._moved_to(values))

    def _dropped(self, values: list[float], gesture: Hashable) -> None:
        self.commit(self._moved_to(values), gesture)

    def with_longest(self, answer: L, minimum: float, maximum: float | None) -> L:
        return cast("L", answer.but(minimum=minimum, maximum=maximum))

    def _take_limits(self, field: NumberField) -> None:
        if self.answer is None:
            return
        try:
            ages = [value for value in self._given() if value is not None] or [0.0]
            minimum, maximum = self.minimum.value() or 0.0, self.maximum.value()
            require(0 <= minimum < ages[0], f"The shortest possible life must be from 0 to below {number(ages[0], 6)}.")
            require(
                maximum is None or maximum > ages[-1], f"The longest possible life must be above {number(ages[-1], 6)}."
            )
            self.commit(self.with_longest(self.answer, minimum, maximum))
        except InputError as error:
            field.mark(True)
            self.refused.emit(str(error))

    def with_shares(self, answer: L | None, shares: tuple[float, ...]) -> L | None:
        raise NotImplementedError

    def _take_shares(self) -> None:
        try:
            shares = tuple(round(value / 100, 12) for value in parse_numbers(self.shares.text().replace("%", " ")))
            require(
                len(shares) > 1 and all(above - below > 1e-5 for below, above in pairwise((0, *shares, 1))),
                "Enter two or more rising percentages between 0 and 100, parted by spaces.",
            )
            answer = self.with_shares(self.answer, shares)
        except InputError as error:
            self.shares.mark(True)
            self.refused.emit(str(error))
            return
        self.questions = replace(self.questions, shares=shares)
        self.show_fields()
        self.refused.emit("")
        self.commit(answer) if answer else self.update_all()


class ThreePointEditor(AgesEditor[ThreePoint]):
    main_view = "density"

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__(jobs, ThreePointQuestions())

    def question(self) -> str:
        low, high = (number(100 * share) for share in self.questions.shares)
        return (
            f"After how many {self.subject.units.times} have {low}% failed (low), is a failure most likely, "
            f"and have {high}% failed (high)?"
        )

    def with_longest(self, answer: ThreePoint, minimum: float, maximum: float | None) -> ThreePoint:
        require(maximum is not None, "Enter an age that no part can reach.")
        return super().with_longest(answer, minimum, maximum)

    def with_shares(self, answer: ThreePoint | None, shares: tuple[float, ...]) -> ThreePoint | None:
        require(len(shares) == 2, "Enter two percentages: those failed by the low and by the high age.")
        return answer and answer.but(low_probability=shares[0], high_probability=shares[1])


class QuantileEditor(AgesEditor[Quantiles]):
    main_view = "failed"

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__(jobs, QuantileQuestions())
        self.maximum.setPlaceholderText("none")

    def question(self) -> str:
        return f"After how many {self.subject.units.times} has each share failed?" if self.answer else self.prompt()

    def with_shares(self, answer: Quantiles | None, shares: tuple[float, ...]) -> Quantiles | None:
        """The ages for new shares are read off the curve, so the answer means what it meant."""
        if answer is None:
            return None
        ages = QuantileLife(answer).quantile(floats(shares))
        return answer.but(probabilities=shares, values=tuple(map(rounded, ages.tolist())))
