"""The pieces from which a pane or a report page is put together."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from html import escape

from maintopt.progress import Watch
from maintopt.views.drawing.chart import Chart

Fact = tuple[str, str]
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Grid:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Collection[int] = ()  # the columns that stand to the right
    has_total: bool = False  # as its last row

    def html(self, rule: str = "#999", width: str = "100%") -> str:
        def line(tag: str, cells: Sequence[str], is_total: bool = False) -> str:
            style = f"border-bottom:1px solid {rule};padding:3px 10px 3px 0" + ";font-weight:bold" * is_total
            sides = ["right" if place in self.numeric else "left" for place in range(len(cells))]
            shown = (
                f'<{tag} align="{side}" valign="top" style="{style}">{text(cell)}</{tag}>'
                for cell, side in zip(cells, sides, strict=True)
            )
            return f"<tr>{''.join(shown)}</tr>"

        head = f"<thead>{line('th', self.headers)}</thead>" if self.headers else ""
        last = len(self.rows) if self.has_total else 0
        body = "".join(line("td", row, place == last) for place, row in enumerate(self.rows, 1))
        return f'<table width="{width}" cellspacing="0" style="border-collapse:collapse">{head}{body}</table>'


@dataclass(frozen=True)
class Panel:
    charts: Sequence[Chart] = ()
    note: str = ""
    grid: Grid | None = None


# Built only when it is looked at, since some panels repeat the analysis many times.
Sections = dict[str, Callable[[Watch], Panel]]


def shortened(plain: str, letters: int) -> str:
    return plain if len(plain) <= letters else f"{plain[: letters - 1]}…"


def printable(plain: str) -> str:
    """With a space for each control character, which no font draws and no SVG may hold."""
    return _NOT_IN_XML.sub(" ", plain)


def text(plain: str) -> str:
    """Users' text as HTML that shows it letter for letter."""
    return escape(printable(plain)).replace("\n", "<br>")
