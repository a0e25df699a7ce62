"""The page on which jobs are put into packages."""

from collections.abc import Callable
from typing import Any

from maintopt.planning.adopting.decisions import adopt_several
from maintopt.planning.pieces import Plan
from maintopt.planning.stops.packages import PackagePlan
from maintopt.planning.totals import Totals
from maintopt.study import Package, Study
from maintopt.study.edits import replaced, unused_name
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.packages import package_words, stops_grid, timeline
from maintopt.views.plant.plan_words import interval_text
from maintopt_gui.panes.planning.dates import DateField
from maintopt_gui.panes.planning.page import Page
from maintopt_gui.plots.chart_view import ChartView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.fitted import FittedTable
from maintopt_gui.tables.model import TableModel
from maintopt_gui.widgets.facts import RichLabel
from maintopt_gui.widgets.fields import Choice, NumberField, TextField
from maintopt_gui.widgets.form import Form, labelled
from maintopt_gui.widgets.layout import button, column, commit_typing, empty_state, holding, label, primary, prose, row
from maintopt_gui.widgets.messages import NoticeBar, Strip

_INTRODUCTION = (
    "Some jobs share a cost: a stop of the line, a crane, a journey to the site. Put them in a package, and they get "
    "one rhythm of stops, with each job done at every stop, or at every second, or third."
)
_STOPS_LISTED = 3
_NONE = Package("Package")


class _Members(TableModel):
    def __init__(self, tick: Callable[[str, bool], None]) -> None:
        super().__init__()
        self._tick = tick
        self._lines: list[tuple[str, bool, str]] = []

    def show_lines(self, lines: list[tuple[str, bool, str]]) -> None:
        self._lines = lines
        self.reshape(["Part", "Done"], len(lines))

    def text(self, row: int, column: int) -> str:
        name, _, done = self._lines[row]
        return done if column else name

    def ticked(self, row: int, column: int) -> bool | None:
        return None if column else self._lines[row][1]

    def change(self, row: int, column: int, value: Any) -> None:
        self._tick(self._lines[row][0], value)


