"""What Qt needs from a Linux system. It is installed where that is allowed; otherwise the command is printed."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

# Each library, with its package under apt and under pacman. dnf and zypper find packages by the library's name.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}
_FOR_A_WINDOW = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
# Each package manager's options for installing, and its font package.
_MANAGERS = {
    "apt-get": ("install -y --no-install-recommends", "fonts-dejavu-core"),
    "dnf": ("install -y", "dejavu-sans-fonts"),
    "zypper": ("install -y", "dejavu-fonts"),
    "pacman": ("-S --needed --noconfirm", "ttf-dejavu"),
}
_IS_LINUX = sys.platform.startswith("linux")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def has_display() -> bool:
    return not _IS_LINUX or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _manager() -> str | None:
    return next(filter(shutil.which, _MANAGERS), None)


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_fonts() -> bool:
    folders = (Path("/usr/share/fonts"), Path("/usr/local/share/fonts"), Path.home() / ".local/share/fonts")
    return any(next(folder.rglob("*.[ot]t[fc]"), None) for folder in folders)


def ensure_qt_libraries(window: bool) -> None:
    if not _IS_LINUX:
        return
    manager, needed = _manager(), _ALWAYS | (_FOR_A_WINDOW if window else {})
    packages = [
        {"apt-get": apt, "pacman": pacman}.get(manager or "", f"{library}()(64bit)" if manager else library)
        for library, (apt, pacman) in needed.items()
        if not _loads(library)
    ]
    if manager and not _has_fonts():
        packages.append(_MANAGERS[manager][1])
    install_or_explain(list(dict.fromkeys(packages)))


def install_or_explain(packages: Sequence[str] = (), programs: Mapping[str, str] | None = None) -> None:
    """`programs` names the package of each program that must be on the path."""
    packages = [
        *packages,
        *(package for program, package in (programs or {}).items() if not shutil.which(program)),
    ]
    if not packages or not _IS_LINUX:
        return
    manager = _manager()
    if manager is None:
        sys.exit(f"These are missing: {', '.join(packages)}. Install them with your system's package manager.")
    commands = [["apt-get", "update"]] * (manager == "apt-get") + [[manager, *_MANAGERS[manager][0].split(), *packages]]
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
    line = " && ".join(f"sudo {shlex.join(each)}" for each in commands)
    sys.exit(f"Some system packages are missing. Run this, and then start again:\n\n    {line}\n")
