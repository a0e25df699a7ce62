import os
import sys

import pytest
from hypothesis import HealthCheck, Phase, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))

from maintopt.cli import main

_SEEDED = {"derandomize": True, "deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, **_SEEDED)
settings.register_profile("long", max_examples=800, phases=[Phase.generate], **_SEEDED)
settings.load_profile("long" if os.environ.get("MAINTOPT_LONG_TESTS") else "quick")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("MAINTOPT_HOME", str(tmp_path / "home"))


@pytest.fixture
def command(capsys):
    """Runs `maintopt`, and returns its exit status, output and error output."""

    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, *capsys.readouterr()

    return run
