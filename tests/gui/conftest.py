import gc
import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from maintopt_gui.app import prepare
from maintopt_gui.main_window import MainWindow
from user import User


@pytest.fixture(scope="session")
def application(qapp):
    prepare(qapp)
    yield qapp
    gc.enable()


@pytest.fixture
def open_window(application, qtbot):
    """Opens windows, and afterwards fails if a thread or a widget is left over."""
    windows = []

    def opened():
        windows.append(MainWindow())
        windows[-1].resize(1366, 730)
        windows[-1].show()
        user = User(windows[-1])
        user.activate()
        return user

    yield opened
    for window in windows:
        window.close_without_asking()
        window.deleteLater()
    windows.clear()
    QApplication.clipboard().clear()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("maintopt")]
    assert not QApplication.allWidgets()


@pytest.fixture
def user(open_window):
    """At an empty study."""
    user = open_window()
    user.press("An empty study")
    return user


@pytest.fixture
def choose_file(monkeypatch):
    """Answers the system's file dialog, which tests cannot reach."""

    def choose(path):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        return path

    return choose
