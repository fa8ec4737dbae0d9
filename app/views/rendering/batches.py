"""A scene as batches of triangles and lines, which is all that a renderer knows."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from reachbay.app.theme import score_colors
from reachbay.app.views.rendering.backdrop import backdrop
from reachbay.app.views.rendering.camera import Mapping
from reachbay.app.views.rendering.clipping import Points, clipped, cut_face, cut_outline
from reachbay.app.views.rendering.meshes import (
    box_triangles,
    capsule_triangles,
    mesh_of,
    normals_of,
    split_quads,
)
from reachbay.app.views.scene.choices import Cut
from reachbay.app.views.scene.things import CLEAR, EDGES, Body, Rgba, Scene, corners_of, rgba
from reachbay.core.model.geometry import Floats, is_far, normal_axis
from reachbay.core.results.sketch import HeatGrid

LIGHT_FROM = np.array([-0.33, 0.72, 0.61])
"""To the right, up and towards the viewer: the light turns with the camera."""
AMBIENT, DIFFUSE = 0.79, 0.26

_UNMOVED = np.eye(4)


class Layer(IntEnum):
    """In the order of drawing."""

    BACKDROP = 0
    OPAQUE = 1
    SHINING_THROUGH = 2
    """The mechanic, faintly, so that a hand shows behind a box."""
    FIGURE = 3
    SEE_THROUGH = 4
    LINES = 5

    @property
    def is_opaque(self) -> bool:
        return self in (Layer.OPAQUE, Layer.FIGURE)

    @property
    def can_be_hidden(self) -> bool:
        return self not in (Layer.BACKDROP, Layer.SHINING_THROUGH)


class Batch(NamedTuple):
    """``colors`` has one row for all, or one for each line or triangle. Without normals it is not lit."""

    points: Points
    colors: Floats
    normals: Points | None = None
    matrix: Floats = _UNMOVED
    closed: bool = False
    """Triangles that face away are not drawn."""
    set_layer: Layer | None = None

    @property
    def is_lines(self) -> bool:
        return bool(self.points.shape[1] == 2)

    @property
    def layer(self) -> Layer:
        if self.set_layer is not None:
            return self.set_layer
        return Layer.LINES if self.is_lines else Layer.SEE_THROUGH if self.colors[0, 3] < 1 else Layer.OPAQUE


class Solids(NamedTuple):
    batches: list[Batch]
    bounds: Floats
    """Points that enclose them."""
    background: Rgba = CLEAR


def solids_of(scene: Scene) -> Solids:
    batches = [
        Batch(points, colors, closed=closed, set_layer=Layer.BACKDROP)
        for points, colors, closed in backdrop(scene)
    ]
    batches += [*_boxes(scene), *_bodies(scene), *_limbs(scene), *_thin_lines(scene)]
    batches += _heat(scene, scene.heat) if scene.heat else ()
    floor = [] if scene.floor is None else [scene.floor]
    points = np.vstack(
        [scene.outline, scene.corners.reshape(-1, 3), *floor, *map(body_corners, scene.bodies)]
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


def body_corners(body: Body) -> Floats:
    return np.asarray(corners_of(mesh_of(body.surface).bounds) @ body.matrix[:3, :3].T + body.matrix[:3, 3])


def _bodies(scene: Scene) -> Iterator[Batch]:
    for body in scene.bodies:
        mesh = mesh_of(body.surface)
        closed = mesh.closed and body.fill[3] == 1 and bool(np.linalg.det(body.matrix) > 0)
        whole = Batch(mesh.triangles, np.array([body.fill]), mesh.normals, body.matrix, closed)
        yield (rest := _cut(whole, scene.cut))
        if scene.cut is not None and rest is not whole and len(rest.points) and whole.layer.is_opaque:
            in_bay = mesh.triangles @ body.matrix[:3, :3].T + body.matrix[:3, 3]
            outline = cut_outline(in_bay, axis := normal_axis(scene.cut.face), scene.cut.at)
            yield Batch(cut_face(outline, axis), whole.colors * (0.74, 0.74, 0.74, 1))
            yield Batch(outline, np.array([body.edge]))
        yield _cut(Batch(mesh.creases, np.array([body.edge]), None, body.matrix), scene.cut)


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
    yield _cut(Batch(ends, np.array([line.color for line in thin]).reshape(-1, 4)), scene.cut)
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


def _cut(batch: Batch, cut: Cut | None) -> Batch:
    if cut is None:
        return batch
    row = batch.matrix[normal_axis(cut.face)]
    heights = (batch.points @ row[:3] + row[3] - cut.at) * (-1 if is_far(cut.face) else 1)
    points, origins = clipped(batch.points, heights)
    if points is batch.points:
        return batch
    colors = batch.colors if len(batch.colors) == 1 else batch.colors[origins]
    normals = None if batch.normals is None else batch.normals[origins]
    return batch._replace(points=points, colors=colors, normals=normals)


def normal_matrix(batch: Batch, mapping: Mapping) -> Floats:
    """Turns the batch's normals into the camera's axes, but does not keep their length."""
    if batch.matrix is _UNMOVED:
        return mapping.camera.axes
    columns = batch.matrix[:3, :3].T
    cofactors = np.cross(columns[[1, 2, 0]], columns[[2, 0, 1]]).T
    return np.asarray(mapping.camera.axes @ cofactors / max(abs(cofactors).max(), 1e-30))
