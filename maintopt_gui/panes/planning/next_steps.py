"""What to do next for the plant, each step with its button."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from maintopt.views.plant.next_steps import Step
from maintopt_gui.widgets.layout import button, column, label, primary, quiet
from maintopt_gui.widgets.messages import Strip

_MOST_SHOWN, _MOST_LISTED = 3, 15


class NextSteps(QWidget):
    taken = Signal(Step)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("What to do next")
        self.steps: Sequence[Step] = ()
        self._room, self._otherwise = 1, ""
        self.strips = [Strip("main") for _ in range(_MOST_SHOWN)]
        self.buttons = [button("", partial(self._take, place)) for place in range(_MOST_SHOWN)]
        self._captions = [label(bold=True, wrap=False) for _ in self.strips]
        self.more, self._menu = quiet(QPushButton(autoDefault=False)), QMenu(self)
        self.more.clicked.connect(self._list_all)
        primary(self.buttons[0])
        self.strips[0].box.addWidget(self.more)
        for strip, caption, go in zip(self.strips, self._captions, self.buttons, strict=True):
            strip.box.setContentsMargins(12, 4, 4, 4)
            strip.box.insertWidget(0, caption)
            strip.box.addWidget(go)
            strip.setMinimumHeight(go.sizeHint().height() + 8)
            caption.setMinimumWidth(caption.fontMetrics().horizontalAdvance("Then") + 4)
        self.setLayout(column(*self.strips, spacing=4))

    def make_room(self, lines: int) -> None:
        if (lines := min(max(lines, 1), _MOST_SHOWN)) != self._room:
            self._room = lines
            self.show_steps(self.steps, self._otherwise)

    def show_steps(self, steps: Sequence[Step], otherwise: str) -> None:
        self.steps, self._otherwise = steps, otherwise
        for place, (strip, caption, go) in enumerate(zip(self.strips, self._captions, self.buttons, strict=True)):
            step = steps[place] if place < min(len(steps), self._room) else None
            for each in (caption, go):
                each.setVisible(step is not None)
            if step:
                caption.setText("Then" if place else "Next")
                go.setText(step.button)
                go.setAccessibleDescription(step.text)
                strip.say(step.text, "alert" if step.is_safety else "muted" if place else "main")
            else:
                strip.say("" if place else otherwise, "muted")
        self.more.setText("Both steps" if len(steps) == 2 else f"All {len(steps):,} steps")
        self.more.setVisible(len(steps) > self._room)

    def _take(self, place: int) -> None:
        self.taken.emit(self.steps[place])

    def _list_all(self) -> None:
        """Adopting stays within reach, however many steps are worth more."""
        self._menu.clear()
        listed = [step for at, step in enumerate(self.steps) if at < _MOST_LISTED or step.kind in ("adopt", "effect")]
        for step in listed:
            self._menu.addAction(step.text.replace("&", "&&"), partial(self.taken.emit, step))
        if rest := len(self.steps) - len(listed):
            self._menu.addAction(f"{rest:,} more are worth less.").setEnabled(False)
        self._menu.popup(self.mapToGlobal(self.strips[0].geometry().bottomLeft()))
