"""Of 100 new parts, how many fail in each interval?"""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from maintopt.errors import InputError
from maintopt.lifetimes.reshaping import recut, with_count
from maintopt.study import Histogram
from maintopt.study.base import MAX_INTERVALS, positive, require
from maintopt.study.judgments import PARTS
from maintopt.units import number
from maintopt_gui.editors.base import AnswerEditor
from maintopt_gui.plots.bars import BarCanvas, bars_chart
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.fields import NumberField, Tick
from maintopt_gui.widgets.layout import button, column, label, letters_wide, row, scrolling
from maintopt_gui.workers.jobs import JobRunner

_NONE_LEFT = "All 100 parts are placed. Lower another bar first."


class HistogramEditor(AnswerEditor[Histogram]):
    kind = Histogram
    hint = "Click or drag to raise a bar, or type the counts below."

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__(jobs)
        self.bars = BarCanvas()
        self.bars.moved.connect(self.preview)
        self.bars.finished.connect(self._drawn)
        self.bars.exhausted.connect(partial(self.remarked.emit, _NONE_LEFT))
        self.bars.selection_changed.connect(self.prompt_changed)
        self.bars.resized.connect(self._align_counts)
        self.bar_view = ChartView(jobs, self.bars)
        self.counts: list[NumberField] = []
        self._survivors = label(muted=True, wrap=False)
        self._survivors.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._count_row = row((self._survivors, 1), spacing=2)
        self._count_area = scrolling(self._count_row)
        self._count_area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.step = self.form.bind(NumberField("Interval width"), lambda answer: answer.width, self._with_width)
        self._unit = label(wrap=False)
        self.keep_counts = Tick("Keep the counts", "A new width then stretches the answer, instead of redrawing it.")
        self.add = button("Add an interval", partial(self._resize, 1))
        self.remove = button("Remove the last", partial(self._resize, -1))
        # The answer as it was given, and its latest redrawing. Redrawing from the first loses nothing on the way back.
        self._given = self._redrawn = self.answer
        controls = row(
            label("Each interval is", wrap=False),
            self.step,
            self._unit,
            self.keep_counts,
            None,
            self.add,
            self.remove,
        )
        self.setLayout(column((self.bar_view, 1), self._count_area, controls, spacing=4))
        self.setFocusProxy(self.bars)

    def starting_shape(self) -> Histogram:
        return Histogram(expert=self.subject.expert, width=self.subject.usual_step, counts=(*[0] * 6, PARTS))

    def is_an_answer(self, changed: Histogram) -> bool:
        return any(changed.counts[:-1])

    def question(self) -> str:
        return f"Of 100 new parts, how many fail in each {self.subject.units.span(self.answer.width)}?"

    def prompt(self) -> str:
        units, start = self.subject.units, self.bars.selected * self.answer.width
        end = units.span(start + self.answer.width)
        when = f"between {number(start)} and {end}" if start else f"in the first {end}"
        return f"Of 100 new {self.subject.things}, how many fail {when}?"

    def simplify(self) -> None:
        self.keep_counts.hide()
        self.bar_view.hide_title()

    def restart(self) -> QWidget:
        self._select(0)
        return self.bars

    def _select(self, index: int) -> None:
        self.bars.selected = index
        self.prompt_changed.emit()

    def redraw(self) -> None:
        answer, bars, intervals = self.answer, self.bars, len(self.answer.counts) - 1
        top = bars.chart.y.high if bars.is_dragging and bars.chart else None
        bars.answer, bars.selected = answer, min(bars.selected, intervals - 1)
        self.bar_view.show_chart(bars_chart(answer, self.subject.units, self.subject.colour, top))
        if intervals != len(self.counts):
            self._make_count_fields(intervals)
        for field, count in zip(self.counts, answer.counts, strict=False):
            field.set_value(count)
        self._survivors.setText(number(answer.counts[-1]))
        self._unit.setText(self.subject.units.times)
        self.add.setEnabled(intervals < MAX_INTERVALS)
        self.remove.setEnabled(intervals > 2)

    def _make_count_fields(self, intervals: int) -> None:
        for field in self.counts[intervals:]:
            self._count_row.removeWidget(field)
            field.hide()
            field.deleteLater()
        del self.counts[intervals:]
        for index in range(len(self.counts), intervals):
            field = NumberField(f"Failures in interval {index + 1}", letters=0, step=1)
            field.setAlignment(Qt.AlignmentFlag.AlignCenter)
            field.setMinimumWidth(letters_wide(self, 3) + 6)
            field.committed.connect(partial(self._count_typed, index))
            field.entered.connect(partial(self._select, index))
            field.returnPressed.connect(field.focusNextChild)
            self._count_row.insertWidget(index, field, 1)
            QWidget.setTabOrder(self.counts[-1] if self.counts else self.bars, field)
            self.counts.append(field)
        QWidget.setTabOrder(self.counts[-1], self.step)
        self._align_counts()

    def _align_counts(self) -> None:
        """Each field stands under its bar, unless there are so many that the row must scroll."""
        if chart := self.bars.chart:
            left, right = (self.bars.to_pixels(age, 0).x() + self.bars.x() for age in (0, chart.x.high))
            self._count_row.setContentsMargins(round(left), 0, max(self.bar_view.width() - round(right), 0), 0)
            is_crowded = (self.counts[0].minimumWidth() + 2) * (len(self.counts) + 1) > right - left
            scroll_bar = self._count_area.horizontalScrollBar().sizeHint().height() if is_crowded else 0
            self._count_area.setFixedHeight(self.fontMetrics().height() + 12 + scroll_bar)

    def _drawn(self, answer: Histogram, gesture: object) -> None:
        self.is_counted = isinstance(self.subject.component.judgment_of(answer.expert), Histogram)
        self.commit(answer, gesture)

    def _count_typed(self, index: int) -> None:
        field, counts = self.counts[index], self.answer.counts
        try:
            wanted, most = field.value() or 0, counts[index] + counts[-1]
            require(
                0 <= wanted <= most,
                f"Enter 0 to {number(most)}, or lower another bar first: there are only 100 parts.",
            )
            answer = self.answer.but(counts=with_count(counts, index, wanted if wanted % 1 else int(wanted)))
        except InputError as error:
            field.mark(True)
            self.refused.emit(f"{field.accessibleName()}: {error}")
            return
        self.refused.emit("")
        self.commit(answer)

    def _recut(self, width: float, intervals: int | None) -> Histogram:
        if self.answer != self._redrawn:
            self._given = self.answer
        self._redrawn = recut(self._given, width, intervals)
        return self._redrawn

    def _with_width(self, answer: Histogram, width: float | None) -> Histogram:
        if width is None:
            raise InputError("Enter how long each interval is.")
        positive(width=width)
        return answer.but(width=width) if self.keep_counts.value() or not self.is_counted else self._recut(width, None)

    def _resize(self, change: int) -> None:
        self.commit(self._recut(self.answer.width, len(self.answer.counts) - 1 + change))
        if change > 0 and self.answer.counts[-2]:
            self.remarked.emit("The new bar follows from the answer so far. Change it if that seems wrong.")
