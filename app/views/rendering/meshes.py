"""Triangles and their normals: of boxes, of capsules, and of real shapes with their sharp edges."""

import weakref
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reachbay.app.views.rendering.clipping import Points
from reachbay.app.views.scene.things import FACES, Surface
from reachbay.core.model.geometry import Floats, Vector

_QUAD = [0, 1, 2, 0, 2, 3]
_CREASE = np.cos(np.radians(38))
_AROUND, _RINGS = 24, 6


class Mesh(NamedTuple):
    triangles: Points
    normals: Points
    creases: Points
    bounds: Floats


_meshes: dict[int, Mesh] = {}


def mesh_of(surface: Surface) -> Mesh:
    key = id(surface.vertices)
    if key not in _meshes:
        vertices = np.asarray(surface.vertices, np.float32)
        triangles = vertices[surface.triangles]
        normals = normals_of(triangles)
        bounds = np.array([vertices.min(axis=0), vertices.max(axis=0)] if len(vertices) else [(0, 0, 0)] * 2)
        _meshes[key] = Mesh(triangles, normals, vertices[_creases(surface, normals)], bounds.astype(float))
        weakref.finalize(surface.vertices, _meshes.pop, key, None)
    return _meshes[key]


def _creases(surface: Surface, normals: Points) -> np.ndarray:
    """Pairs of vertices where the surface ends or bends sharply; none in a soup of loose triangles."""
    first, second = surface.triangles.ravel(), surface.triangles[:, [1, 2, 0]].ravel()
    codes = np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second)
    order = codes.argsort()
    shared = np.flatnonzero(np.diff(codes[order]) == 0)
    one, other = order[shared], order[shared + 1]
    bend = np.einsum("ij,ij->i", normals[one // 3], normals[other // 3])
    bend[first[one] == first[other]] *= -1  # the two triangles are wound opposite ways
    sound = np.einsum("ij,ij->i", normals, normals) > 0.5
    drawn = np.full(len(codes), len(shared) > 0)
    drawn[one], drawn[other] = (bend < _CREASE) & sound[one // 3] & sound[other // 3], False
    return np.column_stack([first[drawn], second[drawn]])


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
