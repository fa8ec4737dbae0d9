"""Switching between the five workspaces, each of which is built when it is first needed."""

from importlib import import_module
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.pages.problems import ProblemList
from reachbay.app.pages.workspace import WORKSPACES, Context, Workspace
from reachbay.app.views.stage import Stage
from reachbay.app.widgets.layout import Fitting, tabs_round
from reachbay.app.window.frame.docks import Dock, size_sides
from reachbay.app.window.frame.drawer import Drawer
from reachbay.core.results.section import Section

_DRAWER_SHARE = 0.35
"""Of the window's height, until the user drags its edge."""
_ANY_HEIGHT = 2**24 - 1


class _Stack(QStackedWidget):
    """Needs only the room of the page that it shows."""

    def show_page(self, page: QWidget) -> None:
        for index in reversed(range(self.count())):
            if (other := self.widget(index)) is not None and other is not page:
                self.removeWidget(other)
        if self.indexOf(page) < 0:
            self.addWidget(page)
        page.show()


class _Built(NamedTuple):
    """A workspace, and what holds its parts in the window."""

    workspace: Workspace
    centre: QWidget | None
    side: QWidget | None
    drawer: Drawer


class Workspaces(QObject):
    switched = Signal()

    def __init__(
        self, window: QMainWindow, document: Document, jobs: Jobs, stage: Stage, outline: QWidget
    ) -> None:
        super().__init__(window)
        self.current = ""
        self._window, self.context = window, Context(document, jobs, stage, self.reveal, self.show)
        self._built: dict[str, _Built] = {}
        self._centre, self._inspectors, self._results = _Stack(), _Stack(), _Stack()
        self._drawer_share, self._drawer_open = _DRAWER_SHARE, False
        window.setCentralWidget(self._centre)
        contents = {"Tree": outline, "Details": self._inspectors, "Results": self._results}
        self.docks = [Dock(title, content, window) for title, content in contents.items()]
        window.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)

    def __getitem__(self, name: str) -> Workspace:
        if name not in self._built:
            self._built[name] = self._build(name)
        return self._built[name].workspace

    def _build(self, name: str) -> _Built:
        """Beside the bay the drawer starts shut, which leaves most of the window to the view."""
        workspace: Workspace = import_module(f"reachbay.app.pages.{name.lower()}").build(self.context)
        pages = [*workspace.results]
        if workspace.centre is None and not any(page.findChild(ProblemList) for _, page in pages):
            pages.append(("Problems", ProblemList(self.context.document)))
        drawer = Drawer(pages, is_open=workspace.centre is not None)
        drawer.setParent(self._results)
        drawer.toggled.connect(self._size_drawer)
        for problems in drawer.findChildren(ProblemList):
            problems.count_in_tabs()
        centre = Fitting(workspace.centre, self._centre) if workspace.centre else None
        side = Fitting(workspace.inspector, self._inspectors, width=54) if workspace.inspector else None
        return _Built(workspace, centre, side, drawer)

    @property
    def drawer(self) -> Drawer:
        return self._built[self.current].drawer

    @property
    def shows_bay(self) -> bool:
        return bool(self.current) and self[self.current].centre is None

    def show(self, name: str) -> None:
        self[name]
        _, centre, side, drawer = self._built[name]
        self.current = name
        self._results.show_page(drawer)
        if side is not None:
            self._inspectors.show_page(side)
        self._size_drawer()
        self._show_centre(
            centre or self.context.stage, [centre is None, side is not None, drawer.count() > 0]
        )

    def show_alone(self, page: QWidget) -> None:
        """A page that belongs to no workspace, such as the welcome."""
        self.current = ""
        self._show_centre(page, [False] * len(self.docks))

    def _show_centre(self, page: QWidget, wanted: list[bool]) -> None:
        """The page comes last, since the views would be drawn again for each dock that takes room."""
        if (old := self._centre.currentWidget()) is not None and old is not page:
            self._centre.removeWidget(old)
        for dock, shown in zip(self.docks, wanted, strict=True):
            dock.want(shown)
        self.switched.emit()
        if (layout := self._window.layout()) is not None:
            layout.activate()
        page.resize(self._centre.size())
        self._centre.show_page(page)

    def toggle_drawer(self) -> None:
        if self.current:
            self.drawer.toggle()

    def _size_drawer(self) -> None:
        if not self.current or not self.drawer.count():
            return
        dock, is_open, strip = self.docks[2], self.drawer.is_open, self.drawer.tabBar().sizeHint().height()
        if self._drawer_open and not is_open and dock.isVisible() and dock.height() > 3 * strip:
            self._drawer_share = dock.height() / self._window.height()
        self._results.setMaximumHeight(_ANY_HEIGHT if is_open else strip)
        if (layout := dock.layout()) is not None:
            layout.activate()  # or the dock keeps to the old limit
        if is_open and not self._drawer_open:
            height = max(round(self._drawer_share * self._window.height()), 8 * strip * self.shows_bay)
            self._window.resizeDocks([dock], [height], Qt.Orientation.Vertical)
        self._drawer_open = is_open

    def reveal(self, panel: QWidget) -> None:
        for name, (_, *holders) in self._built.items():
            for holder, dock in zip(holders, (None, *self.docks[1:]), strict=True):
                if holder is not None and holder.isAncestorOf(panel):
                    if name != self.current:
                        self.show(name)
                    if dock is not None:
                        dock.reopen()
        for tabs, page in tabs_round(panel):
            tabs.bring_up(page)

    def reset_docks(self) -> None:
        for dock in self.docks:
            dock.reopen()
        size_sides(self._window, self.docks[:2])
        self._drawer_share, self._drawer_open = _DRAWER_SHARE, False
        self._size_drawer()

    def sections(self) -> list[Section]:
        """What each workspace has for the report."""
        return [section for name in WORKSPACES for section in self[name].sections()]
