"""One question about the file at a time, with a button for each answer."""

import re
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QPushButton

from maintopt.files.importing import Imported, Mapping, Table
from maintopt.files.importing.columns.in_words import SAID_BACK
from maintopt.files.importing.mapping import Answer
from maintopt.files.importing.orders.read_back import QUESTIONS
from maintopt.notices import Notice
from maintopt.views.drawing.page import shortened
from maintopt_gui.widgets.layout import button, column, row
from maintopt_gui.widgets.messages import Strip

_MOST_ANSWERS = 5
# These only tell what the page shows anyway, so they come last.
_ROUTINE = (
    "columns_unused", "time_unit", "rows_filtered", "first_order_starts_clock", "rows_merged", "rows_skipped",
    "orders_not_done", "orders_kept",
)  # fmt: skip


def open_question(table: Table, result: Imported, mapping: Mapping) -> tuple[str, tuple[Answer, ...]]:
    """What must be settled next; an empty text if nothing. `mapping` is the user's own."""
    if result.blocking and (first := result.blocking[0]).setting:
        return first.describe(table), first.answers
    if result.blocking:
        cells = [problem.describe(table) for problem in result.blocking if not problem.setting]
        return "\n".join(cells[:3]), (Answer("Leave such rows out", mapping.but(skip_bad=True)),)
    if not (unasked := [asset for asset in result.silent if asset.retired is None]):
        return "", ()

    def answer(label: str, count: int, gone: bool) -> Answer:
        names = [asset.name for asset in unasked[:count]]
        return Answer(label, mapping.but(retired=result.mapping.retired | dict.fromkeys(names, gone)))

    answers = [answer("Retired", 1, True), answer("Still in service", 1, False)]
    if (count := len(unasked)) > 1:
        every = "Both" if count == 2 else f"All {count}"
        answers += [answer(f"{every} silent ones are retired", count, True), answer(f"{every} still run", count, False)]
    return f"{unasked[0].sentence} Was it retired then?", tuple(answers)


def other_notices(result: Imported, beside_parts: bool) -> list[Notice]:
    """Without the command's flags. Beside the parts, also without their own questions and the account of the rows."""
    elsewhere = {*SAID_BACK, *((*QUESTIONS, *_ROUTINE) if beside_parts else ()), *QUESTIONS * result.mapping.splits}
    own = (each for each in result.notices if each.code not in elsewhere)
    plain = (replace(each, remedy=re.sub(r" \(--\S*\)", "", each.remedy)) for each in own)
    notices = [replace(each, remedy="") if "--" in each.remedy else each for each in plain]
    return sorted(notices, key=lambda each: each.code in _ROUTINE)


class Question(Strip):
    def __init__(self, choose: Callable[[Mapping], None]) -> None:
        super().__init__()
        self._answers: tuple[Answer, ...] = ()
        self.buttons: list[QPushButton] = [
            button("", lambda at=at: choose(self._answers[at].mapping))  # type: ignore[misc]
            for at in range(_MOST_ANSWERS)
        ]
        for each in (self.label, *self.buttons):
            each.setMinimumWidth(70)  # a long header is cut off, and never widens the dialog
        self.box.removeWidget(self.label)
        self.box.addLayout(column(self.label, row(*self.buttons, None)))
        self.box.setContentsMargins(12, 8, 8, 8)

    def ask(self, text: str, answers: tuple[Answer, ...] = (), is_fault: bool = False) -> None:
        self._answers = answers
        for at, each in enumerate(self.buttons):
            label = answers[at].label if at < len(answers) else ""
            each.setText(shortened(label, 36).replace("&", "&&"))
            each.setVisible(bool(label))
        self.say(text, "alert" if is_fault else "warm")
