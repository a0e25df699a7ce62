"""Builds dist/MaintOpt, a folder that runs with no Python installed. Use `python packaging/launch.py bundle`."""

import shutil
import sys
from pathlib import Path

import PyInstaller.__main__
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from maintopt_gui.persistence.shortcuts import desktop_entry
from maintopt_resources import ICON
from notices import third_party_notices
from trimming import strip_python

HERE = Path(__file__).resolve().parent
BUILD, DIST = HERE.parent / "build", HERE.parent / "dist"


def draw_icon(path: Path) -> None:
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    if not image.save(str(path)):
        sys.exit(f"Cannot write {path}.")


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    for suffix in ("png", "ico", "icns"):
        draw_icon(BUILD / f"maintopt.{suffix}")
    PyInstaller.__main__.run(
        [
            str(HERE / "maintopt.spec"),
            "--noconfirm",
            "--log-level=WARN",
            f"--workpath={BUILD}",
            f"--distpath={DIST}",
        ]
    )
    folder = DIST / "MaintOpt"
    strip_python(folder)
    (folder / "THIRD-PARTY-NOTICES.txt").write_text(third_party_notices(folder), encoding="utf-8")
    if sys.platform.startswith("linux"):
        for source in (BUILD / "maintopt.png", HERE / "add-to-menu.sh"):
            shutil.copy(source, folder)
        place = Path("/opt/MaintOpt")  # for an administrator who installs it for everyone
        entry = desktop_entry(place / "maintopt-gui", place / "maintopt.png")
        (folder / "maintopt.desktop").write_text(entry, encoding="utf-8")
    size = sum(file.lstat().st_size for file in folder.rglob("*") if not file.is_dir())
    print(f"Built {folder}, {size / 1e6:.0f} MB. Check it with: maintopt-gui --self-test")


if __name__ == "__main__":
    main()
