"""Where a part's costs come from, and the plant's price of downtime."""

from PySide6.QtWidgets import QWidget

from maintopt.study import Component, Study
from maintopt.study.lost_production import is_imported, job_cost
from maintopt.study.settings import COST_NAMES
from maintopt.units import Units
from maintopt.views.drawing.page import shortened
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import NumberField
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import column, holding, label, prose
from maintopt_gui.widgets.messages import NoticeBar


def source_in_words(part: Component, units: Units) -> str:
    said, taken = [], [name for event, name in COST_NAMES.items() if is_imported(part, event)]
    lost = [event for event in COST_NAMES if getattr(part.lost_production, event)]
    if taken and part.origin and part.origin.cost_source:
        is_whole = all(is_imported(part, event) for event in COST_NAMES if job_cost(part, event) is not None)
        which = "From the orders" if is_whole else f"For {taken[0]}, from the orders"
        said.append(f"{which}: {part.origin.cost_source}{'' if lost else '; no lost production'}.")
    if lost:
        totals = (f"{units.money(getattr(part.policy.cost, event))} for {COST_NAMES[event]}" for event in lost)
        said.append(f"With lost production: {' and '.join(totals)}.")
    return " ".join(said)


class CostSource(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.refusal = document, NoticeBar()
        self._form: Form[Study] = Form(lambda: document.study, document.edit, self.refusal.show_error)
        self.price = self._form.bind_key(NumberField("Cost of downtime", "optional", letters=7), "downtime_cost")
        self.price.setToolTip("For the whole plant. Times each part's downtime, it is added to that part's costs.")
        self._caption, self.source = label(), prose(muted=True)
        self._price_row = holding(labelled(self.price, self._caption))
        self.setLayout(column(self._price_row, self.refusal, self.source))

    def refresh(self, with_downtime: bool) -> None:
        study = self._document.study
        self._form.refresh(self._document.loads)
        self._caption.setText(f"One {shortened(study.downtime_unit.removesuffix('s'), 10)} down costs")
        self._price_row.setVisible(with_downtime)
        self.source.setText(source := source_in_words(self._document.part, self._document.units))
        self.source.setVisible(bool(source))
        self.setVisible(with_downtime or bool(source))
