"""The offer to switch a free-form or Weibull life to the blend. Nothing is switched unasked."""

from PySide6.QtWidgets import QWidget

from maintopt.study import Blend, Study
from maintopt.study.choices import with_model_kind
from maintopt.study.modes import part_at, places, with_part_at
from maintopt.views.evidence.models import offers_blend, view_of
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.layout import button, column, label, row


def _all_blended(study: Study) -> Study:
    parts = (with_model_kind(part, Blend) if offers_blend(part) else part for part in study.components)
    study = study.but(components=tuple(parts))
    for place in places(study):
        if place.mode is not None and offers_blend(mode := part_at(study, place)):
            study = with_part_at(study, place, with_model_kind(mode, Blend))
    return study


class BlendOffer(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._why = document, label(muted=True)
        self._everywhere = button(
            "All parts", self._switch_all, "Switches every free-form or Weibull life that is not known exactly."
        )
        self.setLayout(column(self._why, row(button("Use the blend", self._switch), self._everywhere, None)))
        self.setContentsMargins(0, 10, 0, 0)

    def refresh(self) -> None:
        part = self._document.component
        self.setVisible(offers_blend(part))
        self._why.setText(f"{view_of(part).name}: the blend usually gives cheaper advice, and fairer ranges.")
        self._everywhere.setVisible(len(self._document.study.components) > 1)

    def _switch(self) -> None:
        self._document.edit_component("Switch to the blend", with_model_kind(self._document.component, Blend))

    def _switch_all(self) -> None:
        self._document.edit("Switch all parts to the blend", _all_blended(self._document.study))
