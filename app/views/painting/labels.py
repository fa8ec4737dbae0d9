"""Which boxes get a label, and what it says."""

import numpy as np
from PySide6.QtCore import QRectF

from reachbay.app.views.painting.lettering import Tag, shortened
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.scene.things import Scene, corners_of, rgba
from reachbay.core.model.geometry import Bools, Floats

_PIXELS_A_NAME, _PIXELS_AN_ID = 20_000, 5_000
"""Of the bay's picture, for each component in it."""
_FEW, _SOME, _MANY = 12, 24, 45
_LARGE_IN_A_CROWD = 80
"""Pixels across, from which a box carries its label however many others there are."""


def box_tags(scene: Scene, mapping: Mapping, rectangles: Floats, flat: bool) -> list[Tag]:
    """Names while there is room, then ids. In a crowd: only the outlined, the worst and the largest."""
    area, boxes = mapping.area, scene.boxes
    middles = rectangles[:, :2] + rectangles[:, 2:] / 2
    inside = ((area.left(), area.top()) <= middles) & (middles <= (area.right(), area.bottom()))
    seen = [index for index in np.flatnonzero(inside.all(axis=1)).tolist() if boxes[index].name]
    components = [index for index in seen if boxes[index].key]
    count, room = len(components), _room(scene, mapping) / max(len(components), 1)
    crowded = count > _MANY or (count > _FEW and room < _PIXELS_AN_ID)
    outlined = [index for index in components if boxes[index].bold]
    outlined = outlined if len(outlined) <= _FEW else []
    worst = [index for index in components if boxes[index].notable and crowded and not scene.focused]
    needed = {*outlined, *worst}
    if scene.focused:
        seen = [i for i in seen if i in needed or boxes[i].stands_for is None]
    elif crowded:
        seen = [
            i for i in seen if i in needed or not boxes[i].key or min(rectangles[i, 2:]) > _LARGE_IN_A_CROWD
        ]
    named = room > _PIXELS_A_NAME and count <= _SOME and not flat
    covered = np.zeros(len(seen), bool) if flat else _are_covered(scene, mapping, seen)
    ranked = []
    for index, is_covered in zip(seen, covered.tolist(), strict=True):
        box, (left, top, width, height) = boxes[index], rectangles[index].tolist()
        if not box.key:
            x, y = left + min(width / 2, 36), top + min(height / 2, 10)
            if not flat:
                x, y = _clearest(mapping, scene.corners[index], rectangles[components])
            tag = Tag(shortened(box.name), x, y, color=(*box.edge[:3], 1), owner=index)
            explains = box.bold and box.stands_for is None
            ranked += [] if is_covered and scene.from_eyes else [(1 if explains else 3, False, 0, index, tag)]
        elif not is_covered or index in needed or (count <= _SOME and not scene.from_eyes):
            pale = is_covered or not box.solid
            score = f": {box.score}" if box.score and (flat or index in worst) else ""
            text = brief = shortened(box.key, 12) + score
            if index in outlined or (named and not pale):
                text = shortened(box.name, 26) + score
            color = box.edge if box.bold else rgba(scene.theme.muted) if pale else None
            half = (1, 1) if scene.has_arrows else (width / 2, height / 2)
            tag = Tag(text, left + width / 2, top + height / 2, half, color, index, brief * (brief != text))
            tag = tag._replace(covered=is_covered and box.solid and bool(box.edge[3]), needed=index in needed)
            ranked.append((0 if index in needed else 2, is_covered, -width * height, index, tag))
    return [entry[-1] for entry in sorted(ranked)]


def _clearest(mapping: Mapping, corners: Floats, components: Floats) -> list[float]:
    """The box's middle or, if components lie over that, a place towards a corner where fewer do."""
    middle = corners.mean(axis=0)
    places = mapping.to_screen(np.vstack([middle, middle + 0.65 * (corners - middle)]))[:, None]
    low, high = components[:, :2] - (30, 8), components[:, :2] + components[:, 2:] + (30, 8)
    return list(places[((low < places) & (places < high)).all(axis=2).sum(axis=1).argmin(), 0].tolist())


def _room(scene: Scene, mapping: Mapping) -> float:
    """The pixels that the bay takes up."""
    area = mapping.area
    if scene.space is not None and np.isfinite(bay := mapping.rectangles(corners_of([scene.space]))).all():
        area = area & QRectF(*bay[0].tolist())
    return area.width() * area.height()


def _are_covered(scene: Scene, mapping: Mapping, indices: list[int]) -> Bools:
    """Whether another box lies between each one's centre and the viewer."""
    opaque = np.flatnonzero([box.solid or (scene.from_eyes and box.fill[3] == 1) for box in scene.boxes])
    if not (len(opaque) and indices):
        return np.zeros(len(indices), bool)
    centres = scene.corners[indices].mean(axis=1)
    enters, leaves = crossings(scene.corners[opaque], centres, mapping.camera.towards_viewer(centres))
    viewer = 1 / mapping.camera.convergence if mapping.camera.convergence else np.inf
    return np.asarray(((enters > 0) & (enters <= leaves) & (enters < viewer)).any(axis=1))


def crossings(corners: Floats, origins: Floats, directions: Floats) -> tuple[Floats, Floats]:
    """For each ray and box, where it enters and leaves, in lengths of its direction. A miss leaves first."""
    steps = np.where(directions == 0, 1e-12, directions)[:, None]
    low, high = ((end - origins[:, None]) / steps for end in (corners.min(axis=1), corners.max(axis=1)))
    return np.minimum(low, high).max(axis=2), np.maximum(low, high).min(axis=2)
