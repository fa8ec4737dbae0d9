"""Where a dragged component settles: against a nearby edge, else on the grid."""

from collections.abc import Collection

import numpy as np

from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import Boxed, corners, ticks


class Snapping:
    """The walls, the openings' rims, and the faces of everything that is not ``moving``."""

    def __init__(self, bay: Bay, moving: Collection[str]) -> None:
        fixed: list[Boxed] = [*(c for c in bay.components if c.id not in moving), *bay.space.keep_outs]
        rims = [corner for opening in bay.space.openings for corner in bay.space.opening_corners(opening)]
        self._edges = np.vstack([ticks((0, 0, 0)), ticks(bay.space.size), *corners(fixed), *rims]) / 100

    def position(self, axis: int, wanted: float, size: float, step: float, reach: float) -> float:
        """An edge attracts either face of the box from ``reach`` away. All lengths are in cm."""
        touching = np.concatenate([self._edges[:, axis], self._edges[:, axis] - size])
        nearest = float(touching[np.abs(touching - wanted).argmin()])
        return round(nearest if abs(nearest - wanted) < reach else round(wanted / step) * step, 2)
