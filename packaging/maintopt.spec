# PyInstaller's recipe, the same for Linux, Windows and macOS: two programs that share one folder.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

sys.path.insert(0, SPECPATH)
from trimming import scipy_in_use, trimmed, unused_modules

root = Path(SPECPATH).parent
resources = root / "resources" / "maintopt_resources"
icon = {"win32": root / "build" / "maintopt.ico", "darwin": root / "build" / "maintopt.icns"}.get(sys.platform)
scipy = scipy_in_use([root / "core", root / "maintopt_gui"])


def data_files(package):
    files = (each for each in package.rglob("*") if each.is_file() and each.suffix not in (".py", ".pyc"))
    return [(str(each), str(each.parent.relative_to(package.parent))) for each in files]


analysis = Analysis(
    [str(root / "packaging" / "bundled_main.py")],
    pathex=[str(root), str(root / "core"), str(root / "resources")],
    datas=[
        *data_files(resources),
        *data_files(root / "core" / "maintopt"),
        *data_files(root / "maintopt_gui"),
        (str(root / "docs"), "maintopt_resources/help"),
        # The report command finds its writer through an entry point.
        *copy_metadata("maintopt"),
    ],
    hiddenimports=["maintopt_gui.report", *scipy],
    excludes=unused_modules(scipy),
)
modules = PYZ(analysis.pure)
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon and str(icon))
    for name, console in (("maintopt-gui", False), ("maintopt", True))
]
folder = COLLECT(*programs, *trimmed(analysis.binaries, analysis.datas), name="MaintOpt")
