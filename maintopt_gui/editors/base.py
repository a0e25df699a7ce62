"""What all editors do: hold an answer, or nothing at all, and keep its feedback up to date."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, TypeVar, cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from maintopt.files.typed import AgeUnit
from maintopt.study import Component
from maintopt.study.conversion import scaled
from maintopt.study.experts.elicitation import Draft
from maintopt.study.experts.judgments import Answer, Reply
from maintopt.study.experts.replies import reply_of
from maintopt.units import Units
from maintopt.views.drawing.chart import Chart
from maintopt.views.interview.feedback import Feedback, feedback, no_feedback
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.plots.editable import EditableCanvas
from maintopt_gui.widgets.fields import AgeField, TextField
from maintopt_gui.workers.jobs import JobRunner

T = TypeVar("T")
A = TypeVar("A", bound=Reply)
_LOCKED = "This answer is confirmed. Press Revise to change it."


@dataclass(frozen=True)
class Subject:
    """Who is asked about what."""

    expert: str
    component: Component
    ages: AgeUnit  # the editor works in the unit that it shows, and the component in its own
    colour: int
    identity: Hashable  # half-typed values are dropped when this changes
    things: str = "parts"
    currency: str = ""

    @cached_property
    def units(self) -> Units:
        return replace(self.ages.units, currency=self.currency)

    def shown(self, value: T) -> T:
        return value if self.ages.factor == 1 else scaled(value, self.ages.factor)

    def kept(self, value: T) -> T:
        return value if self.ages.factor == 1 else scaled(value, 1 / self.ages.factor)

    def latest(self, kind: type[Answer]) -> Draft | None:
        """The expert's draft or else their answer, if it is of this kind."""
        draft = self.component.elicitation.draft_of(self.expert, kind.topic)
        if draft is None and (answer := reply_of(self.component, self.expert, kind.topic)):
            draft = Draft(answer)
        return Draft(draft.answer.bare(), draft.unasked) if draft and type(draft.answer) is kind else None


