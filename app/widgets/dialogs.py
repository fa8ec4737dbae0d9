"""Questions that need an answer before work can go on, and asking for a file name."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from reachbay.app.storage import from_qt, preferences, to_qt
from reachbay.core.errors import InputError


def ask(parent: QWidget, title: str, question: str, *answers: str, warning: bool = False) -> str | None:
    """The chosen answer, or None for Cancel. With no answers, it only informs. The first is the default."""
    icons = QMessageBox.Icon
    box = QMessageBox(
        icons.Warning if warning else icons.Question if answers else icons.Information,
        title,
        "",
        parent=parent,
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    lines = to_qt(question).splitlines()
    box.setText("\n".join(line[:400] for line in lines[:12]) + ("\n…" if len(lines) > 12 else ""))
    if len(lines) > 12:
        box.setDetailedText("\n".join(lines))
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton("Cancel" if answers else "OK", QMessageBox.ButtonRole.RejectRole)
    if buttons:
        box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((a for a, b in zip(answers, buttons, strict=True) if b is box.clickedButton()), None)


def choose_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """``kinds`` is a Qt name filter such as ``Tables (*.csv *.xlsx)``."""
    name, _ = QFileDialog.getOpenFileName(parent, title, _folder(), f"{kinds};;All files (*)")
    return _remembered(from_qt(name)) if name else None


def choose_to_save(parent: QWidget, title: str, stem: str, formats: Mapping[str, str]) -> Path | None:
    """``formats`` gives the name of each suffix. The path that comes back ends in one of them."""
    filters = {f"{label} (*{suffix})": suffix for suffix, label in formats.items()}
    proposal = re.sub(r'[\\/:*?"<>|\x00-\x1f]+', " ", stem).strip()[:80] or "untitled"
    name, chosen = QFileDialog.getSaveFileName(parent, title, f"{_folder()}/{proposal}", ";;".join(filters))
    if not name:
        return None
    path = from_qt(name)
    if path.suffix.lower() not in formats:
        path = path.with_name(path.name + filters.get(chosen, next(iter(formats))))
        if path.exists() and not ask(parent, title, f"{path.name} already exists. Replace it?", "Replace"):
            return None
    return _remembered(path)


def export(parent: QWidget, stem: str, formats: Mapping[str, str], write: Callable[[Path], object]) -> None:
    """Ask where, write, and say so if that fails."""
    if (path := choose_to_save(parent, "Export", stem, formats)) is not None:
        try:
            write(path)
        except InputError as error:
            ask(parent, "Not exported", str(error), warning=True)


def _folder() -> str:
    return str(preferences().value("folder", to_qt(Path.cwd())))


def _remembered(path: Path) -> Path:
    preferences().setValue("folder", to_qt(path.parent))
    return path
