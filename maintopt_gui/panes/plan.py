"""The Plan tab."""

from PySide6.QtCore import QLocale, QModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QHideEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QTabBar

from maintopt.files.part_lists import COLUMNS, with_pasted_parts
from maintopt.planning.plan import use_per_year
from maintopt.study import Component, Study
from maintopt.units import counted
from maintopt.views.chart import Chart
from maintopt.views.page import Fact, Grid
from maintopt.views.plan import plan_charts, plan_facts
from maintopt_gui.panes.base import Pane
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.document import FIRST_PART
from maintopt_gui.state.planner import Planner
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.plan import VIEWS, PlanModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets.facts import RichLabel
from maintopt_gui.widgets.fields import NumberField, TextField, number_text, parse_numbers
from maintopt_gui.widgets.layout import button, column, label, letters_wide, row, scrolling


class PlanPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.planner, self.model = Planner(self.jobs, workspace.analyses.cache, self), PlanModel(self.document)
        self.planner.changed.connect(self._show_plan)
        self.model.refused.connect(self.notices.show_error)
        self.table = TableView(self.model, "Plan")
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self._paste)
        self.table.clicked.connect(self._select)
        self.table.activated.connect(self._open)
        self.views = QTabBar(expanding=False, drawBase=False)
        for title in VIEWS:
            self.views.addTab(title)
        self.views.currentChanged.connect(self._change_view)
        self.filter = QLineEdit(placeholderText="Filter by name or model", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter")
        self.filter.setMinimumWidth(letters_wide(self, 26))
        self.filter.textChanged.connect(self._show_rows)
        self.slots = self.study_form.bind(
            TextField("Slots", "such as 3 6 12 24"),
            lambda study: "  ".join(map(number_text, study.plan.slots)),
            lambda study, text: study.but(plan=study.plan.but(slots=tuple(sorted(set(parse_numbers(text)))))),
        )
        self.horizon = self.study_form.bind(
            NumberField("Horizon", letters=4),
            lambda study: study.plan.horizon_years,
            lambda study, years: study.but(plan=study.plan.but(horizon_years=1.0 if years is None else years)),
        )
        self._slot_label, self.facts = label(wrap=False), RichLabel()
        self.charts = ChartView(self.jobs), ChartView(self.jobs)
        self.paste = button("Paste parts", self._paste, f"Rows from a spreadsheet with: {COLUMNS}.")
        self._sized_for: object = None
        self.arrange(
            row(
                self.views,
                None,
                self.filter,
                self.paste,
                button("Write a report…", workspace.report_requested.emit),
            ),
            (self.table, 11),
            row(
                self._slot_label,
                self.slots,
                label("Forecast for", wrap=False),
                self.horizon,
                label("years", wrap=False),
                None,
            ),
            (row(scrolling(column(self.facts), 54), *((chart, 1) for chart in self.charts)), 9),
        )

    def refresh(self) -> None:
        study = self.document.study
        self._slot_label.setText(f"Round to the site's slots ({study.labels.times})")
        self.planner.plan(study)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.planner.stop()

    def _change_view(self) -> None:
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self._show_rows()

    def _show_rows(self) -> None:
        study, planner = self.document.study, self.planner
        is_calendar = use_per_year(Component("Part"), study.time_unit) is not None
        needs_use = not is_calendar or any(part.use_per_year for part in study.components)
        keys = [key for key in VIEWS[self.views.tabText(self.views.currentIndex())] if needs_use or key != "use"]
        self.model.show_rows(planner.rows, planner.stale, keys, self.filter.text())
        if (state := (keys, self.document.loads, len(planner.rows), not planner.stale)) != self._sized_for:
            self._sized_for = state
            self.table.fit_columns()

    def _show_plan(self) -> None:
        self._show_rows()
        study, planner = self.document.study, self.planner
        rows = [row for position, row in enumerate(planner.rows) if position not in planner.stale]
        waiting = (
            [("Still to come", f"{len(planner.stale):,} of {counted(len(planner.rows), 'part')}")]
            if planner.stale
            else []
        )
        self.notices.show_notices([notice for row in rows for notice in row.notices if notice.topic == "plan"][:1])

        def show(result: tuple[list[Fact], list[Chart]]) -> None:
            self.facts.show_content(Grid((), [*waiting, *result[0]]))
            for view, chart in zip(self.charts, result[1], strict=True):
                view.show_chart(chart)

        self.jobs.submit(
            self.facts, lambda _: (plan_facts(rows, study), plan_charts(rows, study.labels)), show, essential=True
        )

    def _select(self, index: QModelIndex) -> None:
        self.document.select(self.model.positions[index.row()])

    def _open(self, index: QModelIndex) -> None:
        if self.model.is_editable(index.row(), index.column()):
            if self.table.state() != QAbstractItemView.State.EditingState:
                self.table.edit(index)
            return
        self._select(index)
        self.workspace.part_opened.emit()

    def _paste(self) -> None:
        study, text, decimal = self.document.study, QGuiApplication.clipboard().text(), QLocale().decimalPoint()
        start = study.but(components=()) if study.components == (FIRST_PART,) and not study.interviews else study

        def done(changed: Study) -> None:
            if self.document.study is not study:
                self.notices.show_error("The study was edited meanwhile, so nothing was pasted. Paste again.")
                return
            self.document.edit("Paste parts", changed)
            added = len(changed.components) - len(start.components)
            updated = sum(old != new for old, new in zip(start.components, changed.components, strict=False))
            self.notices.show_remark(f"Added {counted(added, 'part')}, and updated {updated:,}.")

        self.jobs.submit(
            self,
            lambda watch: with_pasted_parts(start, text, decimal, watch),
            done,
            failed=self.notices.show_error,
            label="Pasting",
        )
