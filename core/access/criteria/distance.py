"""How far in a component is."""

from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.bands import Bands, up_to
from reachbay.core.access.scoring.boxes import Boxes
from reachbay.core.access.scoring.criterion import Solitary
from reachbay.core.model.geometry import (
    TICKS_PER_CM,
    Floats,
    centimetres,
)
from reachbay.core.results.sketch import Shape

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim


class Distance(Solitary):
    key, checklist, label = "distance", "human_factor", "Distance"
    help, unit = "From its centre to the opening's nearest corner.", "cm"
    bands = Bands((up_to(19, 10), up_to(48, 9), up_to(82, 8), up_to(124, 6), up_to(175, 2)), 1)

    def measure(self, boxes: Boxes) -> Floats:
        twice = boxes.low + boxes.high
        to_corner = np.minimum(abs(twice - 2 * boxes.hole_low), abs(twice - 2 * boxes.hole_high))
        return np.asarray(np.sqrt(np.square(to_corner, dtype=float).sum(axis=0)) / (2 * TICKS_PER_CM))

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        centre, (low, high) = (boxes.low[:, index] + boxes.high[:, index]) / 2, boxes.hole
        corner = centimetres(np.where(abs(centre - low) <= abs(centre - high), low, high))
        return [Shape("arrow", boxes.centre(index), corner, "note", f"{self.measure(boxes)[index]:.1f} cm")]

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        squares = []
        for axis, ends in enumerate(zip(*map(model.point, boxes.hole), strict=True)):
            twice = model.twice_centre(index, axis)
            nearest = model.least(*(model.magnitude(twice - 2 * end) for end in set(ends)))
            squares.append(model.product(nearest, nearest))
        return model.under(
            model.total(squares), bands.least_integers((2 * TICKS_PER_CM) ** 2, model.unit**2, 2)
        )
