"""Picking calibration questions whose true values the records hold."""

from collections.abc import Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from maintopt.errors import InputError
from maintopt.study.edits import with_questions
from maintopt.views.interview.ready_questions import WANTED, ready_questions
from maintopt_gui.state.document import Document
from maintopt_gui.widgets.layout import button, column, label, row
from maintopt_gui.widgets.messages import NoticeBar

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_MOST_LISTED = 500


class ReadyQuestions(QDialog):
    """It shows no true value, since an expert may be watching."""

    def __init__(self, document: Document, asked: Collection[str], parent: QWidget) -> None:
        super().__init__(parent)
        self._document, study = document, document.study
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Calibration questions from the records")
        self._questions = ready_questions(study, asked)[:_MOST_LISTED]
        self.list, self._messages = QListWidget(), NoticeBar()
        self.list.setWordWrap(True)
        self.list.setAccessibleName("Questions")
        self.list.setSpacing(2)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        wanted = WANTED - len(study.calibration.questions)
        for place, question in enumerate(self._questions):
            QListWidgetItem(question.text, self.list).setCheckState(_TICKED if place < wanted else _UNTICKED)
        self.add = button("&Add the ticked ones", self._add)
        self.add.setDefault(True)
        self.add.setEnabled(bool(self._questions))
        advice = (
            f"The records hold the true values. About {WANTED} questions show how well each expert knows. "
            "An interview about a part leaves out the questions drawn from that part."
            if self._questions
            else "There is no new question. They come from parts that have at least 3 failures on record, "
            "and that the experts are not asked about."
        )
        self.setLayout(
            column(
                label(advice),
                (self.list, 1),
                self._messages,
                row(None, button("Cancel", self.reject), self.add),
                margin=14,
            )
        )
        self.resize(680, 440)

    def _add(self) -> None:
        study = self._document.study
        ticked = [each for at, each in enumerate(self._questions) if self.list.item(at).checkState() == _TICKED]
        if not ticked:
            self._messages.show_error("No question is ticked. Tick some, or cancel.")
            return
        try:
            self._document.edit(
                "Add calibration questions", with_questions(study, [*study.calibration.questions, *ticked])
            )
        except InputError as error:
            self._messages.show_error(str(error))
        else:
            self.accept()
