"""The Plan tab: one answer for the whole plant, over its pages."""

from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QTabBar

from maintopt.planning.totals import Totals
from maintopt.progress import Watch
from maintopt.views.plant.first_page import attention, cost_sentence, plan_headline
from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.planning.budget import BudgetPage, SavingsPage
from maintopt_gui.panes.planning.decisions import DecisionsPage
from maintopt_gui.panes.planning.due import DuePage
from maintopt_gui.panes.planning.packages import PackagesPage
from maintopt_gui.panes.planning.page import Page
from maintopt_gui.panes.planning.task_list import TaskListDialog
from maintopt_gui.state.planner import Planner
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import button, column, commit_typing, letters_wide, prose, row

PAGES = {
    "Decisions": DecisionsPage,
    "What is due": DuePage,
    "Budget and spares": BudgetPage,
    "Packages": PackagesPage,
    "Savings": SavingsPage,
}


class PlanPane(Pane):
    """A page is built when it is first looked at, and only the one on show is kept up to date."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.planner = Planner(self.jobs, workspace.analyses.cache, self)
        self.planner.changed.connect(self._sum_up)
        self.decisions = DecisionsPage(workspace, self.notices)
        self.page: Page = self.decisions
        self._pages: dict[str, Page] = {"Decisions": self.page}
        self._holder, self.table, self.model = column(self.page), self.decisions.table, self.decisions.model
        self.totals: Totals | None = None
        self._loads, self._stale = -1, set[int]()
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self.decisions.paste)
        self.views = QTabBar(expanding=False, drawBase=False)
        for title in PAGES:
            self.views.addTab(title)
        self.views.currentChanged.connect(self._change_page)
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter")
        self.filter.setMaximumWidth(letters_wide(self, 26))
        self.filter.textChanged.connect(self._show_page)
        self.headline, self.details = prose(scale=1.15, bold=True), prose(muted=True)
        self.task_list = button("Task list…", self._open_task_list, "For your maintenance system, as xlsx or CSV.")
        buttons = row(self.task_list, button("Write a report…", workspace.report_requested.emit))
        self.arrange(
            row((column(self.headline, self.details, spacing=2), 1), column(buttons, None)),
            row(self.views, None, self.filter),
            (self._holder, 1),
        )

    def refresh(self) -> None:
        is_new, self._loads = self._loads != self.document.loads, self.document.loads
        if is_new:
            self.totals = None
            self.filter.clear()
            self.views.setCurrentIndex(0)
        self.page.refresh()
        self.planner.plan(self.document.study, is_new)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.planner.stop()

    def _change_page(self, index: int) -> None:
        title = self.views.tabText(index)
        self.page.hide()
        if title not in self._pages:
            self._pages[title] = PAGES[title](self.workspace, self.notices)
            self._holder.addWidget(self._pages[title])
        self.page = self._pages[title]
        self.notices.show_error("")
        self.filter.setVisible(self.page.is_filtered)
        self.page.refresh()
        self.page.show()
        self._show_page()

    def _show_page(self) -> None:
        if self.totals:
            self.page.show_plan(self.totals, self._stale, self.filter.text().strip())

    def _sum_up(self) -> None:
        plan, stale = self.planner.so_far(), self.planner.stale.copy()

        def work(watch: Watch) -> tuple[Totals, set[int], str, str]:
            totals = Totals(plan, watch)
            if len(stale) > 20 or (stale and not totals.priced):
                return totals, stale, "Planning…", f"Still to come: {len(stale):,} of {len(plan.rows):,} parts."
            return totals, stale, plan_headline(totals), f"{cost_sentence(totals)} {attention(totals)}".strip()

        self.jobs.submit(self.headline, work, self._show_plan, essential=True)

    def _show_plan(self, result: tuple[Totals, set[int], str, str]) -> None:
        self.totals, self._stale, headline, details = result
        self.headline.setText(headline)
        self.details.setText(details)
        self.task_list.setEnabled(not self._stale)
        self._show_page()

    def _open_task_list(self) -> None:
        commit_typing()
        if self.totals and self.totals.plan.study is self.document.study and not self._stale:
            TaskListDialog(self.workspace, self.totals.plan, self.notices, self).open()
        else:
            self.notices.show_remark("The plan is being brought up to date. Ask for the task list again in a moment.")
