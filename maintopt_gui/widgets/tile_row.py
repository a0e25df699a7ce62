"""Large figures side by side, each with a quiet label and a note."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from maintopt.views.answer.tiles import Tile
from maintopt.views.drawing.chart import Colour
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import letters_wide, scaled_font

_GAP, _PADDING = 8, 12
_FIGURE_SCALES = (1.75, 1.5, 1.3, 1.1)


class TileRow(QWidget):
    """Painted, and always as high, so that new figures under a drag lay nothing out again."""

    def __init__(self, name: str, note_lines: int = 2) -> None:
        super().__init__()
        self._note_lines = note_lines
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.tiles: Sequence[Tile] = ()
        self._colours: Sequence[Colour] = ()

    def show_tiles(self, tiles: Sequence[Tile], colours: Sequence[Colour]) -> None:
        """`colours` are those of the figures."""
        if (tiles, colours) != (self.tiles, self._colours):
            self.tiles, self._colours = tiles, colours
            self.setAccessibleDescription(self.text())
            self.update()

    def text(self) -> str:
        return "\n".join(
            "; ".join(filter(None, [f"{tile.label} {tile.figure}", *tile.note.splitlines()])) for tile in self.tiles
        )

    def _heights(self) -> tuple[int, int, int]:
        small = QFontMetrics(scaled_font(0.92)).lineSpacing()
        return small, QFontMetrics(scaled_font(_FIGURE_SCALES[0], True)).height(), self._note_lines * small

    def sizeHint(self) -> QSize:
        return QSize(letters_wide(self, 60), sum(self._heights()) + _PADDING)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.sizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        width = (self.width() + _GAP) // max(len(self.tiles), 1)
        with QPainter(self) as painter:
            for place, (tile, colour) in enumerate(zip(self.tiles, self._colours, strict=True)):
                box = QRect(place * width, 0, width - _GAP, self.height())
                theme.paint_card(painter, box)
                self._write(painter, box.adjusted(_PADDING, _PADDING // 2, -_PADDING // 2, 0), tile, colour)

    def _write(self, painter: QPainter, box: QRect, tile: Tile, colour: Colour) -> None:
        colours, (label_height, figure_height, note_height) = theme.current(), self._heights()

        def line(text: str, font: QFont, height: int) -> None:
            painter.setFont(font)
            shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(QRect(box.left(), box.top(), box.width(), height), Qt.AlignmentFlag.AlignVCenter, shown)
            box.setTop(box.top() + height)

        small, quiet = scaled_font(0.92), scaled_font(0.8, bold=True)
        quiet.setLetterSpacing(QFont.SpacingType.PercentageSpacing, 105)
        painter.setPen(colours.colour("muted"))
        line(tile.label.upper(), quiet, label_height)
        fonts = [scaled_font(scale, True) for scale in _FIGURE_SCALES]
        fitting = (font for font in fonts if QFontMetrics(font).horizontalAdvance(tile.figure) < box.width() - 2)
        painter.setPen(colours.colour(colour))
        line(tile.figure, next(fitting, fonts[-1]), figure_height)
        painter.setPen(colours.colour("muted"))
        if "\n" in tile.note or self._note_lines == 1:
            for note in tile.note.splitlines():
                line(note, small, note_height // self._note_lines)
        else:
            painter.setFont(small)
            painter.drawText(box, Qt.TextFlag.TextWordWrap, tile.note)
