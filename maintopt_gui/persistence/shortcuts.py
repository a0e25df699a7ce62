"""An entry in the Start menu, and opening a study by double-click. For this user only, so with no administrator."""

import ctypes
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QFile, QStandardPaths
from PySide6.QtGui import QImage

from maintopt.errors import InputError
from maintopt.files.disk import explained
from maintopt_gui.persistence import preferences
from maintopt_resources import ICON

IS_POSSIBLE = sys.platform in ("win32", "linux")
MENU = "Start menu" if sys.platform == "win32" else "application menu"
_MIME_TYPE = "application/x-maintopt"
_MIME_PACKAGE = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_MIME_TYPE}"><comment>MaintOpt study</comment><glob pattern="*.maintopt"/></mime-type>
</mime-info>
"""


def _program() -> Path:
    if getattr(sys, "frozen", False):
        return Path(sys.executable)
    # Not by the search path, which may lead to another installation.
    folders = sysconfig.get_path("scripts"), sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user"))
    name = "maintopt-gui.exe" if sys.platform == "win32" else "maintopt-gui"
    for folder in (Path(sys.argv[0]).parent, *map(Path, folders)):
        if (folder / name).is_file():
            return (folder / name).absolute()
    raise InputError("The program 'maintopt-gui' was not found. Install MaintOpt as the manual describes.")


def desktop_entry(program: Path, icon: Path) -> str:
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", program.as_posix()).replace("\\", "\\\\").replace("%", "%%")
    return (
        "[Desktop Entry]\nType=Application\nName=MaintOpt\nComment=When to maintain a part, and how sure that is\n"
        f'Exec="{quoted}" %f\nIcon={icon.as_posix()}\nTerminal=false\nCategories=Science;Engineering;\n'
        f"MimeType={_MIME_TYPE};\n"
    )


if sys.platform == "win32":
    import winreg

    _CLASSES, _KIND = r"Software\Classes", "MaintOpt.Study"
    _ASSOCIATIONS_CHANGED = 0x08000000

    def _entry() -> Path:
        folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.ApplicationsLocation)
        return Path(folder) / "MaintOpt.lnk"

    def _add(program: Path) -> None:
        icon = preferences.home() / "maintopt.ico"
        icon.parent.mkdir(parents=True, exist_ok=True)
        QImage(str(ICON)).save(str(icon))
        _entry().unlink(missing_ok=True)
        if not QFile.link(str(program), str(_entry())):
            raise OSError("Windows did not make the shortcut")
        for key, value in {
            _KIND: "MaintOpt study",
            rf"{_KIND}\DefaultIcon": str(icon),
            rf"{_KIND}\shell\open\command": f'"{program}" "%1"',
            ".maintopt": _KIND,
        }.items():
            winreg.SetValue(winreg.HKEY_CURRENT_USER, rf"{_CLASSES}\{key}", winreg.REG_SZ, value)

    def _remove() -> None:
        below = (r"\shell\open\command", r"\shell\open", r"\shell", r"\DefaultIcon", "")
        with suppress(FileNotFoundError):
            if winreg.QueryValue(winreg.HKEY_CURRENT_USER, rf"{_CLASSES}\.maintopt") == _KIND:
                winreg.SetValue(winreg.HKEY_CURRENT_USER, rf"{_CLASSES}\.maintopt", winreg.REG_SZ, "")
        for key in (_KIND + each for each in below):
            with suppress(FileNotFoundError):
                winreg.DeleteKey(winreg.HKEY_CURRENT_USER, rf"{_CLASSES}\{key}")

    def _announce() -> None:
        ctypes.windll.shell32.SHChangeNotify(_ASSOCIATIONS_CHANGED, 0, None, None)

else:

    def _data() -> Path:
        return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")

    def _entry() -> Path:
        return _data() / "applications" / "maintopt.desktop"

    def _mime_package() -> Path:
        return _data() / "mime" / "packages" / "maintopt.xml"

    def _add(program: Path) -> None:
        _mime_package().parent.mkdir(parents=True, exist_ok=True)
        _mime_package().write_text(_MIME_PACKAGE, encoding="utf-8")
        _entry().write_text(desktop_entry(program, ICON), encoding="utf-8", errors="surrogateescape")

    def _remove() -> None:
        _mime_package().unlink(missing_ok=True)

    def _announce() -> None:
        # A bundle's own libraries may not suit the system's tools.
        environment = {name: value for name, value in os.environ.items() if name != "LD_LIBRARY_PATH"}
        for tool, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
            if shutil.which(tool):
                subprocess.run([tool, _data() / folder], capture_output=True, env=environment)


def is_added() -> bool:
    return _entry().exists()


def set_added(added: bool) -> str:
    """Returns what was done, as a sentence."""
    if not IS_POSSIBLE:
        raise InputError("MaintOpt can add itself to the menu on Windows and Linux only.")
    with explained("write", _entry()):
        if added:
            _entry().parent.mkdir(parents=True, exist_ok=True)
            _add(_program())
        else:
            _entry().unlink(missing_ok=True)
            _remove()
        _announce()
    if added:
        return f"MaintOpt is in your {MENU}, and a double-click opens a study. Do this again if you move MaintOpt."
    return f"MaintOpt is no longer in your {MENU}."
