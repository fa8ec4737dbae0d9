"""The box around all components."""

from fractions import Fraction
from math import prod
from typing import TYPE_CHECKING

import numpy as np

from reachbay.core.access.bands import Bands, below
from reachbay.core.access.scoring.boxes import Array, Boxes
from reachbay.core.access.scoring.criterion import Criterion
from reachbay.core.access.scoring.move import FAR, Move
from reachbay.core.model.geometry import (
    Floats,
    centimetres,
)
from reachbay.core.results.sketch import Shape

if TYPE_CHECKING:
    from reachbay.core.access.scoring.box_model import BoxModel, Claim

TENTHS = Bands(tuple(below(10 * step, 11 - step) for step in range(1, 10)), 1)


def occupied_volume(boxes: Boxes) -> Fraction:
    extent = boxes.high.max(axis=1) - boxes.low.min(axis=1)
    return Fraction(100 * prod(extent.tolist()), prod(boxes.space.ravel().tolist()))


class OccupiedVolume(Criterion):
    key, checklist, label = "occupied_volume", "geometry", "Occupied volume"
    help, unit, bands = "The box around all components, as a share of the space.", "%", TENTHS
    sees_opening, common, reach = False, True, 0

    def measure(self, boxes: Boxes) -> float:
        return self.bands.snap(occupied_volume(boxes))

    def in_words(self, boxes: Boxes, index: int, amount: str) -> str:
        filled = 100 * boxes.size.prod(axis=0, dtype=float).sum() / boxes.space.prod(dtype=float)
        return f"{amount} for the box around all components; they themselves fill {filled:.1f} %"

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        start, end = centimetres(boxes.low.min(axis=1)), centimetres(boxes.high.max(axis=1))
        return [Shape("box", start, end, "note", "occupied volume")]

    def moved(self, move: Move) -> Array:
        low, high = move.earlier.compress(move.resting, 3)
        least = np.minimum(
            low.min(axis=2, initial=FAR).repeat(move.candidates, 1), move.moving.low.min(axis=1)
        )
        most = np.maximum(
            high.max(axis=2, initial=0).repeat(move.candidates, 1), move.moving.high.max(axis=1)
        )
        return np.asarray(
            100 * (most - least).prod(axis=0, dtype=float) / prod(move.moving.space.ravel().tolist())
        )

    def slack(self, values: Array) -> Floats:
        """The bands are wide, and all components must draw together to cross one."""
        return np.asarray(values % 10 / 10)

    def claims(self, model: "BoxModel", boxes: Boxes, index: int, bands: Bands) -> "list[Claim]":
        volume = model.total([1])
        for axis in range(3):
            extent = model.greatest(*(high[axis] for high in model.high))
            extent -= model.least(*(low[axis] for low in model.low))
            volume = model.product(
                volume, model.greatest(extent, max(size[axis].least for size in model.size))
            )
        return model.under(volume, bands.least_integers(prod(model.point(boxes.space)), 100))
