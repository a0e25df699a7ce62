"""The orders that the study keeps for the selected part. Changing a role or the rule redoes its lives."""

from collections.abc import Callable
from functools import partial

from maintopt.files.importing import Mapping
from maintopt.files.importing.updating.redoing import redone, sorted_orders
from maintopt.study import Study
from maintopt.study.recorded.order_history import recipe_of
from maintopt.views.evidence.orders import ShownOrders
from maintopt_gui.panes.orders.view import OrdersView
from maintopt_gui.state.workspace import Workspace


class KeptOrders(OrdersView):
    unasked = ("few_renewals",)  # the answer above the tabs says so, and knows who has been asked

    def __init__(self, workspace: Workspace, report: Callable[[str], None]) -> None:
        super().__init__(workspace.jobs, self._current, self._redo, report)
        self._document, self._jobs = workspace.document, workspace.jobs
        self.setEnabled(False)  # until there are orders to change
        self._drawn: tuple[object, ...] = ()
        self._owner: object = None
        self._asked_of: object = None
        self._pending: tuple[Study, Mapping] | None = None  # so that a quick second key builds on the first

    def refresh(self) -> None:
        study, part = self._document.study, self._document.part
        recipe = recipe_of(study, part)
        assert recipe and part.origin
        state = recipe, part.origin.orders
        if len(self._drawn) and all(new is old for new, old in zip(state, self._drawn, strict=True)):
            return
        self._drawn, self.parts = state, recipe.parts
        if self.shown and (self.shown.part.name != part.origin.part or self._owner != self._document.selection):
            self.setEnabled(False)  # the rows on show are another part's
        self._owner = self._document.selection
        self._jobs.submit(self, lambda watch: ShownOrders.of(sorted_orders(study, part, watch)), self._show)

    def _show(self, shown: ShownOrders) -> None:
        self.setEnabled(True)
        self.show_orders(shown)
        if self._asked_of == self._owner:
            self.ask_for_the_number()

    def ask_for_the_number(self) -> None:
        """As soon as this part's orders are on show."""
        is_ready = self.isEnabled()
        self._asked_of = None if is_ready else self._owner
        if is_ready:
            self.fitted.setFocus()

    def _current(self) -> Mapping:
        study = self._document.study
        if self._pending and self._pending[0] is study:
            return self._pending[1]
        recipe = recipe_of(study, self._document.part)
        return recipe.mapping if recipe else Mapping()

    def redo_ages(self) -> None:
        self._redo("Redo the ages", self._current())

    def _redo(self, name: str, mapping: Mapping) -> None:
        study, position = self._document.study, self._document.index
        self._pending = study, mapping
        self._jobs.submit(
            (self, position),
            lambda watch: redone(study, position, mapping, watch),
            partial(self._store, name, study),
            failed=self._refuse,
            label="Redoing the lives",
        )

    def _refuse(self, message: str) -> None:
        self._pending = None
        self._report(message)

    def _store(self, name: str, before: Study, study: Study) -> None:
        self._pending = None
        if self._document.study is before:
            self._document.edit(name, study)
        else:
            self._report("The study was edited meanwhile, so that change to the orders was not made. Make it again.")
