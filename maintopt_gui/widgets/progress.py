"""Progress of the running jobs, with a button to cancel them."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from maintopt_gui.widgets.layout import button, column, label, row, yielding
from maintopt_gui.workers.jobs import JobRunner

_QUIET_SECONDS = 0.3  # quicker work shows nothing, so that nothing flickers


class JobProgress(QWidget):
    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs, self._label = jobs, yielding(label(muted=True, wrap=False))
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedHeight(6)
        self.bar.setAccessibleName("Progress")
        self.cancel = button("Stop", jobs.cancel_for_user)
        self.setLayout(row((column(self._label, self.bar, spacing=2), 1), self.cancel, spacing=4))
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._update)
        jobs.activity.connect(self._watch)
        self.hide()

    def _watch(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        jobs = self._jobs.visible
        slow = [job for job in jobs if time.monotonic() - job.started > _QUIET_SECONDS]
        self.setVisible(bool(slow))
        if slow:
            self._label.setText(slow[0].label[:40])
            self.bar.setValue(round(100 * slow[0].share))
        elif not jobs:
            self._timer.stop()
