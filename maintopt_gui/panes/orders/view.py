"""One part's orders: read back in words, drawn for each unit, and listed with their roles."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from maintopt.errors import InputError
from maintopt.files.importing import Mapping
from maintopt.files.importing.orders.roles import with_verdicts
from maintopt.files.importing.orders.settings import with_ends, with_fitted
from maintopt.study.recorded.imports import Role
from maintopt.units import counted
from maintopt.views.evidence.orders import ROLE_NAMES, ShownOrders
from maintopt_gui.panes.orders.rule_dialog import RuleDialog
from maintopt_gui.panes.orders.table import OrdersModel, OrdersTable
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.widgets.fields import Choice, NumberField
from maintopt_gui.widgets.layout import button, column, label, prose, quiet, row
from maintopt_gui.widgets.messages import Strip
from maintopt_gui.workers.jobs import JobRunner

_ROOM_FOR_CHART = 370  # pixels
_KEYS = "RPO"


class OrdersView(QWidget):
    unasked: tuple[str, ...] = ()  # the codes of questions that are put elsewhere

    def __init__(
        self,
        jobs: JobRunner,
        mapping: Callable[[], Mapping],
        change: Callable[[str, Mapping], None],
        report: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._mapping, self._change, self._report = mapping, change, report
        self.shown: ShownOrders | None = None
        self.parts: tuple[str, ...] = ()  # all that the import made
        self._listed: object = None
        self.summary, self.questions = prose(1.1, bold=True), Strip()
        self.timeline = ChartView(jobs)
        self.timeline.hide_title()
        self.timeline.setMinimumHeight(124)
        self.model = OrdersModel(self._decide)
        self.model.refused.connect(report)
        self.table = OrdersTable(self.model)
        self.table.decided.connect(self._decide_selected)
        self.table.selectionModel().selectionChanged.connect(self._offer_roles)
        self.showing, self.fitted = Choice("Show", letters=13), NumberField("On each machine", letters=4, whole=True)
        self.showing.committed.connect(self._list_anew)
        self.fitted.committed.connect(self._take_fitted)
        self.roles = [
            button(name, partial(self._decide_selected, role), f"Or press {key}. Delete goes back to the words.")
            for role, name, key in zip(Role, ROLE_NAMES, _KEYS, strict=True)
        ]
        self.rule = quiet(button("Rule…", self._edit_rule, "The part's words, and what ends its life."))
        caption = label("On each machine", wrap=False)
        controls = row(self.showing, *self.roles, None, caption, self.fitted, self.rule, spacing=5)
        self.setLayout(column(self.summary, self.questions, (self.timeline, 2), controls, (self.table, 3)))

    def show_orders(self, shown: ShownOrders) -> None:
        part, review, before = shown.part, shown.review, self.shown
        self.shown = shown
        self.summary.setText(review.summary)
        self.questions.say("\n".join([each.text for each in review.questions if each.code not in self.unasked][:2]))
        self.timeline.show_chart(shown.chart)
        size = part.fitting.size
        self.fitted.setPlaceholderText("?" if size is None else str(size))
        self.fitted.set_value(part.stated)
        # While roles are being changed the rows stay where they are, so that none jumps from under the cursor.
        listed = part.name, part.log.day.tobytes(), part.log.asset.tobytes(), part.mapping.ends, part.mapping.renewals
        if before is None or listed != self._listed:
            self._listed, self._shortlist = listed, review.shortlist
            self.table.clearSelection()
            self.table.scrollToTop()
        self._offer_views()
        self._list()

    def _list_anew(self) -> None:
        if self.shown:
            self._shortlist = self.shown.review.shortlist
            self.table.clearSelection()
            self._offer_views()
            self._list()

    def _list(self) -> None:
        assert self.shown is not None
        everything = np.arange(len(self.shown.part.log))
        self.model.show_orders(self.shown, everything if self.showing.value() == "all" else self._shortlist)
        self.table.fit_columns()
        self._offer_roles()

    def _offer_roles(self) -> None:
        for each in self.roles:
            each.setEnabled(self.table.selectionModel().hasSelection())

    def _decide_selected(self, role: Role | None) -> None:
        self._decide(self.model.orders[self.table.selected_rows()].tolist(), role, None)

    def _decide(self, orders: list[int], role: Role | None, position: str | None) -> None:
        if self.shown is None or not orders:
            return
        mapping, part = self._mapping(), self.shown.part
        if not mapping.renewals:
            mapping = with_ends(with_ends(mapping, part.name, "renewals", self.parts), part.name, "all", self.parts)
        self._change("Change an order's role", with_verdicts(mapping, part, orders, role, position))

    def _take_fitted(self) -> None:
        assert self.shown is not None
        try:
            mapping = with_fitted(self._mapping(), self.shown.part.name, self.fitted.value())  # type: ignore[arg-type]
        except InputError as error:
            self.fitted.mark(True)
            self._report(str(error))
        else:
            self._report("")
            self._change("Change the number on each machine", mapping)

    def _edit_rule(self) -> None:
        assert self.shown is not None
        RuleDialog(self.shown.part, self.parts, self._mapping(), partial(self._change, "Change the rule"), self).open()

    def _offer_views(self) -> None:
        """On a low screen, the timeline takes turns with the table."""
        has_room, size = self.height() >= _ROOM_FOR_CHART, len(self.shown.part.log) if self.shown else 0
        views = {"review": "Renewals and doubts", "all": f"All {counted(size, 'order')}"}
        views |= {} if has_room else {"timeline": "The timeline"}
        chosen = self.showing.value() if self.showing.value() in views else "review"
        self.showing.set_options(views.items())
        self.showing.set_value(chosen)
        self.table.setVisible(chosen != "timeline")
        self.timeline.setVisible(has_room or chosen == "timeline")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._offer_views()
