"""Shorthand for labels, buttons and boxes."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from maintopt.views.drawing import page
from maintopt_gui.widgets import theme

Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None  # a tuple adds a stretch; None is empty space


def scaled_font(scale: float, bold: bool = False) -> QFont:
    font = QFont()
    if scale != 1:
        font.setPointSizeF(QApplication.font().pointSizeF() * scale)
    if bold:
        font.setWeight(QFont.Weight.DemiBold)
    return font


def letters_wide(widget: QWidget, letters: int) -> int:
    """A width in pixels that follows the font."""
    return letters * widget.fontMetrics().horizontalAdvance("0")


def tooltip(plain: str) -> str:
    """Tooltips render HTML, so users' text is escaped."""
    return f"<qt>{page.text(plain)}</qt>" if plain else ""


def label(text: str = "", scale: float = 1.0, bold: bool = False, muted: bool = False, wrap: bool = True) -> QLabel:
    """Always plain text, so that users' words never become markup."""
    made = QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    made.setFont(scaled_font(scale, bold))
    if muted:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return made


def yielding(text: QLabel) -> QLabel:
    """A label whose longest word cannot widen the window."""
    text.setMinimumWidth(1)
    return text


def prose(scale: float = 1.0, bold: bool = False, muted: bool = False) -> QLabel:
    """For sentences with results in them. A very long word or number is cut off."""
    return yielding(label("", scale, bold, muted))


def heading(text: str) -> QLabel:
    made = label(text, bold=True)
    made.setContentsMargins(0, 8, 0, 0)
    return made


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip)
    made.clicked.connect(lambda: action())
    return made


def tool(text: str, icon: str, tip: str, act: Callable[[], object]) -> QToolButton:
    """A small button that shows only its icon."""
    made = QToolButton()
    made.setText(text)
    made.setIcon(theme.icon(icon))
    made.setIconSize(QSize(18, 18))
    made.setToolTip(tip)
    made.setAccessibleName(tip)
    made.clicked.connect(lambda: act())
    return made


def primary(made: QPushButton) -> QPushButton:
    """The one button of a screen that leads on. A dialog's default button looks the same."""
    made.setProperty("primary", True)
    return made


def quiet(made: QPushButton) -> QPushButton:
    """For what few need: it looks like a link."""
    made.setProperty("quiet", True)
    return made


def _filled(box: QBoxLayout, items: tuple[Item, ...], spacing: int, margin: int) -> QBoxLayout:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, stretch)
        else:
            box.addLayout(part, stretch)
    return box


def row(*items: Item, spacing: int = 8, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, spacing, margin)


def column(*items: Item, spacing: int = 6, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, spacing, margin)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def empty_state(icon: str, words: QLabel, *buttons: QPushButton) -> QWidget:
    """What a page shows while it has nothing: what it is for, and the way to begin."""
    picture = QLabel()
    picture.setPixmap(theme.icon(icon).pixmap(QSize(56, 56), picture.devicePixelRatioF()))
    for each in (picture, words):
        each.setAlignment(Qt.AlignmentFlag.AlignCenter)
    middle = holding(column(None, picture, words, row(None, *buttons, None), None, None, spacing=14))
    middle.setMaximumWidth(letters_wide(middle, 62))
    return holding(row(None, (middle, 100), None))


def scrolling(layout: QLayout, letters: int = 0) -> QScrollArea:
    """A column that scrolls when the screen is low. Its width is given in letters, so that it follows the font."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    layout.setContentsMargins(0, 0, 6, 0)
    area.setWidget(content := holding(layout))
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    if letters:
        area.setFixedWidth(usual := letters_wide(area, letters))

        def widen() -> None:  # for fonts whose letters are as wide as their digits
            needed = content.minimumSizeHint().width() + area.verticalScrollBar().sizeHint().width()
            area.setFixedWidth(max(area.maximumWidth(), min(needed, usual * 5 // 4)))

        area.horizontalScrollBar().rangeChanged.connect(widen)
    return area


def commit_typing() -> None:
    """Make the focused field hand over what was typed, as it would on losing the focus."""
    if focused := QApplication.focusWidget():
        window = focused.window()
        focused.clearFocus()
        if focused.isVisibleTo(window):
            focused.setFocus()
