"""Inline messages: a pane's notices, and the window's banner."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from maintopt.notices import Notice
from maintopt.views.drawing.chart import Colour
from maintopt_gui.state.document import Document
from maintopt_gui.widgets import theme
from maintopt_gui.widgets.layout import button, prose, quiet, row

_MOST_NOTICES = 12  # more would push the pane out of the window


class Strip(QWidget):
    """A tinted box of plain text, hidden while it has none."""

    def __init__(self, colour: Colour = "warm") -> None:
        super().__init__()
        self.colour, self.label = colour, prose()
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
            theme.paint_card(painter, self.rect(), self.colour)


class NoticeBar(Strip):
    """Refused input comes first, then what the last action did, then the standing notices."""

    def __init__(self, most: int = 3) -> None:
        super().__init__()
        self._most = most
        self._error = self._remark = ""
        self._notices: Sequence[Notice] = ()
        self.more = quiet(button("", self._update))
        self.more.setCheckable(True)
        self.more.hide()
        self.box.addWidget(self.more, alignment=Qt.AlignmentFlag.AlignBottom)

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
        is_long = len(lines) > self._most + 1
        self.more.setVisible(is_long)
        self.more.setText("Show fewer" if self.more.isChecked() else f"Show {len(lines) - self._most} more")
        if is_long:
            lines = lines[: _MOST_NOTICES if self.more.isChecked() else self._most]
        colour: Colour = "alert" if self._error else "warm" if lines else "main"
        self.say("\n".join(filter(None, [self._error, self._remark, *lines])), colour)


@dataclass(eq=False)
class _Message:
    text: str
    actions: Mapping[str, Callable[[], object]]
    colour: Colour
    holds: Callable[[], bool]
    returns: bool  # once a later message has gone


class Banner(Strip):
    """A message about the whole study, with buttons for what can be done. It goes when it stops being true."""

    def __init__(self) -> None:
        super().__init__("alert")
        self.buttons: dict[str, QPushButton] = {}
        self._messages: list[_Message] = []  # the last is shown
        self._document: Document | None = None
        self._later = QTimer(self, singleShot=True, interval=50)
        self._later.timeout.connect(self.review)

    def follow(self, document: Document) -> None:
        self._document = document
        document.changed.connect(self.review)
        document.undo_stack.cleanChanged.connect(self.review)

    def offer(
        self,
        message: str,
        actions: Mapping[str, Callable[[], object]] | None = None,
        colour: Colour = "alert",
        holds: Callable[[], bool] | None = None,
    ) -> None:
        """It speaks of the study as it is now, so it goes at the next edit or Undo: offer it after its edit.

        With `holds`, it stays for as long as that is true. That is asked at each edit, and by `review`.
        """
        returns = holds is not None and colour in ("alert", "warm")
        self._messages = [each for each in self._messages if each.returns and each.text != message and each.holds()]
        if message:
            self._messages.append(_Message(message, actions or {}, colour, holds or self._until_edited(), returns))
        self._show_last()

    def _until_edited(self) -> Callable[[], bool]:
        if (document := self._document) is None:
            return lambda: True
        study = document.study
        return lambda: document.study is study

    def is_offering(self, message: str) -> bool:
        return any(each.text == message for each in self._messages)

    def review(self) -> None:
        """Withdraw what no longer holds."""
        if QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._later.start()  # or the plot would jump under a drag
            return
        last = self._messages[-1:]
        self._messages = [each for each in self._messages if each.holds()]
        if self._messages[-1:] != last:
            self._show_last()

    def say(self, text: str, colour: Colour | None = None) -> None:
        """In place of all messages."""
        self._messages = []
        self.offer(text, colour=colour or self.colour)

    def _show_last(self) -> None:
        for old in self.buttons.values():
            old.hide()
            old.deleteLater()
        self.buttons = {}
        if not self._messages:
            super().say("")
            return
        message = self._messages[-1]
        for name in dict.fromkeys([*message.actions, "Close"]):
            self.buttons[name] = button(name, partial(self._act, message, name))
            self.box.addWidget(self.buttons[name])
        super().say(message.text, message.colour)

    def _act(self, message: _Message, name: str) -> None:
        self._messages = [each for each in self._messages if each is not message and each.holds()]
        self._show_last()
        if action := message.actions.get(name):
            action()
