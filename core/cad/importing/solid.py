"""Where a meshed part is solid, on a grid that follows its flat faces. Lengths are in cm."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from reachbay.core.cad.assembly import box_of, transformed, volume
from reachbay.core.model.geometry import Bools, Floats, Ints, ticks
from reachbay.core.model.shapes import Surface

_EVEN_CELLS, _FACE_PLANES = 24, 24
_ON_PLANE = 0.007
_AT_ONCE = 400_000


def triangles_of(pieces: Sequence[tuple[Surface, Floats]]) -> Floats:
    """Three corners each, all facing outwards."""
    corners = []
    for surface, matrix in pieces:
        way_round = -1 if volume(surface) * np.linalg.det(matrix[:3, :3]) < 0 else 1
        corners.append(
            transformed(np.asarray(surface.vertices, float), matrix)[surface.triangles[:, ::way_round]]
        )
    return np.concatenate(corners)


def _batches(counts: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Each index repeated ``counts`` times, beside the number of the repeat."""
    cuts = np.searchsorted(counts.cumsum(), np.arange(_AT_ONCE, counts.sum(), _AT_ONCE))
    for batch in np.split(np.arange(len(counts)), cuts):
        index = batch.repeat(counts[batch])
        yield index, np.arange(len(index)) - (counts[batch].cumsum() - counts[batch]).repeat(counts[batch])


def crossings(triangles: Floats, axis: int, first: Floats, second: Floats) -> tuple[Ints, Ints, Floats, Ints]:
    """Where a grid of rays along ``axis`` meets the surface: both indices, the place, and +1 going in."""
    across = [other for other in range(3) if other != axis]
    lines = first + 1.3e-5, second + 0.7e-5  # beside the edges that run through a face's middle
    flat = triangles[:, :, across]
    starts = [np.searchsorted(lines[k], flat[:, :, k].min(axis=1)) for k in (0, 1)]
    spans = [np.searchsorted(lines[k], flat[:, :, k].max(axis=1)) - starts[k] for k in (0, 1)]
    found = []
    for index, repeat in _batches(spans[0] * spans[1]):
        i, j = starts[0][index] + repeat // spans[1][index], starts[1][index] + repeat % spans[1][index]
        u, v = flat[index, :, 0] - lines[0][i, None], flat[index, :, 1] - lines[1][j, None]
        weights = u[:, [1, 2, 0]] * v[:, [2, 0, 1]] - u[:, [2, 0, 1]] * v[:, [1, 2, 0]]
        hit = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        total = weights[hit].sum(axis=1)
        at = (weights[hit] * triangles[index[hit], :, axis]).sum(axis=1) / total
        found.append((i[hit], j[hit], at, np.sign(total).astype(np.int64) * (1 if axis == 1 else -1)))
    i, j, at, way = map(np.concatenate, zip(*found, strict=True))
    return i, j, at, way


def _planes(triangles: Floats, box: Ints, axis: int) -> Ints:
    """In ticks: the largest faces that are square to the axis, and even steps between them."""
    level = triangles[np.ptp(triangles[:, :, axis], axis=1) < _ON_PLANE]
    at, face = np.unique(ticks(level[:, :, axis].mean(axis=1)), return_inverse=True)
    areas = np.bincount(face, np.abs(np.cross(level[:, 1] - level[:, 0], level[:, 2] - level[:, 0])[:, axis]))
    low, high = box[:, axis]
    faces = [plane for plane in at[np.argsort(-areas, kind="stable")] if low < plane < high][:_FACE_PLANES]
    return np.unique([*faces, *np.linspace(low, high, _EVEN_CELLS + 1).round().astype(np.int64)])


def _edge_points(triangles: Floats, cell: Floats) -> Iterator[Floats]:
    """So that a thin strut between two rays is not missed."""
    starts, ends = triangles.reshape(-1, 3), triangles[:, [1, 2, 0]].reshape(-1, 3)
    counts = np.ceil(2 * (np.abs(ends - starts) / cell).max(axis=1)).clip(1, 400).astype(np.int64)
    for index, repeat in _batches(counts):
        yield starts[index] + (ends - starts)[index] * ((repeat + 0.5) / counts[index])[:, None]


def _cells(planes: Floats, at: Floats) -> tuple[Ints, Bools]:
    """The cell that holds each place, and whether it lies clearly within."""
    cell = (np.searchsorted(planes, at) - 1).clip(0, len(planes) - 2)
    return cell, (at > planes[cell] + _ON_PLANE) & (at < planes[cell + 1] - _ON_PLANE)


