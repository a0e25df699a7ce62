"""Choosing whom to interview, and about what."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QListWidget, QListWidgetItem, QWidget

from maintopt.errors import InputError
from maintopt.study import Interview
from maintopt.study.base import require
from maintopt.study.edits import next_expert_name, with_expert
from maintopt.units import counted
from maintopt_gui.interview.steps import interview_of, steps_of, with_interview
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Tick
from maintopt_gui.widgets.layout import button, column, heading, label, row
from maintopt_gui.widgets.messages import NoticeBar

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class InterviewSetup(QDialog):
    started = Signal(str)  # the expert

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, study = document, document.study
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Interview")
        self.expert = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.expert.setAccessibleName("Expert")
        self.expert.setCompleter(None)  # type: ignore[arg-type]
        self.expert.addItems([*study.expert_names, next_expert_name(study.expert_names)])
        asked = {name for part in study.components for name in part.experts}
        waiting = [each.expert for each in study.interviews] or [
            name for name in study.expert_names if name not in asked
        ]
        self.expert.setCurrentText(waiting[0] if waiting else next_expert_name(study.expert_names))
        self.parts = QListWidget()
        self.parts.setAccessibleName("Parts")
        for part in study.components:
            QListWidgetItem(part.name, self.parts).setCheckState(_TICKED)
        questions = len(study.calibration.questions)
        self.calibration = Tick(f"Also ask the {counted(questions, 'calibration question')}")
        self.calibration.setVisible(questions > 0)
        self.messages, self.resume, self.start = (
            NoticeBar(),
            button("&Resume", self._resume),
            button("&Start", self._start),
        )
        self.setLayout(
            column(
                heading("Whom are you asking?"),
                self.expert,
                label("Pick an expert, or type a new name or role.", muted=True),
                row(
                    (heading("About which parts?"), 1),
                    button("&All", lambda: self._tick(_TICKED)),
                    button("N&one", lambda: self._tick(_UNTICKED)),
                ),
                (self.parts, 1),
                self.calibration,
                self.messages,
                row(None, button("Cancel", self.reject), self.start, self.resume),
                margin=14,
            )
        )
        self.resize(480, 460)
        self.expert.currentTextChanged.connect(self._show_expert)
        self._show_expert()

    @property
    def _name(self) -> str:
        return self.expert.currentText().strip()

    def _tick(self, state: Qt.CheckState) -> None:
        for place in range(self.parts.count()):
            self.parts.item(place).setCheckState(state)

    def _show_expert(self) -> None:
        study = self._document.study
        paused = interview_of(study, self._name)
        self.calibration.setChecked(any(self._name not in each.answers for each in study.calibration.questions))
        self.resume.setVisible(paused is not None)
        self.start.setText("&Start again" if paused else "&Start")
        (self.resume if paused else self.start).setDefault(True)
        self.messages.show_remark(
            f"This interview was paused at step {paused.step + 1} of {len(steps_of(study, paused))}." if paused else ""
        )

    def _start(self) -> None:
        study, name = self._document.study, self._name
        parts = tuple(
            part.name for place, part in enumerate(study.components) if self.parts.item(place).checkState() == _TICKED
        )
        try:
            require(bool(name), "The expert has no name. Enter a name or a role.")
            require(bool(parts) or self.calibration.value(), "There is nothing to ask. Tick at least one part.")
            study = with_interview(with_expert(study, name), name, Interview(name, parts, self.calibration.value()))
        except InputError as error:
            self.messages.show_error(str(error))
            return
        self._document.edit("Start an interview", study)
        self._resume()

    def _resume(self) -> None:
        self.accept()
        self.started.emit(self._name)
