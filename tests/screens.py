"""What a person at the screen can see."""

import re

from PySide6.QtWidgets import QAbstractButton, QLabel, QLineEdit, QPlainTextEdit, QTableView, QWidget

from maintopt_gui.plots.canvas import Canvas
from maintopt_gui.widgets.facts import Sentences


def everything_visible(window):
    """All text, axes and plotted numbers."""
    seen = [window.windowTitle()]
    for widget in window.findChildren(QWidget):
        if not widget.isVisible():
            continue
        if isinstance(widget, QLabel | QLineEdit | QAbstractButton):
            seen.append(widget.text())
        elif isinstance(widget, QPlainTextEdit):
            seen.append(widget.toPlainText())
        elif isinstance(widget, Sentences):
            seen += widget.lines
        elif isinstance(widget, QTableView):
            model = widget.model()
            seen += [model.text(row, column) for row in range(model.size) for column in range(len(model.headers))]
        elif isinstance(widget, Canvas) and (chart := widget.chart):
            seen += [text for axis in (chart.x, chart.y) for _, text in axis.ticks(8)]
            seen += [str((each.label, each.y.round(3).tolist(), each.y2)) for each in chart.series]
            seen += [str(handle.value) for handle in getattr(widget, "handles", ())]
    return seen


def numbers_on(widget):
    return {float(found) for text in everything_visible(widget) for found in re.findall(r"\d+(?:\.\d+)?", text)}
