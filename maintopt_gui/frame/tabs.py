"""The plant's tabs and a part's. A pane is built when it is first shown, which keeps the start quick."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from maintopt.study import Blend, Dirichlet, Model, Study, Wear
from maintopt_gui.panes.answers import AnswersPane
from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.cost.pane import CostPane
from maintopt_gui.panes.data import DataPane
from maintopt_gui.panes.experts import ExpertsPane
from maintopt_gui.panes.model.pane import ModelPane
from maintopt_gui.panes.part_answer import PartAnswer
from maintopt_gui.panes.planning.panes import BudgetPane, DuePane, PackagesPane, PlanPane, SavingsPane
from maintopt_gui.panes.planning.plant_header import PlantHeader
from maintopt_gui.panes.pooling import PoolingPane
from maintopt_gui.panes.review.pane import ReviewPane
from maintopt_gui.panes.wear.readings import ReadingsPane
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import column, commit_typing

PLANT_PANES: dict[str, type[Pane]] = {
    "Plan": PlanPane,
    "What is due": DuePane,
    "Budget and spares": BudgetPane,
    "Packages": PackagesPane,
    "Savings": SavingsPane,
    "Review": ReviewPane,
    "Experts": ExpertsPane,
}
PART_PANES: dict[str, type[Pane]] = {
    "Answers": AnswersPane,
    "Pooling": PoolingPane,
    "Data": DataPane,
    "Model": ModelPane,
    "Cost optimization": CostPane,
}
PANES = PART_PANES | PLANT_PANES
_STAND_INS: dict[tuple[type[Pane], type[Model]], type[Pane]] = {(DataPane, Wear): ReadingsPane}  # under that model
_LEAST_HEIGHT = 200
_BLANK = Blend(), Dirichlet()  # the models of a part that nobody has worked on


def _first_tab_of_a_part(study: Study) -> str:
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
        workspace.document.changed.connect(self._choose_pane)

    def hasHeightForWidth(self) -> bool:
        """A pane takes the room that there is. Asking would wrap every pane's texts anew at each change in one."""
        return False

    def minimumSizeHint(self) -> QSize:
        """Under a banner and many doubts, a pane is squeezed for a while, so that the window stays on a low screen."""
        wanted = super().minimumSizeHint()
        return QSize(wanted.width(), min(wanted.height(), _LEAST_HEIGHT))

    def showEvent(self, event: QShowEvent) -> None:
        self._choose_pane()

    def _choose_pane(self) -> None:
        kind = _STAND_INS.get((self._kind, type(self._workspace.document.part.model)), self._kind)
        if type(self.pane) is kind or not self.isVisible():
            return
        if self.pane:
            self.pane.hide()
        self.pane = self.findChild(kind) or kind(self._workspace)
        self._box.addWidget(self.pane)
        self.pane.resize(self.size())
        self.pane.show()


class _Side(QWidget):
    """A header over tabs."""

    def __init__(self, name: str, header: QWidget, panes: dict[str, type[Pane]], workspace: Workspace) -> None:
        super().__init__()
        self.holders = {title: _Holder(kind, workspace) for title, kind in panes.items()}
        self.tabs = QTabWidget()
        self.tabs.tabBar().setProperty("leading", True)
        for each in (self.tabs, self.tabs.tabBar()):
            each.setAccessibleName(name)
        for title, holder in self.holders.items():
            self.tabs.addTab(holder, title)
        self.setLayout(box := column(header, (self.tabs, 1), spacing=2))
        box.setContentsMargins(12, 8, 12, 10)

    def hasHeightForWidth(self) -> bool:
        return False

    @property
    def title(self) -> str:
        return self.tabs.tabText(self.tabs.currentIndex())

    def choose(self, title: str) -> None:
        self.tabs.setCurrentWidget(self.holders[title])


class Tabs(QStackedWidget):
    changed = Signal()  # another tab is in view

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.answer, self.plant_header = PartAnswer(workspace), PlantHeader(workspace)
        self.part = _Side("The part's tabs", self.answer, PART_PANES, workspace)
        self.plant = _Side("The plant's tabs", self.plant_header, PLANT_PANES, workspace)
        for side in (self.part, self.plant):
            self.addWidget(side)
            side.tabs.currentChanged.connect(self.changed)
        self.currentChanged.connect(self.changed)
        self.changed.connect(lambda: self.plant_header.notices.show_error(""))

    @property
    def shows_the_plant(self) -> bool:
        return self.currentWidget() is self.plant

    @property
    def side(self) -> _Side:
        return self.plant if self.shows_the_plant else self.part

    @property
    def title(self) -> str:
        """Of the tab in view."""
        return self.side.title

    @property
    def pane(self) -> Pane | None:
        return self.side.holders[self.title].pane

    def show_side(self, is_plant: bool) -> None:
        """At the tab that it last showed."""
        if is_plant != self.shows_the_plant:
            self.open((self.plant if is_plant else self.part).title)

    def open(self, title: str) -> None:
        commit_typing()
        side = self.plant if title in PLANT_PANES else self.part
        side.choose(title)
        self.setCurrentWidget(side)

    def send_to(self, title: str) -> None:
        self.open(title)
        if self.pane:
            self.pane.go_to_what_is_lacking()

    def turn(self, step: int) -> None:
        """To the next tab or the one before, wherever the focus is."""
        titles = list(self.side.holders)
        self.open(titles[(titles.index(self.title) + step) % len(titles)])

    def start(self, study: Study) -> None:
        if len(study.components) > 1:
            self.open("Plan")
            self.part.choose("Cost optimization")
        else:
            self.open(_first_tab_of_a_part(study))
            self.plant.choose("Plan")

    def take_focus(self) -> None:
        self.side.tabs.setFocus()
