"""One light and one dark look. The colours are Okabe and Ito's, which colour-blind people can tell apart."""

from dataclasses import asdict, dataclass

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette
from PySide6.QtWidgets import QApplication

from maintopt.views.drawing.chart import Colour
from maintopt_gui.widgets.style_sheet import STYLE_SHEET
from maintopt_resources import ICON

_ICONS = ICON.with_name("icons")
_RADIUS = 6


@dataclass(frozen=True)
class Theme:
    window: str
    base: str  # of cards, fields and tables
    button: str
    grid: str  # faint lines
    edge: str  # around what can be clicked or typed in
    soft: str  # the accent as a ground
    strong: str  # the accent under the mouse
    side: str  # the ground of the list of parts, which is dark in both looks
    named: dict[str, str]
    experts: tuple[str, ...]
    stripe: str
    tick: str = "#0b74b3"
    side_field: str = "#27394d"
    side_open: str = "#17588a"
    side_handle: str = "#4d6278"
    side_ink: str = "#eef3f8"
    side_muted: str = "#a9b9ca"

    def colour(self, colour: Colour, opacity: float = 1.0) -> QColor:
        found = QColor(self.experts[colour % len(self.experts)] if isinstance(colour, int) else self.named[colour])
        found.setAlphaF(opacity)
        return found


LIGHT = Theme(
    "#f4f6f9", "#ffffff", "#ffffff", "#e2e7ec", "#c3ccd6", "#dfecf6", "#005587", "#16283b",
    {"main": "#0068a5", "ink": "#1c2530", "muted": "#606c79", "good": "#00866a", "warm": "#c98200", "alert": "#bd4500"},
    ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#c98a00", "#3d9fd6", "#7a5cc6", "#857a1c"),
    stripe="#f8fafc",
)  # fmt: skip
DARK = Theme(
    "#171c22", "#1f252d", "#29313b", "#323a45", "#4a5563", "#25405a", "#86cbf5", "#0f1822",
    {"main": "#5cb6ee", "ink": "#e8ecf1", "muted": "#a7b2be", "good": "#35c79f", "warm": "#f0b232", "alert": "#ff8a50"},
    ("#56b4e9", "#ff8a50", "#35c79f", "#e79ac6", "#f0b232", "#a5dcff", "#b09cf5", "#f0e442"),
    stripe="#232a33", side_field="#1f2d3d",
)  # fmt: skip


_applied = [LIGHT]


def current() -> Theme:
    return _applied[0]


def icon(name: str) -> QIcon:
    """Each is drawn in a colour that suits both looks."""
    return QIcon(str(_ICONS / f"{name}.svg"))


def paint_card(painter: QPainter, box: QRect, tint: Colour | None = None) -> None:
    """The rounded ground of a tile, a plot or, with a tint, a message."""
    colours = current()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(colours.grid) if tint is None else colours.colour(tint, 0.25))
    painter.setBrush(QColor(colours.base) if tint is None else colours.colour(tint, 0.11))
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), _RADIUS, _RADIUS)
    painter.restore()


def apply(choice: str) -> None:
    """`choice` is "light", "dark" or "system"."""
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = _applied[0] = DARK if choice == "dark" or (choice != "light" and system_is_dark) else LIGHT
    palette, role = QPalette(QColor(theme.button), QColor(theme.window)), QPalette.ColorRole
    for roles, colour in (
        ((role.Base, role.ToolTipBase, role.HighlightedText), theme.base),
        ((role.AlternateBase,), theme.stripe),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), theme.named["ink"]),
        ((role.Highlight, role.Link, role.Accent), theme.named["main"]),
        ((role.PlaceholderText,), theme.named["muted"]),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, theme.colour("muted", 0.7))
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    sheet = STYLE_SHEET.substitute(asdict(theme), **theme.named, icons=_ICONS.as_posix())
    if sheet != application.styleSheet():
        # Without this, a style sheet keeps fonts and palettes from passing to a widget's children.
        application.setAttribute(Qt.ApplicationAttribute.AA_UseStyleSheetPropagationInWidgetStyles)
        application.setPalette(palette)
        application.setStyleSheet(sheet)
