"""The engineer's decision for one part: which interval, why and when."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QButtonGroup, QDialog, QFormLayout, QRadioButton, QWidget

from maintopt.errors import InputError
from maintopt.files.typed import AgeUnit
from maintopt.planning.adopting.decisions import decision_of, hazard_of
from maintopt.planning.pieces import pieces_of, plan_piece
from maintopt.planning.rows import PlanRow, waiting_row
from maintopt.progress import Watch
from maintopt.study import Adopted, Component, Study
from maintopt.study.adopting import today, with_decision
from maintopt.study.edits import replaced, with_component
from maintopt.views.drawing.chart import Colour
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.decision_words import adoption_words, decisions_so_far, other_help_words
from maintopt.views.plant.plan_words import action, leeway
from maintopt_gui.panes.planning.dates import DateField
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.fields import AgeField, TextField, rounded
from maintopt_gui.widgets.layout import button, column, label, quiet, row
from maintopt_gui.widgets.messages import NoticeBar, Strip

_MOST_DOUBTS, _MOST_EARLIER = 2, 3


def planning_of(workspace: Workspace, position: int, part: Component) -> Callable[[Watch], PlanRow]:
    """Work for a worker: the row that this version of the part would get."""
    piece = next(piece for piece in pieces_of(workspace.document.study) if position in piece.positions)
    place, cache = piece.positions.index(position), workspace.analyses.cache
    trial = piece._replace(parts=replaced(piece.parts, place, part))
    return lambda watch: plan_piece(trial, watch, cache.get).rows[place]


class AdoptDialog(QDialog):
    """What it says of a choice comes from planning the part with that choice."""

    def __init__(self, workspace: Workspace, position: int, parent: QWidget, proposed: Component | None = None) -> None:
        """`proposed` is the part with another task or interval, which is then the first choice."""
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Adopt an interval")
        self._workspace, self._document, self._jobs = workspace, workspace.document, workspace.jobs
        self._study: Study = self._document.study
        self._position, self._proposed, standing = position, proposed, self._study.components[position]
        self._part, self._standing = proposed or standing, standing.adopted
        self._units, self._offered = waiting_row(self._part, self._study.labels).units, dict[str, float | None]()
        self.choices = {key: QRadioButton() for key in ("advice", "planned", "none", "other")}
        self.choices["other"].setText("Another interval")
        self.choices["none"].setText("No planned work")
        self._group = QButtonGroup(self)
        for key, choice in self.choices.items():
            self._group.addButton(choice)
            choice.setVisible(key in ("none", "other"))
        self._group.buttonToggled.connect(self._preview)
        self.other, self.date = (
            AgeField("Interval", lambda: AgeUnit.of(self._part, self._study, True)),
            DateField("Date"),
        )
        self.other.textEdited.connect(self._type_other)
        self.other.committed.connect(self._preview)
        self.reason = TextField("Reason", "such as: it fits the yearly stop")
        self.effect, self.doubts, self.messages = Strip("main"), Strip("warm"), NoticeBar()
        self.confirm, withdraw = button("Adopt", self._adopt), quiet(button("Withdraw the decision", self._withdraw))
        self.confirm.setDefault(True)
        self.date.set_value(today())
        self.earlier = label(
            "\n".join(shortened(each, 110) for each in decisions_so_far(standing, self._units)[:_MOST_EARLIER]),
            muted=True,
        )
        details = QFormLayout()
        details.addRow("Reason", self.reason)
        details.addRow("Date", self.date)
        self.setLayout(
            column(
                label(shortened(self._part.name, 50), 1.15, bold=True),
                *list(self.choices.values())[:-1],
                row(self.choices["other"], self.other, label(shortened(self._units.times, 20), wrap=False), None),
                self.effect,
                self.doubts,
                details,
                self.earlier,
                self.messages,
                None,
                row(withdraw, None, button("Cancel", self.reject), self.confirm),
                margin=14,
                spacing=8,
            )
        )
        withdraw.setVisible(self._standing is not None)
        self.earlier.setVisible(bool(self.earlier.text()))
        self.resize(600, 340)
        self._plan(None, self._offer, "offer")

    def _plan(self, adopted: Adopted | None, then: Callable[[PlanRow], None], channel: str) -> None:
        work = planning_of(self._workspace, self._position, self._part.but(adopted=adopted))
        self._jobs.submit((id(self), channel), work, then, failed=self.messages.show_error)

    def _offer(self, free: PlanRow) -> None:
        offered, texts = self._offered, {}
        if free.advised:
            within = f" ({words} as good)" if (words := leeway(free)) else ""
            offered["advice"], texts["advice"] = free.advised.length, f"The advice: {free.advised.text}{within}"
        if free.every and free.source != "advice":
            what = "Its turn in the package" if free.package else "The cheapest slot"
            offered["planned"], texts["planned"] = free.every.length, f"{what}: {free.every.text}"
        offered["none"] = None
        texts["none"] = "No planned work" + (", as advised" if free.decided and not free.advised else "")
        for key, text in texts.items():
            self.choices[key].setText(text.replace("&", "&&"))
            self.choices[key].show()
        found = [each.text for each in free.doubts]
        self.doubts.say(
            "\n".join(found[:_MOST_DOUBTS] + ["The part's answer lists more to check."] * (len(found) > _MOST_DOUBTS))
        )
        if self._group.checkedButton():
            return
        adopted = self._part.adopted
        wanted = adopted.interval if adopted else free.scheduled
        key = next((key for key in reversed(offered) if offered[key] == wanted and (adopted or free.decided)), "other")
        if key == "other" and wanted:
            self.other.set_value(rounded(wanted * self._units.factor))
        self.choices[key].setChecked(True)
        self.choices[key].setFocus()

    def _type_other(self) -> None:
        self.choices["other"].setChecked(True)
        self._preview()

    def _chosen(self) -> Adopted:
        key = next((key for key, choice in self.choices.items() if choice.isChecked()), "other")
        if key != "other":
            return Adopted(self._offered.get(key))
        if (typed := self.other.value()) is None:
            raise InputError("Enter the interval, or choose another line.")
        return Adopted(typed / self._units.factor)

    def _preview(self) -> None:
        self.messages.show_error("")
        try:
            self._plan(self._chosen(), self._show_effect, "preview")
        except InputError:
            self._jobs.cancel((id(self), "preview"))
            self.effect.say("")

    def _show_effect(self, planned: PlanRow) -> None:
        hazard = hazard_of(planned)
        colour: Colour = "alert" if hazard else "warm" if planned.has("review") else "good"
        said = f"{action(planned, self._study)}.", adoption_words(planned), other_help_words(planned, self._study)
        self.effect.say(" ".join(filter(None, said)), colour)
        self.confirm.setText("Adopt all the same" if hazard else "Adopt")
        self.reason.setPlaceholderText(
            "needed: why is this risk acceptable?" if hazard else "such as: it fits the yearly stop"
        )
        self._offer_old_reason(planned.planned)

    def _offer_old_reason(self, interval: float | None) -> None:
        """Only for the interval that it was given for."""
        old = self._standing
        if old and not self.reason.isModified() and self.reason.text() in ("", old.reason):
            self.reason.set_value(old.reason if old.interval == interval else "")

    def _adopt(self) -> None:
        try:
            chosen, date = self._chosen(), self.date.value()
        except InputError as error:
            self.messages.show_error(str(error))
            return

        def store(planned: PlanRow) -> None:
            self._offer_old_reason(chosen.interval)
            try:
                self._store("Adopt an interval", decision_of(planned, self.reason.value(), date))
            except InputError as error:
                self.messages.show_error(str(error))
                self.reason.setFocus()

        self._plan(chosen, store, "adopt")

    def _withdraw(self) -> None:
        self._store("Withdraw a decision", None)

    def _store(self, what: str, adopted: Adopted | None) -> None:
        study = self._document.study
        part = study.components[self._position]
        if self._proposed and adopted:
            part = self._proposed.but(adopted=part.adopted)
        self._document.edit(what, with_component(study, self._position, with_decision(part, adopted)))
        self.accept()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:  # Qt does not make room for wrapped lines by itself
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        return super().event(event)

    def done(self, result: int) -> None:
        self.other.blockSignals(True)  # losing the focus must not start work for a dialog that is gone
        for channel in ("offer", "preview", "adopt"):
            self._jobs.cancel((id(self), channel))
        super().done(result)
