"""A pane's one answer, with the way to its details."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from maintopt.views.drawing.chart import Colour
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import column, prose, row


class AnswerCard(QWidget):
    def __init__(self, *actions: QWidget) -> None:
        super().__init__()
        self.lead, self.body = prose(scale=1.3, bold=True), prose()
        self._colour: Colour = "main"
        for each in (self.lead, self.body):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details = QPushButton("Details", autoDefault=False)
        self.details.setCheckable(True)
        self.details.setToolTip("The figures and settings that few need")
        top = row((self.lead, 1), *actions, self.details)
        for action in (*actions, self.details):
            top.setAlignment(action, Qt.AlignmentFlag.AlignTop)
        box = column(top, self.body, spacing=3)
        box.setContentsMargins(14, 8, 8, 9)
        self.setLayout(box)

    def show_answer(self, lead: str, lines: Sequence[str], colour: Colour = "main") -> None:
        self._colour = colour
        self.lead.setText(lead)
        self.body.setText("\n".join(filter(None, lines)))
        self.body.setVisible(any(lines))
        self.update()

    def text(self) -> str:
        return f"{self.lead.text()}\n{self.body.text()}".strip()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.current().base)
            painter.setPen(theme.current().grid)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.fillRect(0, 0, 4, self.height(), theme.current().colour(self._colour))
