"""The Model tab."""

from functools import partial
from typing import Any

from maintopt.analysis import Analysis
from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.study import Blend, Model
from maintopt.study.base import not_negative
from maintopt.views.answer.tiles import is_in_the_answer
from maintopt.views.answer.wording import sentence
from maintopt.views.drawing.page import Fact, Sections
from maintopt.views.evidence.lives import chance_of_reaching
from maintopt.views.evidence.models import WEAR, model_facts, model_sections, view_of
from maintopt_gui.panes.answering import AnsweringPane
from maintopt_gui.panes.model.blend_offer import BlendOffer
from maintopt_gui.panes.model.inputs import MODEL_INPUTS, ModelInputs
from maintopt_gui.panes.model.mode_inputs import ModeInputs
from maintopt_gui.panes.model.questions import ModelQuestions
from maintopt_gui.panes.model.wear_question import WearQuestion
from maintopt_gui.panes.wear.dragging import LevelDragging
from maintopt_gui.plots.diagram import Diagram
from maintopt_gui.plots.levels import LevelCanvas
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.fields import AgeField
from maintopt_gui.widgets.form import labelled
from maintopt_gui.widgets.layout import button, column, heading, holding, label, row

_VERBS = (" by", "favours", "catches")  # a caption that ends so runs on into its value


def _facts(analysis: Analysis, detailed: bool, _: object) -> tuple[list[Fact], list[Fact]]:
    """Those for everyone, and those for analysts."""
    plain = model_facts(analysis)
    return plain, model_facts(analysis, detailed=True)[len(plain) :] if detailed else []


class ModelPane(AnsweringPane):
    topics = ("model", "data")

    def __init__(self, workspace: Workspace) -> None:
        canvas = LevelCanvas()
        super().__init__(workspace, canvas)
        self.canvas = canvas
        self._dragging = LevelDragging(workspace, self.canvas)
        self.panels.shown.connect(self._show_levels)
        self.questions = ModelQuestions(self.form, self.notices.show_remark)
        self.wears = WearQuestion(self.form)
        self.mode = ModeInputs(self.document, self.notices.show_error)
        self.inputs: dict[type[Model], ModelInputs[Any]] = {
            each.kind: each(self.document, self.notices.show_error) for each in MODEL_INPUTS
        }
        self.offer = BlendOffer(self.document)
        self._modes = holding(
            column(
                heading("Does it fail in several ways?"),
                row(button("Add a failure mode", self._add_mode), None),
            )
        )
        self.diagram, self._assumptions, self._name = Diagram(), label(muted=True), heading("")
        self.age, self.present_age = AgeField("Age to reach", self._ages), AgeField("Present age", self._ages, "new")
        self.chance = label(bold=True)
        for field in (self.age, self.present_age):
            field.committed.connect(self._show_chance)
        self.arrange_answer(
            column(
                self.mode,
                self.wears,
                self.questions,
                *self.inputs.values(),
                self._modes,
                self.offer,
                None,
                self.diagram,
            ),
            column(
                self._name,
                self._assumptions,
                self.facts,
                heading("Will it last?"),
                labelled(self.age),
                labelled(self.present_age),
                self.chance,
                None,
            ),
        )

    def refresh(self) -> None:
        part, is_mode, view = self.subject, self.document.mode is not None, view_of(self.subject)
        self.mode.refresh()
        self.wears.setVisible(isinstance(part.model, Blend) and not part.modes)
        self.questions.refresh(part, is_mode, self.is_detailed)
        for kind, inputs in self.inputs.items():
            inputs.setVisible(
                isinstance(part.model, kind) and not part.modes and (self.is_detailed or inputs.is_wanted)
            )
        self.inputs[type(part.model)].refresh(self.is_detailed)
        self.offer.refresh()
        self._modes.setVisible(part.model.is_life and not is_mode)
        self.diagram.show_sketch("hidden" if part.traits.is_hidden else view.sketch)
        self._assumptions.setText(view.assumptions)
        self._name.setText(view.name)
        self.age.setPlaceholderText(self.document.units.times)

    def sections_of(self, analysis: Analysis) -> Sections:
        sections = list(model_sections(analysis).items())
        return dict(sections if self.is_detailed else sections[: view_of(analysis.component).plain_sections])

    def show_analysis(self, analysis: Analysis) -> None:
        super().show_analysis(analysis)
        if isinstance(analysis.component.model, Blend):  # its summary says how likely wear is
            said = (each for each in analysis.notices if each.topic in self.topics and not is_in_the_answer(each))
            self.notices.show_notices([each for each in said if each.code != "no_wear_out"])
        self.jobs.submit(self.summary, partial(_facts, analysis, self.is_detailed), self._show_facts)
        self._show_chance()

    def _show_facts(self, found: tuple[list[Fact], list[Fact]]) -> None:
        sentences = [f"{name}{' ' if name.endswith(_VERBS) else ': '}{value}." for name, value in found[0]]
        alone = ["This is the life if this mode were the only one."] * (self.document.mode is not None)
        self.summarise(sentence(" ".join(sentences and [*sentences, *alone])))
        self.show_facts(found[1])

    def _show_levels(self) -> None:
        self._dragging.show_analysis(self.analysis if self.panels.section == WEAR else None)

    def _ages(self) -> AgeUnit:
        return AgeUnit.of(self.document.part, self.document.study)

    def _add_mode(self) -> None:
        try:
            self.document.add_mode()
        except InputError as error:
            self.notices.show_error(str(error))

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
