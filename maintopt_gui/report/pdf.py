"""The report on A4 pages. A page is begun only when something needs it, and a plot is never cut."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPdfWriter, QPen, QTextLayout, QTextOption

from maintopt.views.answer.tiles import Tile
from maintopt.views.drawing.chart import Chart, Colour
from maintopt.views.drawing.page import Grid, printable, shortened
from maintopt_gui.plots.painter import paint_chart, pixel_font
from maintopt_gui.report.blocks import Figures, Style, Text, Tiles
from maintopt_gui.report.content import Report
from maintopt_gui.report.pdf_file import pdf_file
from maintopt_gui.widgets.theme import LIGHT

# In pixels at 96 to the inch.
_LEFT, _TOP, _WIDTH, _BOTTOM = 60.0, 56.0, 674.0, 1056.0
_CHART_HEIGHT, _GAP, _CELL_SIZE = 230.0, 14.0, 11
# A style's size and weight, the space above it, and the room that it wants on the page.
_STYLES: dict[Style, tuple[int, bool, float, float]] = {
    "title": (26, True, 0, 0),
    "subtitle": (14, False, 0, 0),
    "alert": (11, True, 0, 0),
    "chapter": (19, True, 26, 270),
    "heading": (14, True, 8, 90),
    "lead": (12, True, 0, 0),
    "plain": (12, False, 0, 0),
    "note": (11, False, 0, 0),
    "small": (10, False, 0, 0),
}
_COLOURS: dict[Style, Colour] = {"small": "muted", "subtitle": "muted", "alert": "alert", "heading": "main"}
_TILE_HEIGHT = 78.0


def _wrapped(text: str, font: QFont, width: float, is_right: bool = False) -> QTextLayout:
    layout, option = QTextLayout(printable(text).replace("\n", "\u2028"), font), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setAlignment(Qt.AlignmentFlag.AlignRight if is_right else Qt.AlignmentFlag.AlignLeft)
    option.setUseDesignMetrics(True)
    layout.setTextOption(option)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
    layout.endLayout()
    return layout


def _column_widths(grid: Grid) -> list[float]:
    """Narrow columns get what they need, and wide ones share the rest."""
    if not grid.headers:
        return [_WIDTH - 130, 130.0] if grid.numeric else [150.0, _WIDTH - 150]
    plain, bold = (QFontMetricsF(pixel_font(_CELL_SIZE, each)) for each in (False, True))
    rows = [(bold, grid.headers), *((plain, row) for row in grid.rows[:200])]
    rows += [(bold, grid.rows[-1])] if grid.has_total else []
    widths = [[max(map(metrics.horizontalAdvance, cell.split("\n"))) + _GAP for cell in row] for metrics, row in rows]
    wanted = [max(column) for column in zip(*widths, strict=True)]
    if sum(wanted) > _WIDTH and grid.numeric:  # a name gives way before a figure does
        wanted[0] = max(_WIDTH - sum(wanted[1:]), min(wanted[0], 110))
    if sum(wanted) <= _WIDTH + 1e-6:
        return [width + (_WIDTH - sum(wanted)) / len(wanted) for width in wanted]
    free = _WIDTH
    for rank, place in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        wanted[place] = min(wanted[place], free / (len(wanted) - rank))
        free -= wanted[place]
    return wanted


class _Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, footer: str) -> None:
        self._writer, self._painter, self._footer = writer, painter, footer
        self._y, self._number = _TOP, 1
        self._follows_heading = False
        self._write_footer()

    def _write_footer(self) -> None:
        self._painter.setFont(pixel_font(9))
        self._painter.setPen(LIGHT.colour("muted"))
        self._painter.drawText(QPointF(_LEFT, _BOTTOM + 30), f"Page {self._number}  ·  {self._footer}")

    def _make_room(self, height: float) -> bool:
        if self._y + height <= _BOTTOM or self._y == _TOP:
            return False
        self._writer.newPage()
        self._y, self._number = _TOP, self._number + 1
        self._write_footer()
        return True

    def _lines(self, cells: Sequence[tuple[float, QTextLayout]], size: int, colour: Colour = "ink") -> None:
        """Side by side. A text longer than the page runs on to the next."""
        for index in range(max(layout.lineCount() for _, layout in cells)):
            self._make_room(1.35 * size)
            self._painter.setPen(LIGHT.colour(colour))
            for left, layout in cells:
                if index < layout.lineCount():
                    layout.lineAt(index).draw(self._painter, QPointF(left, self._y))
            self._y += 1.35 * size

    def _rule(self, colour: Colour, opacity: float, width: float) -> None:
        self._painter.setPen(QPen(LIGHT.colour(colour, opacity), width))
        self._painter.drawLine(QLineF(_LEFT, self._y, _LEFT + _WIDTH, self._y))

    def text(self, block: Text) -> None:
        size, bold, above, room = _STYLES[block.style]
        room += block.starts_page * _BOTTOM
        if not self._make_room(above + room + block.over_figures * _CHART_HEIGHT) and self._y > _TOP:
            self._y += above
        self._lines(
            [(_LEFT, _wrapped(block.text, pixel_font(size, bold), _WIDTH))],
            size,
            _COLOURS.get(block.style, "ink"),
        )
        if block.style == "chapter":
            self._rule("main", 1, 1.5)
        self._y += 3 if block.style == "note" else 6
        self._follows_heading = block.style == "heading"

    def grid(self, grid: Grid) -> None:
        widths = _column_widths(grid)
        lefts = [_LEFT + sum(widths[:place]) for place in range(len(widths))]

        def laid_out(cells: Sequence[str], bold: bool) -> list[tuple[float, QTextLayout]]:
            font = pixel_font(_CELL_SIZE, bold)
            return [
                (left, _wrapped(cell, font, width - _GAP + 2, place in grid.numeric))
                for place, (cell, left, width) in enumerate(zip(cells, lefts, widths, strict=True))
            ]

        header = laid_out(grid.headers, True) if grid.headers else []
        rows = [laid_out(row, grid.has_total and place == len(grid.rows)) for place, row in enumerate(grid.rows, 1)]
        height = sum(
            max(each.lineCount() for _, each in cells) * 1.35 * _CELL_SIZE + 4.5 for cells in (header, *rows) if cells
        )
        if height < _CHART_HEIGHT and not self._follows_heading:  # a short table stays in one piece
            self._make_room(height + 20)
        self._follows_heading = False
        for place, cells in enumerate(rows):
            lines = min(max(layout.lineCount() for _, layout in cells), 12) + (3 if header and not place else 0)
            is_new_page = self._make_room(lines * 1.35 * _CELL_SIZE + 6)
            for shown in ([header] if header and (is_new_page or not place) else []) + [cells]:
                self._y += 3
                self._lines(shown, _CELL_SIZE)
                self._y += 1.5
                self._rule("muted", 1 if shown is header else 0.3, 0.6)
        self._y += 12

    def tiles(self, tiles: Sequence[Tile]) -> None:
        self._make_room(_TILE_HEIGHT)
        width, top = (_WIDTH + 8) / len(tiles), self._y + 4
        for place, tile in enumerate(tiles):
            box = QRectF(_LEFT + place * width, top, width - 8, _TILE_HEIGHT)
            self._painter.setPen(Qt.PenStyle.NoPen)
            self._painter.setBrush(LIGHT.colour("main", 0.07))
            self._painter.drawRoundedRect(box, 6, 6)
            self._painter.setBrush(Qt.BrushStyle.NoBrush)
            left, inner, self._y = box.left() + 12, box.width() - 20, top + 8
            size = next(
                (
                    each
                    for each in (21, 17, 14)
                    if _wrapped(tile.figure, pixel_font(each, True), inner).lineCount() == 1
                ),
                11,
            )
            self._lines([(left, _wrapped(tile.label.upper(), pixel_font(9, True), inner))], 9, "muted")
            self._lines(
                [(left, _wrapped(tile.figure, pixel_font(size, True), inner))], size, "ink" if place else "main"
            )
            self._lines([(left, _wrapped(tile.note, pixel_font(10), inner))], 10, "muted")
        self._y = top + _TILE_HEIGHT + 10

    def figures(self, charts: Sequence[Chart]) -> None:
        for start in range(0, len(charts), 2):
            pair = charts[start : start + 2]
            width = (_WIDTH - _GAP) / 2 if len(pair) == 2 else 0.7 * _WIDTH
            self._make_room(_CHART_HEIGHT)
            for place, chart in enumerate(pair):
                paint_chart(self._painter, chart, QRectF(_LEFT + place * (width + _GAP), self._y, width, _CHART_HEIGHT))
            self._y += _CHART_HEIGHT + 10


def write_pdf(report: Report, path: Path) -> None:
    with pdf_file(path, report.title) as (writer, painter):
        pages = _Pages(
            writer,
            painter,
            f"{printable(shortened(report.title, 60))}  ·  {report.origin}  ·  study {report.checksum[:16]}",
        )
        for block in report.blocks():
            if isinstance(block, Figures):
                pages.figures(block.charts)
            elif isinstance(block, Tiles):
                pages.tiles(block.tiles)
            elif isinstance(block, Grid):
                pages.grid(block)
            else:
                pages.text(block)
