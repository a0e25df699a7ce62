"""What both editors do: hold an answer or an uncounted starting shape, and keep its feedback up to date."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from maintopt.study import Component, Histogram, ThreePoint
from maintopt.units import Units
from maintopt.views.feedback import Feedback, feedback
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.form import Form
from maintopt_gui.workers.jobs import JobRunner

A = TypeVar("A", Histogram, ThreePoint)
_USUAL_STEPS = {"hour": 2000, "day": 60, "week": 10, "month": 6, "year": 2, "km": 10_000, "mile": 5000}


@dataclass(frozen=True)
class Subject:
    """Who is asked about what."""

    expert: str
    component: Component
    units: Units
    colour: int
    identity: Hashable  # half-typed values are dropped when this changes
    things: str = "parts"

    @property
    def usual_step(self) -> float:
        """From the time unit alone, so that a starting shape gives away nothing that others have said."""
        return _USUAL_STEPS.get(self.units.time, 1000)


class AnswerEditor(QWidget, Generic[A]):
    edited = Signal(object, object)  # the answer, and its gesture
    described = Signal(object)  # its feedback
    refused = Signal(str)
    remarked = Signal(str)
    prompt_changed = Signal()
    kind: type[A]
    hint: str  # how to answer

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs = jobs
        self.subject = Subject("Expert", Component("Part"), Units(), 0, None)
        self.answer: A = self.starting_shape()
        self._shown: A | None = None
        self.is_counted = False
        self.views: dict[str, ChartView] = {}
        self.form: Form[A] = Form(lambda: self.answer, self._typed, self.refused.emit)

    def starting_shape(self) -> A:
        raise NotImplementedError

    def question(self) -> str:
        raise NotImplementedError

    def prompt(self) -> str:
        """The question for the value that is being given now."""
        raise NotImplementedError

    def simplify(self) -> None:
        """Hide what an expert need not see."""
        raise NotImplementedError

    def restart(self) -> QWidget:
        """Go to the first value, and return what should have the focus."""
        raise NotImplementedError

    def redraw(self) -> None:
        """Show `answer` in the editable plots."""
        raise NotImplementedError

    def is_an_answer(self, changed: A) -> bool:
        """Whether a change to the starting shape says anything about the part."""
        raise NotImplementedError

    def show_subject(self, subject: Subject) -> None:
        stored, earlier = subject.component.judgment_of(subject.expert), self.subject
        was = self.answer, self.is_counted
        self.subject = subject
        if isinstance(stored, self.kind):
            self.answer, self.is_counted = stored.bare(), True
        elif self.is_counted or (subject.identity, subject.units) != (earlier.identity, earlier.units):
            self.answer, self.is_counted = self.starting_shape(), False
        look = subject.identity, subject.units, subject.colour, subject.component.policy
        if was != (self.answer, self.is_counted) or look != (
            earlier.identity,
            earlier.units,
            earlier.colour,
            earlier.component.policy,
        ):
            self._update()

    def preview(self, answer: A) -> None:
        """While the mouse is down. The study changes only when it is let go."""
        self.answer, self.is_counted = answer, True
        self._ask_for_feedback()

    def commit(self, answer: A, gesture: Hashable = None) -> None:
        self.is_counted = self.is_counted or self.is_an_answer(answer)
        self.answer = answer
        self._update()
        if self.is_counted:
            self.edited.emit(answer, gesture)

    def _typed(self, label: str, answer: A, gesture: Hashable) -> None:
        self.commit(answer, gesture)

    def _update(self) -> None:
        self._show_answer()
        self._ask_for_feedback()

    def _show_answer(self) -> None:
        self._shown = self.answer
        self.form.refresh(self.subject.identity)
        self.redraw()
        self.prompt_changed.emit()

    def _ask_for_feedback(self) -> None:
        answer, subject, is_counted = self.answer, self.subject, self.is_counted

        def describe(_: object) -> Feedback:
            found = feedback(answer, subject.component, subject.units, subject.colour if is_counted else "muted")
            return found if is_counted else Feedback([], [], found.charts)

        # Essential, so that a result is shown even when the mouse has moved on.
        self._jobs.submit(self, describe, self._show_feedback, essential=True)

    def _show_feedback(self, found: Feedback) -> None:
        if is_dragged := self._shown is not self.answer:  # a dragged answer and its feedback share one frame
            self._show_answer()
        for key, view in self.views.items():
            view.show_chart(found.charts[key].steadied(view.canvas.chart if is_dragged else None))
        self.described.emit(found)
