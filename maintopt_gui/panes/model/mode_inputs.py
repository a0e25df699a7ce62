"""What is a failure mode's own, besides its answers and its model."""

from collections.abc import Callable, Hashable

from PySide6.QtWidgets import QWidget

from maintopt.study import Mode
from maintopt.study.edits import replaced
from maintopt.units import number
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Notes, NumberField
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import column, heading, label

_NO_MODE = Mode("Mode")


class ModeInputs(QWidget):
    def __init__(self, document: Document, report: Callable[[str], None]) -> None:
        super().__init__()
        self._document, self._currency = document, label()
        self._form: Form[Mode] = Form(self._mode, self._change, report)
        self.definition = self._form.bind_key(
            Notes("Counts as this failure", "Experts see this.", 2), "failure_definition"
        )
        self.cost = self._form.bind_key(NumberField("Cost of this failure"), "failure_cost")
        self.setLayout(
            column(
                heading("What counts as a failure of this kind?"),
                self.definition,
                heading("What does such a failure cost?"),
                labelled(self.cost, self._currency),
            )
        )

    def _mode(self) -> Mode:
        return _NO_MODE if self._document.mode is None else self._document.part.modes[self._document.mode]

    def _change(self, label: str, mode: Mode, gesture: Hashable) -> None:
        part, index = self._document.part, self._document.mode
        if index is not None:
            self._document.edit_part(label, part.but(modes=replaced(part.modes, index, mode)), gesture)

    def refresh(self) -> None:
        usual, currency = self._document.part.policy.cost.failure, self._document.study.currency
        self.setVisible(self._document.mode is not None)
        self.cost.setPlaceholderText(number(usual, 6) if usual else "the part's")
        self._currency.setText(f"All in ({currency})" if currency else "All in")
        self._form.refresh(self._document.selection)
