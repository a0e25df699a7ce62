"""The Review tab: one question at a time, with its answer in a sentence above the grounds."""

from PySide6.QtWidgets import QStackedWidget

from maintopt.progress import Watch
from maintopt.review.jobs import ALL_TIME, Period
from maintopt.review.plant import Review, review_of
from maintopt.study import Study
from maintopt.views.review.money import NO_ORDERS, periods
from maintopt_gui.panes.base import Pane
from maintopt_gui.panes.review.pages import FindingsPage, MoneyPage, OutcomesPage, ReviewPage
from maintopt_gui.state.workspace import Workspace
from maintopt_gui.widgets.fields import Choice
from maintopt_gui.widgets.layout import button, empty_state, primary, prose, row
from maintopt_gui.widgets.section_bar import SectionBar


def _prepared(study: Study, period: Period, watch: Watch) -> Review:
    """With its rankings, which the window should not have to wait for."""
    review = review_of(study, period, watch)
    _ = review.by_part, review.by_machine, review.findings
    return review


class ReviewPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.pages: dict[str, ReviewPage] = {
            "Where the money goes": MoneyPage(workspace),
            "What stands out": FindingsPage(workspace),
            "Forecast against actual": OutcomesPage(workspace),
        }
        self.sections, self.period = SectionBar(), Choice("Period", [(ALL_TIME, "All years")], letters=15)
        self.headline, self._stack, self.nothing = prose(1.1), QStackedWidget(), prose(1.1)
        self.import_button = primary(button("Import an export…", lambda: workspace.import_requested.emit(None)))
        self._blank = empty_state("import", self.nothing, self.import_button)
        for page in (self._blank, *self.pages.values()):
            self._stack.addWidget(page)
        self.review: Review | None = None
        self._asked: tuple[Study, Period] | None = None
        self.arrange(row(self.sections, None, self.period), self.headline, (self._stack, 1))
        self.sections.show_titles(list(self.pages))
        self.sections.currentChanged.connect(self._show_page)
        self.period.committed.connect(self.refresh)
        for each in (self.sections, self.period, self.import_button):
            each.hide()

    @property
    def page(self) -> ReviewPage:
        return list(self.pages.values())[self.sections.currentIndex()]

    def refresh(self) -> None:
        study, period = self.document.study, self.period.value() or ALL_TIME
        if not self._asked or self._asked[0] is not study or self._asked[1] != period:
            self._asked = study, period
            self.jobs.submit(
                self, lambda watch: _prepared(study, period, watch), self._take, cancelled=self._stop, label="Reviewing"
            )

    def _stop(self) -> None:
        self._asked = self.review = None
        self._show("There is no result. Press F5 to try again.", None)

    def _show(self, words: str, page: ReviewPage | None) -> None:
        self.headline.setVisible(page is not None)
        (self.headline if page else self.nothing).setText(words)
        self._stack.setCurrentWidget(page or self._blank)

    def _take(self, review: Review) -> None:
        self.review, offered = review, periods(review)
        self.period.set_options(offered)
        self.period.set_value(review.period if review.period in dict(offered) else ALL_TIME)
        self._show_page()
        self.refresh()  # another study may not have that period

    def _show_page(self) -> None:
        if (review := self.review) is None:
            return
        page, has_orders = self.page, bool(review.parts)
        self.sections.setVisible(has_orders)
        self.period.setVisible(has_orders and page.has_period)
        self.import_button.setVisible(not has_orders or not page.has_period)
        self._show(page.headline(review) if has_orders else NO_ORDERS, page if page.show_review(review) else None)
