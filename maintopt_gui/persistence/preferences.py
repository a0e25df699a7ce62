"""Where the application keeps its own things: settings, the log and recovery files."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_MOST_RECENT = 10


def home() -> Path:
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("MAINTOPT_HOME") or Path(shared) / "MaintOpt")


def _settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recall(key: str, default: str = "") -> str:
    return str(_settings().value(key, default))


def remember(key: str, value: str) -> None:
    if value != recall(key):  # a write waits for the disk
        _settings().setValue(key, value)


def recent_files() -> list[Path]:
    return [Path(line) for line in recall("recent").split("\n") if line]


def add_recent_file(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    remember("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
