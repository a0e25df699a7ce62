"""A histogram's counts as fields, each under its bar."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from maintopt.study import Histogram
from maintopt.units import number
from maintopt_gui.plots.bars import BarCanvas
from maintopt_gui.widgets.fields import NumberField, size_text_like
from maintopt_gui.widgets.layout import column, label, letters_wide, row, scrolling


class CountRow(QWidget):
    # Each with the interval's index.
    typed = Signal(int)
    entered = Signal(int)
    passed = Signal(int)  # Enter was pressed

    def __init__(self, bars: BarCanvas, card: QWidget) -> None:
        super().__init__()
        self._bars, self._card = bars, card
        self.fields: list[NumberField] = []
        self._survivors = label(muted=True, wrap=False)
        self._survivors.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._row = row((self._survivors, 1), spacing=2)
        self._area = scrolling(self._row)
        self._area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self._area))
        bars.resized.connect(self._align)

    def show_counts(self, answer: Histogram | None, empty: Collection[int]) -> None:
        self.setVisible(answer is not None)
        if answer is None:
            return
        if answer.steps != len(self.fields):
            self._make_fields(answer.steps)
        for index, field in enumerate(self.fields):
            field.set_value(None if index in empty else answer.counts[index])
        self._survivors.setText(number(answer.counts[-1]))

    def _make_fields(self, intervals: int) -> None:
        for field in self.fields[intervals:]:
            self._row.removeWidget(field)
            field.hide()
            field.deleteLater()
        del self.fields[intervals:]
        for index in range(len(self.fields), intervals):
            field = NumberField(f"Failures in interval {index + 1}", letters=0, step=1)
            field.setAlignment(Qt.AlignmentFlag.AlignCenter)
            field.setMinimumWidth(letters_wide(self, 3) + 6)
            field.committed.connect(partial(self.typed.emit, index))
            field.entered.connect(partial(self.entered.emit, index))
            field.returnPressed.connect(partial(self._pass, index))
            self._row.insertWidget(index, field, 1)
            size_text_like(self, field)
            field.show()
            QWidget.setTabOrder(self.fields[-1] if self.fields else self._bars, field)
            self.fields.append(field)
        self._align()

    def _pass(self, index: int) -> None:
        self.fields[index].finish()
        self.passed.emit(index)

    def _align(self) -> None:
        """Each field stands under its bar, unless there are so many that the row must scroll."""
        if (chart := self._bars.chart) and self.fields:
            left, right = (self._bars.to_pixels(age, 0).x() + self._bars.x() for age in (0, chart.x.high))
            self._row.setContentsMargins(round(left), 0, max(self._card.width() - round(right), 0), 0)
            is_crowded = (self.fields[0].minimumWidth() + 2) * (len(self.fields) + 1) > right - left
            scroll_bar = self._area.horizontalScrollBar().sizeHint().height() if is_crowded else 0
            self.setFixedHeight(self.fontMetrics().height() + 12 + scroll_bar)
