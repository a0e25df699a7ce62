"""The licences of everything that a bundle holds, gathered from the installed packages."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

_QT = (
    "Qt and Qt for Python are by The Qt Company and others, and are used under the GNU Lesser General Public License, "
    "version 3. They are unchanged shared libraries in the folder _internal, and you may replace them. Their source "
    "and their own third-party notices are published by the Qt Project."
)


def _needed_by(name: str, found: dict[str, Distribution]) -> dict[str, Distribution]:
    for requirement in distribution(name).requires or ():
        if "extra ==" not in requirement and "python_version" not in requirement:
            needed = distribution(re.split(r"[^\w.-]", requirement)[0])
            if found.setdefault(needed.name, needed) is needed:
                _needed_by(needed.name, found)
    return found


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""


def _python_packages() -> Iterator[tuple[str, str]]:
    packages = _needed_by("maintopt", {"PyInstaller": distribution("pyinstaller")})
    for name, package in sorted(packages.items()):
        files = (
            file for file in package.files or () if re.match(r"licen[cs]e|copying|notice", file.name, re.IGNORECASE)
        )
        texts = dict.fromkeys(_read(Path(str(file.locate()))) for file in files if file.suffix not in (".py", ".pyc"))
        stated = "".join(package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or ())
        yield f"{name} {package.version}", "\n\n".join(texts) or stated


def _system_libraries(folder: Path) -> Iterator[tuple[str, str]]:
    """On Debian and its kin, which say whose each copied library is."""
    if shutil.which("dpkg"):
        patterns = [f"*/{library.name}" for library in (folder / "_internal").glob("*.so*") if not library.is_symlink()]
        owners = subprocess.run(["dpkg", "-S", *patterns], capture_output=True, text=True).stdout
        for package in sorted(set(re.findall(r"^([a-z0-9.+-]+):", owners, re.MULTILINE))):
            yield package, _read(Path("/usr/share/doc", package, "copyright"))


def third_party_notices(folder: Path) -> str:
    python = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    sections = [
        ("Qt", _QT),
        (f"Python {sys.version.split()[0]}", max((_read(place / "LICENSE.txt") for place in python), key=len)),
        *_python_packages(),
        *_system_libraries(folder),
    ]
    for name in ("LGPL-3", "GPL-3"):
        sections.append((name, _read(Path("/usr/share/common-licenses", name))))
        if not sections[-1][1]:
            print(
                f"This system holds no text of the {name}. Add it to the bundle before passing that on.",
                file=sys.stderr,
            )
    return "".join(f"{'=' * 78}\n{title}\n{'=' * 78}\n{text.strip()}\n\n" for title, text in sections if text)
