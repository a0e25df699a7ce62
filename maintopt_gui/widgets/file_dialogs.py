"""Asking for a file's name."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from maintopt_gui.persistence import preferences

STUDIES = "MaintOpt studies (*.maintopt)"


def _folder() -> Path:
    return Path(preferences.recall("folder", str(Path.home())))


def _chosen(name: str) -> Path | None:
    if name:
        preferences.remember("folder", str(Path(name).parent))
    return Path(name) if name else None


def once_closed(window: QWidget, ask: Callable[[], object]) -> None:
    """For a dialog's answer that leads to a file dialog. That of Windows would destroy the first in mid-call."""
    QTimer.singleShot(0, window, ask)


def ask_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _chosen(QFileDialog.getOpenFileName(parent, title, str(_folder()), f"{kinds};;All files (*)")[0])


def ask_to_save(parent: QWidget, title: str, kinds: str, name: str, folder: Path | None = None) -> Path | None:
    """The chosen kind's extension is added if the name has none of the listed ones."""
    suggestion = re.sub(r"[^\w\- ]+", "", name)[:60].strip() or "Untitled"
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str((folder or _folder()) / suggestion), kinds)
    path = _chosen(chosen)
    if path is None or path.suffix.lower() in re.findall(r"\*(\.\w+)", kinds):
        return path
    path = path.with_name(path.name + re.findall(r"\*(\.\w+)", kind or kinds)[0])
    # The dialog has only checked the name as it was typed.
    question = "A file of that name exists already. Replace it?"
    return (
        None
        if path.exists() and QMessageBox.question(parent, title, question) != QMessageBox.StandardButton.Yes
        else path
    )
