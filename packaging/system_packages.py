"""What a Linux system lacks is installed where that is allowed; otherwise the command is printed."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))  # the launcher runs before anything is installed

from maintopt_gui.system_libraries import MANAGERS, advice, install_commands, missing_packages, package_manager

_IS_LINUX = sys.platform.startswith("linux")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def has_display() -> bool:
    return not _IS_LINUX or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _has_fonts() -> bool:
    folders = (Path("/usr/share/fonts"), Path("/usr/local/share/fonts"), Path.home() / ".local/share/fonts")
    return any(next(folder.rglob("*.[ot]t[fc]"), None) for folder in folders)


def ensure_qt_libraries(window: bool) -> None:
    if not _IS_LINUX:
        return
    manager, packages = package_manager(), missing_packages(window)
    if manager and not _has_fonts():
        packages.append(MANAGERS[manager][1])
    install_or_explain(packages)


def install_or_explain(packages: Sequence[str] = (), programs: Mapping[str, str] | None = None) -> None:
    """`programs` names the package of each program that must be on the path."""
    packages = [
        *packages,
        *(package for program, package in (programs or {}).items() if not shutil.which(program)),
    ]
    if not packages or not _IS_LINUX:
        return
    if not (commands := install_commands(packages)):
        sys.exit(advice(packages))
    as_root = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not as_root or (
        shutil.which("sudo") and subprocess.run([*as_root, "true"], capture_output=True).returncode == 0
    ):
        say(f"Installing system packages: {' '.join(packages)}")
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        results = [
            subprocess.run([*as_root, *each], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, env=quiet)
            for each in commands
        ]
        if results[-1].returncode == 0:
            return
    sys.exit(advice(packages))
