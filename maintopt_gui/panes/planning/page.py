"""What the plant's pages share."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelectionModel, QModelIndex
from PySide6.QtWidgets import QAbstractItemView, QWidget

from maintopt.planning.totals import Totals
from maintopt.study import Study
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.grid import Grid
from maintopt_gui.tables.plan import PlanModel
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.messages import NoticeBar


class Page(QWidget):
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
        self.model = PlanModel(workspace)
        self.model.refused.connect(notices.show_error)
        self.table = Grid(self.model, name)
        self.model.reordered.connect(self._follow_order)
        self.table.selectionModel().currentRowChanged.connect(self._select)
        self.table.clicked.connect(self._select)
        self.table.opened.connect(self._open)
        self._is_following = False

    def show_rows(
        self,
        totals: Totals,
        stale: set[int],
        wanted: str,
        keys: Sequence[str],
        spare: Sequence[str],
        hidden: Sequence[str] = (),
    ) -> None:
        self._is_following = True
        self.model.show_rows(totals, stale, keys, self.table.is_in_use)
        shortened = [at for at, key in enumerate(keys) if key in ("name", "plan", "group")]
        self.table.fit(shortened, *([keys.index(key) for key in some if key in keys] for some in (spare, hidden)))
        self._is_following = False
        self.follow_selection()

    def refresh(self) -> None:
        super().refresh()
        if not self._is_following:
            self.follow_selection()

    def _follow_order(self) -> None:
        """A selection of several rows would now be of other parts."""
        self.table.clearSelection()
        self.follow_selection()

    def follow_selection(self) -> None:
        """Rows move when their money changes, and the selection must stay with its part."""
        was_following, self._is_following = self._is_following, True
        current, positions = self.table.currentIndex(), self.model.positions
        if self.document.index in positions and self.table.state() != QAbstractItemView.State.EditingState:
            row = positions.index(self.document.index)
            if row != current.row() or not self.table.selectionModel().hasSelection():
                self.table.setAutoScroll(current.isValid() and self.table.hasFocus())
                self.table.selectionModel().setCurrentIndex(
                    self.model.index(row, max(current.column(), 0)), QItemSelectionModel.SelectionFlag.ClearAndSelect
                )
                self.table.setAutoScroll(True)
        self._is_following = was_following

    def _select(self, index: QModelIndex) -> None:
        if not self._is_following and 0 <= index.row() < len(self.model.positions):
            self._is_following = True
            self.document.select(self.model.positions[index.row()])
            self._is_following = False

    def _open(self, index: QModelIndex) -> None:
        self._select(index)
        self.open_part(self.model.keys[index.column()])

    def open_part(self, key: str) -> None:
        self.workspace.part_opened.emit()
