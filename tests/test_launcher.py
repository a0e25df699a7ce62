import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def system(monkeypatch):
    """The launcher's module, on a made-up Debian machine that lacks one library."""
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "packaging")
    import system_packages

    commands = []
    monkeypatch.setattr(system_packages, "_IS_LINUX", True)
    monkeypatch.setattr(system_packages, "_has_fonts", lambda: True)
    monkeypatch.setattr(system_packages, "_loads", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr("shutil.which", lambda program: program == "apt-get")
    monkeypatch.setattr(
        subprocess, "run", lambda command, **_: commands.append(command) or subprocess.CompletedProcess(command, 0)
    )
    yield system_packages, commands
    del sys.modules["system_packages"]


def test_root_installs_only_what_is_missing(system, monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 0, raising=False)
    system[0].ensure_qt_libraries(window=False)
    assert not system[1]
    system[0].ensure_qt_libraries(window=True)
    assert system[1][-1] == ["apt-get", "install", "-y", "--no-install-recommends", "libxcb-cursor0"]


def test_anyone_else_is_given_the_command(system, monkeypatch):
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    with pytest.raises(SystemExit, match=r"sudo apt-get install .* libxcb-cursor0"):
        system[0].ensure_qt_libraries(window=True)
    assert not system[1]
