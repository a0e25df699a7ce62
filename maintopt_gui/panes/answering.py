"""A pane with its inputs beside one plot, which keeps the rest behind "Details"."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QPushButton, QStackedWidget, QWidget

from maintopt.analysis import Analysis
from maintopt.views.answer.plot_units import sections_in_plot_units
from maintopt.views.drawing.page import Sections
from maintopt_gui.panes.base import ResultPane
from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.layout import column, letters_wide, prose, row, scrolling
from maintopt_gui.widgets.section_bar import SectionBar

_ROOM_FOR_ALL = 122  # letters, for the inputs, a table and the details


class AnsweringPane(ResultPane):
    def __init__(self, workspace: Workspace, canvas: Canvas | None = None) -> None:
        super().__init__(workspace, canvas)
        self.summary = prose()  # what the plot shows, in words
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details = QPushButton("Details", autoDefault=False)
        self.details.setCheckable(True)
        self.details.setToolTip("The figures and settings that few need")
        self.details.toggled.connect(self._show_details)
        self.sections = SectionBar()
        self.sections.currentChanged.connect(self._show_section)
        self._sections: Sections = {}
        self._own_pages: dict[str, QWidget] = {}
        self._stack = QStackedWidget()
        self._stack.addWidget(self.panels)

    @property
    def is_detailed(self) -> bool:
        return self.details.isChecked()

    @property
    def section(self) -> str:
        return self.sections.tabText(self.sections.currentIndex())

    def add_page(self, title: str, page: QWidget) -> None:
        """A section that is a widget of its own. It stands second."""
        self._own_pages[title] = page
        self._stack.addWidget(page)

    def show_page(self, page: QWidget, analysis: Analysis) -> None:
        """Fill a page of `add_page`."""

    def arrange_answer(self, inputs: QBoxLayout, details: QBoxLayout) -> None:
        self._details = scrolling(details, 28)
        self._details.hide()
        self.summary.hide()
        top = row((column(self.summary, self.sections, spacing=2), 1), self.details)
        top.setAlignment(self.details, Qt.AlignmentFlag.AlignTop)
        results = column(top, (row((self._stack, 1), self._details, spacing=10), 1), spacing=4)
        self.arrange((row(scrolling(inputs, 34), (results, 1), spacing=10), 1))

    def summarise(self, text: str) -> None:
        self.summary.setText(text)
        self.summary.setVisible(bool(text))

    def show_analysis(self, analysis: Analysis) -> None:
        self._sections = sections_in_plot_units(self.sections_of(analysis), analysis)
        first, *others = self._sections
        self.sections.show_titles([first, *self._own_pages, *others])
        self._show_section()

    def mark_stale(self) -> None:
        super().mark_stale()
        self.jobs.cancel(self.summary)
        if self.workspace.analyses.is_stopped:
            self.summarise("")
            self._stack.setCurrentWidget(self.panels)

    def _show_section(self) -> None:
        page = self._own_pages.get(self.section, self.panels)
        self._stack.setCurrentWidget(page)
        self._place_details()
        if self.analysis and page is self.panels:
            self.panels.show_sections({self.section: self._sections[self.section]})
        elif self.analysis:
            self.show_page(page, self.analysis)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_details()

    def _place_details(self) -> None:
        """On a narrow screen, the later sections need the whole width."""
        has_room = self.sections.currentIndex() <= 0 or self.width() >= letters_wide(self, _ROOM_FOR_ALL)
        self._details.setVisible(self.is_detailed and has_room)

    def _show_details(self) -> None:
        self._place_details()
        self.refresh()
        if self.analysis:
            self.show_analysis(self.analysis)
