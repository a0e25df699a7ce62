"""Inline messages: a pane's notices, and the window's banner."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from maintopt.notices import Notice
from maintopt.views.chart import Colour
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import button, label, row, tooltip


class Strip(QWidget):
    """A tinted box of plain text, hidden while it has none."""

    def __init__(self, colour: Colour = "warm") -> None:
        super().__init__()
        self.colour, self.label = colour, label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.box = row((self.label, 1))
        self.box.setContentsMargins(12, 5, 6, 5)
        self.setLayout(self.box)
        self.hide()

    def say(self, text: str, colour: Colour | None = None) -> None:
        if colour is not None and colour != self.colour:
            self.colour = colour
            self.update()
        self.label.setText(text)
        self.setVisible(bool(text))

    def text(self) -> str:
        return self.label.text()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.current().colour(self.colour, 0.13))
            painter.fillRect(QRectF(0, 0, 3, self.height()), theme.current().colour(self.colour))


class NoticeBar(Strip):
    """Refused input comes first, then what the last action did, then the standing notices."""

    def __init__(self, most: int = 3) -> None:
        super().__init__()
        self._most = most
        self._error = self._remark = ""
        self._notices: Sequence[Notice] = ()

    def show_error(self, message: str) -> None:
        self._error, self._remark = message, ""
        self._update()

    def show_remark(self, message: str) -> None:
        self._error, self._remark = "", message
        self._update()

    def show_notices(self, notices: Sequence[Notice]) -> None:
        self._notices = notices
        self._update()

    def _update(self) -> None:
        lines = [notice.text for notice in self._notices]
        if len(lines) > self._most + 1:
            self.setToolTip(tooltip("\n".join(lines[:40])))
            lines[self._most :] = [f"Point here to see {len(lines) - self._most} more."]
        else:
            self.setToolTip("")
        colour: Colour = "alert" if self._error else "warm" if lines else "main"
        self.say("\n".join(filter(None, [self._error, self._remark, *lines])), colour)


class Banner(Strip):
    """A message about the whole study, with buttons for what can be done."""

    def __init__(self) -> None:
        super().__init__("alert")
        self.buttons: dict[str, QPushButton] = {}

    def offer(
        self, message: str, actions: Mapping[str, Callable[[], object]] | None = None, colour: Colour = "alert"
    ) -> None:
        for old in self.buttons.values():
            old.hide()
            old.deleteLater()
        offered = dict(actions or {})
        offered.setdefault("Close", self.hide)
        self.buttons = {name: button(name, self._closing(action)) for name, action in offered.items()}
        for each in self.buttons.values():
            self.box.addWidget(each)
        self.say(message, colour)

    def _closing(self, action: Callable[[], object]) -> Callable[[], None]:
        def act() -> None:
            self.say("")
            action()

        return act
