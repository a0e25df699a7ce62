"""The screen after an interview. It shows nothing of the study, and stays until the facilitator leaves it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from maintopt_gui.widgets.layout import button, column, label, letters_wide, primary, row, scaled_font


class Handover(QWidget):
    save_requested = Signal()
    resume_requested = Signal()
    next_requested = Signal()
    left = Signal()

    def __init__(self) -> None:
        super().__init__()
        # It holds the focus itself, so that one more press of the last key does nothing.
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.title, self.saved = label(scale=2.2, bold=True), label()
        self.save = button("Sa&ve", self.save_requested.emit)
        self.resume = button("&Resume the interview", self.resume_requested.emit)
        self.another = button("Interview someone &else…", self.next_requested.emit)
        self.leave = button("Show the s&tudy", self.left.emit)
        for each in (self.save, self.resume, self.another, self.leave):
            each.setMinimumSize(letters_wide(self, 12), 9 * self.fontMetrics().height() // 4)
            each.setFont(scaled_font(1.2))
            each.setAutoDefault(True)
        primary(self.resume)
        request = label("Please hand the computer back.", scale=1.5)
        warning = label(
            "For the facilitator: the study shows the other answers, the true values and the results.", muted=True
        )
        for text in (self.title, request, self.saved, warning):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        box = column(
            None,
            self.title,
            request,
            None,
            self.saved,
            row(None, self.save, self.resume, self.another, None),
            None,
            warning,
            row(None, self.leave, None),
            None,
            spacing=12,
            margin=24,
        )
        self.setLayout(box)
        self.setFont(scaled_font(1.2))

    def show_state(self, is_paused: bool, is_saved: bool) -> None:
        self.title.setText("The interview is paused." if is_paused else "Thank you.")
        self.resume.setVisible(is_paused)
        self.saved.setText("Everything is saved." if is_saved else "The study is not saved yet.")
        if is_saved and self.save.hasFocus():
            self.setFocus()
        self.save.setEnabled(not is_saved)
