"""One light and one dark look. The colours are Okabe and Ito's, which colour-blind people can tell apart."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from maintopt.views.drawing.chart import Colour


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    button: str
    grid: str
    tick_box: str
    named: dict[str, str]
    experts: tuple[str, ...]

    def colour(self, colour: Colour, opacity: float = 1.0) -> QColor:
        found = QColor(self.experts[colour % len(self.experts)] if isinstance(colour, int) else self.named[colour])
        found.setAlphaF(opacity)
        return found


LIGHT = Theme(
    "#f3f5f7", "#ffffff", "#fafbfc", "#e4e8ec", "#ffffff",
    {"main": "#0068a5", "ink": "#1c2530", "muted": "#66727f", "good": "#00866a", "warm": "#c98200", "alert": "#c44a00"},
    ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#c98a00", "#3d9fd6", "#7a5cc6", "#857a1c"),
)  # fmt: skip
DARK = Theme(
    "#1f242b", "#15181d", "#252b33", "#323942", "#47525f",
    {"main": "#5cb6ee", "ink": "#e8ecf1", "muted": "#a7b2be", "good": "#35c79f", "warm": "#f0b232", "alert": "#ff8a50"},
    ("#56b4e9", "#ff8a50", "#35c79f", "#e79ac6", "#f0b232", "#a5dcff", "#b09cf5", "#f0e442"),
)  # fmt: skip


def current() -> Theme:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def apply(choice: str) -> None:
    """`choice` is "light", "dark" or "system"."""
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice != "light" and system_is_dark) else LIGHT
    palette, role = QPalette(QColor(theme.button), QColor(theme.window)), QPalette.ColorRole
    for roles, colour in (
        ((role.Base, role.ToolTipBase, role.HighlightedText), theme.base),
        ((role.AlternateBase,), theme.window),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), theme.named["ink"]),
        ((role.Highlight, role.Link, role.Accent), theme.named["main"]),
        ((role.PlaceholderText,), theme.named["muted"]),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, theme.colour("muted", 0.7))
    QApplication.setPalette(palette)
    # Fusion outlines a tick box in a darker shade of the window, which a dark theme hides.
    palette.setColor(role.Base, QColor(theme.tick_box))
    for kind in ("QCheckBox", "QRadioButton"):
        QApplication.setPalette(palette, kind)  # type: ignore[arg-type]  # the stub wants bytes, and Qt refuses them
