"""The plain questions that choose a model."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from maintopt.study import Blend, Component, DelayTime, Dirichlet, Model, PowerLaw, RandomSign, Wear, Weibull
from maintopt.study.choices import life_model_of, with_policy_kind
from maintopt.study.recorded.record_kinds import with_model_and_records
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.layout import column
from maintopt_gui.widgets.radios import Radios

_Answers = tuple[tuple[type[Model] | None, str], ...]  # None leads on to the next question
_AFTER_A_FAILURE: _Answers = ((None, "Replaced, or made as new"), (PowerLaw, "Repaired, and left as old"))
_MEASURED: _Answers = ((None, "No"), (Wear, "Yes, such as a thickness"))
_SIGNS: _Answers = (
    (None, "No, or nobody acts on them"),
    (RandomSign, "Yes, and then it is removed"),
    (DelayTime, "Yes, if someone inspects it"),
)
_SHAPES: _Answers = (
    (Blend, "Let the evidence choose (blend)"),
    (Weibull, "A Weibull curve"),
    (Dirichlet, "Any shape (Dirichlet)"),
)


def _answer(answers: _Answers, part: Component) -> type[Model] | None:
    return type(part.model) if type(part.model) in dict(answers) else None


class ModelQuestions(QWidget):
    def __init__(self, form: Form[Component], say: Callable[[str], None]) -> None:
        super().__init__()
        self._say, self._said = say, ""
        self._shown: Component | None = None
        self.noticed = form.bind(
            Radios(
                "Would anyone notice that it had failed?",
                ((True, "Yes, at once"), (False, "No, only a test would show it")),
            ),
            lambda part: not part.traits.is_hidden,
            self._with_noticed,
        )
        self.repair, self.measured, self.signs, self.shape = (
            form.bind(Radios(text, answers), partial(_answer, answers), partial(self._with_answer, answers))
            for text, answers in (
                ("What is done after a failure?", _AFTER_A_FAILURE),
                ("Can its wear be measured?", _MEASURED),
                ("Does it show signs before it fails?", _SIGNS),
                ("What shape can its life curve have?", _SHAPES),
            )
        )
        self.setLayout(column(self.noticed, self.repair, self.measured, self.signs, self.shape))
        for question in (self.noticed, self.repair, self.measured, self.signs):
            question.committed.connect(self._tell)

    def _with_model(self, part: Component, kind: type[Model]) -> Component:
        changed, self._said = with_model_and_records(part, kind)
        return changed

    def _with_answer(self, answers: _Answers, part: Component, kind: type[Model] | None) -> Component:
        return part if kind is _answer(answers, part) else self._with_model(part, kind or life_model_of(part))

    def _with_noticed(self, part: Component, is_noticed: bool) -> Component:
        if is_noticed != part.traits.is_hidden:
            return part
        return with_policy_kind(self._with_model(part, life_model_of(part)), "age" if is_noticed else "test")

    def _tell(self) -> None:
        """What became of the records. A refused answer goes back to the one that holds."""
        if self._said:
            self._say(self._said)
        self._said = ""
        if part := self._shown:
            self.noticed.set_value(not part.traits.is_hidden)
            self.repair.set_value(_answer(_AFTER_A_FAILURE, part))

    def refresh(self, part: Component, is_mode: bool, detailed: bool) -> None:
        self._shown = part
        needs_a_life = is_mode or bool(part.modes) or part.traits.is_hidden
        is_measured, is_replaced = isinstance(part.model, Wear), not (needs_a_life or part.model.holds_histories)
        self.noticed.setVisible(not is_mode)
        self.repair.setVisible(not needs_a_life and not is_measured)
        self.measured.setVisible(is_replaced)
        self.signs.setVisible(is_replaced and not is_measured)
        self.shape.setVisible(part.model.is_life and detailed)
