"""The pieces of a report, whatever its file type."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from maintopt.views.drawing.chart import Chart
from maintopt.views.drawing.page import Grid

Style = Literal["title", "chapter", "heading", "lead", "plain", "note", "small"]


@dataclass(frozen=True)
class Text:
    text: str
    style: Style = "plain"
    over_figures: bool = False  # so it must share their page
    starts_page: bool = False


@dataclass(frozen=True)
class Figures:
    charts: Sequence[Chart]


Block = Text | Grid | Figures
