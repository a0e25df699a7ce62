"""Locks, rights and leftovers, where several people write to one folder."""

import errno
import getpass
import os
import stat
import subprocess
import sys
import time
from datetime import datetime
from pathlib import Path

import pytest
from PySide6.QtCore import QLockFile

from maintopt import InputError, load_study, save_study
from maintopt.files import system
from maintopt.files.disk import replacing
from maintopt.files.locks import Locked, StudyLock, guarded
from studies import example

FOREIGN_LOCK = b"4711\nmaintopt-gui\nPLANT-PC-7\n\n\nplanner\n0123\n"

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="Windows only")
not_on_windows = pytest.mark.skipif(sys.platform == "win32", reason="Windows differs")


@pytest.fixture
def path(tmp_path):
    save_study(example("fleet"), tmp_path / "Pompes à eau [1].maintopt")
    return tmp_path / "Pompes à eau [1].maintopt"


def killed_in(script, path):
    prelude = "import sys, time; from pathlib import Path; path = Path(sys.argv[1])\n"
    with subprocess.Popen([sys.executable, "-c", prelude + script, path], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        yield
        process.kill()


def test_a_lock_names_its_holder_and_goes_with_its_guard(path):
    with guarded(path), pytest.raises(Locked) as refusal, guarded(path):
        pass
    assert getpass.getuser() in str(refusal.value) and "this computer" in str(refusal.value)
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (FOREIGN_LOCK, "on PLANT-PC-7, held by planner since 2030-03-04 at 05:06"),
        (b"77\nmaintopt-gui\nPLANT-PC-7\nabc\ndef\n", "on PLANT-PC-7, held since 2030-03-04"),
        (b"", "since 2030-03-04 at 05:06, and the lock does not say by whom"),
        (b"\0" * 5000, "does not say by whom"),
        (b"-1\nx\ny\n", "does not say by whom"),
        ("²\n\udcff".encode(errors="surrogateescape"), "does not say by whom"),
    ],
    ids=range(6),
)
def test_a_lock_from_elsewhere_is_described_and_can_be_taken_over(path, content, words):
    lock = StudyLock(path)
    lock.path.write_bytes(content)
    os.utime(lock.path, (datetime(2030, 3, 4, 5, 6).timestamp(),) * 2)
    with pytest.raises(Locked, match=words):
        lock.hold()
    assert lock.path.read_bytes() == content
    lock.hold(take_over=True)
    assert StudyLock(path).other_holder().is_here
    lock.release()
    assert not lock.path.exists()


@not_on_windows
def test_one_who_was_taken_over_can_neither_write_nor_free_the_lock(path):
    first, second = StudyLock(path), StudyLock(path)
    first.hold()
    second.hold(take_over=True)
    first.release()
    with pytest.raises(Locked):
        first.hold()
    second.release()


@on_windows
def test_windows_lets_nobody_take_over_from_a_running_program(path):
    with guarded(path), pytest.raises(InputError, match="still open there"):
        StudyLock(path).hold(take_over=True)


@pytest.mark.parametrize(
    "locking",
    [
        "from maintopt.files.locks import StudyLock; lock = StudyLock(path); lock.hold()",
        "from PySide6.QtCore import QLockFile; lock = QLockFile(f'{path.parent}/.{path.name}.lock'); lock.lock()",
    ],
)
def test_a_lock_lasts_as_long_as_its_program_on_this_computer(path, locking):
    for _ in killed_in(f"{locking}; print(flush=True); time.sleep(600)", path):
        with pytest.raises(Locked, match="this computer"):
            StudyLock(path).hold()
    with guarded(path):
        pass
    assert list(path.parent.iterdir()) == [path]


def test_a_dead_lock_is_not_kept_alive_by_a_new_process_of_its_number(path):
    StudyLock(path).path.write_text(f"{os.getpid()}\npython\n{system.computer_name()}\n\n\n")
    assert StudyLock(path).other_holder() is None


