"""Which boxes get a label, and what it says."""

import numpy as np

from reachbay.app.views.painting.lettering import Tag, shortened
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.scene.things import Box, Scene, rgba
from reachbay.core.model.geometry import Bools, Floats

_PIXELS_A_NAME, _PIXELS_AN_ID = 24_000, 9_000
_CROWD_ABOVE, _NAMES_UP_TO = 12, 24
_LARGE_IN_A_CROWD = 80
"""Pixels across, from which a box carries its label however many others there are."""
_OUTLINED_AT_MOST = 12


def box_tags(scene: Scene, mapping: Mapping, rectangles: Floats, flat: bool) -> list[Tag]:
    """Names while there is room, then ids. In a crowd: only the outlined, the worst and the largest."""
    area, boxes = mapping.area, scene.boxes
    middles = rectangles[:, :2] + rectangles[:, 2:] / 2
    inside = ((area.left(), area.top()) <= middles) & (middles <= (area.right(), area.bottom()))
    seen = [index for index in np.flatnonzero(inside.all(axis=1)).tolist() if boxes[index].name]
    count = sum(bool(boxes[index].key) for index in seen)
    room = area.width() * area.height() / max(count, 1)
    crowded, named = (
        room < _PIXELS_AN_ID and count > _CROWD_ABOVE,
        room > _PIXELS_A_NAME and count <= _NAMES_UP_TO,
    )
    few_outlined = sum(boxes[index].bold for index in seen) <= _OUTLINED_AT_MOST
    wanted = {
        i
        for i in seen
        if not boxes[i].key or (boxes[i].bold and few_outlined) or (crowded and boxes[i].notable)
    }
    if crowded:
        seen = [i for i in seen if i in wanted or rectangles[i, 2:].min() > _LARGE_IN_A_CROWD]
    covered = np.zeros(len(seen), bool) if flat else _are_covered(scene, mapping, seen)
    ranked = []
    for index, is_covered in zip(seen, covered.tolist(), strict=True):
        box, (left, top, width, height) = boxes[index], rectangles[index].tolist()
        if is_covered and (scene.from_eyes or (index not in wanted and count > _NAMES_UP_TO)):
            continue
        if box.key:
            pale = is_covered or not box.solid
            color = box.edge if box.bold else rgba(scene.theme.muted) if pale else None
            half = (1, 1) if scene.has_arrows else (width / 2, height / 2)
            text, brief = _words(
                box,
                (named and not flat and not pale) or (box.bold and few_outlined),
                flat or (crowded and box.notable),
            )
            tag = Tag(
                text,
                left + width / 2,
                top + height / 2,
                half,
                color,
                index,
                brief,
                is_covered and bool(box.edge[3]),
                index in wanted,
            )
        else:
            x, y = (min(width / 2, 36), min(height / 2, 10)) if flat else (width / 2, height / 2)
            tag = Tag(shortened(box.name), left + x, top + y, color=(*box.edge[:3], 1), owner=index)
        late = not box.key and (box.stands_for is not None or not box.bold)
        ranked.append((late, index not in wanted, is_covered, -width * height, index, tag))
    return [entry[-1] for entry in sorted(ranked)]


def _words(box: Box, in_full: bool, scored: bool) -> tuple[str, str]:
    score = f": {box.score}" if scored and box.score else ""
    brief = shortened(box.key, 12) + score
    return (shortened(box.name, 26) + score, brief) if in_full else (brief, "")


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
