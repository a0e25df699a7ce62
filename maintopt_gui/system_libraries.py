"""What Qt needs from a Linux system. The launcher reads this too, so it imports only Python's own modules."""

import ctypes
import shlex
import shutil
from collections.abc import Sequence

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
MANAGERS = {
    "apt-get": ("install -y --no-install-recommends", "fonts-dejavu-core"),
    "dnf": ("install -y", "dejavu-sans-fonts"),
    "zypper": ("install -y", "dejavu-fonts"),
    "pacman": ("-S --needed --noconfirm", "ttf-dejavu"),
}


def package_manager() -> str | None:
    return next(filter(shutil.which, MANAGERS), None)


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_packages(window: bool) -> list[str]:
    """By the names that this system's package manager knows, or else by the libraries' own."""
    manager, needed = package_manager(), _ALWAYS | (_FOR_A_WINDOW if window else {})
    packages = (
        {"apt-get": apt, "pacman": pacman}.get(manager or "", f"{library}()(64bit)" if manager else library)
        for library, (apt, pacman) in needed.items()
        if not loads(library)
    )
    return list(dict.fromkeys(packages))


def install_commands(packages: Sequence[str]) -> list[list[str]]:
    if (manager := package_manager()) is None:
        return []
    return [["apt-get", "update"]] * (manager == "apt-get") + [[manager, *MANAGERS[manager][0].split(), *packages]]


def advice(packages: Sequence[str]) -> str:
    if line := " && ".join(f"sudo {shlex.join(each)}" for each in install_commands(packages)):
        return f"Some system packages are missing. Run this, and then start again:\n\n    {line}\n"
    return f"These are missing: {', '.join(packages)}. Install them with your system's package manager."
