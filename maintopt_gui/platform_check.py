"""Where Qt cannot open a window on Linux, it aborts and blames one library, whatever the cause. This comes first."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QLibraryInfo

from maintopt_gui import system_libraries

_DISPLAYS = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}


def _plugin_loads(platform: str) -> bool:
    """Qt's own plugin is the judge, since some installations find libraries where a search by name does not."""
    folder = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)) / "platforms"
    return any(system_libraries.loads(str(plugin)) for plugin in folder.glob(f"libq{platform}*.so"))


def check_platform() -> None:
    """Exits with the remedy if no window can open."""
    asked = {each.split(":")[0] for each in os.environ.get("QT_QPA_PLATFORM", "").split(";") if each}
    if sys.platform != "linux" or asked - _DISPLAYS.keys():
        return
    usable = [platform for platform, variable in _DISPLAYS.items() if os.environ.get(variable)]
    if not usable and not asked and os.environ.get("XDG_SESSION_TYPE") != "wayland":
        sys.exit("There is no display for MaintOpt's window. The command 'maintopt' needs none: try 'maintopt --help'.")
    if not any(map(_plugin_loads, asked or usable or ["wayland"])) and (
        packages := system_libraries.missing_packages(window=True)
    ):
        sys.exit(system_libraries.advice(packages))
