"""What a result adds to a scene: its sketch, an earlier layout, and the walls that a mechanic sees."""

from collections.abc import Collection
from itertools import pairwise, product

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

_ARROWS_AT_MOST = 30
_SKIN_BEYOND = 300
_CLEAR_OF_EYES = 8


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
        lateral, openings = list(lateral_axes(face)), [o for o in space.openings if o.face == face]
        beyond = _SKIN_BEYOND * any(opening.id == entered_by for opening in openings)
        holes = np.array([(o.position, np.add(o.position, o.size)) for o in openings]).reshape(-1, 2, 2)
        seams = [
            np.unique([-beyond, space.size[axis] + beyond, *holes[..., side].ravel()])
            for side, axis in enumerate(lateral)
        ]
        for spans in product(*map(pairwise, seams)):
            middle = np.mean(spans, axis=1)
            if not ((holes[:, 0] < middle) & (middle < holes[:, 1])).all(axis=1).any():
                panel = np.full((2, 3), space.size[normal_axis(face)] + 0.05 if is_far(face) else -0.05)
                panel[:, lateral] = np.transpose(spans)
                scene.boxes.append(
                    Box(vector(panel[0]), vector(panel[1]), rgba(UNSCORED if beyond else "#dfe2e6"), CLEAR)
                )


def add_ghosts(
    scene: Scene, before: Project, after: Project, selected: Collection[str], hidden: Collection[str]
) -> None:
    """Where very many components have moved, only the selected ones get a bold arrow."""
    now, theme = {component.id: component for component in after.components}, scene.theme
    fill, edge = rgba(theme.muted, 0.1), rgba(theme.muted, 0.6)
    changed = [
        old
        for old in before.components
        if old.id not in hidden and (old.id not in now or now[old.id].pose != old.pose)
    ]
    for old in changed:
        chosen, new = old.id in selected, now.get(old.id)
        stands_out = chosen or len(changed) <= _ARROWS_AT_MOST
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
    swatches = [*scene.legend.swatches, ("earlier place", rgba(theme.muted, 0.2))]
    scene.legend = scene.legend._replace(swatches=swatches)
