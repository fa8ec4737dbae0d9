"""What decides a scene, besides the project: a panel's overlay, and the user's switches."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self

from reachbay.core.model.geometry import Face
from reachbay.core.model.project import Project
from reachbay.core.results.sketch import Sketch

Coloring = Literal["score", "type"]


@dataclass(frozen=True)
class Overlay(Sketch):
    """What a panel asks the views to show besides, or instead of, the open project."""

    caption: str = ""
    project: Project | None = None
    """Shown in place of the open project."""
    before: Project | None = None
    """Compared with the shown project: side by side, or as ghosts with arrows."""
    names: tuple[str, str] = ("Before", "After")
    show_rules: bool = False

    @classmethod
    def of(cls, sketch: Sketch, **changes: Any) -> Self:
        return cls(**(vars(sketch) | changes))


class Cut(NamedTuple):
    """A section plane: all that lies between the wall ``face`` and the coordinate ``at`` is taken away."""

    face: Face
    at: float


class Display(NamedTuple):
    coloring: Coloring = "score"
    hidden: Collection[str] = ()
    connections: bool = True
    """If False, only those of the selected components are drawn."""
    scored_boxes: bool = False
    """Draw the box round each real shape, and the boxes fitted to structure."""
    cut: Cut | None = None
    from_eyes: bool = False
