"""A low, a most likely and a high life."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from maintopt.errors import InputError
from maintopt.study import ThreePoint
from maintopt.units import number, percent
from maintopt.views.chart import Colour, round_up
from maintopt_gui.editors.base import AnswerEditor
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.plots.handles import Handle, HandleCanvas
from maintopt_gui.widgets.fields import NumberField, number_text, rounded
from maintopt_gui.widgets.layout import column, label, row
from maintopt_gui.workers.jobs import JobRunner

_NAMES = ("Low", "Most likely", "High")


class ThreePointEditor(AnswerEditor[ThreePoint]):
    kind = ThreePoint
    hint = "Type each age and press Enter, or drag the lines."

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__(jobs)
        self.density, self.failed = HandleCanvas(waits_for_chart=True), HandleCanvas(waits_for_chart=True)
        self.views = {"density": ChartView(jobs, self.density), "failed": ChartView(jobs, self.failed)}
        for canvas in (self.density, self.failed):
            canvas.moved.connect(self._dragged)
            canvas.finished.connect(self._dropped)
        self.low, self.mode, self.high = (NumberField(f"{name} value") for name in _NAMES)
        self.minimum, self.maximum = NumberField("Shortest possible life"), NumberField("Longest possible life")
        self.low_share, self.high_share = (
            NumberField(f"Per cent failed by the {name} value", letters=5, step=1) for name in ("low", "high")
        )
        self._is_given = False  # all three values have just been typed or dragged
        self.form.bind_together((self.low, self.mode, self.high), self._values, self._with_values)
        self.form.bind_together(
            (self.minimum, self.maximum), lambda answer: (answer.minimum, answer.maximum), self._with_support
        )
        self.form.bind_together(
            (self.low_share, self.high_share),
            lambda answer: (rounded(100 * answer.low_probability), rounded(100 * answer.high_probability)),
            lambda answer, low, high: answer.but(low_probability=(low or 0) / 100, high_probability=(high or 0) / 100),
        )
        self._captions = [label(name, bold=True, wrap=False) for name in _NAMES]
        grid = QGridLayout()
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(2)
        for place, field in enumerate((self.low, self.mode, self.high)):
            grid.addWidget(self._captions[place], 0, place)
            grid.addWidget(field, 1, place)
            field.entered.connect(partial(self._select, place))
        self.low.returnPressed.connect(self.low.focusNextChild)
        self.mode.returnPressed.connect(self.mode.focusNextChild)
        self._asked, self._shares_caption = 0, label("% failed by low, high", muted=True, wrap=False)
        grid.setColumnStretch(3, 1)
        grid.addWidget(label("Possible lives", muted=True, wrap=False), 0, 4)
        grid.addLayout(row(self.minimum, label("to", wrap=False), self.maximum, spacing=4), 1, 4)
        grid.addWidget(self._shares_caption, 0, 5)
        grid.addLayout(row(self.low_share, self.high_share, None, spacing=4), 1, 5)
        self.setLayout(column((row(*((view, 1) for view in self.views.values())), 1), grid))
        self.setFocusProxy(self.low)

    def starting_shape(self) -> ThreePoint:
        step = self.subject.usual_step
        return ThreePoint(expert=self.subject.expert, low=3 * step, mode=5 * step, high=8 * step, maximum=20 * step)

    def is_an_answer(self, changed: ThreePoint) -> bool:
        return self._is_given

    def question(self) -> str:
        low, high = percent(self.answer.low_probability), percent(self.answer.high_probability)
        return (
            f"After how many {self.subject.units.times} have {low} failed (low), is a failure most likely, "
            f"and have {high} failed (high)?"
        )

    def prompt(self) -> str:
        times = self.subject.units.times
        if self._asked == 1:
            return f"After how many {times} is a failure most likely?"
        share = self.answer.high_probability if self._asked else self.answer.low_probability
        return f"Of 100 new {self.subject.things}, after how many {times} have {number(100 * share)} failed?"

    def simplify(self) -> None:
        for widget in (self.views["failed"], self.low_share, self.high_share, self._shares_caption):
            widget.hide()
        self.views["density"].hide_menu_button()

    def restart(self) -> QWidget:
        self._select(0)
        return self.low

    def _select(self, index: int) -> None:
        self._asked = index
        self.prompt_changed.emit()

    def redraw(self) -> None:
        answer, self._is_given = self.answer, False
        colour: Colour = "ink" if self.is_counted else "muted"
        values = answer.low, answer.mode, answer.high
        for canvas in (self.density, self.failed):
            canvas.show_handles(
                [Handle(name, value, colour) for name, value in zip(_NAMES, values, strict=True)],
                (answer.minimum, answer.maximum),
            )
        for field in (self.low, self.mode, self.high):
            field.setPlaceholderText(self.subject.units.times)

    def _values(self, answer: ThreePoint) -> tuple[float | None, ...]:
        return (answer.low, answer.mode, answer.high) if self.is_counted else (None, None, None)

    def _with_values(self, answer: ThreePoint, low: float | None, mode: float | None, high: float | None) -> ThreePoint:
        if low is None or mode is None or high is None:
            if self.is_counted:
                raise InputError("Enter all three values.")
            return answer
        # A longest life that nobody stated follows the answer; a stated one gives way only where it must.
        is_stated = self.is_counted or answer.maximum != self.starting_shape().maximum
        maximum = answer.maximum if is_stated and high < answer.maximum else round_up(2.5 * high)
        changed = answer.but(low=low, mode=mode, high=high, maximum=maximum)
        self._is_given = True
        return changed

    def _with_support(self, answer: ThreePoint, minimum: float | None, maximum: float | None) -> ThreePoint:
        if maximum is None:
            raise InputError(
                f"Enter an age that no part can reach, such as {number_text(round_up(2.5 * answer.high))}."
            )
        minimum = minimum or 0.0
        if self.is_counted or maximum <= minimum:
            return answer.but(minimum=minimum, maximum=maximum)
        low, mode, high = (rounded(minimum + share * (maximum - minimum)) for share in (0.15, 0.25, 0.4))
        return answer.but(minimum=minimum, low=low, mode=mode, high=high, maximum=maximum)

    def _moved_to(self, values: list[float]) -> ThreePoint:
        return self.answer.but(low=values[0], mode=values[1], high=values[2])

    def _dragged(self, values: list[float]) -> None:
        self._asked = self.density.selected
        self.preview(self._moved_to(values))

    def _dropped(self, values: list[float], gesture: Hashable) -> None:
        self._is_given = True
        self.refused.emit("")
        self.commit(self._moved_to(values), gesture)
