"""The tabs. A pane is built when it is first shown, which keeps the start quick."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from maintopt.study import Blend, Dirichlet, Study
from maintopt_gui.panes.answers import AnswersPane
from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.cost import CostPane
from maintopt_gui.panes.data import DataPane
from maintopt_gui.panes.experts import ExpertsPane
from maintopt_gui.panes.model import ModelPane
from maintopt_gui.panes.plan import PlanPane
from maintopt_gui.panes.pooling import PoolingPane
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import column, commit_typing

PANES: dict[str, type[Pane]] = {
    "Answers": AnswersPane,
    "Pooling": PoolingPane,
    "Experts": ExpertsPane,
    "Data": DataPane,
    "Model": ModelPane,
    "Cost optimization": CostPane,
    "Plan": PlanPane,
}
_BLANK = Blend(), Dirichlet()  # the models of a part that nobody has worked on


def opening_tab(study: Study) -> str:
    if sum(part.policy.cost.failure is not None for part in study.components) > 1:
        return "Plan"
    for part in study.components[:1]:
        if not (part.judgments or part.elicitation.experts) and (
            len(part.records) or part.modes or part.model not in _BLANK
        ):
            return "Cost optimization"
    return "Answers"


class _Holder(QWidget):
    def __init__(self, kind: type[Pane], workspace: Workspace) -> None:
        super().__init__()
        self._kind, self._workspace = kind, workspace
        self.pane: Pane | None = None
        self._box = column()
        self.setLayout(self._box)

    def hasHeightForWidth(self) -> bool:
        """A pane takes the room that there is. Asking would wrap every pane's texts anew at each change in one."""
        return False

    def showEvent(self, event: QShowEvent) -> None:
        if self.pane is None:
            self.pane = self._kind(self._workspace)
            self._box.addWidget(self.pane)
            self.pane.resize(self.size())
            self.pane.show()


class Tabs(QTabWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setAccessibleName("Tabs")
        self._holders = {title: _Holder(kind, workspace) for title, kind in PANES.items()}
        for title, holder in self._holders.items():
            self.addTab(holder, title)

    def open(self, title: str) -> None:
        commit_typing()
        self.setCurrentWidget(self._holders[title])

    @property
    def pane(self) -> Pane | None:
        return self._holders[self.tabText(self.currentIndex())].pane
