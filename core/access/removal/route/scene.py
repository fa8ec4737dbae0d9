"""Everything that a moving component can run into, as boxes.

Lengths here are in *half ticks* (0.005 cm), in which every centre and half size is a whole number.
"""

import numpy as np

from reachbay.core.access.removal.route.boxes import (
    Box,
    Triple,
    grown,
    middle,
    nearest,
    overlapping,
    spanning,
)
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    WALLS,
    corners,
    is_far,
    lateral_axes,
    normal_axis,
    ticks,
)
from reachbay.core.model.space import Opening

UNITS_PER_CM = 2 * TICKS_PER_CM
_FAR = 10**7
"""Beyond anything that a project can hold."""

_FEW = 150
"""Up to so many obstacles, a loop is faster than an array."""
_INWARDS = np.array([1, 1, 1, -1, -1, -1])
_EVERYWHERE = (-_FAR,) * 3 + (_FAR,) * 3


class Scene:
    """The obstacles by index: the components in list order, then the keep-out boxes, then the walls.

    The opening's wall is a sheet of no thickness, or, with ``thick_wall``, a shaft of the opening's size.
    """

    def __init__(self, bay: Bay, opening: Opening, margin: float, thick_wall: bool = False) -> None:
        self.bay, self.opening = bay, opening
        self.margin = 2 * int(ticks(margin))
        self.size: list[int] = (2 * ticks(bay.space.size)).tolist()
        self.normal = normal_axis(opening.face)
        self.outwards = 1 if is_far(opening.face) else -1
        self.wall = self.size[self.normal] if is_far(opening.face) else 0
        self.count = len(bay.components)
        low, high = corners([*bay.components, *bay.space.keep_outs])
        self.boxes: list[Box] = [
            (*a, *b) for a, b in zip((2 * low).tolist(), (2 * high).tolist(), strict=True)
        ]
        self.boxes += [*self._closed_walls(), *self._rim(thick_wall)]
        self.walls = range(len(low), len(self.boxes))
        self.with_margin = [grown(box, (self.margin,) * 3) for box in self.boxes]
        self._sides = (np.array(self.with_margin) * _INWARDS).T.copy() if len(self.boxes) > _FEW else None

    def met_by(self, box: Box) -> list[int]:
        """The obstacles that come nearer to it than the margin."""
        if self._sides is None:
            return overlapping(self.with_margin, box)
        opposite = np.array(box[3:] + box[:3]) * _INWARDS
        met: list[int] = np.flatnonzero((self._sides < opposite[:, None]).all(axis=0)).tolist()
        return met

    def _closed_walls(self) -> list[Box]:
        inside = spanning(_EVERYWHERE, self.normal, 0, self.size[self.normal])
        sides = ((normal_axis(face), is_far(face)) for face in WALLS if face != self.opening.face)
        return [
            spanning(inside, axis, *((self.size[axis], _FAR) if far else (-_FAR, 0))) for axis, far in sides
        ]

    def _rim(self, thick: bool) -> list[Box]:
        low, high = ((2 * corner).tolist() for corner in self.bay.space.opening_corners(self.opening))
        wall = spanning(
            _EVERYWHERE, self.normal, *sorted((self.wall, self.wall + thick * self.outwards * _FAR))
        )
        return [
            spanning(wall, axis, *side)
            for axis in lateral_axes(self.opening.face)
            for side in ((-_FAR, low[axis]), (high[axis], _FAR))
        ]

    @property
    def scan(self) -> int:
        """What ``met_by`` costs, in boxes."""
        return min(len(self.boxes), _FEW)

    def centre(self, index: int) -> Triple:
        return middle(self.boxes[index])

    def half(self, index: int) -> Triple:
        x0, y0, z0, x1, y1, z1 = self.boxes[index]
        return (x1 - x0) // 2, (y1 - y0) // 2, (z1 - z0) // 2

    def outside(self, half: Triple) -> int:
        """Where along the normal the centre must be for the box to be out, with the margin to spare."""
        return self.wall + self.outwards * (half[self.normal] + self.margin)

    def leads_out(self, centres: Box, half: Triple) -> bool:
        return (centres[self.normal + 3 * (self.outwards > 0)] - self.outside(half)) * self.outwards >= 0

    def way_out(self, centre: Triple, half: Triple) -> Triple:
        """The nearest centre at which the box is out."""
        ends = sorted((self.outside(half), self.outwards * _FAR))
        return nearest(spanning(_EVERYWHERE, self.normal, *ends), centre)

    def depth(self, index: int) -> int:
        """How far its nearer face is from the opening's wall."""
        return min(abs(side - self.wall) for side in self.boxes[index][self.normal :: 3])
