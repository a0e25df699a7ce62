"""The first page: the user's own export or the example plant, then saved studies, then the papers' examples."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QBoxLayout, QLabel, QSizePolicy, QWidget

from maintopt.views.drawing.page import shortened
from maintopt_gui.frame.files.study_commands import StudyCommands
from maintopt_gui.persistence import preferences
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import button, column, holding, label, letters_wide, quiet, row, scaled_font, tooltip
from maintopt_resources import EXAMPLES, EXPORTS, ICON

_STEPS = (
    ("Bring what you have", "Work orders, a few lives, or nothing but your fitters' experience."),
    ("See what pays", "For each part: the cheapest interval, what it saves, and how sure that is."),
    ("Decide and hand over", "A task list for your maintenance system, and a report to sign."),
)


class _Card(QAbstractButton):
    """A way in, with an icon, a title and a sentence."""

    def __init__(self, icon: str, title: str, summary: str, action: Callable[[], object], leads: bool = False) -> None:
        super().__init__()
        self._title, self._summary, self._leads = title, summary, leads
        self.setText(title.replace("&", "&&"))
        self.setIcon(theme.icon(icon))
        self.setAccessibleDescription(summary)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.clicked.connect(lambda: action())

    def sizeHint(self) -> QSize:
        return QSize(letters_wide(self, 30), self.fontMetrics().height() * (8 if self._leads else 2) + 28)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.click() if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) else super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, box = theme.current(), self.rect().adjusted(16, 14, -12, -8)
        with QPainter(self) as painter:
            theme.paint_card(painter, self.rect())
            if self.underMouse() or self.hasFocus():
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(colours.colour("main"), 2 if self.hasFocus() else 1))
                painter.drawRoundedRect(self.rect().toRectF().adjusted(1, 1, -1, -1), 6, 6)
            side = 38 if self._leads else 28
            self.icon().paint(painter, QRect(box.left() - 3, box.top() + 2, side, side))
            box.adjust(0, side + 10, 0, 0) if self._leads else box.adjust(side + 8, -2, 0, 0)
            for text, font, colour in (
                (self._title, scaled_font(1.25 if self._leads else 1.0, bold=True), colours.colour("ink")),
                (self._summary, scaled_font(1.0), colours.colour("muted")),
            ):
                painter.setFont(font)
                painter.setPen(colour)
                box.setTop(painter.drawText(box, Qt.TextFlag.TextWordWrap, text).bottom() + 4)


class _Intro(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sidebar")  # for the style sheet
        icon = QLabel()
        icon.setPixmap(QIcon(str(ICON)).pixmap(QSize(60, 60), self.devicePixelRatioF()))
        strong = [label("MaintOpt", 2.3, bold=True), *(label(title, bold=True) for title, _ in _STEPS)]
        for each in strong:
            each.setObjectName("strong")
        steps = (column(title, label(text), spacing=2) for title, (_, text) in zip(strong[1:], _STEPS, strict=True))
        name = column(icon, strong[0], label("When to maintain a part, and how sure that is.", 1.2), spacing=6)
        name.setContentsMargins(0, 0, 0, 16)
        text = holding(column(None, name, *steps, None, spacing=16))
        text.setMaximumWidth(letters_wide(self, 42))
        self.setLayout(row(None, (text, 100), None, spacing=0, margin=32))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(theme.current().side))


def _links(title: str, links: list[tuple[str, str, Callable[[], object]]]) -> QBoxLayout:
    caption = label(title, bold=True, muted=True)
    caption.setContentsMargins(7, 0, 0, 4)
    buttons = (quiet(button(text.replace("&", "&&"), action, tooltip(tip))) for text, tip, action in links)
    return column(caption, *(row(each, None) for each in buttons), None, spacing=0)


class Welcome(QWidget):
    def __init__(self, commands: StudyCommands, import_records: Callable[[Path | None], None]) -> None:
        super().__init__()
        plant = next(each for each in EXAMPLES if each.file == "plant")
        own = "Work orders or a table of lives, as Excel or CSV. Choose the file, or drop it here."
        shown = "A made-up plant with every kind of task. See where the work leads."
        first = row(
            (_Card("import", "Start from your export…", own, partial(import_records, None), leads=True), 1),
            (_Card("plant", plant.title, shown, partial(commands.open_example, plant), leads=True), 1),
            spacing=12,
        )
        second = row(
            (_Card("new", "An empty study", "No records? Ask an expert.", commands.new), 1),
            (_Card("open", "Open a study…", "One that was saved before.", commands.open), 1),
            spacing=12,
        )
        recent = [
            (shortened(path.stem, 30), str(path), partial(commands.open_path, path))
            for path in preferences.recent_files()[:5]
        ]
        papers = [
            (each.title, each.summary, partial(commands.open_example, each)) for each in EXAMPLES if each != plant
        ]
        lists = row(
            *([(_links("Recent", [*recent]), 1)] if recent else []), (_links("More examples", [*papers]), 1), spacing=12
        )
        lists.setContentsMargins(9, 12, 0, 0)
        sample = quiet(
            button("No export at hand? Try a made-up one", partial(import_records, EXPORTS[0].path), EXPORTS[0].summary)
        )
        page = holding(column(column(first, row(sample, None), spacing=2), second, lists, spacing=12))
        page.setMaximumWidth(letters_wide(self, 96))
        self._footer = row(None)
        ways = column(None, row(None, (page, 100), None), None, self._footer, margin=24)
        self.setLayout(row((_Intro(), 1), (ways, 2), spacing=0))

    def add_footer(self, widget: QWidget) -> None:
        self._footer.addWidget(widget, 1)
