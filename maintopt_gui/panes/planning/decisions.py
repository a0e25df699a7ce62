"""The Plan tab: the plant's answer, what to do next, and the grid in which that is done."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QMenu

from maintopt.files.part_lists import COLUMNS, MORE_COLUMNS
from maintopt.planning.totals import Totals
from maintopt.units import counted
from maintopt.views.answer.preparation import TABS
from maintopt.views.answer.tiles import Tile
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.decision_words import other_help_words
from maintopt.views.plant.next_steps import Step, next_steps
from maintopt.views.plant.plan_words import action, decided_by
from maintopt.views.plant.tiles import plant_tiles
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.panes.planning.adopt_several import AdoptSeveralDialog
from maintopt_gui.panes.planning.grid_columns import ColumnChoice
from maintopt_gui.panes.planning.next_steps import NextSteps
from maintopt_gui.panes.planning.page import PartsPage
from maintopt_gui.panes.planning.pasting import paste
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.grid import TotalRow
from maintopt_gui.tables.input_columns import is_lacking
from maintopt_gui.widgets.fields import NumberField, TextField, number_text, parse_numbers
from maintopt_gui.widgets.layout import button, column, commit_typing, label, letters_wide, prose, quiet, row, tooltip
from maintopt_gui.widgets.messages import NoticeBar
from maintopt_gui.widgets.tile_row import TileRow

_FEW = 20  # parts still being planned, with which the totals are as good as whole
_WAITING = tuple(Tile(caption, "…") for caption in ("Saves a year", "The plan's cost a year", "Adopted"))
_USUAL_SLOTS = {"day": "30 90 180", "week": "4 13 26", "month": "3 6 12", "year": "1 2 4"}
_INPUTS_OF = {"costs": ("preventive", "failure", "inspection"), "use": ("use",), "wears": ("wears",)}
_DONE = "Nothing is left to do. Import next year's export to see whether the plan worked."


class DecisionsPage(PartsPage):
    def __init__(self, workspace: Workspace, notices: NoticeBar) -> None:
        super().__init__(workspace, notices, "Plan")
        self._loads = -1
        self.tiles, self.steps, self.total = (
            TileRow("The plant's answer", note_lines=1),
            NextSteps(),
            TotalRow(self.table),
        )
        self.steps.taken.connect(self._take_step)
        self.model.reordered.connect(self.total.refresh)
        self.model.reordered.connect(self._fit_height)
        self.table.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        self.table.selectionModel().selectionChanged.connect(self._name_the_buttons)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._offer_commands)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(self.paste)
        self.about = prose()
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.about.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.columns = ColumnChoice()
        self.columns.changed.connect(self._show_again)
        self.adopt = button("Adopt an interval…", self._adopt, "Decide the selected part's interval, and say why.")
        self.adopt_all = button("Adopt all…", self._adopt_selected, "Parts with something to check are held back.")
        self.slots = self.form.bind(
            TextField("Slots"),
            lambda study: "  ".join(map(number_text, study.plan.slots)),
            lambda study, text: study.but(plan=study.plan.but(slots=tuple(sorted(set(parse_numbers(text)))))),
        )
        self.slots.setToolTip("The intervals that your site can schedule. Each part gets the cheapest of them.")
        self.slots.setMaximumWidth(letters_wide(self, 18))
        self._slot_label, self._price_label = label(muted=True, wrap=False), label(muted=True, wrap=False)
        self.downtime_cost = self.form.bind_key(NumberField("Cost of downtime"), "downtime_cost")
        self.downtime_cost.setToolTip("Times each part's downtime, it is added to the costs in the table.")
        self.downtime_cost.returnPressed.connect(self._follow_the_price)
        how = f"Rows from a spreadsheet with: {COLUMNS}. Under a header, also: {MORE_COLUMNS}. Or cells, at the cursor."
        tools = row(quiet(self.columns), quiet(button("Paste", self.paste, tooltip(how))), None, spacing=4)
        for each in (self._price_label, self.downtime_cost, self._slot_label, self.slots):
            tools.addWidget(each)
        self.setLayout(
            column(
                self.tiles,
                self.steps,
                tools,
                (column((self.table, 1), self.total, spacing=0), 1000),
                row((self.about, 1), self.adopt, self.adopt_all),
                None,
                spacing=6,
            )
        )
        self._show_price()

    def resizeEvent(self, event: QResizeEvent) -> None:
        line = self.fontMetrics().height()
        self.steps.make_room(self.height() // line // 12 - 1)
        self.table.verticalHeader().setDefaultSectionSize(line + (16 if self.height() > 48 * line else 11))
        self._fit_height()

    def _fit_height(self) -> None:
        """The totals stand right under the last row."""
        table, bar = self.table, self.table.horizontalScrollBar()
        rows = max(self.model.size, 3) * table.verticalHeader().defaultSectionSize()
        around = table.horizontalHeader().sizeHint().height() + bool(bar.maximum()) * bar.sizeHint().height()
        table.setMaximumHeight(rows + around + 2 * table.frameWidth())

    def refresh(self) -> None:
        super().refresh()
        study = self.document.study
        if self._loads != self.document.loads:
            self._loads = self.document.loads
            self.columns.reset()
            self.model.clear()
            self.total.refresh()
            self.jobs.cancel(self.tiles)
            self._show_answer((self._loads, _WAITING, [], "Planning…"))
        self._slot_label.setText(f"  The site's slots ({shortened(study.labels.times, 10)}) ")
        self.slots.setPlaceholderText(f"such as {_USUAL_SLOTS.get(study.time_unit, '500 1000')}")
        unit = shortened(study.downtime_unit.removesuffix("s"), 10)
        self._price_label.setText(f"One {unit} down costs ")
        for each in (self.adopt, self.adopt_all):
            each.setEnabled(bool(study.components))
        self._describe()

    def _show_again(self) -> None:
        if totals := (planner := self.workspace.planner).totals:
            self.show_plan(totals, planner.left_out, "")

    def show_plan(self, totals: Totals, stale: set[int], wanted: str) -> None:
        self.show_rows(totals, stale, wanted, *self.columns.arrange(totals.plan))
        self.total.refresh()
        self._show_price()
        self._describe()
        loads, count = self._loads, len(totals.plan.rows)
        if self.workspace.planner.is_stopped:
            self._show_answer((loads, _WAITING, [], "Planning was stopped. Press F5 to go on."))
        elif len(stale) > _FEW or (stale and not self.steps.steps and not totals.priced):
            self._show_answer((loads, _WAITING, [], f"Planning… Still to come: {len(stale):,} of {count:,} parts."))
            self.jobs.cancel(self.tiles)
        elif not stale:
            otherwise = _DONE if count else "Add a part, paste a list of parts, or import an export."
            self.jobs.submit(
                self.tiles, lambda _: (loads, plant_tiles(totals), next_steps(totals), otherwise), self._show_answer
            )

    def _show_answer(self, answer: tuple[int, Sequence[Tile], list[Step], str]) -> None:
        loads, tiles, steps, otherwise = answer
        if loads == self._loads:
            self.tiles.show_tiles(tiles, ("muted",) * 3 if tiles is _WAITING else ("main", "ink", "ink"))
            self.steps.show_steps(steps, otherwise)

    def _show_price(self) -> None:
        for each in (self._price_label, self.downtime_cost):
            each.setVisible("down_failure" in self.columns.chosen)

    def _describe(self) -> None:
        """The selected part's gravest doubt stands beside the button that adopts it."""
        study = self.document.study
        planned = self.workspace.listing.row_of(self.document.index) if study.components else None
        if planned is None:
            self.about.clear()
            return
        doubts = () if planned.status == "adopted" else planned.doubts
        notes = list(
            dict.fromkeys(each.text for each in (*doubts, *planned.notices) if each in doubts or each.topic == "plan")
        )
        count = f"{counted(len(notes), 'thing')} to check. " * (len(notes) > 1)
        decision = f"{action(planned, study)}. {decided_by(planned)} {other_help_words(planned, study)}"
        said = notes[0] if notes and planned.status not in ("advised", "adopted") else f"{decision} {' '.join(notes)}"
        self.about.setText(" ".join(f"{shortened(planned.component.name, 40)}: {count}{said}".split()))

    def _selected(self) -> list[int]:
        """Several selected parts, or else all that the filter lets through."""
        rows = sorted({row for start, stop in self.table.selected_ranges() for row in range(start, stop)})
        return [self.model.positions[row] for row in rows] if len(rows) > 1 else list(self.model.positions)

    def _name_the_buttons(self) -> None:
        count, is_all = len(self._selected()), len(self._selected()) == len(self.document.study.components)
        self.adopt_all.setText("Adopt all…" if is_all or not count else f"Adopt these {count:,}…")

    def open_part(self, key: str) -> None:
        planned = self.workspace.listing.row_of(self.document.index)
        self._adopt() if planned and planned.source and key in ("plan", "basis") else super().open_part(key)

    def _adopt(self) -> None:
        commit_typing()
        AdoptDialog(self.workspace, self.document.index, self).open()

    def _adopt_selected(self) -> None:
        self._adopt_several(self._selected())

    def _adopt_several(self, positions: Sequence[int]) -> None:
        commit_typing()
        self.workspace.planner.once_finished(
            lambda plan: AdoptSeveralDialog(
                self.workspace, plan, [at for at in positions if at < len(plan.rows)], self.notices, self
            ).open()
        )

    def paste(self) -> None:
        paste(self.workspace, self.table, self.notices)

    def _offer_commands(self, point: QPoint) -> None:
        rows = sorted({row for row, _ in self.table.cells()})
        if not rows:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Open the part", self.workspace.part_opened.emit)
        menu.addAction("Adopt…", partial(self._adopt_several, self._selected()) if len(rows) > 1 else self._adopt)
        self.table.add_answers(menu.addMenu("Does it wear out?"), rows)
        menu.addSeparator()
        menu.addAction("Copy", self.table.copy_requested.emit)
        menu.addAction("Paste", self.paste)
        menu.addAction("Clear", self.table.delete_requested.emit)
        menu.popup(self.table.viewport().mapToGlobal(point))

    def _take_step(self, step: Step) -> None:
        commit_typing()
        workspace, parts = self.workspace, self.document.study.components
        positions = [at for at in step.positions if at < len(parts)]
        if not positions:
            return
        self.document.select(positions[0])
        if step.kind in _INPUTS_OF:
            self._go_to_what_is_lacking(_INPUTS_OF[step.kind])
        elif step.kind == "downtime":
            self._ask_for_lost_production()
        elif step.kind == "adopt":
            self._adopt_several(self.workspace.planner.totals.order if self.workspace.planner.totals else positions)
        elif step.kind == "review":
            self._adopt()
        elif step.kind == "ask":
            workspace.expert_wanted.emit([parts[at].name for at in positions])
        elif step.kind == "effect":
            workspace.task_list_requested.emit()
        else:
            workspace.tab_requested.emit("What is due" if step.kind == "due" else TABS.get(step.topic, TABS["cost"]))

    def _follow_the_price(self) -> None:
        self.downtime_cost.finish()
        if self.document.study.downtime_cost and not any(
            part.policy.downtime for part in self.document.study.components
        ):
            self._ask_for_lost_production()

    def _ask_for_lost_production(self) -> None:
        """First the price of an hour, and then the hours."""
        self.columns.choose("Lost production")
        if self.document.study.downtime_cost:
            self._go_to_what_is_lacking(["down_failure"])
        else:
            self.downtime_cost.setFocus()

    def _go_to_what_is_lacking(self, keys: Sequence[str]) -> None:
        """A failure mode's own input has no cell, and is found in the part."""
        model = self.model
        self.workspace.listing.set_filter("")
        cells = (
            (line, model.keys.index(key))
            for line in range(model.size)
            for key in keys
            if is_lacking(key, model.planned(line))
        )
        if cell := next((each for each in cells if model.is_editable(*each)), None):
            self.table.go_to(*cell)
        else:
            self.workspace.part_opened.emit()
