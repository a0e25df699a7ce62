"""The Help menu, and the manual, offline."""

from functools import partial

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from maintopt.errors import InputError
from maintopt.version import __version__
from maintopt_gui.frame.menus import Menus
from maintopt_gui.frame.self_check import show_self_check
from maintopt_gui.persistence import shortcuts
from maintopt_gui.widgets.layout import button, column, label, row
from maintopt_gui.widgets.messages import Banner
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


def _show_manual(window: QWidget) -> None:
    manual = window.findChild(HelpWindow) or HelpWindow(window)
    manual.show()
    manual.raise_()


def _set_in_menu(banner: Banner, added: bool) -> None:
    try:
        banner.offer(shortcuts.set_added(added), colour="good")
    except InputError as error:
        banner.offer(str(error))


def add_help_menu(menus: Menus, banner: Banner, window: QWidget) -> None:
    menu = menus.menu("&Help")
    add = partial(menus.add, menu, needs_study=False)
    add("&Manual", partial(_show_manual, window), "F1", in_interviews=True)
    menu.addSeparator()
    add("&Check this installation…", partial(show_self_check, window))
    if shortcuts.IS_POSSIBLE:
        add(f"&Add to the {shortcuts.MENU}", partial(_set_in_menu, banner, True))
        remove = add(f"&Remove from the {shortcuts.MENU}", partial(_set_in_menu, banner, False))
        menu.aboutToShow.connect(lambda: remove.setVisible(shortcuts.is_added()))
