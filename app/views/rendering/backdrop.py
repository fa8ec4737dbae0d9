"""What lies behind everything and hides nothing: the ground, and the far walls of the bay."""

import math
from collections.abc import Iterator

import numpy as np

from reachbay.app.views.rendering.clipping import Points
from reachbay.app.views.rendering.meshes import box_triangles, split_quads
from reachbay.app.views.scene.things import EDGES, FACES, Scene, corners_of, rgba
from reachbay.core.model.geometry import Floats

_WALL_SHADES = (0.11, 0.06, 0.16)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that is not less."""
    return next(s for s in (10.0 ** math.floor(math.log10(least)) * n for n in (1, 2, 5, 10)) if s >= least)


def backdrop(scene: Scene) -> Iterator[tuple[Points, Floats, bool]]:
    """Triangles or lines, their colours, and whether they show only from one side."""
    muted, floor = scene.theme.muted, scene.floor
    if floor is not None:
        step = round_step(max(float(np.ptp(floor, axis=0).max()) / 14, 20))
        grid = [
            np.where(np.arange(3) == axis, at, floor)
            for axis in (0, 1)
            for at in np.arange(math.ceil(floor[0, axis] / step) * step, floor[1, axis], step)
        ]
        yield split_quads(corners_of(floor)[FACES[4]]), np.array([rgba(muted, 0.12)]), False
        yield np.reshape(grid, (-1, 2, 3)), np.array([rgba(muted, 0.28)]), False
    if scene.space is not None and not scene.from_eyes:
        corners = corners_of(scene.space)
        shades = np.repeat([rgba(muted, shade) for shade in _WALL_SHADES], 4, axis=0)
        yield box_triangles(corners[None])[:, ::-1], shades, True
        yield corners[EDGES], np.array([rgba(muted, 0.6)]), False
