"""Switching between the five workspaces, each of which is built when it is first needed."""

from importlib import import_module

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QTabWidget, QWidget

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.views.stage import Stage
from reachbay.app.widgets.layout import stacked
from reachbay.app.widgets.text import named
from reachbay.app.window.problems import ProblemList
from reachbay.core.results.section import Section

WORKSPACES = {
    "Design": "Define the space, its openings and the components.",
    "Assess": "See the scores, why they are so, and what to change.",
    "Optimize": "Find the best layout that can be built.",
    "Cost": "Estimate direct maintenance cost against an aircraft in service.",
    "Lifecycle": "Simulate the aircraft's life, with and without prognostics.",
}


class _Stack(QStackedWidget):
    """Needs only the room of the page that it shows."""

    def show_page(self, page: QWidget) -> None:
        for index in reversed(range(self.count())):
            if (other := self.widget(index)) is not None and other is not page:
                self.removeWidget(other)
        if self.indexOf(page) < 0:
            self.addWidget(page)
        page.show()


class Workspaces(QObject):
    switched = Signal()

    def __init__(
        self, window: QMainWindow, document: Document, jobs: Jobs, stage: Stage, outline: QWidget
    ) -> None:
        super().__init__(window)
        self.current = ""
        self._window, self._context = window, Context(document, jobs, stage, self.reveal)
        self._built: dict[str, Workspace] = {}
        self._tabs: dict[str, QTabWidget] = {}
        self._closed: set[QDockWidget] = set()
        self._centre, self._inspectors, self._results = _Stack(), _Stack(), _Stack()
        window.setCentralWidget(self._centre)
        area = Qt.DockWidgetArea
        self.docks = [
            self._dock("Bay", outline, area.LeftDockWidgetArea),
            self._dock("Details", self._inspectors, area.RightDockWidgetArea),
            self._dock("Results", self._results, area.BottomDockWidgetArea),
        ]
        self._wanted = [True] * len(self.docks)
        window.setCorner(Qt.Corner.BottomRightCorner, area.RightDockWidgetArea)
        document.changed.connect(self._count_problems)

    def _dock(self, title: str, content: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setWidget(content)
        self._window.addDockWidget(area, dock)
        return dock

    def __getitem__(self, name: str) -> Workspace:
        if name not in self._built:
            workspace = self._built[name] = import_module(f"reachbay.app.pages.{name.lower()}").build(
                self._context
            )
            tabs = self._tabs[name] = named(QTabWidget(self._results, documentMode=True), "Results")
            tabs.hide()
            problems = [] if workspace.centre else [("Problems", ProblemList(self._context.document))]
            for title, panel in (*workspace.results, *problems):
                tabs.addTab(stacked(panel, margin=4), title)
            for panel, stack in ((workspace.inspector, self._inspectors), (workspace.centre, self._centre)):
                if panel is not None:
                    panel.setParent(stack)
            self._count_problems()
        return self._built[name]

    @property
    def tabs(self) -> QTabWidget:
        return self._tabs[self.current]

    @property
    def shows_bay(self) -> bool:
        return bool(self.current) and self[self.current].centre is None

    def show(self, name: str) -> None:
        workspace = self[name]
        self.current = name
        self._centre.show_page(workspace.centre or self._context.stage)
        self._results.show_page(self._tabs[name])
        if workspace.inspector is not None:
            self._inspectors.show_page(workspace.inspector)
        self._show_docks(
            [workspace.centre is None, workspace.inspector is not None, self._tabs[name].count() > 0]
        )

    def show_alone(self, page: QWidget) -> None:
        """A page that belongs to no workspace, such as the welcome."""
        self.current = ""
        self._centre.show_page(page)
        self._show_docks([False] * len(self.docks))

    def _show_docks(self, wanted: list[bool]) -> None:
        """A dock that the user has closed stays closed."""
        for dock, was, now in zip(self.docks, self._wanted, wanted, strict=True):
            if was and self._window.isVisible():
                (self._closed.add if dock.isHidden() else self._closed.discard)(dock)
            dock.setVisible(now and dock not in self._closed)
            dock.toggleViewAction().setEnabled(now)
        self._wanted = wanted
        self.switched.emit()

    def reveal(self, panel: QWidget) -> None:
        while (holder := panel.parentWidget()) is not None:
            if isinstance(tabs := holder.parentWidget(), QTabWidget):
                tabs.setCurrentIndex(tabs.indexOf(panel))
            panel = holder

    def reset_docks(self) -> None:
        area = Qt.DockWidgetArea
        self._closed.clear()
        homes = (area.LeftDockWidgetArea, area.RightDockWidgetArea, area.BottomDockWidgetArea)
        for dock, home, wanted in zip(self.docks, homes, self._wanted, strict=True):
            dock.setFloating(False)
            self._window.addDockWidget(home, dock)
            dock.setVisible(wanted)
        self.size_docks()

    def size_docks(self) -> None:
        character, window = self._window.fontMetrics().averageCharWidth(), self._window
        widths = [max(35 * character, window.width() // 6), max(48 * character, window.width() // 4)]
        window.resizeDocks(self.docks[:2], widths, Qt.Orientation.Horizontal)
        window.resizeDocks(self.docks[2:], [round(window.height() * 0.38)], Qt.Orientation.Vertical)

    def sections(self) -> list[Section]:
        """What each workspace has for the report."""
        return [section for name in WORKSPACES for section in self[name].sections()]

    def _count_problems(self) -> None:
        count = len(self._context.document.findings.problems)
        title = f"Problems ({count})" if count else "Problems"
        for name, tabs in self._tabs.items():
            if self._built[name].centre is None and tabs.tabText(tabs.count() - 1) != title:
                tabs.setTabText(tabs.count() - 1, title)
