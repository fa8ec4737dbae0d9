"""The bar under the menus: the workspaces, and the method and opening that everything is shown for."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from reachbay.app.document import Document
from reachbay.app.pages.workspace import WORKSPACES
from reachbay.app.widgets.forms.cells import field_help
from reachbay.app.widgets.text import Choice, Label, action, tooltip
from reachbay.core.model.fields import describe
from reachbay.core.model.settings import METHOD_LABELS, Settings

_STYLE = """
QToolBar { border: none; border-bottom: 1px solid palette(mid); spacing: 4px; padding: 0 6px; }
QToolButton { border: none; border-bottom: 3px solid transparent; padding: 3px 10px 1px; font-weight: bold; }
QToolButton:hover { border-bottom-color: palette(mid); }
QToolButton:checked { border-bottom-color: palette(highlight); color: palette(highlight); }
"""


class TopBar(QToolBar):
    def __init__(self, document: Document, show: Callable[[str], None]) -> None:
        super().__init__("Workspaces", movable=False)
        self.setObjectName("Workspaces")
        self._document = document
        self.toggleViewAction().setVisible(False)
        self.switches = {}
        group = QActionGroup(self)
        for number, (name, help) in enumerate(WORKSPACES.items(), 1):
            switch = self.switches[name] = action(group, name, partial(show, name), f"Ctrl+{number}")
            switch.setCheckable(True)
            switch.setToolTip(tooltip(f"{help} (Ctrl+{number})"))
            self.addAction(switch)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.method, self.opening = Choice("Method", METHOD_LABELS), Choice("Opening", width=17)
        for field, choice in (("method", self.method), ("opening", self.opening)):
            spec = describe(Settings)[field]
            self.addWidget(Label(f"  {spec.label}"))
            self.addWidget(choice)
            choice.setToolTip(field_help(spec))
        self.method.activated.connect(lambda: self._set("method", method=self.method.value))
        self.opening.activated.connect(self._choose_opening)
        document.changed.connect(self._refresh)
        self._refresh()
        self.restyle()

    def restyle(self) -> None:
        """A style sheet reads the palette once, so it is set again with the theme."""
        self.setStyleSheet(_STYLE)

    def _set(self, what: str, **changes: object) -> None:
        self._document.attempt(f"Change {what}", lambda project: project.with_settings(**changes))

    def _choose_opening(self) -> None:
        if self.opening.value is None:
            self._set("opening", all_openings=True)
        else:
            self._set("opening", opening=self.opening.value, all_openings=False)

    def _refresh(self) -> None:
        project = self._document.project
        self.method.choose(project.settings.method)
        openings: dict[str | None, str] = {opening.id: opening.label for opening in project.space.openings}
        several = len(openings) > 1
        self.opening.offer(openings | {None: "each component's best"} if several else openings)
        every = several and project.settings.all_openings
        self.opening.choose(project.opening.id if project.opening and not every else None)
        self.opening.setEnabled(project.opening is not None)
