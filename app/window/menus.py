"""The menus."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import get_args

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from reachbay.app.document import Document
from reachbay.app.pages.design.tables import export_components
from reachbay.app.storage import to_qt
from reachbay.app.theme import Theme
from reachbay.app.views.controls.commands import fill
from reachbay.app.widgets.text import action, no_mnemonic
from reachbay.app.window.files.project_files import ProjectFiles, recent_files
from reachbay.app.window.files.transfers import Transfers
from reachbay.app.window.help import Manual, show_about
from reachbay.app.wizard.wizard import run_wizard
from reachbay.core.files.examples import EXAMPLES

Entries = Iterable[QAction | tuple[str, Callable[[], object], str] | None]
"""Actions, or the text, command and keys of each. None is a separator."""


def menu_of(title: str, window: QWidget, *groups: Entries) -> QMenu:
    menu = QMenu(title, window)
    for group in groups:
        fill(menu, [None, *(action(menu, *entry) if isinstance(entry, tuple) else entry for entry in group)])
    return menu


def file_menu(window: QWidget, files: ProjectFiles, transfers: Transfers) -> QMenu:
    recent = QMenu("Open &recent", window)
    examples = [(label, partial(files.open_example, name), "") for name, label in EXAMPLES.items()]

    def list_recent() -> None:
        recent.clear()
        for path in recent_files():
            recent.addAction(action(recent, no_mnemonic(to_qt(path)), partial(files.open, path)))
        recent.setEnabled(not recent.isEmpty())

    submenus = recent.menuAction(), menu_of("Open &example", window, examples).menuAction()
    menu = menu_of(
        "&File",
        window,
        [("&New", files.new, "Ctrl+N"), ("&Open…", files.open, "Ctrl+O"), *submenus],
        [("&Save", files.save, "Ctrl+S"), ("Save &as…", files.save_as, "Ctrl+Shift+S")],
        [
            ("&Import components…", transfers.import_bay, "Ctrl+I"),
            ("Import CA&D or CPACS…", transfers.import_cad, "Ctrl+Shift+I"),
        ],
        [
            ("Export re&port (PDF)…", transfers.export_report, "Ctrl+P"),
            ("Export &workbook (XLSX)…", transfers.export_everything, "Ctrl+E"),
            ("Export &component table…", lambda: export_components(window, transfers.document.project), ""),
            ("Export &to CAD…", transfers.export_cad, ""),
            ("Export &views as image…", transfers.export_views, ""),
        ],
        [("&Quit", window.close, "Ctrl+Q")],
    )
    menu.aboutToShow.connect(list_recent)
    return menu


def edit_menu(window: QWidget, document: Document, *groups: Entries) -> QMenu:
    stack = document.undo_stack
    undo, redo = stack.createUndoAction(window, "&Undo"), stack.createRedoAction(window, "&Redo")
    undo.setShortcut(QKeySequence.StandardKey.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    wizard = action(window, "Answer Procedure III in the &wizard…", lambda: run_wizard(window, document))
    menu = menu_of("&Edit", window, [undo, redo], *groups, [wizard])
    menu.aboutToShow.connect(lambda: wizard.setEnabled(bool(document.project.components)))
    return menu


def window_menu(window: QWidget, theme: Theme, set_theme: Callable[[Theme], None], *groups: Entries) -> QMenu:
    themes = QActionGroup(window)
    for each in get_args(Theme):
        choice = action(themes, f"&{each.capitalize()}", partial(set_theme, each))
        choice.setCheckable(True)
        choice.setChecked(each == theme)
    return menu_of("&Window", window, *groups, [menu_of("&Theme", window, themes.actions()).menuAction()])


def help_menu(window: QWidget) -> QMenu:
    def show_manual() -> None:
        manual = window.findChild(Manual) or Manual(window)
        manual.show()
        manual.raise_()

    about = partial(show_about, window)
    return menu_of("&Help", window, [("&Manual", show_manual, "F1"), ("&About Reachbay", about, "")])
