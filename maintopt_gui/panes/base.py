"""What all panes share. A hidden pane does no work, and catches up when it is shown."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from maintopt.analysis import Analysis
from maintopt.notices import Topic
from maintopt.study import Component, Study
from maintopt.views.answer.tiles import is_in_the_answer
from maintopt.views.drawing.page import Fact, Panel, Sections
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.plots.panel_view import PanelView
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.facts import RichLabel
from maintopt_gui.widgets.form import Form
from maintopt_gui.widgets.layout import Item, column
from maintopt_gui.widgets.messages import NoticeBar


class Pane(QWidget):
    topics: tuple[Topic, ...] = ()  # of the notices that it shows
    shows_whole_part = False  # also while one of its failure modes is selected

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.document, self.jobs = workspace, workspace.document, workspace.jobs
        document, self.notices = self.document, NoticeBar()
        edit = document.edit_part if self.shows_whole_part else document.edit_component
        self.form: Form[Component] = Form(lambda: self.subject, edit, self.notices.show_error)
        self.study_form: Form[Study] = Form(lambda: document.study, document.edit, self.notices.show_error)
        self.analysis: Analysis | None = None
        self._selection: object = None
        document.changed.connect(self._follow_document)
        workspace.analyses.changed.connect(self._follow_analysis)

    @property
    def subject(self) -> Component:
        return self.document.part if self.shows_whole_part else self.document.component

    def refresh(self) -> None:
        """Show the document."""

    def show_analysis(self, analysis: Analysis) -> None:
        """Show the selected part's results."""

    def go_to_what_is_lacking(self) -> None:
        """The user was sent here to enter something."""

    def mark_stale(self) -> None:
        """The results on show are being replaced."""

    def arrange(self, *items: Item) -> None:
        self.setLayout(box := column(*items, self.notices, spacing=8))
        box.setContentsMargins(0, 8, 0, 0)

    def reload(self) -> None:
        """Start again what the user has stopped."""
        self.analysis = None
        self._follow_document()
        self._follow_analysis()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_document()
        self._follow_analysis()

    def _follow_document(self) -> None:
        if not self.isVisible():
            return
        if self._selection != self.document.selection:
            self._selection = self.document.selection
            self.notices.show_error("")
        self.form.refresh(self._selection)
        self.study_form.refresh(self.document.loads)
        self.refresh()

    def _follow_analysis(self) -> None:
        analyses = self.workspace.analyses
        analysis = analyses.whole if self.shows_whole_part else analyses.current
        if not self.isVisible() or (analysis is self.analysis and analysis):
            return
        self.analysis = analysis
        if analysis is None:
            self.mark_stale()
            return
        if self.topics:
            # The answer above the tabs already says what is lacking, and the doubts.
            own = (each for each in analysis.notices if each.topic in self.topics and not is_in_the_answer(each))
            self.notices.show_notices(list(own))
        self.show_analysis(analysis)


class ResultPane(Pane):
    """Inputs on the left, plots in the middle, and what they mean on the right."""

    def __init__(self, workspace: Workspace, canvas: Canvas | None = None) -> None:
        super().__init__(workspace)
        self.panels, self.facts = PanelView(self.jobs, canvas), RichLabel()

    def sections_of(self, analysis: Analysis) -> Sections:
        raise NotImplementedError

    def show_facts(self, facts: list[Fact]) -> None:
        self.facts.show_content(facts)

    def show_analysis(self, analysis: Analysis) -> None:
        self.panels.show_sections(self.sections_of(analysis))

    def mark_stale(self) -> None:
        self.jobs.cancel(self.facts)
        self.panels.mark_stale()
        if self.workspace.analyses.is_stopped:
            self.facts.show_content(())
            self.panels.show_sections({"": lambda _: Panel(note="There is no result. Press F5 to try again.")})
