"""Windows' file dialog destroys a dialog that has just closed, so that dialog's own code must have returned by then."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QFileDialog


@pytest.mark.parametrize("command", ["Quit", "Write a report…", "Paper questionnaire…"])
def test_a_file_is_asked_for_only_after_the_dialog_before_it_has_ended(user, monkeypatch, command):
    asked = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given: asked.append(given) or ("", ""))
    user.give_bars((3, 5))
    user.window.menus.actions[command].trigger()
    QTest.keyClick(user.dialog(QDialog), Qt.Key.Key_Return)
    assert not asked
    user.wait()
    assert len(asked) == 1 and user.window.isVisible()
