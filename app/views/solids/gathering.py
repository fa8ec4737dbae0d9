"""Gathering a scene's solids."""

from collections.abc import Iterator

import numpy as np

from reachbay.app.theme import score_colors
from reachbay.app.views.scene.things import EDGES, Scene, corners_of, rgba
from reachbay.app.views.solids.backdrop import backdrop
from reachbay.app.views.solids.batch import Batch, Layer, Solids
from reachbay.app.views.solids.bodies import body_batches, body_corners
from reachbay.app.views.solids.meshes import (
    box_triangles,
    capsule_triangles,
    normals_of,
    split_quads,
)
from reachbay.core.model.geometry import Floats
from reachbay.core.results.sketch import HeatGrid


def solids_of(scene: Scene) -> Solids:
    batches = [
        Batch(points, colors, closed=closed, set_layer=Layer.BACKDROP)
        for points, colors, closed in backdrop(scene)
    ]
    batches += [*_boxes(scene), *body_batches(scene.bodies, scene.cut), *_limbs(scene), *_thin_lines(scene)]
    batches += _heat(scene, scene.heat) if scene.heat else ()
    floor = [] if scene.floor is None else [scene.floor]
    points = np.vstack(
        [scene.outline, scene.corners.reshape(-1, 3), *floor, body_corners(scene.bodies).reshape(-1, 3)]
    )
    drawn = sorted((batch for batch in batches if len(batch.points)), key=lambda batch: batch.layer)
    return Solids(drawn, corners_of([points.min(axis=0), points.max(axis=0)]), rgba(scene.theme.base))


def _boxes(scene: Scene) -> Iterator[Batch]:
    fills, edges = (
        np.array([(box.fill, box.edge) for box in scene.boxes], float).reshape(-1, 2, 4).swapaxes(0, 1)
    )
    opaque = fills[:, 3] == 1
    for chosen in (opaque, (fills[:, 3] > 0) & ~opaque):
        triangles = box_triangles(scene.corners[chosen])
        yield Batch(triangles, fills[chosen].repeat(12, axis=0), normals_of(triangles), closed=True)
    drawn = edges[:, 3] > 0
    yield Batch(scene.corners[drawn][:, EDGES].reshape(-1, 2, 3), edges[drawn].repeat(12, axis=0))


def _limbs(scene: Scene) -> Iterator[Batch]:
    if scene.limbs:
        capsules = [
            capsule_triangles(tuple(limb.start), tuple(limb.end), limb.radius) for limb in scene.limbs
        ]
        triangles, fills = np.concatenate(capsules), np.array([limb.fill for limb in scene.limbs])
        figure = Batch(triangles, fills.repeat(len(capsules[0]), axis=0), normals_of(triangles), closed=True)
        yield figure if scene.from_eyes else figure._replace(set_layer=Layer.FIGURE)
        if not scene.from_eyes:
            faint = figure._replace(points=triangles.copy(), colors=figure.colors * (1, 1, 1, 0.4))
            yield faint._replace(set_layer=Layer.SHINING_THROUGH)


def _thin_lines(scene: Scene) -> Iterator[Batch]:
    thin = [line for line in scene.lines if not line.bold]
    ends = np.array([(line.start, line.end) for line in thin], float).reshape(-1, 2, 3)
    yield Batch(ends, np.array([line.color for line in thin]).reshape(-1, 4)).cut(scene.cut)
    if scene.from_eyes and scene.space is not None:
        yield Batch(corners_of(scene.space)[EDGES], np.array([rgba("#6b727c")]))


def heat_colors(heat: HeatGrid) -> Floats:
    """For each cell; clear where it has no value."""
    known = np.isfinite(heat.values)
    values = np.where(known, heat.values, heat.values[known].min() if known.any() else 0)
    spread = np.ptp(values)
    shades = score_colors((values - values.min()) / spread if spread else np.full(values.shape, 0.5))
    shades[..., 3] = known * 0.9
    return shades


def heat_cell(heat: HeatGrid) -> Floats:
    return np.array([axis[1] - axis[0] if len(axis) > 1 else 1 for axis in (heat.first, heat.second)], float)


def _heat(scene: Scene, heat: HeatGrid) -> Iterator[Batch]:
    first, second = np.nonzero(np.isfinite(heat.values))
    middles = np.column_stack([heat.first[first], heat.second[second]])
    cells = np.full((len(middles), 4, 3), float(scene.heat_level))
    cells[..., heat.axes] = (
        middles[:, None] + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * heat_cell(heat) / 2
    )
    yield Batch(split_quads(cells), heat_colors(heat)[first, second].repeat(2, axis=0))
