"""What a bundle leaves out. Only what is named here goes, with the libraries that nothing else needs."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]  # PyInstaller's: the name in the bundle, the source and the kind
_UNUSED_MODULES = (
    "hypothesis",
    "matplotlib",
    "mypy",
    "pandas",
    "pytest",
    "PySide6.QtNetwork",
    "readline",
    "setuptools",
    "ssl",
    "tkinter",
)
_UNUSED_FILES = re.compile(
    "|".join(
        (
            r"PySide6/(Qt/)?translations/",  # no translator is installed
            # For devices with no desktop, and for remote screens.
            r"/plugins/(egldeviceintegrations|generic)/",
            r"/plugins/platforms/(lib)?q(direct2d|eglfs|linuxfb|minimal|minimalegl|vkkhrdisplay|vnc)\.",
            r"/plugins/imageformats/(lib)?q(gif|pdf|tga|tiff|wbmp|webp)\.",  # JPEG stays: PDFs hold images so
            r"/opengl32sw\.dll$",  # nothing is drawn with OpenGL
            r"/direct_url\.json$",  # it holds the path of the checkout
        )
    )
)


def scipy_in_use(sources: Iterable[Path]) -> list[str]:
    """Those of its packages that the source names. SciPy loads them on first use, which PyInstaller cannot see."""
    import scipy

    text = "\n".join(file.read_text(encoding="utf-8") for folder in sources for file in folder.rglob("*.py"))
    named = " ".join(re.findall(r"\bscipy(?:\.| import )(\([^)]*|\w+(?:, \w+)*)", text))
    return [f"scipy.{name}" for name in scipy.submodules if name in re.findall(r"\w+", named)]


def unused_modules(scipy_packages: list[str]) -> list[str]:
    """With the packages of SciPy that importing those in use does not load."""
    script = (
        f"import sys, {', '.join(scipy_packages)}\n"
        "print(*{f'scipy.{name}' for name in scipy.submodules} - sys.modules.keys())"
    )
    return [*_UNUSED_MODULES, *subprocess.check_output([sys.executable, "-c", script], text=True).split()]


def _name(path: str) -> str:
    return Path(path).name.lower()


def _reached(starts: set[str], needs: dict[str, set[str]]) -> set[str]:
    reached = set[str]()
    while starts:
        reached |= starts
        starts = {needed for name in starts for needed in needs.get(name, ())} - reached
    return reached


def trimmed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    def is_unused(entry: Entry) -> bool:
        return bool(_UNUSED_FILES.search(Path(entry[0]).as_posix()))

    needs: dict[str, set[str]] = {}
    for name, source, kind in binaries:
        if kind != "SYMLINK":
            needs.setdefault(_name(name), set()).update(_name(needed) for needed, _ in get_imports(source))
    suspects = _reached({_name(entry[0]) for entry in binaries if is_unused(entry)}, needs)
    orphans = suspects - _reached(needs.keys() - suspects, needs)

    def kept(entries: list[Entry]) -> list[Entry]:
        return [entry for entry in entries if not is_unused(entry) and _name(entry[0]) not in orphans]

    return kept(binaries), kept(datas)


def strip_python(folder: Path) -> None:
    """Of its debugging symbols. The wheels' libraries stay as they are, since stripping breaks some."""
    if sys.platform == "linux" and shutil.which("strip"):
        files = [*folder.glob("_internal/libpython*.so*"), *folder.glob("_internal/python*/lib-dynload/*.so")]
        if files := [file for file in files if not file.is_symlink()]:
            subprocess.run(["strip", "--strip-debug", *files], check=True)
