"""New, Open and Save, and all that keeps work from being lost on the way."""

import json
from datetime import datetime
from hashlib import sha256
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from reachbay.app.document import Document
from reachbay.app.storage import from_qt, preferences, to_qt
from reachbay.app.widgets import dialogs
from reachbay.app.window.files.recovery import Backup, abandoned_backups, new_backup
from reachbay.core.errors import InputError
from reachbay.core.files.examples import EXAMPLES, load_example
from reachbay.core.files.project_file import SUFFIX, load_project, save_project
from reachbay.core.files.storage import read_bytes
from reachbay.core.model.editing.space_edits import new_project
from reachbay.core.model.project import Project

_RECENT_KEPT = 8
_BACKUP_AFTER_MS = 1000


def recent_files() -> list[Path]:
    try:
        return [from_qt(name) for name in json.loads(str(preferences().value("recent", "[]")))]
    except (ValueError, TypeError, AttributeError):
        return []


def _remember(path: Path) -> None:
    recent = [path, *(other for other in recent_files() if other != path)][:_RECENT_KEPT]
    preferences().setValue("recent", json.dumps([to_qt(each) for each in recent]))


def _fingerprint(path: Path) -> bytes | None:
    try:
        return sha256(read_bytes(path)).digest()
    except InputError:
        return None


class ProjectFiles(QObject):
    changed = Signal()
    """The file, or whether there is unsaved work, may be different."""
    warned = Signal(str)
    example_opened = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self.path: Path | None = None
        self._document, self._window = document, window
        self._saved: Project | None = document.project
        self._on_disk: bytes | None = None
        self._backup: Backup | None = None
        self._backup_timer = QTimer(self, singleShot=True, interval=_BACKUP_AFTER_MS)
        self._backup_timer.timeout.connect(self._back_up)
        document.changed.connect(self._note_edit)

    @property
    def modified(self) -> bool:
        return self._document.project != self._saved

    @property
    def name(self) -> str:
        return to_qt(self.path.name) if self.path else self._document.project.name or "Untitled"

    def begin(self, path: Path | None) -> None:
        """At start: offer what a crash left unsaved, else open the file that was asked for."""
        restored = False
        for backup in abandoned_backups():
            if restored:
                backup.release()
            else:
                restored = self._offer(backup)
        if path is not None and not (restored and path.absolute() == self.path):
            if str(path) in EXAMPLES and not path.is_file():
                self.open_example(str(path))
            else:
                self.open(path)

    def new(self) -> None:
        if self.may_close():
            self._adopt(new_project(), None)

    def open_example(self, name: str) -> None:
        if self.may_close():
            self._adopt(load_example(name), None)
            self.example_opened.emit()

    def open(self, path: Path | None = None) -> None:
        path = path or dialogs.choose_to_open(self._window, "Open", f"Reachbay projects (*{SUFFIX})")
        if path is None:
            return
        try:
            load_project(path)  # a bad file is refused before the user is asked to give anything up
            if self.may_close():
                self._adopt(load_project(path), path.absolute())
        except InputError as error:
            dialogs.ask(self._window, "Not opened", str(error), warning=True)

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        if _fingerprint(self.path) not in (self._on_disk, None):
            question = (
                f"{self.name} was changed on disk by something else. Saving over it loses those changes."
            )
            answer = dialogs.ask(
                self._window, "Changed on disk", question, "Save as…", "Overwrite", warning=True
            )
            if answer != "Overwrite":
                return answer is not None and self.save_as()
        return self._write(self.path)

    def save_as(self) -> bool:
        stem = to_qt(self.path.stem) if self.path else self.name
        path = dialogs.choose_to_save(self._window, "Save as", stem, {SUFFIX: "Reachbay project"})
        return path is not None and self._write(path.absolute())

    def may_close(self, running: str = "") -> bool:
        """Ask about unsaved work, and the ``running`` job if one is named. False if the user would stay."""
        self._finish_typing()
        warning = f"“{running}” is still running, and its result will be lost. " if running else ""
        if not self.modified:
            return not running or bool(
                dialogs.ask(self._window, "Still running", f"{warning}Discard it and quit?", "Discard")
            )
        question = f"{warning}Save the changes to {self.name}?"
        answer = dialogs.ask(self._window, "Unsaved changes", question, "Save", "Discard")
        return self.save() if answer == "Save" else answer is not None

    def drop_backup(self) -> None:
        self._backup_timer.stop()
        if self._backup is not None:
            self._backup.discard()
            self._backup = None

    def _finish_typing(self) -> None:
        """A cell or an id that is being typed counts once it loses the focus."""
        if (typing := self._window.focusWidget()) is not None and typing.inherits("QLineEdit"):
            typing.clearFocus()

    def _write(self, path: Path) -> bool:
        self._finish_typing()
        try:
            save_project(self._document.project, path)
        except InputError as error:
            dialogs.ask(
                self._window, "Not saved", f"{error}\nYour work is still open: try Save as.", warning=True
            )
            return False
        self._settle(self._document.project, path)
        return True

    def _adopt(self, project: Project, path: Path | None) -> None:
        self._document.open(project)
        self._settle(project, path)

    def _settle(self, saved: Project, path: Path | None) -> None:
        self._saved, self.path, self._on_disk = saved, path, _fingerprint(path) if path else None
        self.drop_backup()
        if path is not None:
            _remember(path)
        self.changed.emit()

    def _offer(self, backup: Backup) -> bool:
        try:
            project = load_project(backup.file)
        except InputError as error:
            backup.release()
            self.warned.emit(f"Unsaved work was found, but cannot be restored. {error}")
            return False
        origin, when = backup.origin, datetime.fromtimestamp(backup.file.stat().st_mtime)
        question = (
            f"Reachbay ended unexpectedly with unsaved work on {origin.name if origin else project.name}, "
            f"last changed {when:%Y-%m-%d %H:%M}. Restore it?\nCancel keeps it for the next start."
        )
        answer = dialogs.ask(self._window, "Unsaved work", question, "Restore", "Discard")
        if answer != "Restore":
            backup.discard() if answer else backup.release()
            return False
        self._document.open(project)
        untouched = origin is not None and origin.exists() and origin.stat().st_mtime <= when.timestamp()
        self._saved, self.path, self._backup = None, origin, backup
        self._on_disk = _fingerprint(origin) if origin and untouched else None
        self.changed.emit()
        return True

    def _note_edit(self) -> None:
        if not self._backup_timer.isActive():
            self._backup_timer.start()
        self.changed.emit()

    def _back_up(self) -> None:
        if not self.modified:
            self.drop_backup()
            return
        self._backup = self._backup or new_backup()
        try:
            if self._backup is None:
                raise InputError("its folder cannot be written.")
            self._backup.write(self._document.project, self.path)
        except InputError as error:
            self.warned.emit(f"No safety copy of unsaved work can be kept, so save often: {error}")
