"""Choosing whom to interview, and about what."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from maintopt.errors import InputError
from maintopt.study import Interview, Study
from maintopt.study.base import require
from maintopt.study.edits import next_expert_name, with_expert
from maintopt.study.experts.replies import replies
from maintopt.study.experts.steps import answers_at, interview_of, places_of, position_of, steps_of, with_interview
from maintopt.study.modes import places
from maintopt.views.drawing.page import shortened
from maintopt_gui.interview.part_choice import PartChoice
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.fields import Tick
from maintopt_gui.widgets.layout import button, column, commit_typing, heading, label, row
from maintopt_gui.widgets.messages import NoticeBar


def _not_yet_heard(study: Study) -> list[str]:
    heard = {each.expert for place in places(study) for each in replies(answers_at(study, place))}
    return [name for name in study.expert_names if name not in heard]


class ExpertBox(QComboBox):
    """Pick an expert, or type over the name."""

    def __init__(self) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, minimumContentsLength=20)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setAccessibleName("Expert")
        self.setCompleter(None)  # type: ignore[arg-type]

    def offer(self, study: Study, first: str = "") -> None:
        names = study.expert_names
        self.clear()
        self.addItems([*names, next_expert_name(names)])
        self.setCurrentIndex(self.findText(first or next(iter(_not_yet_heard(study)), next_expert_name(names))))
        self.setFocus()
        if field := self.lineEdit():
            field.selectAll()

    @property
    def name(self) -> str:
        """A known name in another letter case is the same person."""
        typed = self.currentText().strip()
        known = [self.itemText(index) for index in range(self.count())]
        return typed if typed in known else next((each for each in known if each.casefold() == typed.casefold()), typed)


class InterviewSetup(QDialog):
    started = Signal(str)  # the expert

    def __init__(self, document: Document, parent: QWidget, resumes_first: bool = True) -> None:
        super().__init__(parent)
        self._document, study = document, document.study
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Interview")
        self.expert, self.choice, self.messages = ExpertBox(), PartChoice(document), NoticeBar()
        self.second_round = Tick("A secon&d round: show the others' answers, without names")
        self.resume, self.start = button("&Resume", self._resume), button("&Start", self._start)
        self.setLayout(
            column(
                heading("Whom are you asking?"),
                row(self.expert, (label("Pick an expert, or type a name or role.", muted=True), 1)),
                (self.choice, 1),
                self.second_round,
                self.messages,
                row(None, button("Cancel", self.reject), self.start, self.resume),
                margin=14,
            )
        )
        self.resize(700, 500)
        self.expert.offer(study, study.interviews[-1].expert if study.interviews and resumes_first else "")
        self.expert.currentTextChanged.connect(self._show_expert)
        self.choice.changed.connect(self._show_state)
        self.second_round.committed.connect(self._show_round)
        self._show_expert()

    def _show_expert(self) -> None:
        study, name = self._document.study, self.expert.name
        can_revise = bool(
            name and places_of(study, Interview(name, tuple(part.name for part in study.components), second_round=True))
        )
        self.second_round.setVisible(can_revise)
        self.second_round.setChecked(can_revise and self.second_round.value())
        questions = study.calibration.questions
        self.choice.calibration.setChecked(not questions or any(name not in each.answers for each in questions))
        self._show_round()

    def _show_round(self) -> None:
        self.choice.offers_calibration = not self.second_round.value()
        self.choice.refresh()

    def _show_state(self) -> None:
        study, remarks = self._document.study, []
        paused = interview_of(study, self.expert.name)
        self.resume.setVisible(paused is not None)
        self.start.setText("&Start again" if paused else "&Start")
        (self.resume if paused else self.start).setDefault(True)
        if paused:
            steps = steps_of(study, paused)
            remarks.append(f"This interview was paused at step {position_of(paused, steps) + 1} of {len(steps)}.")
        waiting = [*_not_yet_heard(study), *(each.expert for each in study.interviews if not each.second_round)]
        if self.second_round.value() and waiting:
            names = shortened(", ".join(dict.fromkeys(waiting)), 80)
            remarks.append(f"The first round is not finished by: {names}. It is better to hear everyone first.")
        self.messages.show_remark(" ".join(remarks))

    def _start(self) -> None:
        commit_typing()
        study, name, is_second = self._document.study, self.expert.name, self.second_round.value()
        try:
            require(bool(name), "The expert has no name. Enter a name or a role.")
            interview = Interview(
                name, self.choice.parts, bool(self.choice.questions), second_round=is_second, running=True
            )
            require(
                bool(places_of(study, interview)) or interview.calibration,
                "A second round needs a part that this expert and another have answered. Tick one."
                if is_second
                else "There is nothing to ask. Tick at least one part.",
            )
            study = with_interview(with_expert(study, name), name, interview)
        except InputError as error:
            self.messages.show_error(str(error))
            return
        self._document.edit("Start an interview", study)
        self._resume()

    def _resume(self) -> None:
        commit_typing()
        self.accept()
        self.started.emit(self.expert.name)
