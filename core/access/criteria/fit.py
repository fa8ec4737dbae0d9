"""Whether a component passes the opening."""

import numpy as np

from reachbay.core.access.bands import Bands
from reachbay.core.access.scoring.boxes import Boxes, remembered
from reachbay.core.access.scoring.criterion import Placeless
from reachbay.core.model.geometry import (
    Face,
    Ints,
    centimetres,
    lateral_axes,
    normal_axis,
    ticks,
)
from reachbay.core.model.space import Opening
from reachbay.core.results.sketch import Shape, Tone

NO_FIT, TURNED, STRAIGHT = 0, 1, 2


def fits(sizes: Ints, opening: Opening) -> Ints:
    """STRAIGHT, TURNED or NO_FIT for each row of sizes in ticks."""
    return _fits(sizes, opening.face, ticks(opening.size))


def _fits(sizes: Ints, face: Face, hole: Ints) -> Ints:
    fit = np.where((sizes[:, list(lateral_axes(face))] <= hole).all(axis=1), STRAIGHT, NO_FIT)
    narrow, wide = sorted(hole.tolist())
    for index in np.flatnonzero(fit == NO_FIT):
        short, long, _ = sorted(sizes[index].tolist())
        if _fits_at_some_angle(long, short, wide, narrow):
            fit[index] = TURNED
    return fit


def _fits_at_some_angle(p: int, q: int, a: int, b: int) -> bool:
    """Whether p × q (p ≥ q) fits in a × b (a ≥ b): Carver's condition (1957), squared to stay exact."""
    if q > b or p <= a:
        return q <= b
    spare = b * (p * p + q * q) - 2 * p * q * a
    return spare >= 0 and spare**2 >= (p * p - q * q) ** 2 * (p * p + q * q - a * a)


@remembered
def fit(boxes: Boxes) -> Ints:
    return _fits(boxes.size.reshape(3, -1).T, boxes.face, boxes.hole_size).reshape(boxes.size.shape[1:])


class Fit(Placeless):
    key, checklist, label = "fit", "geometry", "Fit"
    help = "Whether it passes the opening straight, turned, or not at all."
    bands = Bands.of_cases([("does not fit", 1), ("fits turned", 8), ("fits straight", 10)])

    def measure(self, boxes: Boxes) -> Ints:
        return fit(boxes)

    def sketch(self, boxes: Boxes, index: int) -> list[Shape]:
        """Its outline, laid in the middle of the opening."""
        middle, half = (boxes.hole_low + boxes.hole_high)[:, 0] / 2, boxes.size[:, index] / 2
        half[normal_axis(boxes.face)] = 0
        tone: Tone = "good" if fit(boxes)[index] == STRAIGHT else "bad"
        return [Shape("box", centimetres(middle - half), centimetres(middle + half), tone, "its footprint")]
