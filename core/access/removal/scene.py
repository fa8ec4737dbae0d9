"""Everything that a moving component can run into, as boxes.

Lengths here are in *half ticks* (0.005 cm), in which every centre and half size is a whole number.
"""

from typing import NamedTuple

import numpy as np

from reachbay.core.access.removal.sweep import Triple
from reachbay.core.model.bay import Bay
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    WALLS,
    Bools,
    Ints,
    corners,
    gaps,
    is_far,
    lateral_axes,
    normal_axis,
    ticks,
)
from reachbay.core.model.space import Opening

UNITS_PER_CM = 2 * TICKS_PER_CM
_FAR = 10**7
"""Beyond anything that a project can hold."""


class Boxes(NamedTuple):
    """Open boxes, one a row, and the obstacle that each stems from."""

    low: Ints
    high: Ints
    owner: Ints

    def where(self, chosen: Bools) -> "Boxes":
        return Boxes(self.low[chosen], self.high[chosen], self.owner[chosen])


def joined(parts: list[Boxes]) -> Boxes:
    nothing = Boxes(np.empty((0, 3), np.int64), np.empty((0, 3), np.int64), np.empty(0, np.int64))
    return Boxes(*map(np.concatenate, zip(nothing, *parts, strict=True)))


class Scene:
    """The obstacles by index: the components in list order, then the keep-out boxes, then the walls.

    The opening's wall is a sheet of no thickness, or, with ``thick_wall``, a shaft of the opening's size.
    """

    def __init__(self, bay: Bay, opening: Opening, margin: float, thick_wall: bool = False) -> None:
        self.bay, self.opening = bay, opening
        self.margin = 2 * int(ticks(margin))
        self.size = 2 * ticks(bay.space.size)
        self.normal = normal_axis(opening.face)
        self.outwards = 1 if is_far(opening.face) else -1
        self.wall = int(self.size[self.normal]) if is_far(opening.face) else 0
        self.count = len(bay.components)
        low, high = corners([*bay.components, *bay.space.keep_outs])
        self.first_wall = len(low)
        walls = np.array([*self._closed_walls(), *self._rim(thick_wall)])
        self.low, self.high = np.vstack([2 * low, walls[:, 0]]), np.vstack([2 * high, walls[:, 1]])

    def _closed_walls(self) -> list[Ints]:
        slabs = []
        for face in WALLS:
            if face != self.opening.face:
                slab = np.array([[-_FAR] * 3, [_FAR] * 3])
                slab[:, self.normal] = 0, self.size[self.normal]
                axis = normal_axis(face)
                slab[:, axis] = (self.size[axis], _FAR) if is_far(face) else (-_FAR, 0)
                slabs.append(slab)
        return slabs

    def _rim(self, thick: bool) -> list[Ints]:
        low, high = self.bay.space.opening_corners(self.opening)
        plates = []
        for axis in lateral_axes(self.opening.face):
            for side in ((-_FAR, 2 * low[axis]), (2 * high[axis], _FAR)):
                plate = np.array([[-_FAR] * 3, [_FAR] * 3])
                plate[:, self.normal] = sorted((self.wall, self.wall + thick * self.outwards * _FAR))
                plate[:, axis] = side
                plates.append(plate)
        return plates

    def centre(self, index: int) -> Triple:
        x, y, z = ((self.low[index] + self.high[index]) // 2).tolist()
        return x, y, z

    def half(self, index: int) -> Triple:
        x, y, z = ((self.high[index] - self.low[index]) // 2).tolist()
        return x, y, z

    def outside(self, half: Triple) -> int:
        """Where along the normal the centre must be for the box to be out, with the margin to spare."""
        return self.wall + self.outwards * (half[self.normal] + self.margin)

    def depth(self, index: int) -> int:
        """How far its nearer face is from the opening's wall."""
        return min(abs(int(corner[index, self.normal]) - self.wall) for corner in (self.low, self.high))

    def forbidden(self, index: int, half: Triple) -> Boxes:
        """Where the centre of this component cannot be while it has these half sizes.

        It keeps the margin to everything. The exception is what is nearer than that in the installed
        position: this may stay as near, until the component is clear of its installed box by the margin.
        """
        reach = np.add(half, self.margin)
        kept = Boxes(self.low - reach, self.high + reach, np.arange(len(self.low)))
        others = kept.owner != index
        if not self.margin or half != self.half(index):
            return kept.where(others)
        installed_gap = gaps(self.low[[index]], self.high[[index]], self.low, self.high)[0]
        close = others & (installed_gap < self.margin)
        near = np.maximum(installed_gap[close], 0)[:, None] + half
        parts = [kept.where(others & ~close)]
        parts.append(Boxes(self.low[close] - near, self.high[close] + near, kept.owner[close]))
        for axis in range(3):
            before, beyond = kept.where(close), kept.where(close)
            before.high[:, axis] = np.minimum(before.high[:, axis], self.low[index, axis] - reach[axis])
            beyond.low[:, axis] = np.maximum(beyond.low[:, axis], self.high[index, axis] + reach[axis])
            parts += [part.where(part.low[:, axis] < part.high[:, axis]) for part in (before, beyond)]
        return joined(parts)
