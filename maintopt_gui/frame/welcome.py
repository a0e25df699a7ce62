"""The first page: an empty study, a saved one, or an example."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCommandLinkButton, QLabel, QWidget

from maintopt_gui.frame.study_commands import StudyCommands
from maintopt_gui.persistence import preferences
from maintopt_gui.widgets.layout import column, heading, holding, label, row
from maintopt_resources import EXAMPLES, ICON


class Welcome(QWidget):
    def __init__(self, commands: StudyCommands, import_records: Callable[[], None]) -> None:
        super().__init__()
        recent = preferences.recent_files()[:3]
        icon = QLabel()
        icon.setPixmap(QIcon(str(ICON)).pixmap(QSize(72, 72)))
        start = column(
            heading("Start"),
            self._link("An empty study", "Name a part, and ask the first expert.", commands.new),
            self._link("From records…", "A work-order export, or a table of lives.", import_records),
            self._link("Open a study…", "One that was saved before.", commands.open),
            *([heading("Recent")] if recent else []),
            *(self._link(path.stem[:40], str(path.parent)[-45:], partial(commands.open_path, path)) for path in recent),
            None,
            spacing=2,
        )
        examples = (self._link(each.title, each.summary, partial(commands.open_example, each)) for each in EXAMPLES)
        name = column(
            label("MaintOpt", 2.4, bold=True),
            label("When to maintain a part, and how sure that is.", 1.2, muted=True),
            spacing=0,
        )
        page = holding(
            column(
                row(icon, (name, 1), spacing=16),
                row(
                    (start, 2),
                    (column(heading("Or look at an example"), *examples, None, spacing=2), 3),
                    spacing=30,
                ),
                spacing=18,
            )
        )
        page.setMaximumWidth(900)
        self._footer = row(None)
        self.setLayout(column(None, row(None, (page, 10), None), None, self._footer, margin=12))

    def add_footer(self, widget: QWidget) -> None:
        self._footer.addWidget(widget)

    def _link(self, title: str, summary: str, action: Callable[[], None]) -> QCommandLinkButton:
        link = QCommandLinkButton(title.replace("&", "&&"), summary)
        link.setIcon(QIcon())
        link.setIconSize(QSize(0, 0))
        link.clicked.connect(lambda: action())
        return link
