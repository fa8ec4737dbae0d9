"""Switching between the five workspaces, each of which is built when it is first needed."""

from importlib import import_module

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabWidget, QWidget

from reachbay.app.document import Document
from reachbay.app.jobs import Jobs
from reachbay.app.pages.problems import ProblemList
from reachbay.app.pages.workspace import Context, Workspace
from reachbay.app.views.stage import Stage
from reachbay.app.widgets.layout import Tabs, stacked
from reachbay.app.window.frame.docks import Dock, size_docks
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
        self._window, self.context = window, Context(document, jobs, stage, self.reveal)
        self._built: dict[str, Workspace] = {}
        self._tabs: dict[str, QTabWidget] = {}
        self._centre, self._inspectors, self._results = _Stack(), _Stack(), _Stack()
        window.setCentralWidget(self._centre)
        contents = {"Bay": outline, "Details": self._inspectors, "Results": self._results}
        self.docks = [Dock(title, content, window) for title, content in contents.items()]
        window.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        document.changed.connect(self._count_problems)

    def __getitem__(self, name: str) -> Workspace:
        if name not in self._built:
            workspace = self._built[name] = import_module(f"reachbay.app.pages.{name.lower()}").build(
                self.context
            )
            tabs = self._tabs[name] = Tabs("Results")
            tabs.setParent(self._results)
            problems = [] if workspace.centre else [("Problems", ProblemList(self.context.document))]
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
        workspace, tabs = self[name], self._tabs[name]
        self.current = name
        self._results.show_page(tabs)
        if workspace.inspector is not None:
            self._inspectors.show_page(workspace.inspector)
        wanted = [workspace.centre is None, workspace.inspector is not None, tabs.count() > 0]
        self._show_centre(workspace.centre or self.context.stage, wanted)

    def show_alone(self, page: QWidget) -> None:
        """A page that belongs to no workspace, such as the welcome."""
        self.current = ""
        self._show_centre(page, [False] * len(self.docks))

    def _show_centre(self, page: QWidget, wanted: list[bool]) -> None:
        """Docks leave before the page comes and return after it, or a large page would squeeze them."""
        for dock, stays in zip(self.docks, wanted, strict=True):
            dock.want(stays and dock.wanted)
        self._centre.show_page(page)
        for dock, shown in zip(self.docks, wanted, strict=True):
            dock.want(shown)
        self.switched.emit()

    def reveal(self, panel: QWidget) -> None:
        while (holder := panel.parentWidget()) is not None:
            if isinstance(tabs := holder.parentWidget(), QTabWidget):
                tabs.setCurrentIndex(tabs.indexOf(panel))
            panel = holder

    def reset_docks(self) -> None:
        for dock in self.docks:
            dock.go_home()
        size_docks(self._window, self.docks)

    def sections(self) -> list[Section]:
        """What each workspace has for the report."""
        return [section for name in WORKSPACES for section in self[name].sections()]

    def _count_problems(self) -> None:
        count = len(self.context.document.findings.problems)
        title = f"Problems ({count})" if count else "Problems"
        for name, tabs in self._tabs.items():
            if self._built[name].centre is None and tabs.tabText(tabs.count() - 1) != title:
                tabs.setTabText(tabs.count() - 1, title)
