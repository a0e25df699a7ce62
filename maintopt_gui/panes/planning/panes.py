"""The plant's tabs that show the plan, each through one page."""

from PySide6.QtGui import QShowEvent

from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.planning.budget import BudgetPage, SavingsPage
from maintopt_gui.panes.planning.decisions import DecisionsPage
from maintopt_gui.panes.planning.due import DuePage
from maintopt_gui.panes.planning.packages import PackagesPage
from maintopt_gui.panes.planning.page import Page
from maintopt_gui.state.workspace import Workspace


class PagePane(Pane):
    page_kind: type[Page]

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.planner, self.page = workspace.planner, self.page_kind(workspace, self.notices)
        self.planner.summed.connect(self._show_plan)
        workspace.listing.filtered.connect(self._show_plan)
        self.arrange((self.page, 1))

    def refresh(self) -> None:
        self.page.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_plan()

    def _show_plan(self) -> None:
        if self.isVisible() and (totals := self.planner.totals):
            self.page.show_plan(totals, self.planner.left_out, self.workspace.listing.wanted)


class PlanPane(PagePane):
    page_kind = DecisionsPage


class DuePane(PagePane):
    page_kind = DuePage


class BudgetPane(PagePane):
    page_kind = BudgetPage


class PackagesPane(PagePane):
    page_kind = PackagesPage


class SavingsPane(PagePane):
    page_kind = SavingsPage
