"""The manual's window."""

from html import escape

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QStackedWidget, QTextBrowser, QWidget

from maintopt.version import __version__
from maintopt_gui.manual.reader import Reader
from maintopt_gui.manual.screens import CONTENTS, page_for
from maintopt_gui.manual.search import Section, anchor, find
from maintopt_gui.widgets.layout import button, column, label, row
from maintopt_resources import help_folder

_MOST_FOUND = 30


def _link(section: Section) -> str:
    return f"{section.page}#{anchor(section.heading)}"


def _entry(section: Section, query: str) -> str:
    name = " › ".join(dict.fromkeys((section.title, section.heading)))
    return f'<p><a href="{escape(_link(section))}"><b>{escape(name)}</b></a><br>{escape(section.glimpse(query))}</p>'


class ManualWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("MaintOpt manual")
        self.reader = Reader(help_folder())
        self.found = QTextBrowser(openLinks=False)
        self.found.setAccessibleName("What was found")
        self.found.document().setDocumentMargin(24)
        self.found.anchorClicked.connect(self._open_found)
        self.query = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.query.setAccessibleName("Search the manual")
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._open_best)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self._start_search)
        self._views = QStackedWidget()
        self._views.addWidget(self.reader)
        self._views.addWidget(self.found)
        bar = row(
            button("&Back", self._go_back),
            button("&Contents", lambda: self.show_page(CONTENTS)),
            (self.query, 1),
            label(f"MaintOpt {__version__}", muted=True, wrap=False),
        )
        self.setLayout(column(bar, (self._views, 1), margin=8))
        self.resize(920, min(760, self.screen().availableGeometry().height() - 60))

    def show_page(self, link: str) -> None:
        self.query.clear()
        self.reader.show_page(link)
        self.query.setFocus()

    def _start_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _search(self) -> None:
        query = self.query.text().strip()
        entries = [_entry(section, query) for section in find(help_folder(), query)[:_MOST_FOUND]]
        self.found.setHtml("".join(entries) or "<p>No section has all these words. Try fewer, or other ones.</p>")
        self._views.setCurrentWidget(self.found if query else self.reader)

    def _open_best(self) -> None:
        if found := find(help_folder(), self.query.text()):
            self._open_found(QUrl(_link(found[0])))

    def _open_found(self, link: QUrl) -> None:
        """The search stays, for going back to."""
        self._views.setCurrentWidget(self.reader)
        self.reader.show_page(f"{link.path()}#{link.fragment()}")
        self.reader.setFocus()

    def _go_back(self) -> None:
        if self._views.currentWidget() is self.found:
            self.query.clear()
        elif self.query.text().strip():
            self._views.setCurrentWidget(self.found)
        else:
            self.reader.backward()


def explain_screen(main: QWidget) -> None:
    """The page for the dialog in front, or else for what the main window shows."""
    front = QApplication.activeWindow() or main
    if not isinstance(front, ManualWindow):
        show_manual(front, page_for(front))


def show_manual(window: QWidget, link: str) -> None:
    """As a child of `window`, so that it can be read beside a dialog that blocks the rest."""
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    manual = window.findChild(ManualWindow, options=direct) or ManualWindow(window)
    manual.show()
    manual.show_page(link)
    manual.raise_()
    manual.activateWindow()
