"""The main window, which joins the document, the workspaces and the files."""

from typing import cast, get_args

from PySide6.QtCore import QByteArray, QMargins, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.storage import from_qt, preferences
from reachbay.app.theme import Theme, apply_theme
from reachbay.app.views.opengl import why_no_opengl
from reachbay.app.views.stage import Stage
from reachbay.app.window.bay.actions import BayActions
from reachbay.app.window.bay.checks import keep_checking
from reachbay.app.window.bay.outline import Outline
from reachbay.app.window.files.project_files import ProjectFiles
from reachbay.app.window.files.transfers import Transfers
from reachbay.app.window.frame.focus import focus_next_control, focus_next_panel
from reachbay.app.window.frame.notice import Notice
from reachbay.app.window.frame.status import StatusBar
from reachbay.app.window.frame.top_bar import TopBar
from reachbay.app.window.menus import Entries, edit_menu, file_menu, help_menu, menu_of, window_menu
from reachbay.app.window.welcome import Welcome
from reachbay.app.window.workspaces import Workspaces

_ARRANGEMENT = 1
"""The version of the remembered panels; another one is not restored."""
_FIRST_SIZE = QSize(1600, 960)
_FRAME = QMargins(4, 32, 4, 4)
"""Room for the title bar and borders, whose size is not known until the window shows."""


class MainWindow(QMainWindow):
    def __init__(self, use_opengl: bool = True) -> None:
        super().__init__()
        saved = str(preferences().value("theme", "system"))
        self.theme = cast(Theme, saved if saved in get_args(Theme) else "system")
        apply_theme(self.theme)
        self.document, self.jobs = Document(parent=self), Jobs(self)
        self.document.opened.connect(self.jobs.cancel_all)
        self.files, self.bay_actions = ProjectFiles(self.document, self), BayActions(self.document, self)
        self.stage = Stage(
            self.document, why_no_opengl() if use_opengl else "it was switched off with --no-opengl"
        )
        self.outline = Outline(self.document, self.bay_actions, self.stage)
        self.workspaces = Workspaces(self, self.document, self.jobs, self.stage, self.outline)
        self.top_bar, self.status = (
            TopBar(self.document, self.workspaces.show),
            StatusBar(self.document, self.jobs),
        )
        self.notice = Notice(self)
        self.addToolBar(self.top_bar)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.stage.addActions(self.bay_actions.on_selection)
        self.transfers = Transfers(self, self.workspaces, self.notice, self.files)
        self.welcome = Welcome(self.files, self.transfers)
        self._add_menus()
        keep_checking(self.document, self.jobs, self)

        self.document.opened.connect(self._leave_welcome)
        self.document.refused.connect(self.notice.say)
        self.files.warned.connect(self.notice.say)
        self.files.example_opened.connect(self._show_example)
        self.files.changed.connect(self._show_title)
        self.bay_actions.added.connect(self._fill_in)
        self.workspaces.switched.connect(self._follow_workspace)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self._docks_sized = self._restore_layout()
        self.workspaces.show_alone(self.welcome)
        self.welcome.setFocus()
        self._show_title()

    def _add_menus(self) -> None:
        commands, bay, workspaces = self.stage.commands, self.bay_actions, self.workspaces
        panels: Entries = [
            ("&Open or shut the results", workspaces.toggle_drawer, "Ctrl+J"),
            *(dock.toggleViewAction() for dock in workspaces.docks[:2]),
            ("&Reset the panels", workspaces.reset_docks, ""),
            ("Go to the &next panel", self.focus_next_panel, "F6"),
        ]
        find = [("&Find in the tree", self._find, "Ctrl+F")]
        for made in (
            file_menu(self, self.files, self.transfers),
            edit_menu(self, self.document, find, bay.adding, bay.on_selection, commands.turning),
            menu_of("&View", self, commands.viewing, commands.hiding),
            window_menu(self, self.theme, self.set_theme, self.top_bar.switches.values(), panels),
            help_menu(self),
        ):
            self.menuBar().addMenu(made)

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        preferences().setValue("theme", theme)
        apply_theme(theme)
        self.top_bar.restyle()

    def _follow_system_theme(self) -> None:
        self.set_theme(self.theme)

    def _panels(self) -> list[QWidget]:
        outline, details, results = self.workspaces.docks
        return [panel for panel in (outline, self.centralWidget(), details, results) if panel]

    def focus_next_panel(self) -> None:
        focus_next_panel(self._panels())

    def focusNextPrevChild(self, forwards: bool) -> bool:
        parts = (self.top_bar, *self._panels(), self.notice, self.status)
        return focus_next_control([part for part in parts if not part.isWindow()], forwards)

    def _find(self) -> None:
        if self.workspaces.shows_bay:
            self.workspaces.docks[0].reopen()
            self.outline.search.setFocus()
            self.outline.search.selectAll()

    def _fill_in(self) -> None:
        self.workspaces.show("Design")
        if (form := self.workspaces["Design"].inspector) is not None:
            self.workspaces.reveal(form)
            form.setFocus(Qt.FocusReason.TabFocusReason)

    def _leave_welcome(self) -> None:
        self.notice.hide()
        if not self.workspaces.current:
            self.workspaces.show("Design")

    def _show_example(self) -> None:
        """In a workspace where what it is an example of can be seen."""
        if self.document.project.cost.systems:
            self.workspaces.show("Cost")
        elif not self.workspaces.shows_bay:
            self.workspaces.show("Design")

    def _follow_workspace(self) -> None:
        self.bay_actions.set_active(self.workspaces.shows_bay)
        if self.workspaces.current:
            self.top_bar.switches[self.workspaces.current].setChecked(True)
        for bar in (self.top_bar, self.status):
            bar.setVisible(bool(self.workspaces.current))
        if self.top_bar.isAncestorOf(self.focusWidget() or self):  # an arrow key would change the method
            self.focus_next_panel()
        if self.workspaces.current and not self._docks_sized:
            self._docks_sized = True
            self.workspaces.reset_docks()

    def _show_title(self) -> None:
        name = " ".join(self.files.name.split())[:100].replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – Reachbay" if self.workspaces.current else "Reachbay[*]")
        self.setWindowModified(self.files.modified)

    def _restore_layout(self) -> bool:
        """False if no arrangement of the docks was remembered."""
        geometry, docks = (preferences().value(key) for key in ("geometry", "docks"))
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize().shrunkBy(_FRAME)
            self.resize(room.boundedTo(_FIRST_SIZE))
        return isinstance(docks, QByteArray) and self.restoreState(docks, _ARRANGEMENT)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close(next((job.name for job in self.jobs.running if job.asked), "")):
            event.ignore()
            return
        settings = preferences()
        settings.setValue("geometry", self.saveGeometry())
        if self._docks_sized:
            settings.setValue("docks", self.saveState(_ARRANGEMENT))
        self.hide()
        self.jobs.shut_down()
        self.files.drop_backup()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.notice.place()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [from_qt(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # Later, since the program that the file came from waits until this returns.
        QTimer.singleShot(0, self, lambda: self.transfers.take(*paths))
