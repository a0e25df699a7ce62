import errno
import os
import subprocess
import sys
import textwrap
import threading

import pytest

from maintopt import Study, load_study, save_study
from maintopt_gui.frame.faults import log_path
from maintopt_gui.persistence import preferences, recovery
from maintopt_gui.state import analyses
from studies import PANEL, censored_lives, example, example_path, part
from user import Key

_PRELUDE = """
import sys, time
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from maintopt_gui import app
application = QApplication([])
app.prepare(application)
window = app.open_window()
document, commands = window.document, window.commands
"""


def start(script, *arguments):
    command = [sys.executable, "-c", _PRELUDE + textwrap.dedent(script), *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


@pytest.mark.parametrize("is_number_reused", [False, True])
def test_work_that_was_never_saved_is_recovered_after_a_kill(open_window, is_number_reused):
    script = """
        from maintopt_gui.persistence import preferences
        commands.new()
        document.edit("Edit", document.study.but(title="An hour's work"))
        watcher = QTimer(interval=20)
        watcher.timeout.connect(lambda: any(preferences.home().glob("recovery/*.maintopt")) and print(flush=True))
        watcher.start()
        application.exec()
    """
    with start(script) as process:
        try:
            assert process.stdout.readline()
            assert recovery.abandoned() is None
        finally:
            process.kill()
    if is_number_reused:
        (lock,) = preferences.home().glob("recovery/*.lock")
        lock.write_bytes(b"%d\n" % os.getpid() + lock.read_bytes().partition(b"\n")[2])
    user = open_window()
    user.window.commands.offer_recovery()
    user.wait()
    user.press("Recover it")
    assert user.document.study.title == "An hour's work" and user.document.is_modified


def test_work_in_another_window_of_this_program_is_not_taken_for_lost(user, qtbot):
    user.give_bars((3, 5))
    qtbot.waitUntil(lambda: any(preferences.home().glob("recovery/*.maintopt")), timeout=30_000)
    assert recovery.abandoned() is None


def test_a_kill_while_saving_leaves_the_last_saved_file_whole(user, tmp_path):
    path, study = tmp_path / "study.maintopt", Study((part(records=censored_lives(50_000)),))
    save_study(study, path)
    script = """
        from maintopt.files import study_file
        encode = study_file.encode_study
        def halting(*arguments):
            for index, piece in enumerate(encode(*arguments)):
                yield piece
                if index == 6:
                    print(flush=True)
                    time.sleep(600)
        study_file.encode_study = halting
        def edit_and_save():
            document.edit("Edit", document.study.but(title="Changed"))
            commands.save()
        commands.storage.open(Path(sys.argv[1]), then=edit_and_save)
        application.exec()
    """
    with start(script, path) as process:
        assert process.stdout.readline()
        process.kill()
    user.window.commands.open_path(path)
    user.wait()
    assert user.document.study == study


def test_closing_during_a_job_exits_cleanly():
    script = """
        def endless(watch):
            while True:
                watch(0.5)
        window.workspace.jobs.submit("job", endless, print, label="Working")
        commands.storage.open(Path(sys.argv[1]), as_copy=True, then=window.close)
        sys.exit(application.exec())
    """
    with start(script, example_path("plant")) as process:
        assert process.wait(120) == 0


def test_the_self_test_passes_and_opens_no_connection():
    script = """
import os, sys
sys.addaudithook(lambda event, _: event in ("socket.__new__", "socket.getaddrinfo") and os._exit(3))
from maintopt_gui.app import main
sys.exit(main(["--self-test"]) or "PySide6.QtNetwork" in sys.modules)
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(("content", "words"), [(b'{"format": 1, "comp', "damaged"), (b'{"format": 7}', "newer")])
def test_a_file_that_cannot_be_opened_leaves_the_study_untouched(user, choose_file, tmp_path, content, words):
    user.load(example("histograms"))
    choose_file(tmp_path / "bad.maintopt").write_bytes(content)
    user.keys("Ctrl+O")
    assert words in user.window.banner.text() and user.document.study == example("histograms")


def test_a_full_disk_is_reported_and_the_work_stays_unsaved(user, choose_file, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "full")

    user.give_bars((3, 5))
    choose_file(tmp_path / "study.maintopt")
    monkeypatch.setattr(os, "fsync", full)
    user.keys("Ctrl+S")
    assert "disk is full" in user.window.banner.text() and user.document.is_modified


def test_a_study_that_is_open_or_changed_elsewhere_is_not_overwritten(user, open_window, choose_file, tmp_path):
    path = choose_file(tmp_path / "study.maintopt")
    user.keys("Ctrl+S")
    other = open_window()
    other.keys("Ctrl+O")
    assert "open in another window" in other.window.banner.text()
    save_study(example("fleet"), path)
    user.activate()
    user.keys("Ctrl+S")
    assert "changed elsewhere" in user.window.banner.text() and load_study(path) == example("fleet")
    user.press("Overwrite it")
    assert load_study(path) == user.document.study


def test_an_unexpected_error_is_logged_and_shown_and_the_work_can_be_saved(user, choose_file, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", user.window.faults.report)
    monkeypatch.setattr(analyses, "analyze_in", lambda *_: 1 / 0)
    user.give_bars((3, 5))
    assert "no advice" in user.status and "ZeroDivisionError" in log_path().read_text()
    monkeypatch.setattr(user.document, "edit", lambda *_, **__: [][0])
    user.press("Add")
    assert "IndexError" in user.window.banner.text()
    path = choose_file(tmp_path / "rescued.maintopt")
    user.press("Save")
    assert load_study(path).components[0].judgments


def test_an_error_inside_a_qt_override_does_not_crash(user, monkeypatch):
    model = user.window.sidebar.model
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setitem(model._by_role, 0, lambda row, column: row / column)
        model.index(0, 0).data()


def test_the_newest_request_wins(user):
    jobs, gate, results = user.window.workspace.jobs, threading.Event(), []
    jobs.submit("channel", lambda _: gate.wait() and "first", results.append)
    for name in ("second", "third"):
        jobs.submit("channel", lambda _, name=name: name, results.append)
    gate.set()
    user.wait()
    assert results == ["third"]


def test_long_work_shows_progress_and_can_be_stopped_and_restarted(user, qtbot, monkeypatch):
    def endless(component, context, watch):
        while True:
            watch(0.4)
            threading.Event().wait(0.005)

    with monkeypatch.context() as patch:
        patch.setattr(analyses, "analyze_in", endless)
        user.document.edit_component("Edit", part(judgments=PANEL))
        progress = user.window.progress  # for a tick, it may still show the end of the job before
        qtbot.waitUntil(lambda: progress.isVisible() and progress.bar.value() == 40, timeout=60_000)
        user.press("Stop")
    assert "cancelled" in user.status
    user.keys(Key.Key_F5)
    assert "replace at" in user.status
