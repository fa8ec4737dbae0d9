"""What a box sweeps in a quarter turn about its centre, decided exactly in whole numbers.

Seen along the axis, the corners run on a circle. Two opposite quadrants of that circle are swept whole; of
the other two, only the strips that the box's short side covers. Which pair is whole depends on the direction.
"""

from math import isqrt
from typing import NamedTuple

import numpy as np

from reachbay.core.model.geometry import Bools, Ints

Triple = tuple[int, int, int]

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

    def meets(self, low: Ints, high: Ints) -> Bools:
        """For each box, given relative to the centre, whether the sweep enters it."""
        u, v = plane(self.axis)
        level = (low[:, self.axis] < self.along) & (high[:, self.axis] > -self.along)
        return level & self.meets_in_plane((low[:, u], high[:, u]), (low[:, v], high[:, v]))

    def meets_in_plane(self, first: tuple[Ints, Ints], second: tuple[Ints, Ints]) -> Bools:
        """The same for rectangles, given as their intervals on the plane's two axes, which broadcast."""
        near_u, near_v = (np.maximum(np.maximum(low, -high), 0) for low, high in (first, second))
        met = near_u**2 + near_v**2 < self.radius_squared
        if self.diagonal != EITHER_WAY:
            whole = np.sign(first[0]) * np.sign(second[0]) == self.diagonal
            met &= whole | (near_u < self.short) | (near_v < self.short)
        return np.asarray(met)

    def straight_cuts(self, low: Ints, high: Ints) -> list[tuple[Ints, Ints]]:
        """Open boxes of centres from which the sweep enters an obstacle through one of its faces."""
        reach = self._rise(0) + 1
        return [self._cut(low, high, extent, (1, 1)) for extent in ((reach, 1), (1, reach))]

    def cut_around(self, centre: Ints, low: Ints, high: Ints) -> tuple[Ints, Ints]:
        """An open box of centres, this one among them, from all of which the sweep enters the obstacle."""
        axes = list(plane(self.axis))
        near_u, near_v = np.maximum(np.maximum(low - centre, centre - high), 0)[axes].tolist()
        sign_u, sign_v = np.where(low > centre, 1, -1)[axes].tolist()
        notched = self.diagonal == -sign_u * sign_v
        lesser, greater = sorted((near_u, near_v))
        outwards = isqrt(lesser**2 * (self.radius_squared - 1) // max(lesser**2 + greater**2, 1))
        lesser = min(outwards, self._rise(greater), self.short - 1 if notched else outwards)
        extent = (lesser + 1, self._rise(lesser) + 1)
        return self._cut(low, high, extent if near_u <= near_v else extent[::-1], (sign_u, sign_v))

    def _rise(self, offset: int) -> int:
        """The last whole number that is strictly inside the circle at this offset from its centre."""
        return isqrt(self.radius_squared - 1 - offset**2)

    def _cut(
        self, low: Ints, high: Ints, extent: tuple[int, int], signs: tuple[int, int]
    ) -> tuple[Ints, Ints]:
        """The centres from which a rectangle inside the sweep, reaching into a quadrant, meets the box."""
        symmetric = self.diagonal == EITHER_WAY or min(extent) <= self.short
        ahead, behind = np.full(3, self.along), np.full(3, self.along)
        for axis, reach, sign in zip(plane(self.axis), extent, signs, strict=True):
            ahead[axis], behind[axis] = (reach, reach if symmetric else self.short)[::sign]
        return low - ahead, high + behind


def sweeps(half: Triple, diagonals: tuple[int, ...]) -> list[Sweep]:
    """The turns that change a box's shape."""
    sides = [(axis, half[plane(axis)[0]], half[plane(axis)[1]]) for axis in range(3)]
    return [
        Sweep(axis, half[axis], max(u, v), min(u, v), diagonal)
        for axis, u, v in sides
        if u != v
        for diagonal in diagonals
    ]
