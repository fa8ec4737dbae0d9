"""Cutting lines and triangles at a plane: for a section, and just in front of the viewer."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from reachbay.core.model.geometry import Ints

Points = NDArray[np.floating[Any]]
"""Indexed by line or triangle, then corner, then coordinate."""


def clipped(points: Points, heights: Points) -> tuple[Points, Ints]:
    """The pieces where ``heights``, given at each corner, is not negative, and what each is a piece of."""
    corners, kept = heights.shape[1], heights >= 0
    counts = kept.sum(axis=1)
    whole, cut = np.flatnonzero(counts == corners), np.flatnonzero((counts > 0) & (counts < corners))
    if len(whole) == len(points):
        return points, whole
    alone = counts[cut] == 1
    odd_one = np.where(alone, kept[cut].argmax(axis=1), kept[cut].argmin(axis=1))
    order = cut[:, None], (odd_one[:, None] + np.arange(corners)) % corners
    rolled, rise = points[order], heights[order][..., None]
    crossings = rolled[:, :1] + (rolled[:, 1:] - rolled[:, :1]) * rise[:, :1] / (rise[:, :1] - rise[:, 1:])
    pieces, origins = [points[whole], np.hstack([rolled[:, :1], crossings])[alone]], [whole, cut[alone]]
    if corners == 3:
        rim = np.hstack([crossings[:, :1], rolled[:, 1:], crossings[:, 1:]])[~alone]
        pieces += [rim[:, [0, 1, 2]], rim[:, [0, 2, 3]]]
        origins += [cut[~alone]] * 2
    return np.concatenate(pieces).astype(points.dtype), np.concatenate(origins)


def cut_outline(triangles: Points, axis: int, at: float) -> Points:
    """The segments in which a plane across this axis cuts a surface."""
    sides = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2).reshape(-1, 2, 3)
    sides = sides[(sides[:, 0, axis] < at) != (sides[:, 1, axis] < at)]
    low, high = np.where((sides[:, :1, axis : axis + 1] < at), sides, sides[:, ::-1]).swapaxes(0, 1)
    shares = (at - low[:, axis]) / (high - low)[:, axis]
    return np.reshape(low + (high - low) * shares[:, None], (-1, 2, 3))


def cut_face(ends: Points, axis: int) -> Points:
    """Triangles that fill such an outline.

    The plane is sliced into strips at the ends of the outline's segments. In a strip no two segments cross,
    so the solid lies between the first and the second, the third and the fourth, and so on.
    """
    across, up = (axis + 1) % 3, (axis + 2) % 3
    levels, level_of = np.unique(ends[..., up], return_inverse=True)
    first, last = np.sort(level_of.reshape(-1, 2), axis=1).T
    segment = np.repeat(np.arange(len(ends)), last - first)
    strip = np.arange(len(segment)) - (np.cumsum(last - first) - last)[segment]
    start, along = ends[segment, :1], ends[segment, 1:] - ends[segment, :1]
    shares = (levels[strip[:, None] + (0, 1)] - start[..., up]) / along[..., up]
    pieces = start + shares[..., None] * along
    order = np.lexsort((pieces[..., across].sum(axis=1), strip))
    paired = order[np.bincount(strip, minlength=1)[strip[order]] % 2 == 0]  # an open surface has no inside
    corners = pieces[paired].reshape(-1, 4, 3)
    return np.concatenate([corners[:, [0, 1, 3]], corners[:, [0, 3, 2]]])
