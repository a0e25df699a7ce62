"""The page on which intervals are decided."""

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication

from maintopt.files.part_lists import COLUMNS, with_pasted_parts
from maintopt.planning.rows import PlanRow
from maintopt.planning.totals import Totals
from maintopt.study import Study
from maintopt.units import counted
from maintopt.views.drawing.page import shortened
from maintopt.views.plant.plan_words import action, decided_by
from maintopt_gui.panes.planning.adopt import AdoptDialog
from maintopt_gui.panes.planning.page import PartsPage
from maintopt_gui.state.document import FIRST_PART
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.facts import Sentences
from maintopt_gui.widgets.fields import TextField, number_text, parse_numbers
from maintopt_gui.widgets.layout import button, column, commit_typing, label, row, tooltip
from maintopt_gui.widgets.messages import NoticeBar

_KEYS = ("name", "plan", "basis", "interval", "window", "today", "units", "use", "now", "then", "saving")
_SPARE = ("window", "interval", "now", "then")


class DecisionsPage(PartsPage):
    def __init__(self, workspace: Workspace, notices: NoticeBar) -> None:
        super().__init__(workspace, notices, "Plan")
        self._rows: tuple[PlanRow | None, ...] = ()
        self.about = Sentences(3)
        self.adopt = button("Adopt an interval…", self._adopt, "Decide this part's interval, and say why.")
        self.slots = self.form.bind(
            TextField("Slots", "such as 3 6 12 24"),
            lambda study: "  ".join(map(number_text, study.plan.slots)),
            lambda study, text: study.but(plan=study.plan.but(slots=tuple(sorted(set(parse_numbers(text)))))),
        )
        self.slots.setToolTip("The intervals that your site can schedule. Each part gets the cheapest of them.")
        self._slot_label = label(wrap=False)
        paste = button("Paste parts", self.paste, f"Rows from a spreadsheet with: {COLUMNS}.")
        self.setLayout(
            column(
                (self.table, 1),
                row((self.about, 1), column(self.adopt, None)),
                row(self._slot_label, self.slots, None, paste),
                spacing=8,
            )
        )

    def refresh(self) -> None:
        super().refresh()
        self._slot_label.setText(f"The site's slots ({shortened(self.document.study.labels.times, 16)})")
        self._describe()

    def show_plan(self, totals: Totals, stale: set[int], wanted: str) -> None:
        rows = totals.plan.rows
        needs_use = any(row.component.use_per_year or row.use is None for row in rows)
        self.show_rows(totals, stale, wanted, [key for key in _KEYS if needs_use or key != "use"], _SPARE)
        self._rows = tuple(None if position in stale else row for position, row in enumerate(rows))
        self._describe()

    @property
    def _row(self) -> PlanRow | None:
        """The selected part's, if it is up to date."""
        row = self._rows[self.document.index] if self.document.index < len(self._rows) else None
        return row if row and row.component is self.document.part else None

    def _describe(self) -> None:
        row = self._row
        self.adopt.setEnabled(bool(self.document.study.components))
        if row is None:
            self.about.show_lines([])
            return
        what, why = action(row, self.document.study), shortened(decided_by(row), 160)
        first = f"{shortened(row.component.name, 50)}: {what}. {why}"
        notes = [notice.text for notice in row.notices]
        more = f" Point here for {counted(len(notes) - 1, 'more notice')}." if len(notes) > 1 else ""
        self.about.show_lines([first.strip(), *(note + more for note in notes[:1])])
        self.about.setToolTip(tooltip("\n".join(notes)))

    def open_part(self, key: str) -> None:
        row = self._row
        if row and row.source and key in ("plan", "basis"):
            self._adopt()
        else:
            super().open_part(key)

    def _adopt(self) -> None:
        commit_typing()
        AdoptDialog(self.workspace, self.document.index, self).open()

    def paste(self) -> None:
        study, text, decimal = self.document.study, QGuiApplication.clipboard().text(), QLocale().decimalPoint()
        is_untouched = study.components == (FIRST_PART,) and not study.interviews and not study.plan.packages
        start = study.but(components=()) if is_untouched else study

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
