"""Takes the manual's pictures: `python packaging/launch.py pictures`."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QFileDialog

import tutorial
from maintopt_gui.app import prepare
from maintopt_gui.main_window import MainWindow
from studies import example
from user import User

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"
GUIDE = "".join(page.read_text(encoding="utf-8") for page in (FOLDER.parent / "guide").iterdir())
# Of the example plant: the part, if any, and the tab.
PLANT = {
    "plant": (None, "Plan"),
    "due": (None, "What is due"),
    "packages": (None, "Packages"),
    "pooling": ("Shaft seal", "Pooling"),
    "model": ("Shaft seal", "Model"),
    "safety": ("Relief valve", "Cost optimization"),
    "wear": ("Slurry elbow", "Model"),
}


def choose_file(path):
    QFileDialog.getSaveFileName = lambda *_: (str(path), "")


def take_all(scratch):
    window = MainWindow()
    window.resize(1200, 700)
    window.show()
    user = User(window)
    user.activate()

    def look(name, shown):
        user.wait()
        if f"pictures/{name}.png" in GUIDE:
            shown.grab().save(str(FOLDER / f"{name}.png"))

    tutorial.follow(user, look, choose_file, scratch)
    user.load(example("plant"))
    for name, (part, tab) in PLANT.items():
        if part:
            tutorial.open_part(user, part)
        user.tab(tab)
        look(name, window)
    window.close_without_asking()


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"QT_QPA_PLATFORM": "offscreen", "MAINTOPT_HOME": scratch}
        QLocale.setDefault(QLocale("en_GB"))
        prepare(application := QApplication([]))
        take_all(Path(scratch))
