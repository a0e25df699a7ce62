"""The Experts tab: who has answered what, and how well each knows."""

from functools import partial

from PySide6.QtWidgets import QHeaderView, QStackedWidget

from maintopt.errors import InputError
from maintopt.files.excalibur import read_excalibur
from maintopt.study import Calibration
from maintopt.study.base import require
from maintopt.study.edits import next_expert_name, with_expert, with_names, with_questions
from maintopt.units import counted, percent
from maintopt.views.evidence.calibration import ranges_panel, scores_panel
from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.ready_questions import ReadyQuestions
from maintopt_gui.plots.panel_view import PanelView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.tables.experts import QuestionsModel, RosterModel
from maintopt_gui.tables.view import TableView
from maintopt_gui.widgets import file_dialogs
from maintopt_gui.widgets.layout import button, column, holding, label, letters_wide, row
from maintopt_gui.widgets.section_bar import SectionBar

_PAGES = ("Who has answered", "Calibration questions", "Scores", "Ranges against the truth")


class ExpertsPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.roster, self.questions = RosterModel(self.document), QuestionsModel(self.document)
        self.roster_table = TableView(self.roster, "Experts")
        self.question_table = TableView(self.questions, "Calibration questions")
        for model, table, delete in (
            (self.roster, self.roster_table, self._remove_experts),
            (self.questions, self.question_table, self._remove_questions),
        ):
            model.refused.connect(self.notices.show_error)
            table.delete_requested.connect(delete)
            table.horizontalHeader().setDefaultSectionSize(letters_wide(self, 17))
            table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
            table.horizontalHeader().setStretchLastSection(False)
        self.add = button("Add an expert", self._add_expert)
        self.read = button("Read Excalibur files…", self._read_excalibur, "A .dtt file, with its .rls beside it")
        self._how = label(muted=True)
        roster_page = column(
            row(
                self.add,
                button("Remove", self._remove_experts),
                None,
                button("Start an interview…", workspace.interview_requested.emit),
            ),
            (self.roster_table, 1),
            label("Double-click a name or a role to change it. An expert's answers follow the new name.", muted=True),
        )
        question_page = column(
            row(
                button("Questions from the records…", self._suggest),
                self.read,
                button("Remove", self._remove_questions),
                None,
            ),
            (self.question_table, 1),
            self._how,
        )
        self.panels, self._stack = PanelView(self.jobs), QStackedWidget()
        for page in (holding(roster_page), holding(question_page), self.panels):
            self._stack.addWidget(page)
        self.pages = SectionBar()
        self.pages.currentChanged.connect(self.refresh)
        self.arrange(self.pages, (self._stack, 1))
        self.pages.show_titles(list(_PAGES))
        self.questions.refresh()
        self.question_table.setColumnWidth(0, letters_wide(self, 42))

    def refresh(self) -> None:
        study, page = self.document.study, self.pages.currentIndex()
        calibration, experts = study.calibration, tuple(study.expert_names)
        self._stack.setCurrentIndex(min(page, 2))
        self.roster.refresh()
        self.questions.refresh()
        self._how.setText(
            "Ask about things whose true value you know and the experts do not. "
            "Each answer holds the values below which "
            f"the truth lies with a chance of {', '.join(map(percent, calibration.levels))}, parted by semicolons."
        )
        if page >= 2:
            build = partial(scores_panel, calibration) if page == 2 else partial(ranges_panel, calibration, experts)
            self.panels.show_sections({_PAGES[page]: lambda _: build()})

    def _add_expert(self) -> None:
        study = self.document.study
        try:
            self.document.edit("Add an expert", with_expert(study, next_expert_name(study.expert_names)))
        except InputError as error:
            self.notices.show_error(str(error))
        else:
            self.roster_table.setCurrentIndex(self.roster.index(self.roster.size - 1, 0))
            self.roster_table.setFocus()

    def _remove_experts(self) -> None:
        names = self.document.study.expert_names
        leaving = {name: None for start, stop in self.roster_table.selected_ranges() for name in names[start:stop]}
        if leaving:
            self.document.edit("Remove experts", with_names(self.document.study, leaving))
            self.notices.show_remark(f"Removed {', '.join(leaving)}, with all answers. Edit > Undo brings them back.")

    def _remove_questions(self) -> None:
        study, ranges = self.document.study, self.question_table.selected_ranges()
        kept = [each for at, each in enumerate(study.calibration.questions) if not any(a <= at < b for a, b in ranges)]
        self.document.edit("Remove questions", with_questions(study, kept))

    def _suggest(self) -> None:
        study = self.document.study
        asked = {
            part.name
            for part in study.components
            if any(each.judgments or each.elicitation.experts for each in part.answered_about)
        }
        ReadyQuestions(self.document, asked.union(*(each.components for each in study.interviews)), self).open()

    def _read_excalibur(self) -> None:
        if path := file_dialogs.ask_to_open(self, "Read an Excalibur panel", "Excalibur panels (*.dtt *.DTT)"):
            self.jobs.submit(
                self,
                lambda _: read_excalibur(path),
                self._add_panel,
                failed=self.notices.show_error,
                label="Reading",
            )

    def _add_panel(self, panel: Calibration) -> None:
        study = self.document.study
        present = study.calibration
        try:
            require(
                not present.questions or present.levels == panel.levels,
                "This panel asks for other percentiles than the questions here. Remove those, or use a new study.",
            )
            joined = panel.but(questions=present.questions + panel.questions)
            self.document.edit("Read an Excalibur panel", study.but(calibration=joined))
        except InputError as error:
            self.notices.show_error(str(error))
        else:
            self.notices.show_remark(
                f"Added {counted(len(panel.questions), 'question')}. The next two pages show the scores."
            )
