"""A row of tabs whose titles depend on the result, and which hides when there is no choice."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabBar


class SectionBar(QTabBar):
    def __init__(self) -> None:
        super().__init__(expanding=False, drawBase=False)
        self.setAccessibleName("Sections")
        self.hide()

    def show_titles(self, titles: list[str]) -> None:
        """The chosen title stays chosen if it is still there."""
        if titles != [self.tabText(place) for place in range(self.count())]:
            chosen = self.tabText(self.currentIndex())
            with QSignalBlocker(self):
                while self.count():
                    self.removeTab(0)
                for title in titles:
                    self.addTab(title)
                self.setCurrentIndex(titles.index(chosen) if chosen in titles else 0)
        self.setVisible(len(titles) > 1)
