"""What lies under the pointer, and what a click on it means."""

import numpy as np
from PySide6.QtCore import QPointF, Qt

from reachbay.app.document import Document, Selection
from reachbay.app.views.painting.labels import crossings
from reachbay.app.views.painting.lettering import Labels
from reachbay.app.views.rendering.camera import Mapping, pixel
from reachbay.app.views.scene.things import Body, Scene, corners_of
from reachbay.app.views.solids.meshes import mesh_of
from reachbay.core.model.geometry import Floats

EXTENDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


def things_at(scene: Scene, mapping: Mapping, labels: Labels, point: QPointF, flat: bool) -> list[Selection]:
    """That of a label first, then components, then the rest.

    In 3D the nearest comes first. In a projection the smallest does, so that nothing is out of reach.
    """
    boxes = scene.boxes
    if flat:
        rectangles, at = mapping.rectangles(scene.corners), pixel(point)
        hit = ((rectangles[:, :2] - 2 <= at) & (at <= rectangles[:, :2] + rectangles[:, 2:] + 2)).all(axis=1)
        ranks = {index: (False, rectangles[index, 2:].prod()) for index in np.flatnonzero(hit).tolist()}
    else:
        ranks = _pierced(scene, mapping, point)
    labelled = [owner for rect, owner in labels if rect.contains(point) and 0 <= owner < len(boxes)]
    found = (
        boxes[i].stands_for for i in (*labelled, *sorted(ranks, key=lambda i: (not boxes[i].key, ranks[i])))
    )
    return [thing for thing in dict.fromkeys(found) if thing is not None]


def _pierced(scene: Scene, mapping: Mapping, point: QPointF) -> dict[int, tuple[bool, float]]:
    """For each box on the line of sight: whether that misses its real shape, and how far away it is met."""
    origin, direction = mapping.ray(point)
    viewer = -1 / mapping.camera.convergence if mapping.camera.convergence else -np.inf
    [enters], [leaves] = crossings(scene.corners, origin[None], direction[None])
    ranks = {}
    for index in np.flatnonzero((enters <= leaves + 1e-6) & (leaves > viewer)).tolist():
        thing, start = scene.boxes[index].stands_for, float(enters[index])
        bodies = [body for body in scene.bodies if thing is not None and body.stands_for == thing]
        cut_off = max(viewer, start - 0.01) if scene.cut else viewer
        met = min((_meets(body, origin, direction, cut_off) for body in bodies), default=start)
        ranks[index] = (met == np.inf, start if met == np.inf else met)
    return ranks


def _meets(body: Body, origin: Floats, direction: Floats, beyond: float) -> float:
    """Where a ray first meets a real shape, after Möller and Trumbore; infinite if it does not."""
    mesh, inverse = mesh_of(body.surface), np.linalg.pinv(body.matrix[:3, :3])
    origin, direction = inverse @ (origin - body.matrix[:3, 3]), inverse @ direction
    enters, leaves = crossings(corners_of(mesh.bounds)[None], origin[None], direction[None])
    if enters[0, 0] > leaves[0, 0] + 1e-6:
        return np.inf
    aside = np.cross(direction, np.eye(3)[abs(direction).argmin()]).astype(np.float32)
    one, two, three = (mesh.triangles.reshape(-1, 3) @ aside > origin @ aside).reshape(-1, 3).T
    near = mesh.triangles[(one != two) | (one != three)]  # those that a plane through the ray cuts
    first, second, offset = near[:, 1] - near[:, 0], near[:, 2] - near[:, 0], origin - near[:, 0]
    across, up = np.cross(direction, second), np.cross(offset, first)
    volume = (first * across).sum(axis=1)
    u, v, t = np.array([(offset * across).sum(axis=1), up @ direction, (second * up).sum(axis=1)]) / np.where(
        volume == 0, np.nan, volume
    )
    return float(t[(u >= 0) & (v >= 0) & (u + v <= 1) & (t > beyond)].min(initial=np.inf))


def click(document: Document, under: list[Selection], modifiers: Qt.KeyboardModifier) -> None:
    """Select the first, or on another click the next. With Ctrl or Shift, add it or take it out."""
    things = [thing for thing in under if thing.kind == "component"] or under
    if not modifiers & EXTENDING:
        if document.selection in things:
            things = things[things.index(document.selection) + 1 :] or things
        document.select(*(things[0] if things else Selection()))
    elif things and things[0].kind == "component":
        key, selected = things[0].ids[0], document.selected_ids
        document.select(
            "component", [k for k in selected if k != key] if key in selected else [*selected, key]
        )
