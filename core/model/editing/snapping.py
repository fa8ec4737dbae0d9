"""The edits that a drag makes, and where it settles: against a nearby edge, else on the grid."""

from collections.abc import Collection, Sequence

import numpy as np

from reachbay.core.errors import InputError
from reachbay.core.model.bay import Bay
from reachbay.core.model.editing.edits import move_components
from reachbay.core.model.editing.space_edits import update_opening, with_space
from reachbay.core.model.geometry import Boxed, corners, lateral_axes, ticks
from reachbay.core.model.project import Project

_NARROWEST_OPENING = 1.0


class Snapping:
    """The walls, the openings' rims and the boxes' faces, but for the ``moving`` ids of one ``kind``."""

    def __init__(self, bay: Bay, kind: str, moving: Collection[str]) -> None:
        space, gone = bay.space, {(kind, key) for key in moving}
        fixed: list[Boxed] = [c for c in bay.components if ("component", c.id) not in gone]
        fixed += [box for box in space.keep_outs if ("keep_out", box.id) not in gone]
        rims = [
            end for o in space.openings if ("opening", o.id) not in gone for end in space.opening_corners(o)
        ]
        self._edges = np.vstack([ticks((0, 0, 0)), ticks(space.size), *corners(fixed), *rims]) / 100

    def position(self, axis: int, wanted: float, size: float, step: float, reach: float) -> float:
        """An edge attracts either face of the box from ``reach`` away. All lengths are in cm."""
        touching = np.concatenate([self._edges[:, axis], self._edges[:, axis] - size])
        nearest = float(touching[np.abs(touching - wanted).argmin()])
        return round(nearest if abs(nearest - wanted) < reach else round(wanted / step) * step, 2)


def move_things(project: Project, kind: str, ids: Collection[str], shift: Sequence[float]) -> Project:
    """Components, keep-out boxes, or openings, which stay within their walls."""
    space = project.space
    if kind == "component":
        return move_components(project, ids, shift)
    if kind == "keep_out":
        if any(box.fitted_to for box in space.keep_outs if box.id in ids):
            raise InputError("a box that is fitted to structure cannot be moved off it")
        boxes = [
            b.changed(position=np.add(b.position, shift).tolist()) if b.id in ids else b
            for b in space.keep_outs
        ]
        return with_space(project, keep_outs=boxes)
    for opening in map(space.opening, ids):
        lateral = lateral_axes(opening.face)
        room = np.maximum(np.take(space.size, lateral) - opening.size, 0)
        position = (opening.position + np.take(shift, lateral)).clip(0, room)
        project = update_opening(project, opening.id, {"position": position.tolist()})
    return project


def move_edge(project: Project, opening_id: str, axis: int, far: bool, shift: float) -> Project:
    """One of an opening's two edges across this axis. It stops at the wall's end, and before the other."""
    opening = project.space.opening(opening_id)
    side, position, size = lateral_axes(opening.face).index(axis), list(opening.position), list(opening.size)
    start, end, least = position[side], position[side] + size[side], min(_NARROWEST_OPENING, size[side])
    if far:
        end = max(min(end + shift, project.space.size[axis]), start + least)
    else:
        start = min(max(start + shift, 0), end - least)
    position[side], size[side] = float(start), float(end - start)
    return update_opening(project, opening_id, {"position": position, "size": size})
