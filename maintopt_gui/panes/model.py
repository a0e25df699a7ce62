"""The Model tab. The model is chosen by plain questions."""

from typing import Any

from maintopt.analysis import Analysis
from maintopt.errors import InputError
from maintopt.study import Component, DelayTime, Dirichlet, Model, PowerLaw, RandomSign, Weibull
from maintopt.study.base import not_negative
from maintopt.study.choices import with_model_kind
from maintopt.views.lives import chance_of_reaching
from maintopt.views.models import ASSUMPTIONS, model_facts, model_sections
from maintopt.views.page import Sections
from maintopt.views.recommendation import MODEL_NAMES
from maintopt_gui.panes.base import ResultPane
from maintopt_gui.panes.model_inputs import MODEL_INPUTS, ModelInputs
from maintopt_gui.plots.diagram import Diagram
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.fields import NumberField
from maintopt_gui.widgets.form import labelled
from maintopt_gui.widgets.layout import column, heading, label, row
from maintopt_gui.widgets.radios import Radios

_Answers = tuple[tuple[type[Model], str], ...]
# The first answer of each question leads on to the next question.
_QUESTIONS: tuple[tuple[str, _Answers], ...] = (
    (
        "After a failure, is the part replaced, or repaired and left as old?",
        ((Dirichlet, "Replaced, or made as new"), (PowerLaw, "Repaired, and left as old")),
    ),
    (
        "Does it show signs before it fails?",
        (
            (Dirichlet, "No, or nobody acts on them"),
            (RandomSign, "Yes, and then it is removed"),
            (DelayTime, "Yes, if someone inspects it"),
        ),
    ),
    (
        "What shape can its life curve have?",
        ((Dirichlet, "Any shape (Dirichlet)"), (Weibull, "A smooth one (Weibull)")),
    ),
)


class ModelPane(ResultPane):
    topics = ("model", "data")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.questions = [self._question(*each) for each in _QUESTIONS]
        self.inputs: dict[type[Model], ModelInputs[Any]] = {
            each.kind: each(self.document, self.notices.show_error) for each in MODEL_INPUTS
        }
        self.diagram, self._assumptions, self._name = Diagram(), label(muted=True), heading("")
        self.age, self.present_age = NumberField("Age to reach"), NumberField("Present age", "new")
        self.chance = label(bold=True)
        for field in (self.age, self.present_age):
            field.committed.connect(self._show_chance)
        self.arrange_columns(
            column(*self.questions, *self.inputs.values(), None),
            column((self.panels, 1), row((self.diagram, 1), (self._assumptions, 1), spacing=12)),
            column(
                self._name,
                self.facts,
                heading("Will it last?"),
                labelled(self.age),
                labelled(self.present_age),
                self.chance,
                None,
            ),
        )

    def _question(self, text: str, answers: _Answers) -> Radios:
        def read(component: Component) -> type[Model]:
            return type(component.model) if type(component.model) in dict(answers) else Dirichlet

        def write(component: Component, kind: type[Model]) -> Component:
            return component if kind is read(component) else with_model_kind(component, kind)

        return self.form.bind(Radios(text, answers), read, write)

    def refresh(self) -> None:
        model = self.document.component.model
        self.questions[1].setVisible(not isinstance(model, PowerLaw))
        self.questions[2].setVisible(isinstance(model, Dirichlet | Weibull))
        for kind, inputs in self.inputs.items():
            inputs.setVisible(isinstance(model, kind))
        self.inputs[type(model)].refresh()
        self.diagram.show_model(model.kind)
        self._assumptions.setText(ASSUMPTIONS[model.kind])
        self._name.setText(MODEL_NAMES[model.kind])
        self.age.setPlaceholderText(self.document.units.times)

    def sections_of(self, analysis: Analysis) -> Sections:
        return model_sections(analysis)

    def show_analysis(self, analysis: Analysis) -> None:
        super().show_analysis(analysis)
        self.jobs.submit(self.facts, lambda _: model_facts(analysis), self.show_facts)
        self._show_chance()

    def _show_chance(self) -> None:
        self.jobs.cancel(self.chance)
        try:
            age, present = self.age.value(), self.present_age.value() or 0.0
            not_negative(age=age, present_age=present)
        except InputError as error:
            self.chance.setText(str(error))
            return
        if (analysis := self.analysis) and age is not None:
            self.jobs.submit(self.chance, lambda _: chance_of_reaching(analysis, age, present), self.chance.setText)
        else:
            self.chance.clear()
