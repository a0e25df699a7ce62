"""The self-test with a visible result. It runs as a program of its own, so the open study is left alone."""

import sys

from PySide6.QtCore import QProcess, QProcessEnvironment, Qt, QTemporaryDir, Signal
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from maintopt.version import __version__
from maintopt_gui.widgets.layout import button, column, letters_wide, row
from maintopt_gui.widgets.messages import Strip

UNSEEN_FLAG = "--unseen"


def _command() -> list[str]:
    module = [] if getattr(sys, "frozen", False) else ["-P", "-m", "maintopt_gui"]
    return [sys.executable, *module, "--self-test", UNSEEN_FLAG]


class SelfCheck(QDialog):
    ended = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Check this installation")
        self.has_passed = False
        self.verdict, self.lines = Strip("main"), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.lines.setAccessibleName("The checks")
        self.lines.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons = row(button("&Copy", self._copy), None, button("Close", self.reject))
        self.setLayout(column(self.verdict, (self.lines, 1), buttons, margin=14, spacing=10))
        self.resize(letters_wide(self, 70), 400)
        self.verdict.say("Checking, with an example. Your own work is not touched.")
        self._output = self._errors = b""
        self._scratch = QTemporaryDir()  # so that a check that is stopped leaves nothing
        self._process = QProcess(self)
        environment = QProcessEnvironment.systemEnvironment()
        for name in ("TMPDIR", "TEMP", "TMP") if self._scratch.isValid() else ():
            environment.insert(name, self._scratch.path())
        self._process.setProcessEnvironment(environment)
        self._process.readyReadStandardOutput.connect(self._read)
        self._process.finished.connect(self._finish)
        self._process.errorOccurred.connect(self._not_started)
        self.finished.connect(self._stop)
        if application := QGuiApplication.instance():
            application.aboutToQuit.connect(self._stop)
        program, *arguments = _command()
        self._process.start(program, arguments)

    def _read(self) -> None:
        self._output += bytes(self._process.readAllStandardOutput().data())
        self.lines.setPlainText((self._output + self._errors).decode(errors="replace").strip())

    def _not_started(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self._output = self._process.errorString().encode()
            self._finish(1, QProcess.ExitStatus.CrashExit)

    def _finish(self, code: int, status: QProcess.ExitStatus) -> None:
        self.has_passed = code == 0 and status == QProcess.ExitStatus.NormalExit
        if self.has_passed:
            self.verdict.say(f"MaintOpt {__version__} works on this computer.", "good")
        else:
            self._errors = b"\n" + bytes(self._process.readAllStandardError().data())
            self.verdict.say(
                "This installation does not work fully. Install it again, or pass on the lines below.", "alert"
            )
        self._read()
        self.ended.emit()

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(f"MaintOpt {__version__} on {sys.platform}\n{self.lines.toPlainText()}")

    def _stop(self) -> None:
        self._process.blockSignals(True)
        self._process.kill()
        self._process.waitForFinished(3000)
        self._scratch.remove()


def show_self_check(window: QWidget) -> None:
    check = SelfCheck(window)
    check.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    check.open()
