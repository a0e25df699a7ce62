"""Choosing a report. For an anonymous one, the text that remains is shown before it is written."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLayout, QPlainTextEdit, QWidget

from maintopt.study import Study
from maintopt.study.experts.anonymity import remaining_text
from maintopt.views.plant.first_page import FEW_PARTS
from maintopt_gui.widgets.fields import TextField, Tick
from maintopt_gui.widgets.layout import button, column, holding, label, letters_wide, row
from maintopt_gui.widgets.radios import Radios
from maintopt_gui.workers.jobs import JobRunner

_REPORTS = (
    ("PDF (*.pdf)", "A PDF, to print and sign"),
    ("Web page (*.html)", "A web page in one file"),
    ("Excel (*.xlsx)", "A workbook with the plan and the curves"),
)
_READ_IT = "This text remains. Read it: a nickname, a role or a turn of phrase can give a person away."
_ONLY_NAMES = "Only these names and labels remain. If one gives a person away, cancel and rename it."


class ReportDialog(QDialog):
    def __init__(self, study: Study, jobs: JobRunner, parent: QWidget) -> None:
        super().__init__(parent)
        self._study, self._jobs = study, jobs
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Report")
        self.kind = Radios("Which kind of report?", _REPORTS)
        self.kind.set_value(_REPORTS[0][0])
        self.details = Tick("Add each part's &plots, records and model")
        self.details.set_value(len(study.components) <= FEW_PARTS)
        self.prepared_by, self.approved_by = TextField("Prepared by"), TextField("Approved by", "or sign it by hand")
        names = QFormLayout()
        for field, name in ((self.prepared_by, study.plan.prepared_by), (self.approved_by, study.plan.approved_by)):
            field.set_value(name)
            names.addRow(field.accessibleName(), field)
        self.anonymise = Tick("&Hide the experts' names and roles")
        self._advice, self.remaining = label(), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.remaining.setAccessibleName("The text that remains")
        self.remaining.setFixedSize(letters_wide(self, 76), 13 * self.fontMetrics().lineSpacing())
        self.leave_out = Tick("&Leave out reasons, notes, descriptions and other free text")
        self._review = holding(column(self._advice, self.remaining, self.leave_out))
        self._review.hide()
        self.write = button("&Write…", self.accept)
        self.write.setDefault(True)
        buttons = row(None, button("Cancel", self.reject), self.write)
        self.setLayout(
            layout := column(
                self.kind, names, self.details, self.anonymise, self._review, buttons, margin=14, spacing=14
            )
        )
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        for tick in (self.anonymise, self.leave_out):
            tick.toggled.connect(self._look)
        self.finished.connect(lambda: jobs.cancel(ReportDialog))

    @property
    def keeps_text(self) -> bool:
        return not (self.anonymise.value() and self.leave_out.value())

    def signed(self, study: Study) -> Study:
        names = {"prepared_by": self.prepared_by.text().strip(), "approved_by": self.approved_by.text().strip()}
        return study if study.plan.but(**names) == study.plan else study.but(plan=study.plan.but(**names))

    def _look(self) -> None:
        study, keeps_text, hides = self.signed(self._study), self.keeps_text, self.anonymise.value()
        self._review.setVisible(hides)
        self.write.setEnabled(not hides)
        if hides:
            self._advice.setText(_READ_IT if keeps_text else _ONLY_NAMES)
            self.remaining.setPlainText("Looking…")
            self._jobs.submit(
                ReportDialog,
                lambda _: remaining_text(study, keeps_text),
                self._show,
                failed=self.remaining.setPlainText,
            )

    def _show(self, lines: list[str]) -> None:
        self.remaining.setPlainText("\n".join(lines))
        self.write.setEnabled(True)
