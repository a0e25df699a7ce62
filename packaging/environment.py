"""The launcher's own Python environment."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

from system_packages import install_or_explain, say

ROOT = Path(__file__).resolve().parents[1]
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
_VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"
_FOLDER = Path(os.environ.get("MAINTOPT_ENV") or ROOT / f".venv-{sys.platform}-{_VERSION}").resolve()
_PYTHON = _FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def _succeeds(*command: str | Path) -> bool:
    """Output is shown only on failure, and never on standard output, which belongs to results."""
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    if result.returncode:
        say("\n".join(result.stdout.splitlines()[-12:]))
    return result.returncode == 0


def _create() -> None:
    say(f"Making a Python environment in {_FOLDER}")
    create = (sys.executable, "-m", "venv", "--upgrade", _FOLDER)
    if not _succeeds(*create):
        # Debian and Ubuntu ship this part of Python separately.
        if Path("/etc/debian_version").exists():
            install_or_explain(packages=[f"python{_VERSION}-venv"])
        if not _succeeds(*create):
            sys.exit(f"Cannot make {_FOLDER}. Set MAINTOPT_ENV to a folder that you may write to.")


def _install(extras: str, *options: str | Path) -> bool:
    pip = (_PYTHON, "-P", "-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary", *options)
    # With the build tools kept in the environment, a moved checkout is set up again with no network.
    return _succeeds(*pip, "hatchling", "editables") and _succeeds(
        *pip, "--no-build-isolation", "-e", f"{ROOT}[{extras}]"
    )


def prepared(extra: str = "test") -> Path:
    """The environment's Python. It always holds the test tools, so that the tests also run offline."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + os.fsencode(ROOT)
    stamp, wanted = _FOLDER / f"installed-{extra}", hashlib.sha256(recipe).hexdigest()
    if _PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return _PYTHON
    if not _PYTHON.exists() or not any(_PYTHON.parent.glob("pip*")):
        _create()
    say("Installing what MaintOpt needs. This happens once, and takes a minute or two.")
    if not _install(f"test,{extra}", "-c", CONSTRAINTS):
        say("The tested versions could not be installed. Trying the newest that suit this Python.")
        if not _install(f"test,{extra}"):
            sys.exit(
                "The installation failed. The first run needs a network; "
                "for offline machines, see docs/reference/installing.md."
            )
    for done in {stamp, _FOLDER / "installed-test"}:
        done.write_text(wanted)
    return _PYTHON
