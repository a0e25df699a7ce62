"""What the forms of all models share."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QWidget

from maintopt.files.typed import AgeUnit
from maintopt.study import Component
from maintopt.study.experts.replies import replies, topic_of
from maintopt.study.models import ModelBase
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import NumberField
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.layout import Item, column, label

M = TypeVar("M", bound=ModelBase)
Report = Callable[[str], None]


class ModelInputs(QWidget, Generic[M]):
    kind: type[M]
    is_wanted = True  # by everyone; otherwise it shows among the details

    def __init__(self, document: Document, report: Report) -> None:
        super().__init__()
        self._document = document
        self.form: Form[M] = Form(self.model, self._change, report)
        self.part_form: Form[Component] = Form(lambda: document.component, document.edit_component, report)
        self._unit = label(muted=True)
        self._unit.setParent(self)
        self._unit.hide()
        self.answerable: tuple[NumberField, ...] = ()  # left empty, they take the experts' answers
        self.setLayout(column(*self.build()))

    def build(self) -> list[Item]:
        raise NotImplementedError

    def ages(self) -> AgeUnit:
        return AgeUnit.of(self._document.part, self._document.study)

    def unit_note(self) -> QWidget:
        self._unit.show()
        return self._unit

    def model(self) -> M:
        model = self._document.component.model
        return model if isinstance(model, self.kind) else self.kind()

    def _change(self, label: str, model: M, gesture: Hashable) -> None:
        if isinstance(self._document.component.model, self.kind):
            self._document.edit_component(label, self._document.component.but(model=model), gesture)

    def refresh(self, detailed: bool) -> None:
        self._unit.setText(f"Times are in {self._document.units.times}.")
        self.form.refresh(self._document.selection)
        self.part_form.refresh(self._document.selection)
        part = self._document.component
        for field in self.answerable:
            field.setPlaceholderText("experts'" if replies(part, topic_of(part)) and topic_of(part) != "life" else "")
