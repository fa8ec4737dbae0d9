"""Real shapes as batches. Small ones are joined, since each batch costs as much as 2,000 triangles."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from reachbay.app.views.scene.choices import Cut
from reachbay.app.views.scene.things import Body, corners_of
from reachbay.app.views.solids.batch import Batch
from reachbay.app.views.solids.clipping import cut_face, cut_outline
from reachbay.app.views.solids.meshes import mesh_of
from reachbay.app.views.solids.recent import Recent
from reachbay.core.model.geometry import Floats, normal_axis

_SMALL, _JOINED_AT_ONCE = 2000, 32
"""Triangles, and bodies: few enough that a drag can join the moved one's neighbours afresh."""

_recent = Recent[list[Batch]](lambda batches: sum(2 * batch.points.nbytes for batch in batches))


def body_corners(bodies: Sequence[Body]) -> Floats:
    """Eight round each."""
    bounds = np.reshape([mesh_of(body.surface).bounds for body in bodies], (-1, 2, 3))
    matrices = np.reshape([body.matrix for body in bodies], (-1, 4, 4))
    return np.asarray(corners_of(bounds) @ matrices[:, :3, :3].swapaxes(1, 2) + matrices[:, None, :3, 3])


def body_batches(bodies: Sequence[Body], cut: Cut | None) -> Iterator[Batch]:
    small = [body for body in bodies if len(body.surface.triangles) < _SMALL]
    whole = [batch for body in bodies if len(body.surface.triangles) >= _SMALL for batch in _alone(body)]
    for start in range(0, len(small), _JOINED_AT_ONCE):
        group = small[start : start + _JOINED_AT_ONCE]
        key = tuple(
            (id(body.surface.vertices), body.matrix.tobytes(), body.fill, body.edge) for body in group
        )
        whole += _recent.get(key, partial(_joined, group), group)
    yield from (batch.cut(cut) for batch in whole)
    if cut is not None:
        yield from _cut_faces(bodies, normal_axis(cut.face), cut.at)


def _alone(body: Body) -> tuple[Batch, Batch]:
    mesh = mesh_of(body.surface)
    closed = mesh.closed and body.fill[3] == 1 and bool(np.linalg.det(body.matrix) > 0)
    faces = Batch(mesh.triangles, np.array([body.fill]), mesh.normals, body.matrix, closed)
    return faces, Batch(mesh.creases, np.array([body.edge]), None, body.matrix)


def _joined(bodies: Sequence[Body]) -> list[Batch]:
    """Measured from the first one's place, which may lie too far out for single precision."""
    shift, alike = np.eye(4), defaultdict(list)
    shift[:3, 3] = bodies[0].matrix[:3, 3]
    for batch in (batch for body in bodies for batch in _alone(body)):
        alike[batch.layer, batch.closed].append(batch)
    joined = []
    for batches in alike.values():
        points = [(b.points.reshape(-1, 3) @ b.matrix[:3, :3].T + (b.matrix - shift)[:3, 3]) for b in batches]
        normals = [b.normals @ b.normal_matrix.T for b in batches if b.normals is not None]
        joined.append(
            Batch(
                np.concatenate(points, dtype=np.float32).reshape(-1, *batches[0].points.shape[1:]),
                np.concatenate([b.colors for b in batches]).repeat([len(b.points) for b in batches], axis=0),
                np.concatenate(normals, dtype=np.float32) if normals else None,
                shift,
                batches[0].closed,
            )
        )
    return joined


def _cut_faces(bodies: Sequence[Body], axis: int, at: float) -> Iterator[Batch]:
    places = body_corners(bodies)[..., axis]
    for index in np.flatnonzero((places.min(axis=1) < at) & (at < places.max(axis=1))).tolist():
        if (body := bodies[index]).fill[3] == 1:
            outline = cut_outline(
                mesh_of(body.surface).triangles @ body.matrix[:3, :3].T + body.matrix[:3, 3], axis, at
            )
            yield Batch(cut_face(outline, axis), np.multiply([body.fill], (0.74, 0.74, 0.74, 1)))
            yield Batch(outline, np.array([body.edge]))
