"""The plain questions that choose a model."""

from functools import partial

from PySide6.QtWidgets import QWidget

from maintopt.study import Blend, Component, DelayTime, Dirichlet, Model, PowerLaw, RandomSign, Weibull
from maintopt.study.choices import life_model_of, with_model_kind, with_policy_kind
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.layout import column
from maintopt_gui.widgets.radios import Radios

_Answers = tuple[tuple[type[Model] | None, str], ...]  # None leads on to the next question
_AFTER_A_FAILURE: _Answers = ((None, "Replaced, or made as new"), (PowerLaw, "Repaired, and left as old"))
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


def _with_answer(answers: _Answers, part: Component, kind: type[Model] | None) -> Component:
    return part if kind is _answer(answers, part) else with_model_kind(part, kind or life_model_of(part))


def _with_noticed(part: Component, is_noticed: bool) -> Component:
    if is_noticed == (part.policy_kind != "test"):
        return part
    return with_policy_kind(with_model_kind(part, life_model_of(part)), "age" if is_noticed else "test")


class ModelQuestions(QWidget):
    def __init__(self, form: Form[Component]) -> None:
        super().__init__()
        self.noticed = form.bind(
            Radios(
                "Would anyone notice that it had failed?",
                ((True, "Yes, at once"), (False, "No, only a test would show it")),
            ),
            lambda part: part.policy_kind != "test",
            _with_noticed,
        )
        self.repair, self.signs, self.shape = (
            form.bind(Radios(text, answers), partial(_answer, answers), partial(_with_answer, answers))
            for text, answers in (
                ("What is done after a failure?", _AFTER_A_FAILURE),
                ("Does it show signs before it fails?", _SIGNS),
                ("What shape can its life curve have?", _SHAPES),
            )
        )
        self.setLayout(column(self.noticed, self.repair, self.signs, self.shape))

    def refresh(self, part: Component, is_mode: bool, detailed: bool) -> None:
        needs_a_life = is_mode or bool(part.modes) or part.policy_kind == "test"
        self.noticed.setVisible(not is_mode)
        self.repair.setVisible(not needs_a_life)
        self.signs.setVisible(not needs_a_life and not part.model.holds_histories)
        self.shape.setVisible(part.model.is_life and detailed)