def solid_boxes(triangles: Floats, box: Ints) -> Ints:
    """Boxes in ticks that cover all of the solid within ``box``, and little else."""
    grid = [_planes(triangles, box, axis) for axis in range(3)]
    planes = [lines / 100 for lines in grid]
    middles = [(lines[1:] + lines[:-1]) / 2 for lines in planes]
    inside = np.ones([len(middle) for middle in middles], bool)
    touched, met = ~inside, []
    for axis in range(3):
        i, j, at, way = crossings(triangles, axis, *(middles[k] for k in range(3) if k != axis))
        *lateral, length = np.moveaxis(inside, axis, 2).shape
        winding = np.zeros((*lateral, length + 1), np.int64)
        np.add.at(winding, (i, j, np.searchsorted(middles[axis], at)), way)
        winding = winding.cumsum(axis=2)
        inside &= np.moveaxis((winding[..., :-1] > 0) & (winding[..., -1:] == 0), 2, axis)
        met.append((i, j, at))
    for axis, (i, j, at) in enumerate(met):
        cell, within = _cells(planes[axis], at)
        along = np.moveaxis(inside, axis, 2)
        beside = [_cells(planes[axis], at + side * _ON_PLANE)[0] for side in (-1, 1)]
        bare = ~(along[i, j, beside[0]] | along[i, j, beside[1]])  # a sheet, with nothing solid behind it
        marked = within | (bare & (at > planes[axis][0] + _ON_PLANE) & (at < planes[axis][-1] - _ON_PLANE))
        marked |= bare & (np.ptp(box[:, axis]) <= 1)
        np.moveaxis(touched, axis, 2)[i[marked], j[marked], cell[marked]] = True
    for points in _edge_points(triangles, np.diff(box, axis=0)[0] / 100 / _EVEN_CELLS + 0.01):
        cells, within_each = zip(*(_cells(planes[axis], points[:, axis]) for axis in range(3)), strict=True)
        touched[tuple(cell[np.all(within_each, axis=0)] for cell in cells)] = True
    blocks = np.array(list(_blocks(inside | touched)), np.int64).reshape(-1, 2, 3)
    return np.stack([grid[axis][blocks[:, :, axis]] for axis in range(3)], axis=2)


def _blocks(solid: Bools) -> Iterator[tuple[list[int], list[int]]]:
    """Blocks of cells that cover the solid ones. They may overlap each other."""
    left = solid.copy()
    while left[start := np.unravel_index(int(left.argmax()), left.shape)]:
        grown = [
            _grown(solid, [int(index) for index in start], order)
            for order in ((0, 1, 2), (1, 2, 0), (2, 0, 1))
        ]
        best = max(grown, key=lambda block: int(left[tuple(block)].sum()))
        left[tuple(best)] = False
        yield [span.start for span in best], [span.stop for span in best]


def _grown(solid: Bools, start: list[int], order: tuple[int, ...]) -> list[slice]:
    block = [slice(index, index + 1) for index in start]
    for axis in order:
        block[axis] = slice(None)
        layers = np.moveaxis(solid[tuple(block)], axis, 0).reshape(solid.shape[axis], -1)
        full = np.append(layers.all(axis=1), False).tolist()
        block[axis] = slice(start[axis], full.index(False, start[axis]))
    return block


def cavity(triangles: Floats, middle: Floats) -> Ints:
    """The box in ticks inside an enclosure's walls, as seen from ``middle``. An open side has no wall."""
    outer = box_of(triangles.reshape(-1, 3))
    inner = outer.copy()
    for axis, side in product(range(3), (0, 1)):
        lines = [np.linspace(outer[0, k], outer[1, k], 17)[1:-1] for k in range(3) if k != axis]
        i, j, at, _ = crossings(triangles, axis, *lines)
        distance, nearest = (at - middle[axis]) * (1 if side else -1), np.full((15, 15), -np.inf)
        np.maximum.at(nearest, (i, j), distance)  # the outside of the wall
        behind = (distance > 0) & (distance < nearest[i, j] - 1e-6)
        face = np.where(np.isfinite(nearest) & (nearest > 0), 0.0, np.nan)
        np.maximum.at(face, (i[behind], j[behind]), distance[behind])
        face = np.where(face == 0, nearest, face)
        if np.isfinite(face).mean() >= 0.5:
            inner[side, axis] = middle[axis] + np.nanmedian(face) * (1 if side else -1)
    return ticks(inner)
