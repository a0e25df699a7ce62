"""One editor at a time, each built when it is first wanted."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from maintopt.study.experts.judgments import Reply
from maintopt_gui.editors.base import AnswerEditor
from maintopt_gui.editors.kinds import EDITORS
from maintopt_gui.widgets.fields import size_text_like
from maintopt_gui.widgets.layout import column
from maintopt_gui.workers.jobs import JobRunner


class Editors(QWidget):
    current: AnswerEditor[Any]

    def __init__(self, jobs: JobRunner, prepare: Callable[[AnswerEditor[Any]], None]) -> None:
        super().__init__()
        self._jobs, self._prepare, self._box = jobs, prepare, column()
        self._built: dict[type[Reply], AnswerEditor[Any]] = {}
        self.setLayout(self._box)

    def show_kind(self, kind: type[Reply]) -> AnswerEditor[Any]:
        if kind not in self._built:
            self._built[kind] = EDITORS[kind](self._jobs)
            self._box.addWidget(self._built[kind])
            size_text_like(self, self._built[kind])
            self._prepare(self._built[kind])
        self.current = self._built[kind]
        for editor in self._built.values():
            # One that is put away must not speak, or store what was left half typed in it.
            editor.blockSignals(editor is not self.current)
            if editor is not self.current:
                editor.put_away()
        self.current.show()
        return self.current
