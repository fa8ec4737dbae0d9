"""The sides of a component that have room for a hand between them and their wall."""

from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.bands import Bands
from reachbay.core.access.scoring.boxes import Array, Boxes, remembered
from reachbay.core.access.scoring.criterion import Solitary
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    Ints,
    centimetres,
)
from reachbay.core.results.sketch import Shape, Tone

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim

FREE_SIDE_GAP = 6
"""A side is free if it is at least this far from its wall, in cm: room for a flat hand."""
_FREE = FREE_SIDE_GAP * TICKS_PER_CM

_SIDES = np.indices((3, 3, 3))
_DIRECTIONS = (_SIDES > 0).sum(axis=0)
_CASES = np.minimum(np.array([0, 1, 3, 6])[_DIRECTIONS] + _SIDES.sum(axis=0) - _DIRECTIONS, 8)
"""By the free sides on each axis. With d directions there are d to 2d free sides."""


@remembered
def free_sides(boxes: Boxes) -> Array:
    """0, 1 or 2, by axis and component."""
    return np.asarray((boxes.low >= _FREE).view(np.int8) + (boxes.high <= boxes.space - _FREE))


def free_side_claims(model: "BoxModel", boxes: Boxes, index: int) -> "list[list[Claim]]":
    """By axis: that it has a free side there, and that it has two."""

    def along(axis: int) -> "list[Claim]":
        to_walls = model.low[index][axis], -model.high[index][axis] + model.point(boxes.space)[axis]
        free = [model.not_negative(gap - model.in_units(_FREE)) for gap in to_walls]
        return [model.any_of(free), model.all_of(free)]

    return model.once(("free sides", index), lambda: [along(axis) for axis in range(3)])


@cache
def _to_outdo(case: int) -> list[list[int]]:
    """The counts of free sides, by axis, that come nearest to a case without reaching it."""
    worse = np.argwhere(case > _CASES)
    return list(worse[(worse[:, None] <= worse).all(axis=2).sum(axis=1) == 1].tolist())


class HapticAccess(Solitary):
    key, checklist, label = "haptic", "accessibility", "Haptic access"
    help, sees_opening = "Its sides that are at least 6 cm from their wall, and on how many axes.", False
    bands = Bands.of_cases(
        [
            ("no free side", 1),
            ("1 free side", 2),
            ("2 free sides on 1 axis", 3),
            ("2 free sides on 2 axes", 4),
            ("3 free sides on 2 axes", 6),
            ("4 free sides on 2 axes", 7),
            ("3 free sides on 3 axes", 8),
            ("4 free sides on 3 axes", 9),
            ("5 or 6 free sides", 10),
        ]
    )

    def measure(self, boxes: Boxes) -> Ints:
        x, y, z = free_sides(boxes)
        return np.asarray(_CASES.take(9 * x + 3 * y + z))

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        """A line from each face to its wall."""
        shapes, centre = [], (boxes.low[:, index] + boxes.high[:, index]) / 2
        for axis, along in enumerate(np.eye(3, dtype=bool)):
            for face, wall in ((boxes.low[axis, index], 0), (boxes.high[axis, index], boxes.space[axis, 0])):
                start, end = (centimetres(np.where(along, place, centre)) for place in (face, wall))
                tone: Tone = "good" if abs(wall - face) >= _FREE else "bad"
                shapes.append(Shape("line", start, end, tone, f"{abs(wall - face) / TICKS_PER_CM:g} cm"))
        return shapes

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        free = free_side_claims(model, boxes, index)

        def outdone(counts: list[int]) -> "Claim":
            return model.any_of(free[axis][count] for axis, count in enumerate(counts) if count < 2)

        return [model.all_of(map(outdone, _to_outdo(case))) for case in bands.least_integers(1)]
