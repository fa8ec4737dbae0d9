"""The space that an import leaves: its size, its structure's keep-out boxes, and an opening."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from reachbay.core.cad.assembly import Node
from reachbay.core.cad.importing.solid import cavity, crossings, triangles_of
from reachbay.core.cad.importing.structure import MOST, fitted_boxes
from reachbay.core.cad.upright import Upright
from reachbay.core.errors import short_list
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import (
    WALLS,
    Face,
    Ints,
    centimetres,
    corners,
    is_far,
    lateral_axes,
    normal_axis,
    ticks,
)
from reachbay.core.model.problems import opening_problems
from reachbay.core.model.shapes import Cad, placed_meshes
from reachbay.core.model.space import KeepOut, Opening, Space, Structure
from reachbay.core.running import Stop, check

_ALL_FITTED = 600


def fitted_space(upright: Upright, boxes: Ints, enclosure: Node | None) -> Ints:
    """In CAD coordinates: inside the enclosure, or with a tenth to spare. It holds all the boxes."""
    low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
    if enclosure is None:
        margin = int(np.clip(round((high - low).max() / 100) * 10, 10, 1000))
        return np.array([low - margin, high + margin])
    middle = ((low + high) / 2).clip(*upright.box(enclosure)) / 100
    inner = cavity(triangles_of(upright.surfaces(enclosure)), middle)
    return np.array([np.minimum(inner[0], low), np.maximum(inner[1], high)])


def with_structure(bay: Bay, cad: Cad, structure: Sequence[Structure], stop: Stop) -> tuple[Space, list[str]]:
    """The bay's space with this structure too, and boxes fitted to it."""
    space, notes = bay.space, []
    components = np.stack(corners(bay.components), axis=1)
    used = {box.id.partition(".")[0] for box in space.keep_outs}
    prefixes = (prefix for number in count(1) if (prefix := f"S{number}") not in used)
    keep_outs, met, lacking = list(space.keep_outs), set(), []
    for part, prefix in zip(structure, prefixes, strict=False):
        check(stop)
        most = int(np.clip(_ALL_FITTED // len(structure), 3, MOST))
        fitted = fitted_boxes(cad, part, ticks(space.size), components, most)
        for number, (low, high) in enumerate(fitted.boxes, 1):
            box = {"position": centimetres(low), "size": centimetres(high - low)}
            keep_outs.append(
                KeepOut.checked(
                    {"id": f"{prefix}.{number}", "name": part.name, "fitted_to": part.shape} | box
                )
            )
        met.update(fitted.met)
        lacking += [] if fitted.whole else [part.name]
    if met:
        names = short_list([bay.components[index].name for index in sorted(met)], 4)
        notes.append(f"The structure's keep-out boxes leave room where the boxes of {names} reach into them.")
    if lacking:
        notes.append(f"Small parts of {short_list(lacking, 4)} have no keep-out box.")
    return space.changed(structure=(*space.structure, *structure), keep_outs=keep_outs), notes


def with_opening(space: Space, cad: Cad, keep: bool) -> tuple[Space, list[str]]:
    """For a fitted space. Unless its openings can be kept, it gets one: the whole of its freest wall."""
    if keep and not opening_problems(space):
        return space, []
    covered = _covered_shares(space, cad)
    face = min([*(opening.face for opening in space.openings), *WALLS], key=lambda face: covered.get(face, 0))
    size = [space.size[axis] for axis in lateral_axes(face)]
    opening = Opening.checked({"id": "1", "face": face, "position": (0, 0), "size": size})
    return space.changed(openings=[opening]), [f"The opening is assumed to be the whole {WALLS[face]}."]


def _covered_shares(space: Space, cad: Cad) -> dict[Face, float]:
    """How much of the way out through each wall the structure covers, seen from the middle of the space."""
    if not space.structure:
        return {}
    triangles = triangles_of([piece for part in space.structure for piece in placed_meshes(cad, part)])
    shares = {}
    for face in WALLS:
        axis, lines = normal_axis(face), [np.linspace(0, space.size[k], 22)[1:-1] for k in lateral_axes(face)]
        i, j, at, _ = crossings(triangles, axis, *lines)
        beyond = (at > space.size[axis] / 2) == is_far(face)
        shares[face] = round(len(np.unique((20 * i + j)[beyond])) / 400, 1)
    return shares
