"""What lies behind everything and hides nothing: the ground, and the far walls of the bay."""

import math
from collections.abc import Iterator

import numpy as np

from reachbay.app.theme import DARK
from reachbay.app.views.scene.things import EDGES, FACES, Limb, Scene, corners_of, rgba
from reachbay.app.views.solids.clipping import Points
from reachbay.app.views.solids.meshes import box_triangles, split_quads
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
        if scene.limbs:
            yield (
                _shadow(scene.limbs, floor[0, 2]),
                np.array([rgba("#000000", 0.4 if scene.theme is DARK else 0.12)]),
                False,
            )
    if scene.space is not None and not scene.from_eyes:
        corners = corners_of(scene.space)
        shades = np.repeat([rgba(muted, shade) for shade in _WALL_SHADES], 4, axis=0)
        yield box_triangles(corners[None])[:, ::-1], shades, True
        yield corners[EDGES], np.array([rgba(muted, 0.6)]), False


def _shadow(limbs: list[Limb], ground: float) -> Points:
    """An oval under the figure's lowest parts, which shows where on the ground it is."""
    ends = np.array([end for limb in limbs for end in (limb.start, limb.end)], float)
    low = ends[ends[:, 2] <= ends[:, 2].min() + 25, :2]
    middle, turn = (low.min(axis=0) + low.max(axis=0)) / 2, np.linspace(0, 2 * np.pi, 33)
    rim = middle + (np.ptp(low, axis=0) / 2 + 14) * np.column_stack([np.cos(turn), np.sin(turn)])
    fan = np.stack([np.broadcast_to(middle, rim[1:].shape), rim[:-1], rim[1:]], axis=1)
    return np.dstack([fan, np.full(fan.shape[:2], ground)])
