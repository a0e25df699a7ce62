"""Of 100 new parts, how many fail in each interval?"""

from collections.abc import Callable, Hashable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from maintopt.errors import InputError
from maintopt.lifetimes.reshaping import blank_histogram, recut, recut_asked, with_count
from maintopt.study import Histogram
from maintopt.study.base import MAX_INTERVALS, require
from maintopt.units import number
from maintopt.views.drawing.page import shortened
from maintopt_gui.editors.base import AnswerEditor
from maintopt_gui.editors.count_row import CountRow
from maintopt_gui.plots.bars import BarCanvas, bars_chart
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.fields import NumberField, Tick
from maintopt_gui.widgets.layout import button, column, holding, label, row
from maintopt_gui.workers.jobs import JobRunner

_NONE_LEFT = "All 100 parts are placed. Lower another bar first."


class HistogramEditor(AnswerEditor[Histogram]):
    """The intervals follow from a first rough age. In an interview, a bar has no count until it has been asked."""

    kind = Histogram
    small_charts = ("failed", "density", "rate", "cost")

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__(jobs)
        self.bars = BarCanvas()
        self.canvases = (self.bars,)
        self.bars.moved.connect(self._swept)
        self.bars.finished.connect(self._drawn)
        self.bars.exhausted.connect(partial(self.remarked.emit, _NONE_LEFT))
        self.bars.selection_changed.connect(lambda: self._select(self.bars.selected))
        self.bars.typed.connect(lambda text: self.counts[self.bars.selected].begin_with(text))
        self.bar_view = ChartView(jobs, self.bars)
        self._row = CountRow(self.bars, self.bar_view)
        self._row.typed.connect(self._count_typed)
        self._row.entered.connect(self._select)
        self._row.passed.connect(self._go_on)
        self.counts: list[NumberField] = self._row.fields
        self.reach, self.step = self.age_field("Age by which most have failed"), self.age_field("Interval width", 7)
        self.reach.committed.connect(partial(self.follow_unit, self.reach))
        self.reach.committed.connect(partial(self._attempt, self.reach, self._begin))
        self.step.committed.connect(partial(self._attempt, self.step, self._change_width))
        self._unit = label(wrap=False)
        self.keep_counts = Tick("Keep counts", "A new width then stretches the answer, instead of redrawing it.")
        self.add = button("&Add a bar", partial(self._resize, 1))
        self.remove = button("Remove one", partial(self._resize, -1), "Removes the last bar.")
        self._opening = holding(row(label("Most have failed by", bold=True, wrap=False), self.reach, None))
        self._controls = holding(
            row(
                label("Each is", wrap=False),
                self.step,
                self._unit,
                self.keep_counts,
                None,
                self.add,
                self.remove,
                spacing=6,
            )
        )
        self._controls.setMinimumWidth(1)
        # The answer as it was given, and its latest redrawing. Redrawing from the first loses nothing on the way back.
        self._given: Histogram | None = None
        self._redrawn: Histogram | None = None
        self._walks = self._asks_rest = self._has_asked_rest = self._is_blank = False
        self.inputs.setLayout(column(self._row, self._controls, spacing=4))
        self.inputs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.setLayout(column(self._opening, (self.bar_view, 1), self.inputs, spacing=4))

    @property
    def is_whole(self) -> bool:
        return super().is_whole and not self._is_blank

    def question(self) -> str:
        if self.answer is None:
            return self.prompt()
        return f"Of 100 new parts, how many fail in each {self.subject.units.span(self.answer.width)}?"

    def prompt(self) -> str:
        answer, units, things = self.answer, self.subject.units, self.subject.things
        if answer is None:
            return f"Roughly, after how many {units.times} would most new {things} have failed?"
        if self._asks_rest:
            last, left = units.span(answer.width * answer.steps), answer.counts[-1]
            rest = f"That leaves {number(left)} of the 100 still working after {last}."
            return f"{rest} Is that right?" if left else f"So all 100 have failed by {last}. Is that right?"
        start = self.bars.selected * answer.width
        end = units.span(start + answer.width)
        when = f"between {number(start)} and {end}" if start else f"in the first {end}"
        return f"Of 100 new {things}, how many fail {when}?"

    def hint(self) -> str:
        if self.answer is None:
            return "A rough age will do: it sets the scale."
        return "If not, change a count, or add a bar." if self._asks_rest else "Type the count, or click in the plot."

    def simplify(self) -> None:
        self._walks = True
        self.keep_counts.hide()
        self.bar_view.hide_title()

    def lock(self, is_locked: bool) -> None:
        super().lock(is_locked)
        self._opening.setEnabled(not is_locked)

    def clear(self) -> None:
        self._asks_rest, self._is_blank, self._has_asked_rest = False, False, not self.unasked
        self.reach.set_value(None)

    def restart(self) -> QWidget:
        if self.answer is None:
            return self.reach
        self._select(next(iter(self.unasked), 0))
        return self.counts[self.bars.selected]

    def missing(self) -> str:
        if self.answer is None or self._is_blank:
            self.restart().setFocus(Qt.FocusReason.TabFocusReason)
            return "There is no answer yet. Give one, or skip this part."
        if self.unasked:
            self.restart().setFocus(Qt.FocusReason.TabFocusReason)
            return "This bar has not been asked yet. Type its count, or 0 if none fail."
        if not self.answer.implies_a_life:
            self.step.setFocus(Qt.FocusReason.TabFocusReason)
            return "No part fails in these intervals. Make them wider."
        if self._walks and not self._has_asked_rest and self.answer.counts[-1]:
            self._ask_next()
            return "One more question, about the rest. Go on if it is right."
        return ""

    def _select(self, index: int) -> None:
        self.bars.selected, self._asks_rest = index, False
        self.bars.viewport().update()
        self.prompt_changed.emit()

    def _ask_next(self) -> None:
        if self.unasked:
            self._select(self.unasked[0])
        elif self._walks:
            self._asks_rest = self._has_asked_rest = True
            self.prompt_changed.emit()

    def redraw(self) -> None:
        answer, bars, subject = self.answer, self.bars, self.subject
        top = bars.chart.y.high if bars.is_dragging and bars.chart else None
        bars.show_answer(answer, self.unasked)
        self.bar_view.show_chart(bars_chart(answer, subject.units, subject.colour, top, bool(self.unasked)))
        self._row.show_counts(answer, self.unasked)
        self._controls.setVisible(answer is not None)
        self._opening.setVisible(answer is None)
        self.reach.setPlaceholderText(subject.units.times)
        if answer:
            QWidget.setTabOrder(self.counts[-1], self.step)
            self.step.set_value(answer.width)
            self._unit.setText(shortened(subject.units.times, 16))
            self.add.setEnabled(answer.steps < MAX_INTERVALS)
            self.remove.setEnabled(answer.steps > 2)

    def commit(self, answer: Histogram, gesture: Hashable = None) -> None:
        """Empty intervals say nothing about the part, so they stay out of the study."""
        if not answer.counts[-1]:
            self.unasked = ()
        self._is_blank &= not answer.implies_a_life and (not self._walks or len(self.unasked) == answer.steps)
        self._has_asked_rest &= not self.unasked
        if self._is_blank:
            self.answer = answer
            self.refused.emit("")
            self.update_all()
        else:
            super().commit(answer, gesture)

    def _attempt(self, field: NumberField, take: Callable[[float | None], None]) -> None:
        try:
            take(field.value())
        except InputError as error:
            field.mark(True)
            self.refused.emit(f"{field.accessibleName()}: {error}")

    def _begin(self, age: float | None) -> None:
        self.reach.mark(False)
        if age is None:
            self.refused.emit("")
            return
        require(age > 0, "Enter an age above 0.")
        answer, had_focus = blank_histogram(self.subject.expert, age), self.reach.hasFocus()
        self._is_blank, self._has_asked_rest = True, False
        self.unasked = tuple(range(answer.steps)) if self._walks else ()
        self.commit(answer)
        if had_focus:
            self.restart().setFocus(Qt.FocusReason.TabFocusReason)

    def _swept(self, answer: Histogram) -> None:
        self.unasked, self._asks_rest = self.bars.unasked, False
        self._is_blank &= not answer.implies_a_life
        self.preview(answer)

    def _drawn(self, answer: Histogram, gesture: Hashable) -> None:
        was_walking = bool(self.unasked) or not self._has_asked_rest
        self.unasked = self.bars.unasked
        self.commit(answer, gesture)
        if gesture is None and was_walking:
            self._ask_next()

    def _count_typed(self, index: int) -> None:
        def take(wanted: float | None) -> None:
            if self.answer is None:
                return
            counts, count = self.answer.counts, wanted or 0
            most = counts[index] + counts[-1]
            require(
                0 <= count <= most, f"Enter 0 to {number(most)}, or lower another bar first: there are only 100 parts."
            )
            answer = self.answer.but(counts=with_count(counts, index, count if count % 1 else int(count)))
            is_unasked = wanted is None and self._walks
            self.unasked = tuple(sorted({*self.unasked, index} if is_unasked else {*self.unasked} - {index}))
            self.commit(answer)

        self._attempt(self.counts[index], take)

    def _go_on(self, index: int) -> None:
        if self.counts[index].is_invalid:
            self.counts[index].selectAll()
        elif index in self.unasked:
            self.remarked.emit("Type a count, or 0 if none fail.")
        elif self.unasked or (index + 1 < len(self.counts) and (self._has_asked_rest or not self._walks)):
            later = [at for at in self.unasked if at > index] or self.unasked or [index + 1]
            self.counts[later[0]].setFocus(Qt.FocusReason.TabFocusReason)
        else:
            self._ask_next()
            self.completed.emit()

    def _recut(self, answer: Histogram, width: float, intervals: int | None) -> None:
        if self.unasked or (self._walks and intervals):
            redrawn, self.unasked = recut_asked(answer, self.unasked, width, intervals)
        else:
            self._given = answer if answer != self._redrawn or self._given is None else self._given
            redrawn = self._redrawn = recut(self._given, width, intervals)
        self._asks_rest = False
        self.commit(redrawn)

    def _change_width(self, width: float | None) -> None:
        if width is None or width <= 0:
            raise InputError("Enter how long each interval is, above 0.")
        if self.answer and not self.answer.implies_a_life:
            self.unasked = tuple(range(self.answer.steps)) if self._walks else ()
            self.commit(self.answer.but(width=width))
        elif self.answer and self.keep_counts.value():
            self.commit(self.answer.but(width=width))
        elif self.answer:
            self._recut(self.answer, width, None)

    def _resize(self, change: int) -> None:
        if self.answer:
            self._recut(self.answer, self.answer.width, self.answer.steps + change)
            if self.unasked:
                self.restart().setFocus(Qt.FocusReason.TabFocusReason)
            elif change > 0 and self.answer.counts[-2]:
                self.remarked.emit("The new bar follows from the answer so far. Change it if that seems wrong.")
