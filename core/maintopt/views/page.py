"""The pieces from which a pane or a report page is put together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape

from maintopt.progress import Watch
from maintopt.views.chart import Chart

Fact = tuple[str, str]


@dataclass(frozen=True)
class Grid:
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]

    def html(self, rule: str = "#999", width: str = "100%") -> str:
        def line(tag: str, cells: Sequence[str]) -> str:
            style = f"border-bottom:1px solid {rule};padding:3px 10px 3px 0"
            return (
                "<tr>"
                + "".join(f'<{tag} align="left" valign="top" style="{style}">{text(cell)}</{tag}>' for cell in cells)
                + "</tr>"
            )

        head = f"<thead>{line('th', self.headers)}</thead>" if self.headers else ""
        body = "".join(line("td", row) for row in self.rows)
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


def text(plain: str) -> str:
    """Users' text as HTML that shows it letter for letter."""
    return escape(plain).replace("\n", "<br>")
