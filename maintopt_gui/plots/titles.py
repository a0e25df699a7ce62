"""Fitting a title into the room that a plot has for it."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

_SCALES = (1.0, 0.95, 0.9, 0.85, 0.8)


def fitted_title(title: str, font: QFont, room: float) -> tuple[list[str], QFont]:
    """In one line, or else two, as large as will fit. Only then is it cut, in the middle, since the unit comes last."""
    for lines in ([title], _two_even_lines(title, QFontMetricsF(font))):
        for smaller in _shrinking(font):  # each is measured, as hinted letters do not shrink in proportion
            if max(map(QFontMetricsF(smaller).horizontalAdvance, lines)) <= room:
                return lines, smaller
    metrics = QFontMetricsF(smaller)
    return [metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, max(room, 20)) for line in lines], smaller


def _shrinking(font: QFont) -> Iterator[QFont]:
    for scale in _SCALES:
        smaller = QFont(font)
        if font.pixelSize() > 0:
            smaller.setPixelSize(round(font.pixelSize() * scale))
        else:
            smaller.setPointSizeF(font.pointSizeF() * scale)
        yield smaller


def _two_even_lines(title: str, metrics: QFontMetricsF) -> list[str]:
    splits = ([title[:at], title[at + 1 :]] for at, letter in enumerate(title) if letter == " ")
    return min(splits, key=lambda lines: max(map(metrics.horizontalAdvance, lines)), default=[title])
