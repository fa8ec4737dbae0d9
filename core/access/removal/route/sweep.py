"""What a box sweeps in a quarter turn about its centre, decided exactly in whole numbers.

Seen along the axis, the corners run on a circle. Two opposite quadrants of that circle are swept whole; of
the other two, only the strips that the box's short side covers. Which pair is whole depends on the direction.
"""

from functools import lru_cache
from math import isqrt
from typing import NamedTuple

from reachbay.core.access.removal.route.boxes import Box, Triple, nearest

EITHER_WAY = 0
"""The ``diagonal`` of a turn that has room in both directions: the whole circle."""


def plane(axis: int) -> tuple[int, int]:
    """The two axes that a turn swaps. A positive turn takes the first towards the second."""
    return (axis + 1) % 3, (axis + 2) % 3


def turned(half: Triple, axis: int) -> Triple:
    x, y, z = half
    return ((x, z, y), (z, y, x), (y, x, z))[axis]


class Sweep(NamedTuple):
    """``along``, ``long`` and ``short`` are half sizes. ``diagonal`` is the sign of the whole quadrants."""

    axis: int
    along: int
    long: int
    short: int
    diagonal: int

    @property
    def radius_squared(self) -> int:
        return self.long**2 + self.short**2

    def direction(self, half: Triple) -> int:
        """+1 or −1, by the right-hand rule, for the turn that starts with these half sizes."""
        return (self.diagonal or 1) * (1 if half[plane(self.axis)[0]] == self.long else -1)

    @property
    def extent(self) -> Triple:
        """The half sizes of a box that holds the sweep."""
        reach = self._rise(0) + 1
        return ((self.along, reach, reach), (reach, self.along, reach), (reach, reach, self.along))[self.axis]

    @property
    def reversed(self) -> "Sweep":
        return Sweep(self.axis, self.along, self.long, self.short, -self.diagonal)

    def starts_from(self, half: Triple) -> bool:
        return half[self.axis] == self.along

    def meets(self, centre: Triple, box: Box) -> bool:
        """Whether a turn about this centre enters the box."""
        if not box[self.axis] - self.along < centre[self.axis] < box[self.axis + 3] + self.along:
            return False
        u, v = self.offset(centre, box)
        if u * u + v * v >= self.long * self.long + self.short * self.short:
            return False
        return u * v * self.diagonal >= 0 or min(abs(u), abs(v)) < self.short

    def straight_cuts(self, box: Box) -> list[Box]:
        """Open boxes of centres from which the sweep enters an obstacle through one of its faces."""
        reach = self._rise(0) + 1
        return [self._cut(box, extent, (1, 1)) for extent in ((reach, 1), (1, reach))]

    def cut_around(self, centre: Triple, box: Box) -> Box:
        """An open box of centres, this one among them, from all of which the sweep enters the obstacle."""
        u, v = self.offset(centre, box)
        signs = (1 if u > 0 else -1, 1 if v > 0 else -1)
        notched = self.diagonal == -signs[0] * signs[1]
        lesser, greater = sorted((abs(u), abs(v)))
        outwards = isqrt(lesser**2 * (self.radius_squared - 1) // max(lesser**2 + greater**2, 1))
        lesser = min(outwards, self._rise(greater), self.short - 1 if notched else outwards)
        extent = (lesser + 1, self._rise(lesser) + 1)
        return self._cut(box, extent if abs(u) <= abs(v) else extent[::-1], signs)

    def offset(self, centre: Triple, box: Box) -> tuple[int, int]:
        """In the plane, from the centre to the box's nearest point."""
        x, y, z = nearest(box, centre)
        apart = x - centre[0], y - centre[1], z - centre[2]
        return apart[self.axis - 2], apart[self.axis - 1]

    def _rise(self, offset: int) -> int:
        """The last whole number that is strictly inside the circle at this offset from its centre."""
        return isqrt(self.radius_squared - 1 - offset**2)

    def _cut(self, box: Box, extent: tuple[int, int], signs: tuple[int, int]) -> Box:
        """The centres from which a rectangle inside the sweep, reaching into a quadrant, meets the box."""
        symmetric = self.diagonal == EITHER_WAY or min(extent) <= self.short
        ahead, behind = [self.along] * 3, [self.along] * 3
        for axis, reach, sign in zip(plane(self.axis), extent, signs, strict=True):
            ahead[axis], behind[axis] = (reach, reach if symmetric else self.short)[::sign]
        return (
            *(box[axis] - ahead[axis] for axis in range(3)),
            *(box[axis + 3] + behind[axis] for axis in range(3)),
        )


@lru_cache(4096)
def sweeps(half: Triple, diagonals: tuple[int, ...]) -> list[Sweep]:
    """The turns that change a box's shape."""
    sides = [(axis, half[plane(axis)[0]], half[plane(axis)[1]]) for axis in range(3)]
    return [
        Sweep(axis, half[axis], max(u, v), min(u, v), diagonal)
        for axis, u, v in sides
        if u != v
        for diagonal in diagonals
    ]
