"""What a proposed layout depends on, and how it is applied."""

from collections.abc import Iterable

from reachbay.app.document import Document
from reachbay.core.model.project import Project
from reachbay.core.optimize.problem.statement import with_layout_of


def inputs(project: Project) -> object:
    """The solver's settings are not among them: a layout is no worse for a new time limit."""
    bay = project.space, project.components, project.connections, project.separations
    return *bay, project.settings, project.answers


def is_among(project: Project, layouts: Iterable[Project]) -> bool:
    return any(inputs(project) == inputs(layout) for layout in layouts)


def apply(document: Document, layout: Project) -> None:
    document.edit("Apply optimized layout", with_layout_of(document.project, layout))