class AnswerEditor(QWidget, Generic[A]):
    """It shows no number, shape or axis of its own making: all follow from what the expert has said."""

    edited = Signal(object, object)  # a Draft, and its gesture
    described = Signal(object)  # its feedback
    refused = Signal(str)
    remarked = Signal(str)
    prompt_changed = Signal()
    half_given = Signal(object)  # values that are too few for an answer, with None for the others
    unit_named = Signal(str)  # the first age was typed in another unit, so the rest should be asked in that
    completed = Signal()  # Enter was pressed on the last value
    kind: type[A]
    small_charts: tuple[str, ...] = ()  # the feedback that its own plots do not show

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs = jobs
        self.subject = Subject("Expert", Component("Part"), AgeUnit("month"), 0, object())
        self.answer: A | None = None
        self.unasked: tuple[int, ...] = ()
        self._stored: Draft | None = None
        self._sent: tuple[Draft, Draft] | None = None  # as kept and as shown, since converting twice may round
        self._is_drawn = True
        self.views: dict[str, ChartView] = {}
        self.inputs = QWidget()  # all but the plots
        self.canvases: tuple[EditableCanvas, ...] = ()

    def question(self) -> str:
        """The whole of it, in a line."""
        raise NotImplementedError

    def prompt(self) -> str:
        """The question for the value that is being given now."""
        raise NotImplementedError

    def hint(self) -> str:
        """How to answer."""
        raise NotImplementedError

    def simplify(self) -> None:
        """For an interview: hide what an expert need not see, and take nothing for granted."""

    def restart(self) -> QWidget:
        """Go to the first value that is wanted, and return what should have the focus."""
        raise NotImplementedError

    def redraw(self) -> None:
        """Show `answer` in the fields and the editable plots."""
        raise NotImplementedError

    def clear(self) -> None:
        """Forget what was half typed."""

    def show_half_given(self, values: Sequence[float | None]) -> None:
        """Bring back what `half_given` reported."""

    def missing(self) -> str:
        """Go to what has not been answered yet, and say so."""
        raise NotImplementedError

    def objection(self) -> str:
        """Why this cannot be read back yet."""
        if marked := [field for field in self.findChildren(TextField) if field.is_invalid and field.isVisible()]:
            marked[0].setFocus(Qt.FocusReason.TabFocusReason)
            return "The marked value could not be used. Correct it, or press Escape to take it back."
        return self.missing()

    def lock(self, is_locked: bool) -> None:
        self.inputs.setEnabled(not is_locked)
        for canvas in self.canvases:
            canvas.refusal = (lambda: self.remarked.emit(_LOCKED)) if is_locked else None

    def put_away(self) -> None:
        """When it comes back, it starts afresh from the study."""
        self.hide()
        self.subject = replace(self.subject, identity=object())

    def show_subject(self, subject: Subject) -> None:
        stored, earlier, was = subject.latest(self.kind), self.subject, (self.answer, self.unasked)
        is_new = (subject.identity, subject.ages) != (earlier.identity, earlier.ages)
        if is_new or stored != self._stored:
            if is_new or not self._sent or self._sent[0] != stored:
                self._sent = (stored, subject.shown(stored)) if stored else None
            shown = self._sent[1] if self._sent else None
            self.answer, self.unasked = (cast("A", shown.answer), shown.unasked) if shown else (None, ())
        self.subject, self._stored = subject, stored
        if is_new:  # the last subject's curves must not linger while the worker is busy
            self._show_charts(no_feedback(subject.units))
        has_changed = is_new or was != (self.answer, self.unasked)
        if has_changed:
            self.clear()
        if has_changed or (subject.colour, subject.component.policy) != (earlier.colour, earlier.component.policy):
            self.update_all()

    def preview(self, answer: A) -> None:
        """While the mouse is down. The study changes only when it is let go."""
        self.answer, self._is_drawn = answer, False
        self._ask_for_feedback()

    def commit(self, answer: A, gesture: Hashable = None) -> None:
        self.answer = answer
        self.refused.emit("")
        self.update_all()
        shown = Draft(answer, self.unasked)
        if not self._sent or self._sent[1] != shown:
            self._sent = self.subject.kept(shown), shown
        self.edited.emit(self._sent[0], gesture)

    def age_field(self, name: str, letters: int = 9) -> AgeField:
        return AgeField(name, lambda: self.subject.ages, letters=letters)

    def follow_unit(self, field: TextField) -> None:
        """For the first value of an answer."""
        text, ages = field.text(), self.subject.ages
        if (unit := ages.named_in(text)) in ages.choices and unit != ages.units.time:
            self.unit_named.emit(unit)
            field.setText(text)

    def update_all(self) -> None:
        self._show_answer()
        self._ask_for_feedback()

    def _show_answer(self) -> None:
        self._is_drawn = True
        self.redraw()
        self.prompt_changed.emit()

    @property
    def is_whole(self) -> bool:
        return self.answer is not None and not self.unasked

    def _ask_for_feedback(self) -> None:
        answer, subject = self.answer if self.is_whole else None, self.subject

        def describe(_: object) -> Feedback:
            if answer is None:
                return no_feedback(subject.units)
            part = subject.component
            if subject.ages.factor != 1:
                part = part.but(policy=subject.shown(part.policy))
            return feedback(answer, part, subject.units, subject.colour)

        # Essential, so that a result is shown even when the mouse has moved on.
        self._jobs.submit(self, describe, self._show_feedback, essential=True)

    def _show_feedback(self, found: Feedback) -> None:
        if not self._is_drawn:  # a dragged answer and its feedback share one frame
            self._show_answer()
        self._show_charts(found)
        self.described.emit(found)

    def _show_charts(self, found: Feedback) -> None:
        for key, view in self.views.items():
            self.show_in(view, found.charts[key])

    def show_in(self, view: ChartView, chart: Chart) -> None:
        """During a drag, the axes hold still."""
        shown = view.canvas.chart
        is_held = shown is not None and bool(shown.series) and any(canvas.is_dragging for canvas in self.canvases)
        if shown and is_held:
            chart = replace(chart.steadied(shown), x=shown.x if view.canvas in self.canvases else chart.x)
        view.show_chart(chart)
