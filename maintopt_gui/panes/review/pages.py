"""The review's three pages. Each lists on the left, and shows the grounds for the chosen line beside it."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QListWidget, QListWidgetItem, QWidget

from maintopt.review.plant import Review, Spending
from maintopt.views.drawing.page import Grid
from maintopt.views.review import findings, money, outcomes
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.fitted import FittedTable
from maintopt_gui.tables.model import TableModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import button, column, label, prose, quiet, row, yielding
from maintopt_gui.widgets.radios import Radios

_MOST_ORDERS, _MOST_FINDINGS = 2000, 200


class GridModel(TableModel):
    grid = Grid((), ())
    marks: Sequence[str] = ()

    def show_grid(self, grid: Grid, marks: Sequence[str] = ()) -> None:
        self.grid, self.marks = grid, marks
        self.reshape(grid.headers, len(grid.rows))

    def text(self, row: int, column: int) -> str:
        return self.grid.rows[row][column]

    def tip(self, row: int, column: int) -> str:
        return text if len(text := self.text(row, column)) > 16 else ""

    def mark(self, row: int, column: int) -> str | None:
        return self.marks[row] if self.marks and not column else None

    def is_numeric(self, column: int) -> bool:
        return column in self.grid.numeric


class ReviewPage(QWidget):
    has_period = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.review = workspace, Review.empty()
        self.position: int | None = None  # of the part that the chosen line is about
        self.open_button = quiet(button("Open the part", self.open_part))

    def headline(self, review: Review) -> str:
        raise NotImplementedError

    def show_review(self, review: Review) -> bool:
        """Returns whether there is anything to see."""
        raise NotImplementedError

    def open_part(self, *_: object) -> None:
        if self.position is not None and self.review.study is self.workspace.document.study:
            self.workspace.document.select(self.position)
            self.workspace.tab_requested.emit("Data")


class _TablePage(ReviewPage):
    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__(workspace)
        self.model = GridModel()
        self.table = FittedTable(self.model, name)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.selectionModel().currentRowChanged.connect(self._follow)
        self.table.activated.connect(self.open_part)

    def show_grid(self, grid: Grid, spare: Sequence[int], marks: Sequence[str] = ()) -> None:
        """The chosen name stays chosen."""
        at = self.table.currentIndex().row()
        chosen, names = self.model.text(at, 0) if at >= 0 else "", [cells[0] for cells in grid.rows]
        self.table.selectionModel().clear()
        self.model.show_grid(grid, marks)
        self.table.fit([0], spare)
        if names:
            self.table.selectRow(names.index(chosen) if chosen in names else 0)

    def show_row(self, at: int) -> None:
        raise NotImplementedError

    def _follow(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self.model.grid.rows):
            self.show_row(index.row())


class MoneyPage(_TablePage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Where the money goes")
        self.by = Radios("", ((True, "By part"), (False, "By machine")), across=True)
        self.by.set_value(True)
        self.by.committed.connect(lambda: self.show_review(self.review))
        self.orders, self.title, self.note = GridModel(), yielding(label(bold=True, wrap=False)), prose(muted=True)
        self.order_table = TableView(self.orders, "Its failures' orders")
        left = column(row(self.by, None), (self.table, 1))
        right = column(row((self.title, 1), self.open_button), (self.order_table, 1))
        self.by.setMinimumHeight(self.open_button.sizeHint().height())
        self.title.setMinimumHeight(self.open_button.sizeHint().height())
        self.setLayout(column((row((left, 2), (right, 3), spacing=12), 1), self.note))

    @property
    def _lines(self) -> list[Spending]:
        return self.review.by_part if self.by.value() else self.review.by_machine

    def headline(self, review: Review) -> str:
        return money.money_headline(review)

    def show_review(self, review: Review) -> bool:
        self.review = review
        self.note.setText(money.money_note(review))
        self.show_grid(money.spending_grid(review, self._lines, "Part" if self.by.value() else "Machine"), [3])
        return bool(self._lines)

    def show_row(self, at: int) -> None:
        review, line = self.review, self._lines[at]
        self.position = line.position
        self.open_button.setVisible(line.position is not None)

        def show(grid: Grid) -> None:
            which = (
                f"the {_MOST_ORDERS:,} dearest orders" if len(grid.rows) == _MOST_ORDERS else "orders, dearest first"
            )
            self.title.setText(f"{line.name or 'All'}: {which}")
            self.orders.show_grid(grid)
            self.order_table.fit_columns()
            self.order_table.setColumnWidth(len(grid.headers) - 1, 0)  # the text takes what is left
            self.order_table.scrollToTop()

        is_part = line.position is not None
        self.workspace.jobs.submit(
            self,
            lambda _: money.orders_grid(review, review.orders_of(line)[:_MOST_ORDERS], is_part),
            show,
            essential=True,
        )


class FindingsPage(ReviewPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.list, self.chart = QListWidget(), ChartView(workspace.jobs)
        self.list.setWordWrap(True)
        self.list.setSpacing(4)
        self.list.setAccessibleName("What stands out")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.currentRowChanged.connect(self._show_row)
        self.list.itemActivated.connect(self.open_part)
        self.setLayout(row((self.list, 1), (column((self.chart, 1), row(None, self.open_button)), 1), spacing=12))

    def headline(self, review: Review) -> str:
        return findings.findings_headline(review)

    def show_review(self, review: Review) -> bool:
        self.review, chosen = review, self.list.currentItem().text() if self.list.currentItem() else ""
        self.list.clear()
        texts = []
        for each, finding in review.findings[:_MOST_FINDINGS]:
            sentence = findings.finding_sentence(each.jobs, finding, review.study.labels)
            texts.append(f"{findings.finding_subject(review, each, finding)}: {sentence}")
            self.list.addItem(item := QListWidgetItem(texts[-1]))
            if not review.is_clear(finding):
                item.setForeground(QColor(theme.current().colour("muted")))
        self.list.setCurrentRow(texts.index(chosen) if chosen in texts else 0)
        return bool(texts)

    def _show_row(self, at: int) -> None:
        if 0 <= at < len(self.review.findings):
            each, finding = self.review.findings[at]
            self.position = each.position
            self.chart.show_chart(findings.finding_chart(each.part.name, each.jobs, finding))


class OutcomesPage(_TablePage):
    has_period = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Forecast against actual")
        self.sentence, note = prose(), prose(muted=True)
        note.setText(outcomes.OUTCOMES_NOTE)
        self.setLayout(column((self.table, 1), row((self.sentence, 1), self.open_button), note))

    def headline(self, review: Review) -> str:
        return outcomes.outcomes_headline(review)

    def show_review(self, review: Review) -> bool:
        self.review = review
        marks = ["review" if each.alarm else "adopted" if each.is_kept_to else "doubt" for _, each in review.outcomes]
        self.show_grid(outcomes.outcomes_grid(review), [5, 4], marks)
        return bool(marks)

    def show_row(self, at: int) -> None:
        each, outcome = self.review.outcomes[at]
        self.position = each.position
        self.sentence.setText(f"{each.part.name}: {outcomes.outcome_sentence(each, outcome, self.review.study.labels)}")
