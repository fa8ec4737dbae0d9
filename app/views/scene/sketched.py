"""What a result adds to a scene: its sketch, an earlier layout, and the walls that a mechanic sees."""

import math
from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np

from reachbay.app.views.scene.things import (
    CLEAR,
    FILLS,
    UNSCORED,
    Body,
    Box,
    Limb,
    Line,
    Scene,
    centre_of,
    crease_color,
    ends_of,
    rgba,
    vector,
)
from reachbay.core.model.geometry import WALLS, Vector, centimetres, is_far, lateral_axes, normal_axis
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import placed_meshes
from reachbay.core.model.space import Space
from reachbay.core.results.sketch import Capsule, Sketch

_GHOSTS_AT_MOST = 12
_SKIN_BEYOND = 300
_CLEAR_OF_EYES = 8
_WALL, _WALL_OFFSET = "#dfe2e6", 0.05

_Rectangle = tuple[float, ...]
"""Left, bottom, right and top."""


def add_sketch(scene: Scene, sketch: Sketch) -> None:
    scene.ground, scene.focused = sketch.ground, bool(sketch.capsules) and not scene.from_eyes
    for kind, start, end, tone, label in sketch.shapes:
        color = getattr(scene.theme, tone)
        if kind == "block":
            fill = rgba(FILLS[tone])
            scene.boxes.append(Box(start, end, fill, crease_color(fill), name=label))
        elif kind == "box":
            scene.boxes.append(Box(start, end, rgba(color, 0.2), rgba(color), True, name=label))
        elif not scene.from_eyes:
            scene.lines.append(Line(start, end, rgba(color), True, kind == "arrow", label, kind == "sight"))
    eyes = sketch.eyes if scene.from_eyes else None
    scene.limbs = [
        Limb(capsule.start, capsule.end, capsule.radius, rgba(FILLS[capsule.tone], 0.4 if eyes else 1))
        for capsule in sketch.capsules
        if eyes is None or _gap(capsule, eyes.position) > _CLEAR_OF_EYES
    ]


def _gap(capsule: Capsule, point: Vector) -> float:
    along, towards = np.subtract(capsule.end, capsule.start), np.subtract(point, capsule.start)
    share = np.clip(towards @ along / max(along @ along, 1e-9), 0, 1)
    return float(np.linalg.norm(towards - share * along)) - capsule.radius


def add_walls(scene: Scene, space: Space, entered_by: str) -> None:
    """Opaque, in panels round their openings. The entered one goes on beyond the bay, as a skin does."""
    for face in WALLS:
        (across, up), normal = lateral_axes(face), normal_axis(face)
        openings = [opening for opening in space.openings if opening.face == face]
        beyond = _SKIN_BEYOND * any(opening.id == entered_by for opening in openings)
        holes = [
            (*opening.position, *np.add(opening.position, opening.size).tolist()) for opening in openings
        ]
        level = space.size[normal] + _WALL_OFFSET if is_far(face) else -_WALL_OFFSET
        for left, bottom, right, top in _panels(
            holes, -beyond, space.size[across] + beyond, space.size[up] + beyond
        ):
            panel = np.full((2, 3), level)
            panel[:, [across, up]] = (left, bottom), (right, top)
            scene.boxes.append(
                Box(vector(panel[0]), vector(panel[1]), rgba(UNSCORED if beyond else _WALL), CLEAR)
            )


def _panels(holes: list[_Rectangle], start: float, width: float, height: float) -> Iterator[_Rectangle]:
    """Strip by strip, what is left of a wall that reaches from ``start`` along both its axes."""
    for left, right in pairwise(sorted({start, width, *(hole[side] for hole in holes for side in (0, 2))})):
        reached = start
        gaps = sorted((hole[1], hole[3]) for hole in holes if hole[0] <= left and right <= hole[2])
        for bottom, top in (*gaps, (height, height)):
            if bottom > reached:
                yield left, reached, right, bottom
            reached = max(reached, top)


def add_ghosts(
    scene: Scene, before: Project, after: Project, selected: Collection[str], hidden: Collection[str]
) -> None:
    """Where many components have moved, only the selected ones and the farthest moves stand out."""
    now, theme = {component.id: component for component in after.components}, scene.theme
    fill, edge = rgba(theme.muted, 0.1), rgba(theme.muted, 0.6)
    changed = [
        old
        for old in before.components
        if old.id not in hidden and (old.id not in now or now[old.id].pose != old.pose)
    ]
    changed.sort(key=lambda old: -math.dist(centre_of(old), centre_of(now.get(old.id, old))))
    for rank, old in enumerate(changed):
        chosen, new = old.id in selected, now.get(old.id)
        stands_out = chosen or rank < _GHOSTS_AT_MOST
        if stands_out or new is None:
            rim = rgba(theme.accent, 0.8) if chosen else edge
            meshes = placed_meshes(before.cad, old)
            scene.bodies += [Body(mesh, matrix, fill, (*rim[:3], 0.35)) for mesh, matrix in meshes]
            scene.boxes += [] if meshes else [Box(*ends_of(old), fill, rim)]
        if new is not None and centre_of(new) != centre_of(old):
            color = rgba(theme.accent if chosen else theme.text)
            scene.lines.append(Line(centre_of(old), centre_of(new), color, stands_out, stands_out))
    for opening in set(before.space.openings) - set(after.space.openings):
        start, end = map(centimetres, before.space.opening_corners(opening))
        scene.boxes.append(Box(start, end, fill, edge, bold=True))
    if before.space.size != after.space.size:
        scene.boxes.append(Box((0, 0, 0), before.space.size, CLEAR, edge))
    some = f" ({_GHOSTS_AT_MOST} longest of {len(changed)} moves)" * (len(changed) > _GHOSTS_AT_MOST)
    swatches = [*scene.legend.swatches, (f"earlier place{some}", rgba(theme.muted, 0.2))]
    scene.legend = scene.legend._replace(swatches=swatches)
