"""The one preview-and-Apply state: what the views show as proposed is what Apply applies."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from reachbay.app.pages.workspace import Context
from reachbay.app.views.scene import Overlay
from reachbay.core.model.editing.layout_edits import keep_layout
from reachbay.core.model.project import Project
from reachbay.core.optimize.merit import Merit

_MERITS_KEPT = 60


class Proposal(NamedTuple):
    """``name`` is the caption and the undo step; ``project`` has the proposed bay and settings.

    With ``earlier_name``, Apply first saves the open bay as a layout of that name.
    """

    name: str
    project: Project
    marked: tuple[str, ...] = ()
    earlier_name: str = ""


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
        self._merits: deque[Merit] = deque(maxlen=_MERITS_KEPT)
        self.saved_as = ""
        """The name of the layout that the last Apply kept."""
        self._stage.overlay_changed.connect(self.changed)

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
            names = ("Now", "Proposed")
            self._stage.present(
                panel, Overlay(proposal.name, proposal.project, project, names, marked=proposal.marked)
            )
        self.changed.emit()

    def apply(self) -> None:
        if (shown := self.shown) is not None:
            project, self.saved_as = self._document.project, ""
            if shown.earlier_name:
                project, self.saved_as = keep_layout(project, shown.earlier_name)
            self._document.edit(shown.name, project.with_bay(shown.project, settings=shown.project.settings))

    def remember(self, *merits: Merit) -> None:
        """So that what a panel's search has planned is not planned again."""
        self._merits.extend(merit for merit in merits if not (merit.unplanned or self.merit(merit.project)))

    def merit(self, project: Project) -> Merit | None:
        return next((merit for merit in reversed(self._merits) if is_among(project, [merit.project])), None)


def proposals_of(context: Context) -> Proposals:
    return context.stage.findChild(Proposals) or Proposals(context)
