"""The question that decides most where there are few records."""

from PySide6.QtWidgets import QBoxLayout

from maintopt.study import Blend, Component
from maintopt.views.answer.action import FAILS_LIKE, WEAR_QUESTION, WEARS_LIKE
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.layout import label, letters_wide
from maintopt_gui.widgets.radios import Radios

_ANSWERS = ((True, "Yes, old ones fail more often"), (False, "No, it fails by chance"), (None, "Don't know"))


def with_wears(part: Component, wears: bool | None) -> Component:
    return part.but(model=part.model.but(wears=wears)) if isinstance(part.model, Blend) else part


class WearQuestion(Radios):
    def __init__(self, form: Form[Component]) -> None:
        super().__init__(WEAR_QUESTION, _ANSWERS)
        box = self.layout()
        assert isinstance(box, QBoxLayout)
        for answer, example in ((True, WEARS_LIKE), (False, FAILS_LIKE)):
            hint = label(example, scale=0.92, muted=True)
            hint.setIndent(letters_wide(self, 3))
            box.insertWidget(box.indexOf(self.buttons[answer]) + 1, hint)
            self.buttons[answer].setAccessibleDescription(example)
        form.bind(self, lambda part: part.model.wears if isinstance(part.model, Blend) else None, with_wears)
