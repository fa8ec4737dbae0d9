"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, get_args

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from reachbay.app.pages.design.tables import export_components
from reachbay.app.storage import to_qt
from reachbay.app.theme import Theme
from reachbay.app.widgets.text import no_mnemonic
from reachbay.app.window import transfers
from reachbay.app.window.bay_actions import action
from reachbay.app.window.help import Manual, show_about
from reachbay.app.window.project_files import recent_files
from reachbay.app.wizard.wizard import run_wizard
from reachbay.core.files.examples import EXAMPLES

if TYPE_CHECKING:
    from reachbay.app.window.main_window import MainWindow

_Keys = QKeySequence.StandardKey


def add_menus(window: "MainWindow") -> None:
    for title, fill in (("&File", _file), ("&Edit", _edit), ("&View", _view), ("&Help", _help)):
        menu = QMenu(title, window)
        fill(menu, window)
        window.menuBar().addMenu(menu)


def _file(menu: QMenu, window: "MainWindow") -> None:
    files = window.files
    menu.addActions(
        [action(menu, "&New", files.new, _Keys.New), action(menu, "&Open…", files.open, _Keys.Open)]
    )
    recent, examples = QMenu("Open &recent", menu), QMenu("Open &example", menu)
    examples.addActions(
        [action(examples, label, partial(files.open_example, name)) for name, label in EXAMPLES.items()]
    )

    def list_recent() -> None:
        recent.clear()
        paths = recent_files()
        recent.addActions(
            [action(recent, no_mnemonic(to_qt(path)), partial(files.open, path)) for path in paths]
        )
        recent.setEnabled(bool(paths))

    menu.aboutToShow.connect(list_recent)
    menu.addMenu(recent)
    menu.addMenu(examples)
    groups: tuple[list[tuple[str, Callable[[], object], str]], ...] = (
        [("&Save", files.save, "Ctrl+S"), ("Save &as…", files.save_as, "Ctrl+Shift+S")],
        [("&Import components…", partial(transfers.import_bay, window), "Ctrl+I")],
        [
            ("Export re&port (PDF)…", partial(transfers.export_report, window), "Ctrl+P"),
            ("Export &workbook (XLSX)…", partial(transfers.export_everything, window), "Ctrl+E"),
            ("Export &component table…", lambda: export_components(window, window.document.project), ""),
            ("Export &views as image…", partial(transfers.export_views, window), ""),
        ],
        [("&Quit", window.close, "Ctrl+Q")],
    )
    for group in groups:
        menu.addSeparator()
        menu.addActions([action(menu, *entry) for entry in group])


def _edit(menu: QMenu, window: "MainWindow") -> None:
    stack = window.document.undo_stack
    undo, redo = stack.createUndoAction(menu, "&Undo"), stack.createRedoAction(menu, "&Redo")
    undo.setShortcut(_Keys.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    menu.addActions([undo, redo])
    for group in (window.bay_actions.adding, window.bay_actions.on_selection):
        menu.addSeparator()
        menu.addActions(group)
    wizard = action(menu, "Answer Procedure III in the &wizard…", lambda: run_wizard(window, window.document))
    menu.aboutToShow.connect(lambda: wizard.setEnabled(bool(window.document.project.components)))
    menu.addSeparator()
    menu.addAction(wizard)


def _view(menu: QMenu, window: "MainWindow") -> None:
    menu.addActions(list(window.top_bar.switches.values()))
    menu.addSeparator()
    menu.addAction(action(menu, "&Fit the bay into view", window.stage.fit, "Ctrl+0"))
    menu.addAction(action(menu, "Go to the &next panel", window.focus_next_panel, "F6"))
    menu.addSeparator()
    menu.addActions([dock.toggleViewAction() for dock in window.workspaces.docks])
    menu.addAction(action(menu, "&Reset the panels", window.workspaces.reset_docks))
    themes = QMenu("&Theme", menu)
    group = QActionGroup(themes)
    for theme in get_args(Theme):
        choice = action(group, f"&{theme.capitalize()}", partial(window.set_theme, theme))
        choice.setCheckable(True)
        choice.setChecked(theme == window.theme)
        themes.addAction(choice)
    menu.addMenu(themes)


def _help(menu: QMenu, window: "MainWindow") -> None:
    def show_manual() -> None:
        manual = window.findChild(Manual) or Manual(window)
        manual.show()
        manual.raise_()

    menu.addAction(action(menu, "&Manual", show_manual, "F1"))
    menu.addAction(action(menu, "&About Reachbay", partial(show_about, window)))