def test_a_window_of_the_first_release_respects_the_lock(path):
    theirs = QLockFile(str(path.with_name(f".{path.name}.lock")))
    theirs.setStaleLockTime(0)
    with guarded(path):
        assert not theirs.tryLock(0) and theirs.error() == QLockFile.LockError.LockFailedError
    assert theirs.tryLock(0)
    theirs.unlock()


def test_the_library_still_saves_over_a_locked_study(path):
    with guarded(path):
        save_study(example("warning"), path)
    assert load_study(path) == example("warning")


@not_on_windows
def test_the_longest_name_and_a_link_are_locked_too(path):
    long, link = path.with_name("泵" * 82 + ".maintopt"), path.with_name("link.maintopt")
    save_study(example("fleet"), long)
    link.symlink_to(long)
    with guarded(long), pytest.raises(Locked):
        StudyLock(link).hold()


@not_on_windows
def test_saving_keeps_the_group_and_the_mode(path):
    groups = [4321] if os.geteuid() == 0 else [each for each in os.getgroups() if each != path.stat().st_gid]
    if not groups:
        pytest.skip("this user has one group")
    os.chown(path, -1, groups[0])
    path.chmod(0o660)
    save_study(example("warning"), path)
    assert (path.stat().st_gid, stat.S_IMODE(path.stat().st_mode)) == (groups[0], 0o660)


def test_the_next_save_clears_up_after_a_kill_but_not_after_a_running_save(path):
    script = """from maintopt.files.disk import replacing
with replacing(path): print(flush=True); time.sleep(600)"""
    for _ in killed_in(script, path):
        save_study(example("fleet"), path)
        assert len(list(path.parent.iterdir())) == 2
    save_study(example("fleet"), path)
    assert list(path.parent.iterdir()) == [path]


def test_leftovers_from_elsewhere_go_when_old_or_when_the_study_is_opened(path):
    old, new, unrelated = (path.with_name(f".{path.name}.{tag}.tmp") for tag in ("0123abcd", "4567abcd", "mine"))
    for each in (old, new, unrelated):
        each.touch()
    for each in (old, unrelated):
        os.utime(each, (time.time() - 86400,) * 2)
    save_study(example("fleet"), path)
    assert not old.exists() and new.exists()
    with guarded(path):
        assert not new.exists() and unrelated.exists()


@pytest.mark.parametrize(("refusals", "works"), [(5, True), (10**6, False)])
def test_a_file_that_a_scanner_holds_is_tried_again_briefly(path, monkeypatch, refusals, works):
    replace, pauses = Path.replace, []

    def held(self, target):
        if len(pauses) < refusals:
            raise PermissionError(errno.EACCES, "in use")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(time, "sleep", pauses.append)
    if works:
        save_study(example("warning"), path)
    else:
        with pytest.raises(InputError, match="in use by another program"):
            save_study(example("warning"), path)
    assert load_study(path) == example("warning" if works else "fleet")
    assert sum(pauses) < 3 and list(path.parent.iterdir()) == [path]


@on_windows
def test_a_save_waits_for_a_real_reader(path, monkeypatch):
    with path.open("rb") as reader:
        monkeypatch.setattr(time, "sleep", lambda _: reader.close())
        save_study(example("warning"), path)
        assert reader.closed
    assert load_study(path) == example("warning")


@on_windows
def test_the_lock_and_the_temporary_file_are_hidden_and_the_study_is_not(path):
    def is_hidden(file):
        return bool(file.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN)

    plain = path.with_name("no dot")  # Wine shows any name with a leading dot as hidden
    plain.touch()
    for hidden in (True, False):
        system.set_hidden(plain, hidden)
        assert is_hidden(plain) == hidden
    with guarded(path), replacing(path) as temporary:
        system.set_hidden(temporary, True)
        assert is_hidden(StudyLock(path).path)
    assert not is_hidden(path)
