"""What the Plan tab's pages share."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QWidget

from maintopt.planning.totals import Totals
from maintopt.study import Study
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.fitted import FittedTable
from maintopt_gui.tables.plan import PlanModel
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.messages import NoticeBar


class Page(QWidget):
    is_filtered = True

    def __init__(self, workspace: Workspace, notices: NoticeBar) -> None:
        super().__init__()
        self.workspace, self.document, self.jobs, self.notices = workspace, workspace.document, workspace.jobs, notices
        document = self.document
        self.form: Form[Study] = Form(lambda: document.study, document.edit, notices.show_error)

    def refresh(self) -> None:
        """Show the document."""
        self.form.refresh(self.document.loads)

    def show_plan(self, totals: Totals, stale: set[int], wanted: str) -> None:
        """`stale` are the parts that are still being planned, and `wanted` is the filter's text."""
        raise NotImplementedError


class PartsPage(Page):
    """With a table of the parts, whose current row is the selected part."""

    def __init__(self, workspace: Workspace, notices: NoticeBar, name: str) -> None:
        super().__init__(workspace, notices)
        self.model = PlanModel(self.document)
        self.model.refused.connect(notices.show_error)
        self.table = FittedTable(self.model, name)
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        self.table.horizontalHeader().sortIndicatorChanged.connect(self.follow_selection)
        self.table.selectionModel().currentRowChanged.connect(self._select)
        self.table.clicked.connect(self._select)
        self.table.activated.connect(self._open)
        self._is_following = False

    def show_rows(
        self, totals: Totals, stale: set[int], wanted: str, keys: Sequence[str], spare: Sequence[str]
    ) -> None:
        self._is_following = True
        self.model.show_rows(totals, stale, keys, wanted)
        self.table.fit([0], [keys.index(key) for key in spare if key in keys])
        self.follow_selection()

    def refresh(self) -> None:
        super().refresh()
        self.follow_selection()

    def follow_selection(self) -> None:
        """Rows move when their money changes, and the selection must stay with its part."""
        self._is_following = True
        current, positions = self.table.currentIndex(), self.model.positions
        if self.document.index in positions and self.table.state() != QAbstractItemView.State.EditingState:
            row = positions.index(self.document.index)
            if row != current.row():
                self.table.setAutoScroll(current.isValid() and self.table.hasFocus())
                self.table.setCurrentIndex(self.model.index(row, max(current.column(), 0)))
                self.table.setAutoScroll(True)
        self._is_following = False

    def _select(self, index: QModelIndex) -> None:
        if not self._is_following and 0 <= index.row() < len(self.model.positions):
            self.document.select(self.model.positions[index.row()])

    def _open(self, index: QModelIndex) -> None:
        if not self.model.is_editable(index.row(), index.column()):
            self._select(index)
            self.open_part(self.model.keys[index.column()])
        elif self.table.state() != QAbstractItemView.State.EditingState:
            self.table.edit(index)

    def open_part(self, key: str) -> None:
        self.workspace.part_opened.emit()
