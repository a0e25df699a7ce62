"""Two people and one file, and messages that go when they stop being true."""

import errno
import os
import threading

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from maintopt import load_study, save_study
from maintopt.files.locks import StudyLock
from maintopt_gui.frame.files import conflicts
from maintopt_gui.persistence import preferences, recovery
from studies import example
from user import LEFT

FOREIGN_LOCK = b"4711\nmaintopt-gui\nPLANT-PC-7\n\n\nplanner\n0123\n"


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(conflicts, "WATCH_MS", 30)
    monkeypatch.setattr(recovery, "DELAY_MS", 10)


@pytest.fixture
def path(tmp_path, choose_file):
    save_study(example("fleet"), tmp_path / "study.maintopt")
    return choose_file(tmp_path / "study.maintopt")


def said(user):
    return user.window.banner.text()


def retitle(user, title="Mine"):
    user.document.edit("Edit", user.document.study.but(title=title))
    user.wait()


def full_disk(_):
    raise OSError(errno.ENOSPC, "full")


@pytest.mark.parametrize(("lock", "words"), [(FOREIGN_LOCK, "PLANT-PC-7, held by planner since"), (b"", "by whom")])
def test_a_lock_that_a_crash_left_can_be_taken_over(user, path, lock, words):
    StudyLock(path).path.write_bytes(lock)
    user.keys("Ctrl+O")
    assert words in said(user) and user.document.study != example("fleet")
    user.press("Take over")
    retitle(user)
    user.keys("Ctrl+S")
    assert not said(user) and load_study(path).title == "Mine"
    user.keys("Ctrl+N")
    assert not StudyLock(path).path.exists()


def test_the_window_says_when_the_other_has_let_go(user, open_window, path, qtbot):
    user.keys("Ctrl+O")
    other = open_window()
    other.keys("Ctrl+O")
    assert "this computer" in said(other) and "Take over" not in other.window.banner.buttons
    user.window.close()
    qtbot.waitUntil(lambda: "no longer in use" in said(other), timeout=60_000)
    other.wait()
    other.press("Open it")
    assert other.window.commands.storage.path == path and not said(other)


def test_one_who_was_taken_over_cannot_overwrite_unasked(user, path):
    user.keys("Ctrl+O")
    retitle(user)
    with StudyLock(path).path.open("r+b") as lock:
        lock.write(FOREIGN_LOCK)
    save_study(example("warning"), path)
    user.keys("Ctrl+S")
    assert "not saved" in said(user) and "planner" in said(user)
    user.press("Take over")
    assert "changed elsewhere" in said(user) and load_study(path) == example("warning")
    user.press("Overwrite it")
    assert not said(user) and load_study(path).title == "Mine"


def test_saving_as_a_study_that_is_open_elsewhere_is_refused(user, open_window, path):
    user.keys("Ctrl+O")
    other = open_window()
    other.load(example("plant"))
    other.keys("Ctrl+Shift+S")
    assert "open in another window" in said(other) and load_study(path) == example("fleet")


def test_not_saved_outlasts_edits_and_other_messages_and_goes_with_a_save(user, path, monkeypatch):
    user.keys("Ctrl+O")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        user.keys("Ctrl+S")
    retitle(user)
    assert "not saved" in said(user)
    user.press("Remove")
    assert "Removed" in said(user)
    user.keys("Ctrl+Z")
    assert "not saved" in said(user)
    user.keys("Ctrl+S")
    assert not said(user) and not user.window.banner.isVisible()


def test_a_failed_save_as_leaves_no_lock(user, path, monkeypatch):
    monkeypatch.setattr(os, "fsync", full_disk)
    user.keys("Ctrl+S")
    assert "not saved" in said(user) and not StudyLock(path).path.exists()


def test_a_message_goes_with_its_edit_but_not_with_a_selection_or_under_a_drag(user, qtbot):
    user.load(example("plant"))
    user.press("Remove")
    user.document.select(2)
    assert "Undo brings it back" in said(user)
    QTest.mousePress(user.window.windowHandle(), LEFT, pos=QPoint(2, 400))
    retitle(user)
    assert said(user)
    QTest.mouseRelease(user.window.windowHandle(), LEFT, pos=QPoint(2, 400))
    qtbot.waitUntil(lambda: not said(user))


def test_the_autosave_warning_goes_once_autosave_works(user, monkeypatch, qtbot):
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        retitle(user)
        qtbot.waitUntil(lambda: "Autosave is not working" in said(user), timeout=60_000)
    retitle(user, "Again")
    qtbot.waitUntil(lambda: not said(user), timeout=60_000)


@pytest.mark.parametrize("changed_meanwhile", [False, True])
def test_recovered_work_is_saved_where_the_study_was(user, open_window, path, qtbot, changed_meanwhile):
    folder = preferences.home() / "recovery"
    user.keys("Ctrl+O")
    retitle(user)
    qtbot.waitUntil(lambda: any(folder.glob("*.maintopt")), timeout=60_000)
    user.wait()
    left = {each: each.read_bytes() for each in folder.iterdir() if each.suffix != ".lock"}
    user.window.close_without_asking()
    for each, content in (left | {folder / "a.origin": b"", folder / ".a.maintopt.0123abcd.tmp": b""}).items():
        each.write_bytes(content)
    if changed_meanwhile:
        save_study(example("warning"), path)
    user = open_window()
    user.window.commands.offer_recovery()
    assert str(path.parent) in said(user) and not [*folder.glob("a.*"), *folder.glob(".a.*")]
    user.wait()
    user.press("Recover it")
    assert user.window.commands.storage.path == path and StudyLock(path).other_holder()
    user.keys("Ctrl+S")
    assert ("changed elsewhere" in said(user)) if changed_meanwhile else not said(user)
    assert (load_study(path).title == "Mine") != changed_meanwhile


@pytest.fixture
def slow_lock(monkeypatch):
    """Taking a lock lasts until the test lets it end."""
    asked, answered, hold = threading.Event(), threading.Event(), StudyLock.hold

    def slowly(lock, take_over=False):
        assert threading.current_thread() is not threading.main_thread()
        asked.set()
        assert answered.wait(60)
        hold(lock, take_over)

    monkeypatch.setattr(StudyLock, "hold", slowly)
    yield asked, answered
    answered.set()


def test_the_window_keeps_answering_while_a_slow_drive_gives_the_lock(user, path, slow_lock, qtbot):
    asked, answered = slow_lock
    user.window.commands.open_path(path)
    qtbot.waitUntil(asked.is_set, timeout=60_000)
    assert user.document.study != example("fleet")
    answered.set()
    user.wait()
    assert user.document.study == example("fleet") and StudyLock(path).other_holder()


def test_an_edit_while_waiting_for_the_lock_is_kept_and_the_lock_is_given_back(user, path, slow_lock, qtbot):
    asked, answered = slow_lock
    user.window.commands.open_path(path)
    qtbot.waitUntil(asked.is_set, timeout=60_000)
    user.document.edit("Edit", user.document.study.but(title="Mine"))
    answered.set()
    user.wait()
    assert user.document.study.title == "Mine" and "edited meanwhile" in said(user)
    assert not StudyLock(path).path.exists()
