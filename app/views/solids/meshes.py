"""Triangles and their normals: of boxes, of capsules, and of real shapes with their sharp edges."""

import weakref
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachbay.app.views.scene.things import FACES, Surface
from reachbay.app.views.solids.clipping import Points
from reachbay.core.model.geometry import Floats, Vector

_QUAD = [0, 1, 2, 0, 2, 3]
_CREASE = np.cos(np.radians(38))
_AROUND, _RINGS = 24, 6


class Mesh(NamedTuple):
    triangles: Points
    normals: Points
    creases: Points
    bounds: Floats
    closed: bool
    """It is watertight, and its triangles run anticlockwise from outside."""


_meshes: dict[int, Mesh] = {}


def mesh_of(surface: Surface) -> Mesh:
    """Worked out once. A worker may call it beforehand, to spare the window the wait."""
    key = id(surface.vertices)
    if key not in _meshes:
        _meshes[key] = _mesh(np.asarray(surface.vertices, np.float32), surface.triangles)
        weakref.finalize(surface.vertices, _meshes.pop, key, None)
    return _meshes[key]


def _mesh(vertices: Points, indices: NDArray[np.int32]) -> Mesh:
    """A crease is where the surface ends or bends sharply. A soup of loose triangles gets none."""
    triangles = vertices.take(indices, axis=0)
    normals = normals_of(triangles)
    first, second = indices.ravel(), indices[:, [1, 2, 0]].ravel()
    codes = np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second)
    order = codes.argsort()
    shared = np.flatnonzero(np.diff(codes[order]) == 0)
    one, other = order[shared], order[shared + 1]
    contrary = first[one] == first[other]  # the two triangles are wound opposite ways
    bend = np.einsum("ij,ij->i", normals.take(one // 3, axis=0), normals.take(other // 3, axis=0))
    sound = np.einsum("ij,ij->i", normals, normals) > 0.5
    sharp = np.full(len(codes), len(shared) > 0)
    sharp[one] = (np.where(contrary, -bend, bend) < _CREASE) & sound[one // 3] & sound[other // 3]
    sharp[other] = False
    bounds = np.array(
        [vertices.min(axis=0), vertices.max(axis=0)] if len(vertices) else np.zeros((2, 3)), float
    )
    closed = 2 * len(shared) == len(codes) and not contrary.any()
    if closed and _volume(triangles - bounds[0].astype(np.float32)) < 0:
        triangles, normals = np.ascontiguousarray(triangles[:, ::-1]), -normals
    return Mesh(triangles, normals, vertices[np.column_stack([first[sharp], second[sharp]])], bounds, closed)


def _volume(triangles: Points) -> float:
    return float((triangles[:, 0] * np.cross(triangles[:, 1], triangles[:, 2])).sum(dtype=float)) / 6


def normals_of(triangles: Points) -> Points:
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    lengths = np.sqrt(np.einsum("ij,ij->i", normals, normals))[:, None]
    return np.asarray(normals / np.maximum(lengths, 1e-30))


def split_quads(quads: Points) -> Points:
    return quads[..., _QUAD, :].reshape(-1, 3, 3)


def box_triangles(corners: Floats) -> Points:
    """Twelve a box."""
    return split_quads(corners[:, FACES])


@lru_cache(maxsize=128)
def capsule_triangles(start: Vector, end: Vector, radius: float) -> Points:
    along = np.subtract(end, start, dtype=float) if start != end else np.array([0, 0, 1.0])
    along /= np.linalg.norm(along)
    across = np.cross(along, np.eye(3)[abs(along).argmin()])
    across /= np.linalg.norm(across)
    turn, rise = np.linspace(0, 2 * np.pi, _AROUND + 1)[:, None], np.linspace(0, np.pi / 2, _RINGS + 1)
    circle = np.cos(turn) * across + np.sin(turn) * np.cross(along, across)
    latitude = np.concatenate([-rise[::-1], rise])[:, None, None]
    centres = np.repeat([start, end], _RINGS + 1, axis=0)[:, None]
    grid = centres + radius * (np.cos(latitude) * circle + np.sin(latitude) * along)
    return split_quads(np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2))
