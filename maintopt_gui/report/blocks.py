"""The pieces of a report, whatever its file type."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from maintopt.views.answer.tiles import Tile
from maintopt.views.drawing.chart import Chart
from maintopt.views.drawing.page import Grid

Style = Literal["title", "subtitle", "alert", "chapter", "heading", "lead", "plain", "note", "small"]


@dataclass(frozen=True)
class Text:
    text: str
    style: Style = "plain"
    over_figures: bool = False  # so it must share their page
    starts_page: bool = False


@dataclass(frozen=True)
class Figures:
    charts: Sequence[Chart]


@dataclass(frozen=True)
class Tiles:
    tiles: Sequence[Tile]


Block = Text | Grid | Figures | Tiles


def is_empty(block: Block) -> bool:
    if isinstance(block, Text):
        return not block.text
    return not (block.rows if isinstance(block, Grid) else block.charts if isinstance(block, Figures) else block.tiles)
