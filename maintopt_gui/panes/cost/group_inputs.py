"""What a device with hidden failures is there for, and how many back each other up."""

from PySide6.QtWidgets import QWidget

from maintopt.study import Component, Redundancy
from maintopt.study.base import require
from maintopt.study.settings import MAX_FITTED
from maintopt_gui.panes.cost.policy_fields import bind_detection, bind_once_in, long_span, long_span_field, with_policy
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Choice, NumberField
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import column, holding, label
from maintopt_gui.widgets.presets import Presets

_ROLES = ((False, "It protects, like a trip or a valve"), (True, "It stands by, like a spare pump"))
_COMMON = (
    (None, "Choose…"),
    (0.2, "1 in 5: alike, and in one place"),
    (0.1, "1 in 10: alike, as is usual"),
    (0.05, "1 in 20: kept apart"),
    (0.02, "1 in 50: apart, and unlike"),
)
_WHY = "Such as the same dirt, frost, power cut or wrong setting. More devices are no help against those."


def _group(part: Component) -> Redundancy:
    return part.policy.group or Redundancy()


def _with_group(part: Component, **changes: object) -> Component:
    group = _group(part).but(**changes)
    return with_policy(part, group=None if group == Redundancy() else group)


def _whole(count: float | None, most: int) -> int:
    require(count is None or (count % 1 == 0 and 1 <= count <= most), f"Enter a whole number from 1 to {most}.")
    return int(count or 1)


def _with_fitted(part: Component, count: float | None) -> Component:
    fitted = _whole(count, MAX_FITTED)
    return _with_group(part, fitted=fitted, needed=min(_group(part).needed, fitted))


class GroupInputs(QWidget):
    def __init__(self, document: Document, form: Form[Component]) -> None:
        super().__init__()
        self._document, self._demand_label = document, label()
        self.role = form.bind(
            Choice("What it is there for", _ROLES),
            lambda part: _group(part).standby,
            lambda part, standby: _with_group(part, standby=standby),
        )
        self.demand = bind_once_in(
            form,
            document,
            long_span_field(document, "How often it is needed"),
            lambda part: part.policy.demand_rate,
            lambda part, rate: with_policy(part, demand_rate=rate),
        )
        self.detection = bind_detection(form)
        self.fitted = form.bind(
            NumberField("Devices fitted", letters=7), lambda part: _group(part).fitted, _with_fitted
        )
        self.needed = form.bind(
            NumberField("Devices that must work", letters=7),
            lambda part: _group(part).needed,
            lambda part, count: _with_group(part, needed=_whole(count, _group(part).fitted)),
        )
        self.common = form.bind(
            Presets("Common cause", _COMMON, "A share of {}"),
            lambda part: _group(part).common_cause,
            lambda part, share: _with_group(part, common_cause=share),
        )
        self._each = label("Tests and repairs are paid for each device. A unit is a whole group.", muted=True)
        self._several = holding(labelled(self.needed, "How many must work?"))
        question = label("How many of their failures take them all at once?")
        self._backed = holding(column(question, self.common, label(_WHY, muted=True)))
        self.setLayout(
            column(
                self.role,
                labelled(self.demand, self._demand_label),
                labelled(self.detection, "Of 100 failed ones, a test finds"),
                labelled(self.fitted, "How many are fitted?"),
                self._several,
                self._backed,
                self._each,
            )
        )

    def refresh(self) -> None:
        group, span = _group(self._document.part), long_span(self._document)[1]
        what = "The one on duty fails" if group.standby else "It is needed"
        self._demand_label.setText(f"{what} once in how many {span}?")
        for each in (self._several, self._each):
            each.setVisible(group.fitted > 1)
        self._backed.setVisible(bool(group.spare))
