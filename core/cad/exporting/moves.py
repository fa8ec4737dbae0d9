"""Where each part has gone since it was imported."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reachbay.core.cad.upright import RAISING, translation
from reachbay.core.model.component import Component
from reachbay.core.model.editing.modules import installed_parts
from reachbay.core.model.geometry import Floats, Vector, centimetres, ticks
from reachbay.core.model.orientation import UPRIGHT, Turn, followed_by, matrix, turn_between
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import placement


class Move(NamedTuple):
    """A part turns about the centre of its box, which goes by ``shift`` to ``centre``.

    In cm, in its file's axes. One that was typed in moves from its home, and without one has no ``shift``.
    """

    id: str
    name: str
    shift: Vector | None
    turn: Turn
    centre: Vector

    @property
    def is_moved(self) -> bool:
        return any(self.shift or ()) or self.turn != UPRIGHT


def exported_parts(project: Project) -> Iterator[Component]:
    """A module is one box, unless it has parts with real shapes."""
    for component in project.components:
        yield from installed_parts(component) if any(part.shape for part in component.parts) else [component]


def motion(project: Project, part: Component) -> Floats:
    """In CAD coordinates: from where its file has a part's shape to where the project has it."""
    assert part.shape is not None
    shape = project.cad.shape(part.shape)
    position = centimetres(ticks(part.position) + ticks(project.space.origin) - ticks(shape.corner))
    there = placement(shape, position, part.orientation)
    return translation(np.array(shape.corner)) @ there @ translation(-np.array(shape.corner))


def part_moves(project: Project) -> list[Move]:
    """Each part's move, for those who make it in CAD by hand."""
    ups = {source.id: source.up for source in project.cad.sources}
    moves = []
    for part in exported_parts(project):
        centre = np.add(part.position, project.space.origin) + np.divide(part.size, 2)
        start, turn, raising = None, part.orientation, RAISING[next(iter(ups.values()), "+z")]
        if part.shape is not None:
            shape = project.cad.shape(part.shape)
            start, raising = shape.corner + np.divide(shape.size, 2), RAISING[ups[shape.source]]
            centre = (motion(project, part) @ [*start, 1])[:3]
        elif part.home is not None:
            start = np.add(part.home.position, project.space.origin) + np.divide(part.home.size, 2)
            turn = turn_between(part.home.orientation, turn)
        in_file = followed_by(followed_by(raising, turn), turn_between(raising, UPRIGHT))
        shift = None if start is None else _rounded((centre - start) @ matrix(raising))
        moves.append(Move(part.id, part.name, shift, in_file, _rounded(centre @ matrix(raising))))
    return moves


def _rounded(point: Floats) -> Vector:
    x, y, z = (point.round(3) + 0.0).tolist()
    return x, y, z
