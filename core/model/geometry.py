"""Axes, walls and boxes.

Geometry is decided in *ticks*, whole hundredths of a centimetre, so that a value on a band's edge lands
on the side the tables give and never where floating-point noise puts it.
"""

from collections.abc import Sequence
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reachbay.core.model.fields import Position, Size, declare
from reachbay.core.model.orientation import UPRIGHT, Orientation
from reachbay.core.model.record import Record

TICKS_PER_CM = 100

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Vector = tuple[float, float, float]

Axis = Literal["x", "y", "z"]
AXES: tuple[Axis, ...] = ("x", "y", "z")

Face = Literal["x_min", "x_max", "y_min", "y_max", "z_min", "z_max"]
WALLS: dict[Face, str] = {
    "x_min": "left wall (x min)",
    "x_max": "right wall (x max)",
    "y_min": "front wall (y min)",
    "y_max": "back wall (y max)",
    "z_min": "floor (z min)",
    "z_max": "top (z max)",
}


def normal_axis(face: Face) -> int:
    return "xyz".index(face[0])


def lateral_axes(face: Face) -> tuple[int, int]:
    return ((1, 2), (0, 2), (0, 1))[normal_axis(face)]


def is_far(face: Face) -> bool:
    """Whether the wall lies at the space's size rather than at 0."""
    return face.endswith("max")


class Boxed(Protocol):
    """Anything that takes up an axis-aligned box, in cm."""

    @property
    def position(self) -> Vector: ...
    @property
    def size(self) -> Vector: ...


class Pose(Record):
    """A box by its corner nearest the origin, its size, and the way round that it lies."""

    position: Position = declare("Position", unit="cm")
    size: Size = declare("Size", unit="cm")
    orientation: Orientation = declare("Orientation", default=UPRIGHT)


def ticks(centimetres: ArrayLike) -> Ints:
    return np.rint(np.asarray(centimetres, dtype=np.float64) * TICKS_PER_CM).astype(np.int64)


def centimetres(point: ArrayLike) -> Vector:
    """A point or size in ticks, back in cm."""
    x, y, z = (np.asarray(point) / TICKS_PER_CM).tolist()
    return x, y, z


def corners(boxes: Sequence[Boxed]) -> tuple[Ints, Ints]:
    """The lower and upper corners in ticks, one row a box."""
    both = ticks([(*box.position, *box.size) for box in boxes]).reshape(-1, 6)
    return both[:, :3], both[:, :3] + both[:, 3:]


def gaps(low: Ints, high: Ints, other_low: Ints, other_high: Ints) -> Ints:
    """For each box and each other box, the widest gap along any axis: 0 if touching, < 0 if overlapping."""
    widest = np.full((len(low), len(other_low)), np.iinfo(np.int64).min)
    for axis in range(3):
        np.maximum(widest, low[:, axis, None] - other_high[None, :, axis], out=widest)
        np.maximum(widest, other_low[None, :, axis] - high[:, axis, None], out=widest)
    return widest
