"""Captioned facts, and small tables of text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QWidget

from maintopt.views.drawing.page import Fact, Grid, text
from maintopt_gui.widgets import theme

_LONG_WORD = re.compile(r"\S{16}(?=\S{4})")  # may break after this, or it would push a table out of sight


class Sentences(QWidget):
    """Lines that change with every mouse move. Unlike a label's, their change does not lay the pane out again."""

    def __init__(self, lines: int) -> None:
        super().__init__()
        self.lines: Sequence[str] = ()
        self._room, self._muted = lines, False

    def show_lines(self, lines: Sequence[str], muted: bool = False) -> None:
        if (lines, muted) != (self.lines, self._muted):
            self.lines, self._muted = lines, muted
            self.setAccessibleName(" ".join(lines))
            self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self._room * (self.fontMetrics().lineSpacing() + 4))

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(theme.current().colour("muted" if self._muted else "ink"))
            free = self.rect()
            for line in self.lines:
                free.setTop(painter.drawText(free, Qt.TextFlag.TextWordWrap, line).bottom() + 7)


class RichLabel(QLabel):
    """The only label that renders markup, which it builds itself from escaped text."""

    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.content: Sequence[Fact] | Grid = ()

    def show_content(self, content: Sequence[Fact] | Grid) -> None:
        self.content, colours = content, theme.current()
        if isinstance(content, Grid):
            rows = [[_LONG_WORD.sub("\\g<0>\u200b", cell) for cell in row] for row in content.rows]
            self.setText(replace(content, rows=rows).html(colours.grid))
            return
        caption = f'<span style="color:{colours.named["muted"]}">'
        self.setText(
            "".join(
                f'<p style="margin:0 0 9px 0">{caption}{text(name)}</span><br>{text(value)}</p>'
                for name, value in content
            )
        )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "content"):
            self.show_content(self.content)
        super().changeEvent(event)
