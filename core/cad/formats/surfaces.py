"""Joining, splitting and thinning triangle meshes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from reachbay.core.cad.assembly import IDENTITY, Product, box_of, transformed, volume
from reachbay.core.model.geometry import Floats
from reachbay.core.model.shapes import Surface

MOST_BODIES = 2000
"""A part of more bodies than this cannot be split."""

_BOX_FACES = "013 032 467 475 045 051 237 276 026 064 157 173"
BOX_CORNERS = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)], float)


def hexahedron(corners: Floats) -> Surface:
    """From eight corners in the order of ``BOX_CORNERS``."""
    return Surface(corners, np.array([list(map(int, face)) for face in _BOX_FACES.split()], np.int32))


def joined(surfaces: Sequence[Surface]) -> Surface:
    starts = np.cumsum([0, *(len(surface.vertices) for surface in surfaces)])
    triangles = [surface.triangles + start for surface, start in zip(surfaces, starts, strict=False)]
    return Surface(np.concatenate([s.vertices for s in surfaces]), np.concatenate(triangles).astype(np.int32))


def placed(surface: Surface, matrix: Floats) -> Surface:
    """It still faces outwards after a matrix that mirrors."""
    way_round = -1 if np.linalg.det(matrix[:3, :3]) < 0 else 1
    return Surface(
        transformed(np.asarray(surface.vertices, float), matrix), surface.triangles[:, ::way_round]
    )


def used_only(vertices: NDArray[np.floating], triangles: NDArray[np.integer]) -> Surface:
    used, numbers = np.unique(triangles, return_inverse=True)
    return Surface(vertices[used], numbers.reshape(-1, 3).astype(np.int32))


def welded(surface: Surface, cells: int = 2**20) -> Surface:
    """Vertices in one cell of a grid become one, in their first order. A coarse grid thins the mesh."""
    low, high = box_of(np.asarray(surface.vertices, float))
    at = np.rint((surface.vertices - low) * (cells / max(float((high - low).max()), 1e-12))).astype(np.int64)
    _, first, cell = np.unique(at @ [2**42, 2**21, 1], return_index=True, return_inverse=True)
    triangles = first[cell][surface.triangles]
    whole = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    return used_only(surface.vertices, triangles[whole]) if whole.any() else surface


def is_closed(surface: Surface) -> bool:
    """Whether every edge is shared by an even number of triangles."""
    triangles = welded(surface).triangles.astype(np.int64)
    others = np.roll(triangles, 1, axis=1)
    edges = np.minimum(triangles, others) << 32 | np.maximum(triangles, others)
    return not (np.unique(edges, return_counts=True)[1] % 2).any()


def with_bodies(name: str, surface: Surface) -> Product:
    """A part that can be split into the shells that do not touch. A cavity stays with what surrounds it."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    surface = welded(surface)
    triangles, count = surface.triangles, len(surface.vertices)
    ends = triangles[:, :2].ravel(), triangles[:, 1:].ravel()
    shells, shell = connected_components(
        coo_array((np.ones(len(ends[0]), bool), ends), (count, count)), False
    )
    if not 1 < shells <= MOST_BODIES:
        return Product(name, surface)
    of_triangle = shell[triangles[:, 0]]
    groups = np.split(np.argsort(of_triangle, kind="stable"), np.bincount(of_triangle).cumsum()[:-1])
    found = [used_only(surface.vertices, triangles[group]) for group in sorted(groups, key=lambda g: g[0])]
    boxes = np.array([box_of(np.asarray(body.vertices, float)) for body in found])
    volumes = np.array([volume(body) for body in found]) * np.sign(volume(surface))
    bodies = {index: [body] for index, body in enumerate(found)}
    for index in np.flatnonzero(volumes < 0).tolist():
        around = (boxes[:, 0] <= boxes[index, 0]).all(axis=1) & (boxes[:, 1] >= boxes[index, 1]).all(axis=1)
        if hosts := np.flatnonzero(around & (volumes > 0)).tolist():
            bodies[min(hosts, key=lambda host: np.ptp(boxes[host], axis=0).prod())] += bodies.pop(index)
    if len(bodies) == 1:
        return Product(name, surface)
    uses = [(Product(f"{name} body", joined(shells)), IDENTITY) for shells in bodies.values()]
    return Product(name, uses=uses, bodies=True)
