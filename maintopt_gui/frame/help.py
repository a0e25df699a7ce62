"""The manual, offline."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from maintopt.version import __version__
from maintopt_gui.widgets.layout import button, column, label, row
from maintopt_resources import help_folder


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("MaintOpt manual")
        self.browser = QTextBrowser(openLinks=False)
        self.browser.document().setDocumentMargin(20)
        self.browser.anchorClicked.connect(self._follow)
        self.browser.sourceChanged.connect(self._space_out)
        bar = row(
            button("&Back", self.browser.backward),
            button("&Contents", self._show_contents),
            None,
            label(f"MaintOpt {__version__}", muted=True, wrap=False),
        )
        self.setLayout(column(bar, (self.browser, 1), margin=8))
        self.resize(880, 680)
        self._show_contents()

    def _show_contents(self) -> None:
        self._follow(QUrl("index.md"))

    def _follow(self, link: QUrl) -> None:
        """Only the manual's own pages: the application never goes online."""
        page = help_folder() / link.fileName()
        if link.isRelative() and page.is_file():
            self.browser.setSource(QUrl.fromLocalFile(str(page)))

    def _space_out(self) -> None:
        """Qt sets Markdown too tightly to read."""
        document = self.browser.document()
        block = document.begin()
        while block.isValid():
            if (style := block.blockFormat()).headingLevel():
                style.setTopMargin(16)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)
            block = block.next()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                table = frame.format()
                table.setCellPadding(5)
                frame.setFormat(table)