class PackagesPage(Page):
    def __init__(self, workspace: Workspace, notices: NoticeBar) -> None:
        super().__init__(workspace, notices)
        self._index, self._wanted, self._is_ready = 0, "", False
        self._plan: Plan | None = None
        self._own: Form[Package] = Form(lambda: self._package, self._store, notices.show_error)
        self.choice = Choice("Package")
        self.choice.committed.connect(self._choose)
        self.name = self._own.bind_key(TextField("Name"), "name")
        self.setup = self._own.bind(
            NumberField("Cost of each stop", "0", letters=12),
            lambda package: package.setup_cost or None,
            lambda package, cost: package.but(setup_cost=cost or 0.0),
        )
        self.setup.setToolTip("What all the jobs share. Leave it out of the parts' own costs.")
        self.first_stop = self._own.bind_key(DateField("First stop", "when due"), "first_stop")
        self.model = _Members(self._tick)
        self.model.refused.connect(notices.show_error)
        self.table = FittedTable(self.model, "Parts in the package")
        self.answer, self.money, self.cautions = prose(scale=1.15, bold=True), prose(), Strip()
        self.chart, self.adopt = ChartView(self.jobs), primary(button("Adopt these intervals", self._adopt))
        self.stops = RichLabel()
        inputs = column(
            row((self.choice, 1), button("New", self._add), button("Remove", self._remove)),
            *map(labelled, (self.name, self.setup, self.first_stop)),
            (self.table, 1),
        )
        results = column(
            row((self.answer, 1), self.adopt), self.money, self.cautions, (self.chart, 100), self.stops, None
        )
        self._editor = holding(row((inputs, 2), (results, 3), spacing=14))
        self._empty = empty_state("package", label(_INTRODUCTION), primary(button("Make a package", self._add)))
        self.setLayout(column(self._empty, self._editor))

    @property
    def _package(self) -> Package:
        packages = self.document.study.plan.packages
        return packages[self._index] if self._index < len(packages) else _NONE

    def _with(self, *packages: Package) -> Study:
        plan = self.document.study.plan
        return self.document.study.but(plan=plan.but(packages=replaced(plan.packages, self._index, *packages)))

    def _store(self, what: str, package: Package, gesture: object = None) -> None:
        if self.document.study.plan.packages:
            self.document.edit(what, self._with(package))

    def _add(self) -> None:
        commit_typing()
        packages = self.document.study.plan.packages
        self._index = len(packages)
        self.document.edit("Add a package", self._with(Package(unused_name("Stop", [each.name for each in packages]))))
        self.name.setFocus()
        self.name.selectAll()

    def _remove(self) -> None:
        commit_typing()
        self.document.edit("Remove a package", self._with())

    def _choose(self) -> None:
        self._index = self.choice.value()
        self.refresh()
        self._show()

    def _tick(self, name: str, is_in: bool) -> None:
        parts = self._package.parts
        changed = (*parts, name) if is_in else tuple(each for each in parts if each != name)
        self._store("Change a package's parts", self._package.but(parts=changed))

    def _adopt(self) -> None:
        study, name = self.document.study, self._package.name
        if self._plan and self._plan.study is study and self._is_ready:
            own = [at for at, row in enumerate(self._plan.rows) if row.package == name and row.source == "package"]
            done = adopt_several(self._plan, own, f"The stops of '{name}'")
            if done.adopted:
                self.document.edit("Adopt a package's intervals", done.study)
            if done.held_back:
                names = ", ".join(study.components[each.position].name for each in done.held_back)
                self.notices.show_remark(f"Held back, with something to check first: {shortened(names, 200)}.")

    def refresh(self) -> None:
        packages = self.document.study.plan.packages
        self._index = max(min(self._index, len(packages) - 1), 0)
        self._empty.setVisible(not packages)
        self._editor.setVisible(bool(packages))
        self.choice.set_options((index, shortened(each.name, 40)) for index, each in enumerate(packages))
        self.choice.set_value(self._index)
        self._own.refresh((self.document.loads, self._index))

    def show_plan(self, totals: Totals, stale: set[int], wanted: str) -> None:
        self._plan, self._wanted = totals.plan, wanted.casefold()
        self._show()

    def _show(self) -> None:
        plan, package = self._plan, self._package
        if plan is None or package is _NONE:
            return
        found = next((each for each in plan.packages if each.package == package), None)
        self._is_ready = found is not None
        self._show_members(plan, package, found)
        self.adopt.setEnabled(
            bool(found) and any(row.package == package.name and row.source == "package" for row in plan.rows)
        )
        if found is None:
            self.chart.canvas.dim(True)
            return
        answer, *money = package_words(found, plan)
        self.answer.setText(answer)
        self.money.setText(" ".join(money))
        self.cautions.say("\n".join(notice.text for notice in found.notices[:3]))
        chart = timeline(found, plan)
        self.chart.setVisible(chart is not None)
        self.stops.setVisible(chart is not None)
        self.stops.show_content(stops_grid(found, plan, _STOPS_LISTED))
        if chart:
            self.chart.show_chart(chart)

    def _show_members(self, plan: Plan, package: Package, found: PackagePlan | None) -> None:
        homes = {part: each.name for each in plan.study.plan.packages for part in each.parts}
        multiples = dict(zip(package.parts, found.multiples, strict=True)) if found else {}
        lines = []
        for each in plan.rows:
            name, done = each.component.name, ""
            if name in multiples and each.source:
                apart = "" if multiples[name] else ", apart"
                done = f"every {interval_text(each)}{apart}" if each.every else "not planned"
            elif homes.get(name, package.name) != package.name:
                done = f"in '{shortened(homes[name], 14)}'"
            if self._wanted in name.casefold():
                lines.append((name, name in package.parts, done))
        self.model.show_lines(lines)
        self.table.fit([0])
