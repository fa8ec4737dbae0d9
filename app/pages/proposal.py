"""The one preview-and-Apply state: what the views show as proposed is what Apply applies."""

from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from reachbay.app.pages.workspace import Context
from reachbay.app.views.scene import Overlay
from reachbay.app.widgets.text import button
from reachbay.core.model.project import Project


class Proposal(NamedTuple):
    """``name`` is the caption and the undo step; ``project`` has the proposed bay."""

    name: str
    project: Project
    marked: tuple[str, ...] = ()


def inputs(project: Project) -> object:
    """What a proposal depends on. A layout is no worse for a new time limit, so not the solver's settings."""
    bay = project.space, project.components, project.connections, project.separations
    return *bay, project.settings, project.answers


def is_among(project: Project, layouts: Iterable[Project]) -> bool:
    return any(inputs(project) == inputs(layout) for layout in layouts)


class Proposals(QObject):
    """Each panel may offer one. The views show the latest whose panel is in sight."""

    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context.stage)
        self._document, self._stage = context.document, context.stage
        self._offers: dict[QWidget, tuple[Proposal, Project]] = {}

    @property
    def shown(self) -> Proposal | None:
        overlay = self._stage.overlay
        return next((offer for offer, _ in self._offers.values() if offer.project is overlay.project), None)

    def offer(self, panel: QWidget, proposal: Proposal | None) -> None:
        """None takes the panel's offer back. A panel offers afresh whenever the project changes."""
        project = self._document.project
        if proposal is None or is_among(project, [proposal.project]):
            self._offers.pop(panel, None)
            self._stage.present(panel, None)
        elif (proposal, project) != self._offers.get(panel):
            self._offers[panel] = proposal, project
            panel.installEventFilter(self)
            names = ("Now", "Proposed")
            self._stage.present(
                panel, Overlay(proposal.name, proposal.project, project, names, marked=proposal.marked)
            )
        self.changed.emit()

    def apply(self) -> None:
        if (shown := self.shown) is not None:
            self._document.edit(shown.name, self._document.project.with_bay(shown.project))

    def apply_button(self) -> QPushButton:
        made = button("Apply", self.apply, "Make the change that the views show. Undo takes it back.")
        made.setEnabled(False)
        self.changed.connect(lambda: made.setEnabled(self.shown is not None))
        return made

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide):
            self.changed.emit()
        return False


def proposals_of(context: Context) -> Proposals:
    return context.stage.findChild(Proposals) or Proposals(context)
