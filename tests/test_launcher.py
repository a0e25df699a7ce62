import os
import subprocess
import sys
from pathlib import Path

import pytest

from maintopt.cli import COMMANDS
from maintopt_gui import system_libraries


@pytest.fixture
def system(monkeypatch):
    """The launcher's module, on a made-up Debian machine that lacks one library."""
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "packaging")
    import system_packages

    commands = []
    monkeypatch.setattr(system_packages, "_IS_LINUX", True)
    monkeypatch.setattr(system_packages, "_has_fonts", lambda: True)
    monkeypatch.setattr(system_libraries, "loads", lambda library: library != "libxcb-cursor.so.0")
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


def test_the_launcher_knows_every_command(system, monkeypatch):
    import launch

    monkeypatch.setattr(launch, "prepared", lambda: "python")
    monkeypatch.setattr(subprocess, "call", lambda command: command)
    for name in COMMANDS:
        assert launch.run([name, "study"])[-3:] == ["maintopt.cli", name, "study"] and name in launch.__doc__
    del sys.modules["launch"], sys.modules["environment"]


def test_the_launcher_needs_nothing_installed():
    launcher = Path(__file__).parents[1] / "packaging" / "launch.py"
    assert subprocess.run([sys.executable, "-S", "-E", launcher, "--help"], capture_output=True).returncode == 0


def started_without(folder, *libraries, **environment):
    """An empty file of a library's name, found first, breaks it as its absence would."""
    for name in libraries:
        (folder / name).touch()
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("QT_", "WAYLAND", "DISP", "XDG"))}
    environment = kept | {"LD_LIBRARY_PATH": str(folder), "PATH": str(folder)} | environment
    command = [sys.executable, "-m", "maintopt_gui"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600)
    assert result.returncode == 1 and "Traceback" not in result.stderr
    return result.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="Linux only")
@pytest.mark.parametrize("library", ["libEGL.so.1", "libxcb-icccm.so.4"])
def test_the_window_names_the_library_that_is_missing(tmp_path, library):
    said = started_without(tmp_path, library, QT_QPA_PLATFORM="xcb")
    assert library in said and ("cursor" not in said or not system_libraries.loads("libxcb-cursor.so.0"))


@pytest.mark.skipif(sys.platform != "linux", reason="Linux only")
def test_no_display_is_not_blamed_on_a_library(tmp_path):
    assert "no display" in started_without(tmp_path)
