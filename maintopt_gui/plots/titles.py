"""Fitting a title into the room that a plot has for it."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

_SCALES = (1.0, 0.95, 0.9, 0.85, 0.8)
_MOST_LINES, _MOST_BREAKS = 3, 20  # the places tried for a break; a unit's name can be any text


def fitted_title(title: str, font: QFont, room: float, most_lines: int = _MOST_LINES) -> tuple[list[str], QFont]:
    """In as few lines and as large as will fit. Failing that, it is cut in the middle, since the unit comes last."""
    for count in range(1, most_lines + 1):
        lines = _even_lines(title, count, QFontMetricsF(font))
        for smaller in _shrinking(font):  # each is measured, as hinted letters do not shrink in proportion
            if max(map(QFontMetricsF(smaller).horizontalAdvance, lines)) <= room:
                return lines, smaller
    metrics = QFontMetricsF(smaller)
    return [metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, max(room, 20)) for line in lines], smaller


def _shrinking(font: QFont) -> Iterator[QFont]:
    for scale in _SCALES:
        smaller = QFont(font)
        if font.pixelSize() > 0:  # as on paper
            smaller.setPixelSize(round(font.pixelSize() * scale))
        else:
            smaller.setPointSizeF(font.pointSizeF() * scale)
        yield smaller


def _even_lines(title: str, count: int, metrics: QFontMetricsF) -> list[str]:
    words = title.split(" ", _MOST_BREAKS)
    ways = (
        [" ".join(words[start:end]) for start, end in pairwise((0, *breaks, len(words)))]
        for breaks in combinations(range(1, len(words)), min(count, len(words)) - 1)
    )
    return min(ways, key=lambda lines: max(map(metrics.horizontalAdvance, lines)))
