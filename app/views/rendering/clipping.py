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
