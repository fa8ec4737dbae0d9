"""A copy of unsaved work, kept beside a lock that tells a running window from one that crashed."""

import contextlib
import os
import secrets
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile

from reachbay.app.storage import home, to_qt
from reachbay.core.files.project_file import SUFFIX, save_project
from reachbay.core.files.storage import write_bytes
from reachbay.core.model.project import Project


class Backup(NamedTuple):
    """Held by one window at a time, until ``discard`` or ``release``."""

    file: Path
    lock: QLockFile

    @classmethod
    def claim(cls, file: Path) -> "Backup | None":
        lock = QLockFile(to_qt(file.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # stale only if its process is gone, never by age
        return cls(file, lock) if lock.tryLock(0) else None

    @property
    def origin(self) -> Path | None:
        """The file that the work belongs to, if it was ever saved."""
        with contextlib.suppress(OSError):
            if name := self.file.with_suffix(".origin").read_bytes():
                return Path(os.fsdecode(name))
        return None

    def write(self, project: Project, origin: Path | None) -> None:
        write_bytes(self.file.with_suffix(".origin"), os.fsencode(origin or ""))
        save_project(project, self.file)

    def discard(self) -> None:
        for file in (self.file, self.file.with_suffix(".origin")):
            with contextlib.suppress(OSError):
                file.unlink()
        self.release()

    def release(self) -> None:
        self.lock.unlock()


def _folder() -> Path:
    return home() / "unsaved"


def new_backup() -> Backup | None:
    """None if the folder cannot be written."""
    with contextlib.suppress(OSError):
        _folder().mkdir(parents=True, exist_ok=True)
    return Backup.claim(_folder() / f"{secrets.token_hex(8)}{SUFFIX}")


def abandoned_backups() -> list[Backup]:
    """Those whose window ended without saving or discarding them, the newest first."""
    claimed = (Backup.claim(file) for file in _folder().glob(f"*{SUFFIX}"))
    return sorted(filter(None, claimed), key=lambda backup: -backup.file.stat().st_mtime)
