"""Where the program keeps its own files, and file names as Qt and Python each spell them."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths


def from_qt(name: str) -> Path:
    """Qt takes file names on Unix for UTF-8, while Python follows the locale."""
    return Path(name if sys.platform == "win32" else os.fsdecode(name.encode()))


def to_qt(path: str | Path) -> str:
    """A file name, or a message that holds one, for Qt to use or show."""
    raw = os.fsencode(path) if isinstance(path, Path) else path.encode(errors="surrogateescape")
    return raw.decode(errors="replace")


def home() -> Path:
    """For preferences, the log and unsaved work. ``REACHBAY_HOME`` overrides it."""
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("REACHBAY_HOME") or from_qt(data) / "reachbay")


def preferences() -> QSettings:
    return QSettings(to_qt(home() / "preferences.ini"), QSettings.Format.IniFormat)
